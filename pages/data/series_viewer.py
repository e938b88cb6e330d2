"""The series viewer: zooming in shows more detail, and a selected period can be flagged."""

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import Input, Output, callback, ctx, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from analytics.clock import parse_period
from analytics.measurements import Channel, Measurements, Quantity
from components.common import widgets
from components.data import figures
from pages.common import address, interactions
from pages.common.address import Query
from pages.common.interactions import ChartEvent
from pages.data import flagged_periods, shared_state
from workspace.operations.studies import Selection

#: Holds the parameter ``channels``: the names of those to draw.
CHANNELS_STORE = "data-series"


def viewer(selection: Selection, channels_query: Query) -> Component:
    """Return the list of channels, their chart, and the form for flagging, which stays hidden until it is needed."""
    measurements = selection.measurements()
    picker = dmc.MultiSelect(
        id=address.control_id(CHANNELS_STORE, "channels"),
        data=[channel.name for channel in measurements.channels],
        searchable=True,
        value=[channel.name for channel in _channels_to_draw(measurements, channels_query)],
        maxValues=figures.MOST_CHANNELS,
        limit=200,
        **{"aria-label": "Channels to draw"},
    )
    how_to_read = (
        "Drag to zoom in, double-click to zoom out. Symbols mark flagged values. To flag a period, "
        "use the box tool on the chart."
    )
    figure = _figure(selection, channels_query)
    return widgets.stack(
        picker,
        widgets.chart("", figure, how_to_read, tools=["zoom2d", "select2d"], id="series"),
        html.Div(flagged_periods.form(selection), id="series-flagging", hidden=True),
    )


def _channels_to_draw(measurements: Measurements, channels_query: Query) -> list[Channel]:
    """Return the channels that the address names, or else the speed and the direction of the first two sensors."""
    names = (channels_query.get("channels") or "").split("\n")
    channels = [channel for channel in measurements.channels if channel.name in names]
    if not channels:
        speeds = _main_channels(measurements, Quantity.SPEED)
        directions = _main_channels(measurements, Quantity.DIRECTION)
        channels = [*speeds[:2], *directions[:2]]
    return channels[: figures.MOST_CHANNELS]


def _main_channels(measurements: Measurements, quantity: Quantity) -> list[Channel]:
    """Return each sensor's first channel of a quantity, which leaves out a turbine's second anemometer or vane."""
    main_by_sensor: dict[str, Channel] = {}
    for channel in measurements.select(quantity):
        main_by_sensor.setdefault(channel.sensor, channel)
    return list(main_by_sensor.values())


def _figure(selection: Selection, channels_query: Query, zoom: tuple[str, str] | None = None) -> go.Figure:
    measurements = selection.measurements()
    zone = selection.site.timezone
    channels = _channels_to_draw(measurements, channels_query)
    if zoom is None:
        return figures.series(measurements, channels, zone)
    figure = figures.series(_cut_to_zoom(measurements, zoom, zone), channels, zone)
    return figure.update_xaxes(range=zoom)


def _cut_to_zoom(measurements: Measurements, zoom: tuple[str, str], zone: str) -> Measurements:
    """Return the rows in view and one beyond each edge, so that lines reach the frame and some row is always left."""
    start, end = parse_period(*zoom, zone)
    time = measurements.time
    first_row, last_row = time.searchsorted([start, end])
    wider_start = time[max(first_row - 1, 0)]
    wider_end = time[last_row + 1] if last_row + 1 < len(time) else None
    return measurements.between(wider_start, wider_end)


@callback(
    Output("series", "figure"),
    Input("series", "relayoutData"),
    Input(address.store_id(CHANNELS_STORE), "data"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def redraw(relayout: ChartEvent, channels_query: Query, query: Query) -> go.Figure:
    """Return the figure for another zoom or other channels. Other channels keep the zoom."""
    if ctx.triggered_id == "series":
        interactions.require_zoom(relayout)
    figure = _figure(address.selection(query), channels_query, interactions.zoomed_period(relayout))
    set_props("series", {"style": {"height": figure.layout.height}})
    return figure


@callback(Output("series-flagging", "hidden"), Input("series", "selectedData"), prevent_initial_call=True)
def offer_flagging(selected: ChartEvent) -> bool:
    """Put the selected period into the form for flagging, and return False to unhide that."""
    period = interactions.selected_period(selected)
    if period is None:
        raise PreventUpdate
    start, end = period
    set_props("period-start", {"value": start})
    set_props("period-end", {"value": end})
    return False
