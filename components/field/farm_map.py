"""The animated map of a farm: the field of speed as shading, and two arrows at each turbine."""

import math
from dataclasses import dataclass, replace

import numpy as np
import plotly.graph_objects as go

from analytics.field import FieldResult
from analytics.field.series import field_with_biases
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from components.common import tables, theme
from components.field.figures import ESTIMATED_COLOUR

_MEASURED_COLOUR = "#343a40"
#: The shading is evaluated at this many points each way, and the browser smooths it.
_GRID_POINTS = 22
# A day of ten-minute data has 144 frames. A large farm gets fewer, down to one an hour, to keep the response small.
_MOST_FRAMES = 144
_LEAST_FRAMES = 24
_MOST_TURBINE_FRAMES = 12_000
#: With more turbines, their names would cover the map, and show only on hovering.
_MOST_NAMES = 64
#: A measured arrow is drawn smaller, so that the estimated one shows round it.
_MEASURED_ARROW_SCALE = 0.7
_FRAME_MILLISECONDS = 180


@dataclass(frozen=True)
class _Wind:
    """The wind at the turbines, as ``[turbine, frame]``; NaN where it is not known."""

    speed: Floats
    direction: Floats


def farm_map(result: FieldResult, rows: slice) -> go.Figure:
    """Draw a frame for each of the rows, or for evenly spaced ones. The browser plays them without the server."""
    farm = result.farm
    assert farm.metres is not None
    metres = farm.metres - farm.metres.mean(axis=0)
    rows = _frame_rows(rows, len(farm.names))
    time = farm.time[rows]

    east, north = _grid_axes(metres)
    shading = _shading(result, east, north, rows)
    measured, estimated = _winds(result, rows)
    slowest, fastest = _speed_range(estimated.speed)
    arrow_size = float(np.clip(260 / np.sqrt(len(farm.names)), 14, 46))
    estimated_arrows = [_arrows(estimated, frame, fastest, arrow_size) for frame in range(len(time))]
    measured_size = _MEASURED_ARROW_SCALE * arrow_size
    measured_arrows = [_arrows(measured, frame, fastest, measured_size) for frame in range(len(time))]

    figure = _empty_map(east, north)
    figure.add_heatmap(
        z=shading[0],
        x=east,
        y=north,
        zmin=slowest,
        zmax=fastest,
        zsmooth="best",
        colorscale=theme.SHADING,
        colorbar=theme.colour_bar("Speed (m/s)"),
        hovertemplate="%{z:.1f} m/s<extra></extra>",
    )
    figure.add_trace(_arrow_trace(metres, "Estimated", ESTIMATED_COLOUR, estimated_arrows[0]))
    figure.add_trace(_arrow_trace(metres, "Measured", _MEASURED_COLOUR, measured_arrows[0]))
    figure.add_trace(_turbine_trace(metres, farm.names))

    # A frame holds only what changes, in the first three traces.
    figure.frames = [
        {
            "name": str(frame),
            "data": [
                {"type": "heatmap", "z": shading[frame]},
                {"type": "scatter", "marker": estimated_arrows[frame]},
                {"type": "scatter", "marker": measured_arrows[frame]},
            ],
            "traces": [0, 1, 2],
        }
        for frame in range(len(time))
    ]
    return figure.update_layout(_player([tables.local_time(moment, result.options.timezone) for moment in time]))


def _frame_rows(rows: slice, turbine_count: int) -> slice:
    most_frames = min(_MOST_FRAMES, max(_MOST_TURBINE_FRAMES // turbine_count, _LEAST_FRAMES))
    return slice(rows.start, rows.stop, math.ceil((rows.stop - rows.start) / most_frames))


def _grid_axes(metres: Floats) -> tuple[Floats, Floats]:
    """Return the east and north coordinates of the shading in m, which reach a little beyond the turbines."""
    margin = max(0.1 * np.ptp(metres, axis=0).max(), 100)
    west_edge, south_edge = metres.min(axis=0) - margin
    east_edge, north_edge = metres.max(axis=0) + margin
    return np.linspace(west_edge, east_edge, _GRID_POINTS), np.linspace(south_edge, north_edge, _GRID_POINTS)


def _shading(result: FieldResult, east: Floats, north: Floats, rows: slice) -> Floats:
    """Return the field of speed in m/s as ``[frame, north, east]``; NaN if the farm has no speeds."""
    shape = (len(result.farm.time[rows]), len(north), len(east))
    if Quantity.SPEED not in result.estimated:
        return np.full(shape, np.nan, dtype=np.float32)
    points = np.stack(np.meshgrid(east, north), axis=-1).reshape(-1, 2) / result.farm.scale_m
    speeds = np.maximum(result.estimated[Quantity.SPEED].field.at(points, rows), 0)
    return np.ascontiguousarray(speeds.T).reshape(shape)


def _winds(result: FieldResult, rows: slice) -> tuple[_Wind, _Wind]:
    """Return the measured and the estimated wind."""
    farm = result.farm
    shape = (len(farm.names), len(farm.time[rows]))
    # Without speeds, all arrows have one size. Without directions, there are none.
    measured = _Wind(speed=np.ones(shape), direction=np.full(shape, np.nan))
    estimated = measured
    for quantity, fit in result.estimated.items():
        readings = farm.readings[quantity].values[rows].T
        field = field_with_biases(farm, quantity, fit, rows)
        if quantity.is_circular:
            measured = replace(measured, direction=readings)
            estimated = replace(estimated, direction=field)
        else:
            measured = replace(measured, speed=readings)
            estimated = replace(estimated, speed=field)
    return measured, estimated


def _speed_range(speeds: Floats) -> tuple[float, float]:
    """Return the ends of the colour scale in m/s. They leave out the extremes, and never coincide."""
    known = speeds[np.isfinite(speeds)]
    if not len(known):
        return 0, 1
    slowest, fastest = np.quantile(known, [0.005, 0.995])
    return slowest - 0.1, fastest + 0.1


def _arrows(wind: _Wind, frame: int, fastest: float, full_size: float) -> dict[str, Floats]:
    """Return the size in pixels and the angle of each turbine's arrow. An unknown wind has a size of 0."""
    speed = wind.speed[:, frame]
    direction = wind.direction[:, frame]
    is_known = np.isfinite(speed + direction)
    size = full_size * (0.45 + 0.55 * np.clip(speed / fastest, 0, 1))
    downwind = direction % 360 - 180
    return {
        "size": np.where(is_known, size, 0).astype(np.float32),
        "angle": np.where(is_known, downwind, 0).astype(np.float32),
    }


def _empty_map(east: Floats, north: Floats) -> go.Figure:
    axis = {"showgrid": False, "zeroline": False, "constrain": "domain"}
    return theme.figure(
        620,
        xaxis={"title": "East (m)", "range": [east[0], east[-1]], **axis},
        yaxis={"title": "North (m)", "range": [north[0], north[-1]], "scaleanchor": "x", **axis},
        margin={"b": 110},
    )


def _arrow_trace(metres: Floats, name: str, colour: str, arrows: dict[str, Floats]) -> go.Scatter:
    marker = {"symbol": "arrow", "color": colour, "line": {"width": 0.8, "color": "white"}, "opacity": 1, **arrows}
    return go.Scatter(x=metres[:, 0], y=metres[:, 1], mode="markers", hoverinfo="skip", name=name, marker=marker)


def _turbine_trace(metres: Floats, names: tuple[str, ...]) -> go.Scatter:
    """Return a named dot for each turbine, which can be clicked."""
    return go.Scatter(
        x=metres[:, 0],
        y=metres[:, 1],
        mode="markers+text" if len(names) <= _MOST_NAMES else "markers",
        text=[theme.text(name, 16) for name in names],
        textposition="middle right",
        textfont={"size": 10},
        cliponaxis=False,
        marker={"size": 5, "color": theme.INK},
        customdata=list(names),
        hoverinfo="text",
        showlegend=False,
    )


def _player(local_times: list[str]) -> dict[str, object]:
    """Return the layout of the buttons and the slider. Each frame's time is given as ``YYYY-MM-DD HH:MM``."""
    day = local_times[0][:10]
    clock_times = [local_time[-5:] for local_time in local_times]
    below_the_map = {"y": 0, "yanchor": "top", "xanchor": "left", "x": 0}
    # To Plotly, None means all frames, and a list of None means stop.
    play = {"label": "Play", **_animation(None, _FRAME_MILLISECONDS)}
    pause = {"label": "Pause", **_animation([None], 0)}
    buttons = {
        "type": "buttons",
        "direction": "left",
        "showactive": False,
        "buttons": [play, pause],
        "pad": {"t": 62},
        **below_the_map,
    }
    slider = {
        "steps": [{"label": label, **_animation([str(frame)], 0)} for frame, label in enumerate(clock_times)],
        "currentvalue": {"prefix": f"{day} at ", "xanchor": "right"},
        "pad": {"t": 40, "l": 130},
        "minorticklen": 0,
        **below_the_map,
    }
    return {"updatemenus": [buttons], "sliders": [slider]}


def _animation(frames: list[str | None] | None, milliseconds: int) -> dict[str, object]:
    settings = {
        "frame": {"duration": milliseconds, "redraw": True},
        "transition": {"duration": 0},
        "mode": "immediate",
        "fromcurrent": True,
    }
    return {"method": "animate", "args": [frames, settings]}
