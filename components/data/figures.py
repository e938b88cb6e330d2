"""Figures of the data page: the series with their flags, the coverage by month, and the clock check."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from analytics.lag import ClockCheck
from analytics.maths import circular, resample
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements
from analytics.quality import Rule
from analytics.quality.summary import Summary
from components.common import theme
from components.common.wind_figures import MOST_POINTS

RULE_WORDS = {
    Rule.RANGE: "Out of range",
    Rule.JUMP: "Jump",
    Rule.FLAT: "Flat line",
    Rule.STUCK_VANE: "Stuck vane",
    Rule.LOW_SIGNAL: "Low signal",
    Rule.SHADOW: "Mast shadow",
    Rule.ICING: "Icing",
    Rule.MANUAL: "Flagged by you",
}
_RULE_MARKERS = {
    Rule.RANGE: {"symbol": "x", "color": "#e03131"},
    Rule.JUMP: {"symbol": "triangle-up", "color": "#e03131"},
    Rule.FLAT: {"symbol": "square", "color": "#ae3ec9"},
    Rule.STUCK_VANE: {"symbol": "diamond", "color": "#ae3ec9"},
    Rule.LOW_SIGNAL: {"symbol": "triangle-down", "color": "#f76707"},
    Rule.SHADOW: {"symbol": "circle", "color": theme.INK},
    Rule.ICING: {"symbol": "star", "color": "#e64980"},
    Rule.MANUAL: {"symbol": "cross", "color": "#f76707"},
}

# Limits that keep a chart legible and its response small. They are judgements, and change no result.
MOST_CHANNELS = 8
_MOST_MARKS_PER_RULE = 300
_MOST_COVERAGE_ROWS = 300
_LONGEST_NAME = 40
_FEWEST_POINTS_FOR_A_LINE = 3
#: Rows are one step apart, or two where one is missing. This lies between the two.
_STEPS_IN_A_GAP = 1.5

_HOVER_TEXT = "%{x|%e %b %Y %H:%M}: %{y:.2f}"


def series(measurements: Measurements, channels: Sequence[Channel], zone: str) -> go.Figure:
    """Return the channels' series with their flagged values marked, in one panel for each quantity.

    A long series is thinned to the extremes of each stretch, so that no spike is lost.
    """
    quantities = list(dict.fromkeys(channel.quantity for channel in channels))
    panel_height = max(360 // max(len(quantities), 1), 140)
    figure = theme.stacked([theme.quantity_title(quantity) for quantity in quantities], panel_height)
    times = theme.wall_clock(measurements.time, zone)
    if len(times) > 1:
        figure.update_xaxes(autorangeoptions={"clipmin": times[0], "clipmax": times[-1]})

    colours = _sensor_colours(measurements, channels)
    panels = {quantity: theme.panel(index) for index, quantity in enumerate(quantities)}
    for channel in channels:
        _add_line(figure, measurements, channel, times, panels[channel.quantity], colours[channel.sensor])
    figure.add_traces(_flag_marks(measurements, channels, times, [panels[channel.quantity] for channel in channels]))

    for index, quantity in enumerate(quantities):
        axis = theme.y_axis(figure, index)
        axis.update(fixedrange=True)
        if quantity.is_circular:
            axis.update(range=[-8, 368], dtick=90)
    return figure.update_layout(showlegend=True, selectdirection="h", legend={"tracegroupgap": 0})


def _sensor_colours(measurements: Measurements, shown: Sequence[Channel]) -> dict[str, str]:
    """Return each sensor's colour. Wind sensors are counted first, so that they have the colours of the studies."""
    wind_sensors = [channel.sensor for channel in measurements.channels if channel.quantity.is_wind]
    all_sensors = [channel.sensor for channel in measurements.channels]
    in_order = list(dict.fromkeys([*wind_sensors, *all_sensors]))
    return theme.sensor_colours(in_order, [channel.sensor for channel in shown])


def _add_line(
    figure: go.Figure, measurements: Measurements, channel: Channel, times: Floats, panel: str, colour: str
) -> None:
    values = measurements.series(channel)
    is_circular = channel.quantity.is_circular
    rows = resample.extreme_rows(circular.unwrapped(values) if is_circular else values, MOST_POINTS)
    x, y = _broken_at_gaps(measurements, rows, times[rows], values[rows])
    as_dots = is_circular or len(rows) < _FEWEST_POINTS_FOR_A_LINE
    figure.add_scatter(
        x=x,
        y=y.astype(np.float32),
        yaxis=panel,
        name=theme.text(channel.name, _LONGEST_NAME),
        mode="markers" if as_dots else "lines",
        line={"color": colour, "width": 1},
        marker={"size": 3},
        hovertemplate=_HOVER_TEXT,
    )


def _broken_at_gaps(measurements: Measurements, rows: np.ndarray, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Return x and y with a missing point wherever the line would cross a gap in time that is wide enough to see."""
    time = measurements.time
    narrowest_gap = max(_STEPS_IN_A_GAP * measurements.step, (time[-1] - time[0]) / MOST_POINTS)
    gaps_before_row = np.r_[0, np.cumsum(time[1:] - time[:-1] > narrowest_gap)]
    points_after_gaps = np.flatnonzero(np.diff(gaps_before_row[rows])) + 1
    return np.insert(x, points_after_gaps, x[points_after_gaps - 1]), np.insert(y, points_after_gaps, np.nan)


def _flag_marks(
    measurements: Measurements, channels: Sequence[Channel], times: Floats, panels: Sequence[str]
) -> list[go.Scatter]:
    """Return a trace of symbols for each channel and each rule that flagged it. The legend names each rule once."""
    assert measurements.flags is not None
    traces = []
    rules_in_legend = set()
    for channel, panel in zip(channels, panels, strict=True):
        values = measurements.series(channel)
        flags = measurements.flags[channel.name].to_numpy()
        for rule, marker in _RULE_MARKERS.items():
            rows = _rows_to_mark(values, (flags & rule.value) > 0)
            if len(rows) == 0:
                continue
            trace = go.Scatter(
                x=times[rows],
                y=values[rows].astype(np.float32),
                yaxis=panel,
                mode="markers",
                name=RULE_WORDS[rule],
                legendgroup=rule.key,
                showlegend=rule not in rules_in_legend,
                marker={**marker, "size": 6},
                hovertemplate=_HOVER_TEXT,
            )
            traces.append(trace)
            rules_in_legend.add(rule)
    return traces


def _rows_to_mark(values: Floats, is_flagged: np.ndarray) -> np.ndarray:
    """Return the flagged rows, thinned to the extremes of each stretch if they are many."""
    if is_flagged.sum() <= _MOST_MARKS_PER_RULE:
        return np.flatnonzero(is_flagged)
    rows = resample.extreme_rows(np.where(is_flagged, values, np.nan), _MOST_MARKS_PER_RULE)
    return rows[is_flagged[rows]]


def coverage(summary: Summary) -> go.Figure:
    """Return a heat map of each wind channel's coverage by month, in percent. Of very many, it shows the worst."""
    shown = [entry for entry in summary.channels if entry.channel.quantity.is_wind]
    if len(shown) > _MOST_COVERAGE_ROWS:
        shown = sorted(shown, key=lambda entry: entry.coverage)[:_MOST_COVERAGE_ROWS]
    row_height = 24 if len(shown) < 30 else 14
    figure = theme.figure(
        90 + row_height * max(len(shown), 4),
        xaxis={"type": "category", "showgrid": False, "side": "top", "nticks": 14},
        yaxis={
            "tickvals": list(range(len(shown))),
            "ticktext": [theme.text(entry.channel.name, _LONGEST_NAME) for entry in shown],
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
        },
    )
    percentages = 100 * np.array([entry.monthly_coverage for entry in shown])
    return figure.add_heatmap(
        z=percentages.astype(np.float32),
        x=list(summary.months.strftime("%b %Y")),
        zmin=0,
        zmax=100,
        xgap=1,
        ygap=1,
        colorscale=[[0, "#d55e00"], [0.7, "#f0c674"], [0.9, theme.RAMP[0]], [1, theme.RAMP[2]]],
        colorbar={
            "ticksuffix": "%",
            "thickness": 12,
            "outlinewidth": 0,
            "lenmode": "pixels",
            "len": 130,
            "y": 1,
            "yanchor": "top",
        },
        hovertemplate="%{y}, %{x}: %{z:.1f}%<extra></extra>",
    )


def clock(check: ClockCheck) -> go.Figure:
    """Return a bar for each month with the shift, in minutes, at which the wind matches the reference best."""
    mid_months = [month.normalize().replace(day=15) for month in check.months]
    figure = theme.figure(300, xaxis={"type": "date"}, yaxis={"title": "Best shift (min)"})
    return figure.add_bar(
        x=theme.wall_clock(mid_months, "UTC"),
        y=check.shift_minutes,
        marker_color=theme.RAMP[2],
        customdata=np.c_[check.unshifted_correlation, check.correlation],
        hovertemplate=(
            "%{x|%b %Y}: %{y:+.0f} min<br>correlation %{customdata[0]:.3f} to %{customdata[1]:.3f}<extra></extra>"
        ),
    )
