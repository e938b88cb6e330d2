"""A study's page as it first arrives: the controls, and empty room for the answer and the evidence."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from analytics.options import declarations
from components.common import widgets
from components.common.views import Result
from pages.common import address, option_controls
from pages.common.address import Query
from pages.common.study_page import no_answer
from pages.common.study_page.definition import StudyPage
from workspace.store.records import Site


def content(page: StudyPage[Result], site: Site, query: Query) -> Component:
    """Return what stands inside the frame, with each control set as the address has it."""
    if not site.files_of("measurements"):
        return no_answer.without_measurements(page, site)

    controls = {
        name: option_controls.control(
            page.id_of("study"), page.study.options, name, query, from_data=name in page.choices_from_data
        )
        for name in declarations(page.study.options)
    }
    leading_controls = [controls[name] for name in page.leading_options]
    other_controls = [control for name, control in controls.items() if name not in page.leading_options]
    # What has the class "follows" fades while the headline is waiting for a new result.
    parts = widgets.stack(
        html.Div(page.headline_region.layout(), className="headline"),
        html.Div(leading_controls, className="toolbar") if leading_controls else None,
        html.Div(id=page.id_of("answer"), className="follows"),
        html.Div(_evidence_card(page, query), id=page.id_of("evidence-card"), className="follows", hidden=True),
        _options_card(page, site, other_controls),
        _stores(page, query),
    )
    return html.Div(parts, className="study", **_focus_attributes(page))


def _evidence_card(page: StudyPage[Result], query: Query) -> Component:
    """Return the tabs, the picks and the evidence's region. The picks get their choices with the answer."""
    pick_lists = []
    for name, pick in page.views.picks.items():
        pick_list = dmc.Select(
            id=page.pick_id(name),
            label=pick.label,
            placeholder=pick.automatic,
            value=query.get(name),
            searchable=True,
            clearable=True,
            w=pick.width,
        )
        pick_lists.append(html.Div(pick_list, id=page.id_of(f"pick-{name}")))
    tab_labels = {key: tab.label for key, tab in page.views.tabs.items()}
    return widgets.card(
        "Evidence",
        widgets.tabs(tab_labels, query.get("tab", ""), id=page.tabs_id),
        html.Div(pick_lists, className="toolbar"),
        html.Div(page.evidence_region.layout(), style={"minHeight": 460}),
    )


def _options_card(page: StudyPage[Result], site: Site, controls: list[Component]) -> Component:
    return widgets.card(
        "Options and notes",
        widgets.fields(*controls),
        page.extra_controls() if page.extra_controls else None,
        html.Div(id=page.id_of("notes")),
        widgets.quiet(site.credit),
    )


def _stores(page: StudyPage[Result], query: Query) -> Component:
    stores = [
        address.parameter_store(page.id_of("study"), query),
        address.parameter_store(page.id_of("focus"), query),
        dcc.Store(id=page.id_of("ready")),
        dcc.Store(id=page.id_of("revision")),
    ]
    return html.Div(stores, hidden=True)


def _focus_attributes(page: StudyPage[Result]) -> dict[str, Any]:
    """Return the HTML attributes from which assets/evidence.js learns which tab to open for a clicked focus."""
    tabs_with_focus = [key for key, tab in page.views.tabs.items() if "focus" in tab.picks]
    return {
        "data-study": page.key,
        "data-first-tab": page.views.first_tab,
        "data-focus-tab": tabs_with_focus[0] if tabs_with_focus else "",
    }
