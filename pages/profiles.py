"""The page of vertical profiles, which also checks a file of compact profiles against the measurements."""

from collections.abc import Sequence

from dash import Input, State, html
from dash.development.base_component import Component

from analytics.measurements import Channel
from analytics.profiles import CompactProfiles, ProfileResult
from analytics.profiles.selection import instruments
from analytics.samples import demos
from components.common import widgets
from components.profiles.views import VIEWS, rebuilding_charts
from pages.common import address
from pages.common.address import Query
from pages.common.regions import Region
from pages.common.study_page.definition import StudyPage
from workspace.catalogue import PROFILES
from workspace.operations.studies import Selection

_LOADED_FILE = Region("profiles-loaded")


def _instrument_names(channels: Sequence[Channel]) -> list[str]:
    return list(instruments(list(channels)))


def _compact_file(_selection: Selection, result: ProfileResult, _query: Query) -> bytes:
    return result.compact().to_bytes()


def _compact_file_upload() -> Component:
    return html.Div([widgets.small_upload("Load compact profiles", "profiles-file", ".zip"), _LOADED_FILE.layout()])


PAGE = StudyPage(
    study=PROFILES,
    views=VIEWS,
    name="Profiles",
    order=3,
    needs="Profiles need wind speed at three or more heights, from a lidar, a sodar or a mast.",
    demo=demos.LIDAR,
    leading_options=("clusters", "group_by", "hub_height", "rotor_diameter"),
    choices_from_data={"instrument": _instrument_names},
    files={"compact-profiles.zip": _compact_file},
    extra_controls=_compact_file_upload,
)


@_LOADED_FILE.shows(Input("profiles-file", "contents"), State(address.store_id(PAGE.id_of("study")), "data"))
def show_loaded_file(contents: str | None, query: Query) -> Component | None:
    """Return charts of how well the uploaded compact profiles rebuild the measured ones."""
    if not contents:
        return None
    compact = CompactProfiles.from_bytes(widgets.uploaded_bytes(contents))
    _selection, result = PAGE.result(query)
    return rebuilding_charts(result.rebuilding(compact))
