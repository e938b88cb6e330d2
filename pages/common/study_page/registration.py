"""Hands a study's page and its callbacks to Dash."""

from functools import partial

import dash
from dash import Input, Output, State, callback
from dash.development.base_component import Component

from components.common.views import Result, zoomable
from pages.common import address, frame
from pages.common.study_page import answer, evidence, layout
from pages.common.study_page.definition import StudyPage


def register_study_page(page: StudyPage[Result]) -> None:
    """Add the page to the app and its navigation. The Dash app must exist already."""

    def page_layout(**parameters: object) -> Component:
        return frame.site_page(page.path, parameters, partial(layout.content, page))

    dash.register_page(
        f"pages.{page.key}",
        page.path,
        name=page.name,
        title=f"{page.name} · Anemoscope",
        icon=page.key,
        order=page.order,
        layout=page_layout,
    )

    study_store = address.store_id(page.id_of("study"))
    focus_store = address.store_id(page.id_of("focus"))
    ready_store = page.id_of("ready")

    fill_headline = page.headline_region.shows(Input(study_store, "data"), Input(page.id_of("revision"), "data"))
    fill_headline(partial(answer.show_answer, page))

    fill_evidence = page.evidence_region.shows(Input(ready_store, "data"), Input(focus_store, "data"))
    fill_evidence(partial(evidence.show_evidence, page))

    for chart_name in page.views.zooms:
        chart_id = zoomable(page.key, chart_name)
        on_zoom = callback(
            Output(chart_id, "figure"),
            Input(chart_id, "relayoutData"),
            State(ready_store, "data"),
            State(focus_store, "data"),
            prevent_initial_call=True,
        )
        on_zoom(partial(evidence.redraw_zoomed, page, chart_name))
