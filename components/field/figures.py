"""Figures of the wind field."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.field import FieldResult
from analytics.field.readings import SECTORS
from analytics.maths.arrays import Floats
from analytics.measurements import WIND, Quantity
from components.common import tables, theme, wind_figures
from components.common.wind_figures import Zoom

MEASURED, ESTIMATED, REJECTED = theme.SERIES[0], theme.SERIES[4], theme.INK
_GRID, _MOST_FRAMES, _MOST_ARROWS = 22, 144, 12_000
_NAMED_UP_TO, _BAND_POINTS = 64, 1200


def _arrows(speed: Floats, direction: Floats, fastest: float, largest: float) -> dict[str, Floats]:
    known = np.isfinite(speed + direction)
    size = np.where(known, largest * (0.45 + 0.55 * np.clip(speed / fastest, 0, 1)), 0)
    return {"size": size.astype(np.float32), "angle": np.where(known, direction % 360 - 180, 0).astype(np.float32)}


def farm_map(result: FieldResult, rows: slice) -> go.Figure:
    """A frame for each time, which the browser plays without asking the server."""
    farm = result.farm
    assert farm.metres is not None
    count = min(_MOST_FRAMES, max(_MOST_ARROWS // len(farm.names), 24))
    rows = slice(rows.start, rows.stop, -(-(rows.stop - rows.start) // count))
    time, metres = farm.time[rows], farm.metres - farm.metres.mean(axis=0)
    nothing = np.full((len(farm.names), len(time)), np.nan)
    measured = [farm.readings[q].values[rows].T if q in farm.readings else nothing for q in WIND]
    estimated = [result.at_turbines(q, rows) if q in result.estimated else nothing for q in WIND]

    margin = max(0.1 * np.ptp(metres, axis=0).max(), 100)
    x, y = (
        np.linspace(low - margin, high + margin, _GRID)
        for low, high in zip(metres.min(axis=0), metres.max(axis=0), strict=True)
    )
    shading = np.full((_GRID**2, len(time)), np.nan)
    if Quantity.SPEED in result.estimated:
        grid = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2) / farm.scale_m
        shading = np.maximum(result.estimated[Quantity.SPEED].field.at(grid, rows)[0], 0)
    else:
        measured[0] = estimated[0] = np.ones(nothing.shape)
    known = estimated[0][np.isfinite(estimated[0])]
    slowest, fastest = np.quantile(known, [0.005, 0.995]) + np.array([-0.1, 0.1]) if len(known) else (0, 1)
    largest = float(np.clip(260 / np.sqrt(len(farm.names)), 14, 46))

    def traces(at: int) -> list[dict[str, Any]]:
        arrows = [
            _arrows(speed[:, at], direction[:, at], fastest, size)
            for (speed, direction), size in ((estimated, largest), (measured, 0.7 * largest))
        ]
        return [
            {"type": "heatmap", "z": shading[:, at].reshape(_GRID, _GRID).astype(np.float32)},
            *({"type": "scatter", "marker": marker} for marker in arrows),
        ]

    first, names = traces(0), [theme.text(name, 16) for name in farm.names]
    axis = {"showgrid": False, "zeroline": False, "constrain": "domain"}
    figure = theme.figure(
        620,
        xaxis={"title": "East (m)", "range": [x[0], x[-1]], **axis},
        yaxis={"title": "North (m)", "range": [y[0], y[-1]], "scaleanchor": "x", **axis},
        margin={"b": 110},
    )
    figure.add_heatmap(
        z=first[0]["z"], x=x, y=y, zmin=slowest, zmax=fastest, zsmooth="best", colorscale=theme.SHADING,
        colorbar=theme.colour_bar("Speed (m/s)"), hovertemplate="%{z:.1f} m/s<extra></extra>",
    )  # fmt: skip
    place = {"x": metres[:, 0], "y": metres[:, 1], "mode": "markers", "hoverinfo": "skip"}
    for trace, name, colour in zip(first[1:], ("Estimated", "Measured"), (ESTIMATED, "#343a40"), strict=True):
        marker = {"symbol": "arrow", "color": colour, "line": {"width": 0.8, "color": "white"}, "opacity": 1}
        figure.add_scatter(**place, name=name, marker=trace["marker"]).update_traces(marker=marker, selector=-1)
    figure.add_scatter(
        x=metres[:, 0],
        y=metres[:, 1],
        mode="markers+text" if len(names) <= _NAMED_UP_TO else "markers",
        text=names,
        textposition="middle right",
        textfont={"size": 10},
        cliponaxis=False,
        marker={"size": 5, "color": theme.INK},
        customdata=list(farm.names),
        hoverinfo="text",
        showlegend=False,
    )
    labels = [tables.local_time(moment, result.options.timezone) for moment in time]
    figure.frames = [{"name": str(at), "data": traces(at), "traces": [0, 1, 2]} for at in range(len(time))]
    return figure.update_layout(_player(labels))


def _player(labels: list[str]) -> dict[str, object]:
    def animate(frames: list[str | None] | None, milliseconds: int) -> dict[str, object]:
        how = {"frame": {"duration": milliseconds, "redraw": True}, "transition": {"duration": 0}}
        return {"method": "animate", "args": [frames, {**how, "mode": "immediate", "fromcurrent": True}]}

    buttons = [{"label": "Play", **animate(None, 180)}, {"label": "Pause", **animate([None], 0)}]
    place = {"y": 0, "yanchor": "top", "xanchor": "left", "x": 0}
    return {
        "updatemenus": [
            {"type": "buttons", "direction": "left", "showactive": False, "buttons": buttons, "pad": {"t": 62}, **place}
        ],
        "sliders": [
            {
                "steps": [{"label": label[-5:], **animate([str(at)], 0)} for at, label in enumerate(labels)],
                "currentvalue": {"prefix": f"{labels[0][:10]} at ", "xanchor": "right"},
                "pad": {"t": 40, "l": 130},
                "minorticklen": 0,
                **place,
            }
        ],
    }


def series(result: FieldResult, name: str, zoom: Zoom = None) -> go.Figure:
    table, zone = result.virtual(name), result.options.timezone
    figure = theme.stacked([theme.quantity_title(q) for q in result.estimated], 220)
    for place, quantity in enumerate(result.estimated):
        own, axis = table[quantity.value], theme.panel(place)
        if not quantity.is_circular:
            figure.add_traces(_band(own, zone, zoom, axis))
        for part, label, colour, visible in (
            ("estimated", "Estimated without it", ESTIMATED, True),
            ("measured", "Measured", MEASURED, True),
            ("rejected", "Left out", REJECTED, True),
            ("own_filter", "Own filter", theme.SERIES[2], "legendonly"),
        ):
            look = {"name": label, "legendgroup": part, "showlegend": not place, "visible": visible, "yaxis": axis}
            values, is_circular = own[part].to_numpy(), quantity.is_circular
            figure.add_trace(
                wind_figures.thinned(own.index, values, zone, zoom, colour, is_circular=is_circular, **look)
            )
        circle = {"range": [-8, 368], "dtick": 90} if quantity.is_circular else {}
        theme.y_axis(figure, place).update(fixedrange=True, **circle)
    return wind_figures.zoomed(figure, zoom, zone).update_layout(legend={"tracegroupgap": 0, "itemsizing": "constant"})


def _band(own: pd.DataFrame, zone: str, zoom: Zoom, axis: str) -> list[go.Scatter]:
    """Only where the view is close enough to see it."""
    part = (own if zoom is None else own[(own.index >= zoom[0]) & (own.index <= zoom[1])]).dropna(subset="estimated")
    if not 0 < len(part) <= _BAND_POINTS:
        return []
    time, reach = theme.wall_clock(part.index, zone), 1.96 * part["deviation"]
    outline = np.r_[part["estimated"] + reach, np.maximum(part["estimated"] - reach, 0)[::-1]].astype(np.float32)
    look = {"fill": "toself", "fillcolor": theme.faint(ESTIMATED, 0.15), "mode": "none", "hoverinfo": "skip"}
    return [go.Scatter(x=np.r_[time, time[::-1]], y=outline, name="95% band", yaxis=axis, **look)]


def deficits(result: FieldResult) -> go.Figure:
    table = result.deficits()
    places = np.flatnonzero(np.isfinite(table).any(axis=1))
    names = [theme.text(result.farm.names[place], 24) for place in places]
    figure = theme.figure(
        max(110 + (14 if len(names) < 80 else 6) * len(names), 280),
        xaxis={"title": "Wind from (°)", "dtick": 45, "showgrid": False, "zeroline": False},
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False},
        margin={"t": 8},
    )
    return figure.add_heatmap(
        z=table[places].astype(np.float32),
        x=np.arange(SECTORS) * 360 / SECTORS,
        y=names,
        zmin=0,
        zmax=max(float(np.nanmax(table)), 5),
        colorscale=theme.SCALE,
        colorbar=theme.colour_bar("Deficit (%)"),
        hovertemplate="%{y}, wind from %{x}°: %{z:.1f}%<extra></extra>",
    )
