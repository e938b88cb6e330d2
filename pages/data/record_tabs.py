"""The tabs that show a site's record: its files joined on one time axis."""

import dash_mantine_components as dmc
from dash import Input, State, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from components.common import widgets
from components.data import summary
from pages.common import address
from pages.common.address import Query
from pages.common.regions import Region, Update
from pages.data import clock_shift, flagged_periods, quality_rules, series_viewer, shared_state
from workspace.operations import studies
from workspace.operations.studies import Selection
from workspace.store.records import Site

_OPEN_TAB = Region("record-tab")
_TAB_STORE = "data-tab"
_TAB_LABELS = {
    "series": "Series",
    "channels": "Channels",
    "coverage": "Coverage",
    "rules": "Quality rules",
    "periods": "Flagged periods",
    "clock": "Clock",
    "surroundings": "Layout and reference",
}


def card(query: Query) -> Component:
    """Return the card with the tabs. It stays hidden until ``updates_once_loaded`` are made."""
    return widgets.card(
        None,
        widgets.tabs(_TAB_LABELS, query.get("tab", ""), id=address.control_id(_TAB_STORE, "tab", "series")),
        html.Div(_OPEN_TAB.layout(), style={"minHeight": 420}),
        address.parameter_store(_TAB_STORE, query),
        address.parameter_store(series_viewer.CHANNELS_STORE, query),
        dcc.Store(id="record-ready"),
        id="record",
        hidden=True,
    )


def updates_once_loaded(site: Site) -> list[Update]:
    """Return the updates that show the card and have its tab drawn, for when the site's summary is there."""
    return [("record", {"hidden": not site.files}), ("record-ready", {"data": site.data_hash})]


@_OPEN_TAB.shows(
    Input("record-ready", "data"),
    Input(address.store_id(_TAB_STORE), "data"),
    shared_state.QUERY,
    State(address.store_id(series_viewer.CHANNELS_STORE), "data"),
)
def show_tab(data_hash: str | None, tab_query: Query, query: Query, channels_query: Query) -> Component:
    """Return the open tab's content. A site without measurements has only its layout and reference to show."""
    if data_hash is None:  # The summary is not there yet.
        raise PreventUpdate
    selection = address.selection(query)
    site = selection.site
    studies.load(selection)
    tab = tab_query.get("tab")
    if tab == "surroundings" or not site.files_of("measurements"):
        dataset = selection.dataset()
        return summary.layout_and_reference(dataset.layout, dataset.reference, site.name, site.timezone)

    record_summary = studies.summary(selection)
    match tab:
        case "channels":
            return summary.channels(record_summary, site.name)
        case "coverage":
            return summary.coverage(record_summary, site.name)
        case "rules":
            flag_counts = summary.flags(record_summary, site.quality.off, site.name)
            return widgets.stack(flag_counts, quality_rules.form(selection))
        case "periods":
            return flagged_periods.tab(selection)
        case "clock":
            return widgets.stack(_clock_check(selection), clock_shift.form(site))
        case _:
            return series_viewer.viewer(selection, channels_query)


def _clock_check(selection: Selection) -> Component:
    if not selection.site.files_of("reference"):
        return dmc.Text("Upload a reference, such as ERA5, to check the clock against it.", size="sm")
    node_name, check = studies.clock(selection)
    return summary.clock(node_name, check)
