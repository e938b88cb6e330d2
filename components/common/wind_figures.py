"""Figures that more than one study draws: time series, wind roses and Taylor diagrams."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.maths import circular, resample
from analytics.maths.arrays import Floats
from analytics.maths.roses import Rose
from analytics.maths.skill import Skill
from components.common import theme

Zoom = tuple[pd.Timestamp, pd.Timestamp] | None
_POINTS = 2400
_CORRELATIONS = (0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99)


def thinned(
    time: pd.DatetimeIndex,
    values: Floats,
    zone: str,
    zoom: Zoom,
    colour: str,
    *,
    is_circular: bool = False,
    **look: Any,
) -> go.Scatter:
    """A series on a regular time axis, cut to the zoom and thinned to the extremes of each stretch."""
    first, last = (
        (0, len(time)) if zoom is None else time.as_unit("us").searchsorted(pd.DatetimeIndex(zoom).as_unit("us"))
    )
    first = max(first - 1, 0)
    part = values[first : last + 1]
    rows = first + resample.extreme_rows(circular.unwrapped(part) if is_circular else part, _POINTS)
    return go.Scatter(
        x=theme.wall_clock(time[rows], zone),
        y=values[rows].astype(np.float32),
        mode="markers" if is_circular else "lines",
        line={"color": colour, "width": 1},
        marker={"size": 2.5},
        hovertemplate="%{x|%e %b %Y %H:%M}: %{y:.2f}<extra></extra>",
    ).update(look)


def zoomed(figure: go.Figure, zoom: Zoom, zone: str) -> go.Figure:
    return figure.update_xaxes(range=theme.wall_clock(zoom, zone).tolist()) if zoom else figure


def roses(by_name: Mapping[str, Rose], unit: str = "m/s") -> go.Figure:
    """Side by side on one scale."""
    figure = theme.figure(
        400,
        margin={"t": 66, "b": 84, "l": 30, "r": 30},
        legend={"y": -0.11, "yanchor": "top", "x": 0.5, "xanchor": "center"},
    )
    reach = 105 * max(rose.shares.sum(axis=1).max() for rose in by_name.values())
    width = 1 / len(by_name)
    for place, (name, rose) in enumerate(by_name.items()):
        polar = f"polar{place + 1}" if place else "polar"
        floors = rose.class_floors
        for band, floor in enumerate(floors):
            label = f"{floor:g}–{floors[band + 1]:g} {unit}" if band + 1 < len(floors) else f"over {floor:g} {unit}"
            figure.add_barpolar(
                r=100 * rose.shares[:, band],
                theta=rose.sector_centres,
                subplot=polar,
                name=label,
                legendgroup=label,
                showlegend=not place,
                marker={"color": theme.RAMP[band % len(theme.RAMP)], "line": {"width": 0}},
                hovertemplate="%{theta}: %{r:.1f}%",
            )
        figure.layout[polar] = {
            "domain": {"x": [(place + 0.1) * width, (place + 0.9) * width]},
            "radialaxis": {
                "range": [0, reach],
                "ticksuffix": "%",
                "nticks": 4,
                "angle": -45,
                "tickangle": -45,
                "tickfont": {"size": 10},
            },
            "angularaxis": {"tickvals": list(range(0, 360, 45)), "ticktext": ["N", "", "E", "", "S", "", "W", ""]},
        }
        figure.add_annotation(
            text=f"<b>{theme.text(name, 32)}</b>" + (f"<br>calm {rose.calm_share:.1%}" if floors[0] else ""),
            x=(place + 0.5) * width,
            y=1,
            yshift=24,
            xref="paper",
            yref="paper",
            xanchor="center",
            yanchor="bottom",
            showarrow=False,
        )
    return figure


def taylor_point(skill: Skill) -> tuple[float, float]:
    """In units of the reference's deviation: the distance from (1, 0) is then the centred RMSE."""
    ratio = skill.deviation / skill.reference_deviation
    return ratio * skill.correlation, ratio * float(np.sqrt(1 - skill.correlation**2))


def taylor(skills: Mapping[str, Skill], colours: Mapping[str, str], labelled: str | None = None) -> go.Figure:
    points = {name: taylor_point(skill) for name, skill in skills.items() if np.isfinite(skill.correlation)}
    reach = max([1.3, *(1.08 * float(np.hypot(*point)) for point in points.values())])
    is_half = any(x < 0 for x, _ in points.values())
    figure = theme.figure(
        360,
        xaxis={
            "title": "Deviation ÷ reference's",
            "range": [-1.15 * reach if is_half else 0, 1.17 * reach],
            "showgrid": False,
            "constrain": "domain",
        },
        yaxis={
            "range": [-0.03 * reach, 1.12 * reach],
            "scaleanchor": "x",
            "showgrid": False,
            "constrain": "domain",
            "showticklabels": False,
        },
        showlegend=False,
        margin={"t": 8},
    )
    turn = np.linspace(0, np.pi if is_half else np.pi / 2, 91)

    def guide(x: np.ndarray, y: np.ndarray, dash: str = "solid", colour: str = theme.GRID) -> None:
        figure.add_scatter(
            x=x.round(4), y=y.round(4), mode="lines", line={"color": colour, "width": 1, "dash": dash}, hoverinfo="skip"
        )

    for radius in (1.0, reach):
        guide(radius * np.cos(turn), radius * np.sin(turn), colour=theme.GREY)
    labels = []
    for correlation in (0, -0.5, -0.9, 0.5, 0.9, 0.99) if is_half else _CORRELATIONS:
        ray = reach * np.array([correlation, np.sqrt(1 - correlation**2)])
        guide(np.array([0, ray[0]]), np.array([0, ray[1]]))
        labels.append((*(1.07 * ray), f"{correlation:g}"))
    around = np.linspace(0, np.pi, 91)
    for error in np.array([0.25, 0.5, 0.75]) * (2 if is_half else 1) * np.ceil(reach / 2):
        x, y = 1 + error * np.cos(around), error * np.sin(around)
        inside = (np.hypot(x, y) <= reach) & (is_half | (x >= 0))
        guide(x[inside], y[inside], "dot", theme.INK)
        labels.append((1 - error * 0.87, error * 0.5, f"<i>{error:g}</i>"))
    across, up, words = zip(*labels, strict=True)
    figure.add_scatter(x=across, y=up, text=words, mode="text", textfont={"size": 10}, hoverinfo="skip")
    names = sorted(points, key=lambda name: (name == labelled, colours[name] != theme.GREY))
    figure.add_scatter(
        x=[points[name][0] for name in names],
        y=[points[name][1] for name in names],
        mode="markers+text",
        text=[theme.text(name, 24) if name == labelled else "" for name in names],
        textposition="top center",
        cliponaxis=False,
        marker={"color": [colours[name] for name in names], "size": [13 if name == labelled else 9 for name in names]},
        hovertext=[
            f"{theme.text(name)}<br>correlation {skills[name].correlation:.3f}<br>centred RMSE "
            f"{skills[name].centred_rmse:.2f} m/s"
            for name in names
        ],
        hoverinfo="text",
    )
    return figure
