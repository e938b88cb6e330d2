"""Figures that more than one study draws: time series, wind roses and Taylor diagrams."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.maths import circular, resample
from analytics.maths.arrays import Floats
from analytics.maths.roses import Rose
from analytics.maths.skill import Skill
from components.common import theme

#: The start and end of the stretch that a chart is zoomed to, or None for the whole record.
Zoom = tuple[pd.Timestamp, pd.Timestamp] | None

#: What a series is thinned to: a lowest and a highest value for about each pixel of a wide chart.
MOST_POINTS = 2400

#: From the longest petal, as a fraction, to the edge of the plot in percent: 5% is left to spare.
_ROSE_EDGE_PERCENT = 105

# The Taylor diagram's guides and proportions, chosen by eye. Lengths are in standard deviations of the reference.
_QUARTER_CIRCLE_CORRELATIONS = (0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99)
_HALF_CIRCLE_CORRELATIONS = (0, -0.5, -0.9, 0.5, 0.9, 0.99)
_RMSE_ARCS = (0.25, 0.5, 0.75)
_LEAST_RADIUS = 1.3
_RIM_PAST_FARTHEST_POINT = 1.08
_LABELS_PAST_RIM = 1.07
_POINTS_IN_AN_ARC = 91


# Time series


def thinned(
    time: pd.DatetimeIndex,
    values: Floats,
    zone: str,
    zoom: Zoom,
    colour: str,
    *,
    is_circular: bool = False,
    **look: object,
) -> go.Scatter:
    """Return a trace of a series on a regular time axis, cut to the zoom and thinned to the extremes of each stretch.

    Directions (``is_circular``) are drawn as dots. ``look`` sets further properties of the trace.
    """
    first = 0
    last = len(time)
    if zoom is not None:
        first, last = time.as_unit("us").searchsorted(pd.DatetimeIndex(zoom).as_unit("us"))
    # One row beyond each edge, so that the line reaches the frame.
    first = max(first - 1, 0)
    visible = values[first : last + 1]
    if is_circular:
        visible = circular.unwrapped(visible)
    rows = first + resample.extreme_rows(visible, MOST_POINTS)
    trace = go.Scatter(
        x=theme.wall_clock(time[rows], zone),
        y=values[rows].astype(np.float32),
        mode="markers" if is_circular else "lines",
        line={"color": colour, "width": 1},
        marker={"size": 2.5},
        hovertemplate="%{x|%e %b %Y %H:%M}: %{y:.2f}<extra></extra>",
    )
    return trace.update(look)


def zoomed(figure: go.Figure, zoom: Zoom, zone: str) -> go.Figure:
    """Set a figure's time axis to the zoom, if there is one, and return the figure."""
    if zoom:
        figure.update_xaxes(range=theme.wall_clock(zoom, zone).tolist())
    return figure


# Wind roses


def roses(by_name: Mapping[str, Rose], unit: str = "m/s") -> go.Figure:
    """Return wind roses side by side on one scale. ``unit`` is that of their classes."""
    figure = theme.figure(
        400,
        margin={"t": 66, "b": 84, "l": 30, "r": 30},
        legend={"y": -0.11, "yanchor": "top", "x": 0.5, "xanchor": "center"},
    )
    longest_petal = max(rose.shares.sum(axis=1).max() for rose in by_name.values())
    edge_percent = _ROSE_EDGE_PERCENT * longest_petal
    width = 1 / len(by_name)
    for index, (name, rose) in enumerate(by_name.items()):
        is_first = index == 0
        subplot = "polar" if is_first else f"polar{index + 1}"
        _add_petals(figure, rose, unit, subplot, in_legend=is_first)
        figure.layout[subplot] = {
            "domain": {"x": [(index + 0.1) * width, (index + 0.9) * width]},
            "radialaxis": {
                "range": [0, edge_percent],
                "ticksuffix": "%",
                "nticks": 4,
                "angle": -45,
                "tickangle": -45,
                "tickfont": {"size": 10},
            },
            "angularaxis": {"tickvals": list(range(0, 360, 45)), "ticktext": ["N", "", "E", "", "S", "", "W", ""]},
        }
        figure.add_annotation(
            text=_rose_caption(name, rose),
            x=(index + 0.5) * width,
            y=1,
            yshift=24,
            xref="paper",
            yref="paper",
            xanchor="center",
            yanchor="bottom",
            showarrow=False,
        )
    return figure


def _add_petals(figure: go.Figure, rose: Rose, unit: str, subplot: str, *, in_legend: bool) -> None:
    """Add a ring of bars for each of the rose's classes."""
    floors = rose.class_floors
    for index, floor in enumerate(floors):
        is_highest = index == len(floors) - 1
        label = f"over {floor:g} {unit}" if is_highest else f"{floor:g}–{floors[index + 1]:g} {unit}"
        figure.add_barpolar(
            r=100 * rose.shares[:, index],
            theta=rose.sector_centres,
            subplot=subplot,
            name=label,
            legendgroup=label,
            showlegend=in_legend,
            marker={"color": theme.RAMP[index % len(theme.RAMP)], "line": {"width": 0}},
            hovertemplate="%{theta}: %{r:.1f}%",
        )


def _rose_caption(name: str, rose: Rose) -> str:
    caption = f"<b>{theme.text(name, 32)}</b>"
    # Calms are what lies below the lowest class, so classes that start at zero leave none.
    if rose.class_floors[0]:
        caption += f"<br>calm {rose.calm_share:.1%}"
    return caption


# Taylor diagrams


class _GuideLabel(NamedTuple):
    x: float
    y: float
    text: str


def taylor_point(skill: Skill) -> tuple[float, float]:
    """Return a sensor's x and y in a Taylor diagram, in standard deviations of the reference.

    The reference lies at (1, 0), and a point's distance from there is its centred RMSE.
    """
    ratio = skill.deviation / skill.reference_deviation
    return ratio * skill.correlation, ratio * float(np.sqrt(1 - skill.correlation**2))


def taylor(skills: Mapping[str, Skill], colours: Mapping[str, str], labelled: str | None = None) -> go.Figure:
    """Return a Taylor diagram with a point for each sensor. The one that is ``labelled`` is larger and has its name.

    The diagram is a quarter circle, or a half circle if a correlation is negative.
    """
    points = {name: taylor_point(skill) for name, skill in skills.items() if np.isfinite(skill.correlation)}
    radius = max([_LEAST_RADIUS, *(_RIM_PAST_FARTHEST_POINT * float(np.hypot(x, y)) for x, y in points.values())])
    is_half_circle = any(x < 0 for x, _y in points.values())

    figure = _empty_taylor(radius, is_half_circle)
    _add_deviation_arcs(figure, radius, is_half_circle)
    ray_labels = _add_correlation_rays(figure, radius, is_half_circle)
    arc_labels = _add_rmse_arcs(figure, radius, is_half_circle)
    x, y, texts = zip(*ray_labels, *arc_labels, strict=True)
    figure.add_scatter(x=x, y=y, text=texts, mode="text", textfont={"size": 10}, hoverinfo="skip")

    # Later points cover earlier ones, so the grey come first and the labelled one last.
    names = sorted(points, key=lambda name: (name == labelled, colours[name] != theme.GREY))
    figure.add_scatter(
        x=[points[name][0] for name in names],
        y=[points[name][1] for name in names],
        mode="markers+text",
        text=[theme.text(name, 24) if name == labelled else "" for name in names],
        textposition="top center",
        cliponaxis=False,
        marker={"color": [colours[name] for name in names], "size": [13 if name == labelled else 9 for name in names]},
        hovertext=[_skill_text(name, skills[name]) for name in names],
        hoverinfo="text",
    )
    return figure


def _skill_text(name: str, skill: Skill) -> str:
    return f"{theme.text(name)}<br>correlation {skill.correlation:.3f}<br>centred RMSE {skill.centred_rmse:.2f} m/s"


def _empty_taylor(radius: float, is_half_circle: bool) -> go.Figure:
    """Return a figure whose axes have one scale, with room outside the rim for the labels."""
    left = -1.15 * radius if is_half_circle else 0
    return theme.figure(
        360,
        xaxis={
            "title": "Deviation ÷ reference's",
            "range": [left, 1.17 * radius],
            "showgrid": False,
            "constrain": "domain",
        },
        yaxis={
            "range": [-0.03 * radius, 1.12 * radius],
            "scaleanchor": "x",
            "showgrid": False,
            "constrain": "domain",
            "showticklabels": False,
        },
        showlegend=False,
        margin={"t": 8},
    )


def _add_guide(figure: go.Figure, x: Floats, y: Floats, colour: str, dash: str = "solid") -> None:
    line = {"color": colour, "width": 1, "dash": dash}
    figure.add_scatter(x=x.round(4), y=y.round(4), mode="lines", line=line, hoverinfo="skip")


def _add_deviation_arcs(figure: go.Figure, radius: float, is_half_circle: bool) -> None:
    """Draw the arc of the reference's own standard deviation, and the rim."""
    angles = np.linspace(0, np.pi if is_half_circle else np.pi / 2, _POINTS_IN_AN_ARC)
    for arc_radius in (1.0, radius):
        _add_guide(figure, arc_radius * np.cos(angles), arc_radius * np.sin(angles), theme.GREY)


def _add_correlation_rays(figure: go.Figure, radius: float, is_half_circle: bool) -> list[_GuideLabel]:
    """Draw the lines of equal correlation, from the origin to the rim, and return their labels."""
    correlations = _HALF_CIRCLE_CORRELATIONS if is_half_circle else _QUARTER_CIRCLE_CORRELATIONS
    labels = []
    for correlation in correlations:
        x, y = radius * np.array([correlation, np.sqrt(1 - correlation**2)])
        _add_guide(figure, np.array([0, x]), np.array([0, y]), theme.GRID)
        labels.append(_GuideLabel(_LABELS_PAST_RIM * x, _LABELS_PAST_RIM * y, f"{correlation:g}"))
    return labels


def _add_rmse_arcs(figure: go.Figure, radius: float, is_half_circle: bool) -> list[_GuideLabel]:
    """Draw the arcs of equal centred RMSE, round the reference at (1, 0), and return their labels."""
    angles = np.linspace(0, np.pi, _POINTS_IN_AN_ARC)
    spacing = np.ceil(radius / 2)  # A larger diagram has its arcs further apart.
    if is_half_circle:
        spacing *= 2
    labels = []
    for rmse in np.array(_RMSE_ARCS) * spacing:
        x = 1 + rmse * np.cos(angles)
        y = rmse * np.sin(angles)
        inside = np.hypot(x, y) <= radius
        if not is_half_circle:
            inside &= x >= 0
        _add_guide(figure, x[inside], y[inside], theme.INK, "dot")
        # The label stands on the arc, 30° up from its left end.
        labels.append(_GuideLabel(1 - rmse * 0.87, rmse * 0.5, f"<i>{rmse:g}</i>"))
    return labels
