"""The tab of true north: each sensor's error through time, the wake that shows it, and the northing table."""

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from analytics.health import HealthResult
from analytics.health.witnesses.north.northing import Northing
from components.common import tables, widgets
from components.common.tables import TableColumn
from components.common.views import Context
from components.health import north_figures
from components.health.finding_tabs import about_focus
from components.health.focus import Focus, find_focus
from components.health.sensor_lines import sensor_colours

_NEEDS = (
    "wind directions, and either a layout of turbines that stand in each other's wakes or a reference with "
    "directions. Add one of those on the data page, or choose a longer period"
)


def knows_north(result: HealthResult) -> bool:
    return not result.northing_table().empty


def has_wake(result: HealthResult, sensor: str | None) -> bool:
    """Whether there is a chart of this turbine in a neighbour's wake."""
    view = result.wake_views.get(sensor or "")
    return view is not None and bool(np.isfinite(view.ratio).any())


def north(result: HealthResult, context: Context) -> Component:
    focus = find_focus(result, context.picked.get("focus"))
    content = _content(result, focus, context)
    if focus.finding and context.is_live:
        return widgets.stack(about_focus(result, focus, context), content)
    return content


def _content(result: HealthResult, focus: Focus, context: Context) -> Component:
    northing = result.northing
    if northing is None or not knows_north(result):
        return widgets.nothing_to_draw(_NEEDS)
    if focus.finding and not context.is_live:
        return _wake_chart(result, focus.sensor)  # A report has the rest once, after its findings.

    charts = [_errors_chart(result, northing, focus)]
    if northing.by_wakes and context.is_live:
        charts.append(_wake_chart(result, focus.sensor))
    return widgets.stack(_answer(northing, focus.sensor, context), widgets.columns(*charts), _table(result, context))


def _answer(northing: Northing, sensor: str, context: Context) -> Component:
    """How far the sensor in focus is off now, and what true north rests on."""
    present = northing.at(sensor)
    if not context.is_live:
        heading = "True north is from the wakes." if northing.by_wakes else "True north is only approximate."
    elif present is None:
        heading = f"{sensor}'s error against true north is not known."
    elif abs(present.error) <= present.uncertainty:
        heading = f"{sensor} now reads true north, to within {present.uncertainty:.0f}°."
    else:
        side = "clockwise" if present.error > 0 else "anticlockwise"
        heading = f"{sensor} now reads {abs(present.error):.0f}° (±{present.uncertainty:.0f}°) {side} of true north."
    if northing.by_wakes:
        basis = "A turbine's output dips when a neighbour stands upwind, and the layout gives that neighbour's bearing."
        return html.Div(
            [html.B(heading), widgets.quiet(f"{basis} So this is as right as the layout.")], className="lead-in"
        )
    return widgets.alert(
        "watch",
        heading,
        "This rests on the reference, which can itself be 10° off at a site, so check against a landmark before you "
        "change an offset. Wakes are far more exact; they need a layout of turbines that stand in each other's wind.",
    )


def _errors_chart(result: HealthResult, northing: Northing, focus: Focus) -> Component:
    how_to_read = "A line on the dashes reads true north; lines that run together away from them share one error."
    if focus.sensor in northing.of_sensors:
        how_to_read += f" The band is {focus.sensor}'s 95% interval."
    figure = north_figures.errors_through_time(result, northing, focus)
    return widgets.chart("Error against true north", figure, how_to_read)


def _wake_chart(result: HealthResult, sensor: str) -> Component:
    if not has_wake(result, sensor):
        return widgets.nothing_to_draw(f"a neighbour near enough to put {sensor} in its wake")
    view = result.wake_views[sensor]
    figure = north_figures.wake(view, sensor, sensor_colours(result, sensor)[sensor])
    how_to_read = (
        "If its north is right, the dip lies on the map's bearing; its distance from there is the error. "
        "The study fits all of the farm's wakes, and this is one."
    )
    return widgets.chart(f"{sensor} in the wake of {view.neighbour}", figure, how_to_read)


def _table(result: HealthResult, context: Context) -> Component:
    zone = result.options.timezone
    table = result.northing_table()
    rows = [row | {"From": tables.local_time(row["From"], zone)} for row in table.to_dict("records")]
    fields = [
        TableColumn(heading, 140, grows=True, decimals=1 if table[heading].dtype.kind == "f" else None)
        for heading in table
    ]
    heading = dmc.Group(
        [
            dmc.Title("Northing table", order=3),
            context.download("Northing table", "northing.csv"),
        ],
        justify="space-between",
    )
    how_to_read = (
        "Add the offset to a turbine's directions from that time until its next row. An empty offset is not known. "
        "Where a vane is misaligned, realign it instead of changing the controller's offset."
    )
    return html.Div([heading, widgets.quiet(how_to_read), tables.grid(fields, rows)])
