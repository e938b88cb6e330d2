"""The tabs that show a site's joined record."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from components.common import widgets
from components.data import summary as data_tables
from pages.common import view
from pages.common.regions import Region
from pages.common.view import Query
from pages.data import quality, viewer
from pages.data.shared import QUERY
from workspace import studies
from workspace.studies import Selection

TAB = Region("record-tab")
_CHOICE = "data-tab"
_TABS = {
    "series": "Series",
    "channels": "Channels",
    "coverage": "Coverage",
    "rules": "Quality rules",
    "periods": "Flagged periods",
    "clock": "Clock",
    "surroundings": "Layout and reference",
}


def card(query: Query) -> Component:
    strip = widgets.tabs(_TABS, query.get("tab", ""), id=view.control(_CHOICE, "tab", "series"))
    body = html.Div(TAB.layout(), style={"minHeight": 420})
    stores = view.store(_CHOICE, query), view.store(viewer.CHOICE, query), dcc.Store(id="record-ready")
    return widgets.card(None, strip, body, *stores, id="record", hidden=True)


def once_loaded(selection: Selection) -> list[tuple[Any, dict[str, Any]]]:
    """What to set once the site's summary is there."""
    return [("record", {"hidden": not selection.site.files}), ("record-ready", {"data": selection.site.data_hash})]


@TAB.shows(Input("record-ready", "data"), Input(view.store_id(_CHOICE), "data"), QUERY, viewer.CHOSEN)
def show_tab(ready: str | None, choice: Query, query: Query, chosen: Query) -> Component:
    if ready is None:
        raise PreventUpdate
    selection = view.selection(query)
    studies.load(selection)
    site, tab = selection.site, choice.get("tab")
    if tab == "surroundings" or not site.files_of("measurements"):
        dataset = selection.dataset()
        return data_tables.surroundings(dataset.layout, dataset.reference, site.name, site.timezone)
    summary = studies.summary(selection)
    match tab:
        case "channels":
            return data_tables.channels(summary, site.name)
        case "coverage":
            return data_tables.coverage(summary, site.name)
        case "rules":
            return widgets.stack(data_tables.flags(summary, site.quality.off, site.name), quality.rules_form(selection))
        case "periods":
            return quality.periods(selection)
        case "clock" if site.files_of("reference"):
            return widgets.stack(data_tables.clock(*studies.clock(selection)), quality.shift_form(site))
        case "clock":
            lacking = dmc.Text("Upload a reference, such as ERA5, to check the clock against it.", size="sm")
            return widgets.stack(lacking, quality.shift_form(site))
    return viewer.viewer(selection, chosen)
