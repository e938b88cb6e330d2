"""Figures of true north: each sensor's error through time, and the wake that shows it."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.clock import DAY
from analytics.health import HealthResult
from analytics.health.witnesses.north.northing import Northing
from analytics.health.witnesses.north.wake_views import WakeView
from components.common import theme
from components.health.focus import Focus
from components.health.sensor_lines import legend_entry, sensor_colours, with_shading

# All judged by eye.
_HEIGHT = 380
#: An error that passed sooner than this may run off the chart, so that it does not flatten those that last.
_LASTING = 30 * DAY
_LEAST_REACH_DEGREES = 10
_PADDING_DEGREES = 4
_TICK_DEGREES = 15


def errors_through_time(result: HealthResult, northing: Northing, focus: Focus) -> go.Figure:
    """A stepped line for each sensor, and a band of uncertainty round that of the sensor in focus."""
    zone = result.options.timezone
    _, data_end = result.span
    colours = sensor_colours(result, focus.sensor)
    figure = theme.figure(
        _HEIGHT,
        xaxis={"type": "date"},
        yaxis={"title": "Reading minus true north", "ticksuffix": "°", "range": _range(northing, focus, data_end)},
        showlegend=True,
    )
    names = sorted(northing.of_sensors, key=lambda name: (name == focus.sensor, colours[name] != theme.GREY))
    for name in names:
        periods = northing.of_sensors[name]
        starts = [period.start for period in periods]
        # Each period has a point at its start and at its end, so that one with an unknown error is a break.
        times = np.repeat(theme.wall_clock([*starts, data_end], zone), 2)[1:-1]
        errors = np.repeat([period.error for period in periods], 2)
        figure.add_scatter(
            x=times,
            y=errors,
            mode="lines",
            line={"color": colours[name], "width": 2.5 if name == focus.sensor else 1.2},
            hovertemplate="%{x|%e %b %Y}: %{y:+.1f}°",
            **legend_entry(name, names, colours),
        )
        if name == focus.sensor:
            for period, start, end in zip(periods, times[::2], times[1::2], strict=True):
                _add_band(figure, (start, end), period.error, period.uncertainty, colours[name])
    figure.add_hline(y=0, line={"color": theme.INK, "dash": "dash", "width": 1.5})
    return with_shading(figure, [focus.finding] if focus.finding else [], data_end, zone)


def _add_band(figure: go.Figure, period: tuple[float, float], error: float, uncertainty: float, colour: str) -> None:
    if np.isfinite(error):
        start, end = period
        corners = {"x0": start, "x1": end, "y0": error - uncertainty, "y1": error + uncertainty}
        figure.add_shape(type="rect", layer="below", line_width=0, fillcolor=theme.faint(colour), **corners)


def _range(northing: Northing, focus: Focus, data_end: pd.Timestamp) -> list[float]:
    """Holds zero, every present or lasting error, and the error during the finding in focus."""
    shown = []
    for periods in northing.of_sensors.values():
        shown.append(periods[-1])
        shown += [period for period, after in pairwise(periods) if after.start - period.start >= _LASTING]
    if finding := focus.finding:
        middle = finding.start + ((finding.end or data_end) - finding.start) / 2
        shown += filter(None, [northing.at(focus.sensor, middle)])
    ends = [period.error + side * period.uncertainty for period in shown for side in (-1, 1)]
    ends += [-_LEAST_REACH_DEGREES, _LEAST_REACH_DEGREES]
    return [float(np.nanmin(ends)) - _PADDING_DEGREES, float(np.nanmax(ends)) + _PADDING_DEGREES]


def wake(view: WakeView, sensor: str, colour: str) -> go.Figure:
    """A turbine's output over its neighbour's by its own direction, with the bearing and the expected dip marked."""
    dip = view.bearing + view.north_error
    first = min(view.directions[0], view.bearing - _TICK_DEGREES)
    last = max(view.directions[-1], view.bearing + _TICK_DEGREES)
    spacing = _TICK_DEGREES * np.ceil((last - first) / _TICK_DEGREES / 10)  # Ten ticks at most.
    ticks = np.arange(np.ceil(first / spacing) * spacing, last, spacing)
    what = "Power" if view.is_of_power else "Wind speed cubed"
    figure = theme.figure(
        _HEIGHT,
        xaxis={
            "title": f"Wind direction as {theme.text(sensor, 26)} reports it now",
            "range": [first, last],
            "tickvals": ticks,
            "ticktext": [f"{tick % 360:.0f}°" for tick in ticks],
            "zeroline": False,
        },
        yaxis={"title": f"{what} over {theme.text(view.neighbour, 26)}'s"},
    )
    figure.add_scatter(
        x=view.directions,
        y=view.ratio,
        text=[f"{direction % 360:.0f}°" for direction in view.directions],
        name=theme.text(sensor, 36),
        mode="lines+markers",
        line={"color": colour},
        hovertemplate="%{text}: %{y:.2f}",
        showlegend=False,
    )
    marks = (
        (view.bearing, f"Bearing on the map, {view.bearing % 360:.0f}°", {"color": theme.INK, "dash": "dash"}),
        (dip, f"With its error of {view.north_error:+z.0f}°", {"color": colour, "dash": "dot"}),
    )
    for direction, name, line in marks:
        figure.add_vline(x=direction, line=line | {"width": 1.5}, name=name, showlegend=True)
    return figure.update_layout(showlegend=True)
