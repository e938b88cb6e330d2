"""Vertical profiles."""

from dash import Input, State, html
from dash.development.base_component import Component

from analytics.profiles import CompactProfiles
from analytics.profiles.selection import instruments
from analytics.samples import demos
from components.common import widgets
from components.profiles import views as profile_views
from pages.common import view
from pages.common.regions import Region
from pages.common.study_page import StudyPage
from pages.common.view import Query
from workspace.catalogue import PROFILES

LOADED = Region("profiles-loaded")
PAGE = StudyPage(
    study=PROFILES,
    views=profile_views.VIEWS,
    name="Profiles",
    order=3,
    needs="Profiles need wind speed at three or more heights, from a lidar, a sodar or a mast.",
    demo=demos.LIDAR,
    leading=("clusters", "group_by", "hub_height", "rotor_diameter"),
    from_data={"instrument": lambda channels: list(instruments(list(channels)))},
    files={"compact-profiles.zip": lambda _, result, __: result.compact().to_bytes()},
    extra=lambda: html.Div([widgets.small_upload("Load compact profiles", "profiles-file", ".zip"), LOADED.layout()]),
)


@LOADED.shows(Input("profiles-file", "contents"), State(view.store_id(PAGE.part("study")), "data"))
def show_loaded(contents: str | None, query: Query) -> Component | None:
    if not contents:
        return None
    compact = CompactProfiles.from_bytes(widgets.uploaded_bytes(contents))
    return profile_views.rebuilding_charts(PAGE.result(query)[1].rebuilding(compact))
