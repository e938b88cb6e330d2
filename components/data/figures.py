"""Figures of the data page."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from analytics.lag import ClockCheck
from analytics.maths import circular, resample
from analytics.measurements import Channel, Measurements
from analytics.quality import Rule
from analytics.quality.summary import Summary
from components.common import theme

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
_RULE_MARKS = dict(
    zip(
        Rule,
        zip(
            ("x", "triangle-up", "square", "diamond", "triangle-down", "circle", "star", "cross"),
            ("#e03131", "#e03131", "#ae3ec9", "#ae3ec9", "#f76707", theme.INK, "#e64980", "#f76707"),
            strict=True,
        ),
        strict=True,
    )
)
MOST_CHANNELS = 8
_POINTS, _MARKS, _MOST_COVERAGE_ROWS = 2400, 300, 300


def quantity_words(channel: Channel) -> str:
    return "direction, from nacelle position" if channel.from_nacelle else channel.quantity.replace("_", " ")


def series(measurements: Measurements, channels: Sequence[Channel], zone: str) -> go.Figure:
    """Thinned to the extremes of each stretch, so that no spike is lost."""
    assert measurements.flags is not None
    quantities = list(dict.fromkeys(channel.quantity for channel in channels))
    titles = [theme.quantity_title(quantity) for quantity in quantities]
    figure = theme.stacked(titles, max(360 // max(len(titles), 1), 140))
    wind = [c.sensor for c in measurements.channels if c.quantity.is_wind]
    sensors = list(dict.fromkeys([*wind, *(c.sensor for c in measurements.channels)]))
    colours = theme.sensor_colours(sensors, [channel.sensor for channel in channels])
    time, in_legend = theme.wall_clock(measurements.time, zone), set()
    figure.update_xaxes(autorangeoptions={"clipmin": time[0], "clipmax": time[-1]} if len(time) > 1 else None)
    marks = []
    for channel in channels:
        values, axis = measurements.series(channel), theme.panel(quantities.index(channel.quantity))
        rows = resample.extreme_rows(circular.unwrapped(values) if channel.quantity.is_circular else values, _POINTS)
        x, y = _broken_at_gaps(measurements, rows, time[rows], values[rows])
        as_dots = channel.quantity.is_circular or len(rows) < 3
        figure.add_scatter(
            x=x,
            y=y.astype(np.float32),
            yaxis=axis,
            name=theme.text(channel.name, 40),
            mode="markers" if as_dots else "lines",
            line={"color": colours[channel.sensor], "width": 1},
            marker={"size": 3},
            hovertemplate="%{x|%e %b %Y %H:%M}: %{y:.2f}",
        )
        flags = measurements.flags[channel.name].to_numpy()
        for rule, (symbol, colour) in _RULE_MARKS.items():
            flagged = flags & rule.value > 0
            rows = (
                resample.extreme_rows(np.where(flagged, values, np.nan), _MARKS)
                if flagged.sum() > _MARKS
                else np.flatnonzero(flagged)
            )
            rows = rows[flagged[rows]]
            if len(rows):
                marks.append(
                    go.Scatter(
                        x=time[rows],
                        y=values[rows].astype(np.float32),
                        yaxis=axis,
                        mode="markers",
                        name=RULE_WORDS[rule],
                        legendgroup=rule.key,
                        showlegend=rule not in in_legend,
                        marker={"symbol": symbol, "color": colour, "size": 6},
                        hovertemplate="%{x|%e %b %Y %H:%M}: %{y:.2f}",
                    )
                )
                in_legend.add(rule)
    for place, quantity in enumerate(quantities):
        circle = {"range": [-8, 368], "dtick": 90} if quantity.is_circular else {}
        theme.y_axis(figure, place).update(fixedrange=True, **circle)
    return figure.add_traces(marks).update_layout(showlegend=True, selectdirection="h", legend={"tracegroupgap": 0})


def _broken_at_gaps(
    measurements: Measurements, rows: np.ndarray, x: np.ndarray, y: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Insert a missing point wherever the line would cross a hole in the time axis wide enough to see."""
    time = measurements.time
    visible = max(1.5 * measurements.step, (time[-1] - time[0]) / _POINTS)
    holes = np.r_[0, np.cumsum(time[1:] - time[:-1] > visible)]
    after = np.flatnonzero(np.diff(holes[rows])) + 1
    return np.insert(x, after, x[after - 1]), np.insert(y, after, np.nan)


def coverage(summary: Summary) -> go.Figure:
    wind = [each for each in summary.channels if each.channel.quantity.is_wind]
    wind = (
        wind if len(wind) <= _MOST_COVERAGE_ROWS else sorted(wind, key=lambda each: each.coverage)[:_MOST_COVERAGE_ROWS]
    )
    names = [theme.text(each.channel.name, 40) for each in wind]
    figure = theme.figure(
        90 + (24 if len(wind) < 30 else 14) * max(len(wind), 4),
        xaxis={"type": "category", "showgrid": False, "side": "top", "nticks": 14},
        yaxis={
            "tickvals": list(range(len(wind))),
            "ticktext": names,
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
        },
    )
    return figure.add_heatmap(
        z=(100 * np.array([each.monthly_coverage for each in wind])).astype(np.float32),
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
    figure = theme.figure(300, xaxis={"type": "date"}, yaxis={"title": "Best shift (min)"})
    return figure.add_bar(
        x=theme.wall_clock([month.normalize().replace(day=15) for month in check.months], "UTC"),
        y=check.shift_minutes,
        marker_color=theme.RAMP[2],
        customdata=np.c_[check.unshifted_correlation, check.correlation],
        hovertemplate=(
            "%{x|%b %Y}: %{y:+.0f} min<br>correlation %{customdata[0]:.3f} to %{customdata[1]:.3f}<extra></extra>"
        ),
    )
