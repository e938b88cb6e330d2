"""The series viewer: zoom to refine, and select a period to flag it."""

from typing import Any

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import Input, Output, State, callback, ctx, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from analytics.clock import parse_period
from analytics.measurements import Channel, Measurements, Quantity
from components.common import widgets
from components.data import figures as data_figures
from pages.common import view
from pages.common.view import Query
from pages.data import quality
from pages.data.shared import QUERY
from workspace.studies import Selection

CHOICE = "data-series"
CHOSEN = State(view.store_id(CHOICE), "data")


def _channels(measurements: Measurements, chosen: Query) -> list[Channel]:
    names = (chosen.get("channels") or "").split("\n")
    picked = [channel for channel in measurements.channels if channel.name in names]
    default = [*measurements.select(Quantity.SPEED)[:2], *measurements.select(Quantity.DIRECTION)[:2]]
    return (picked or default)[: data_figures.MOST_CHANNELS]


def _figure(selection: Selection, chosen: Query, zoom: tuple[str, str] | None = None) -> go.Figure:
    measurements, zone = selection.measurements(), selection.site.timezone
    channels = _channels(measurements, chosen)
    if zoom:
        start, end = parse_period(zoom[0], zoom[1], zone)
        # One row beyond each edge, so that the lines reach the frame and an empty stretch is still drawn.
        first, last = measurements.time.searchsorted([start, end])
        beyond = measurements.time[last + 1] if last + 1 < len(measurements.time) else None
        measurements = measurements.between(measurements.time[max(first - 1, 0)], beyond)
    figure = data_figures.series(measurements, channels, zone)
    return figure.update_xaxes(range=zoom) if zoom else figure


def viewer(selection: Selection, chosen: Query) -> Component:
    measurements = selection.measurements()
    picker = dmc.MultiSelect(
        id=view.control(CHOICE, "channels"),
        data=[channel.name for channel in measurements.channels],
        searchable=True,
        value=[channel.name for channel in _channels(measurements, chosen)],
        maxValues=data_figures.MOST_CHANNELS,
        limit=200,
        **{"aria-label": "Channels to draw"},
    )
    how = (
        "Drag to zoom in, double-click to zoom out. Symbols mark flagged values. To flag a period, "
        "use the box tool on the chart."
    )
    chart = widgets.chart("", _figure(selection, chosen), how, tools=["zoom2d", "select2d"], id="series")
    return widgets.stack(picker, chart, html.Div(quality.period_form(selection), id="series-flagging", hidden=True))


@callback(
    Output("series", "figure"),
    Input("series", "relayoutData"),
    Input(view.store_id(CHOICE), "data"),
    QUERY,
    prevent_initial_call=True,
)
def refine(change: dict[str, Any] | None, chosen: Query, query: Query) -> go.Figure:
    zoom = view.zoom_of(change, must_change=ctx.triggered_id == "series")
    figure = _figure(view.selection(query), chosen, zoom)
    set_props("series", {"style": {"height": figure.layout.height}})
    return figure


@callback(Output("series-flagging", "hidden"), Input("series", "selectedData"), prevent_initial_call=True)
def offer_flagging(selected: dict[str, Any] | None) -> bool:
    edges = (selected or {}).get("range", {}).get("x")
    if not edges:
        raise PreventUpdate
    for control, edge in zip(("period-start", "period-end"), sorted(map(view.moment_on_axis, edges)), strict=True):
        set_props(control, {"value": edge[:-3]})
    return False
