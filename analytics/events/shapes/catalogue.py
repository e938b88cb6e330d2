"""Each shape by its name: its fit, and how the fit's coefficients become parameters in an engineer's units."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytics.events.shapes.fitting import Fit
from analytics.events.shapes.scaled import GUST_PEAK, gust_curve, scaled_fit
from analytics.events.shapes.turn import turn_fit, turn_parameters
from analytics.events.shapes.wave import wave_fit, wave_parameters
from analytics.maths.arrays import Floats


@dataclass(frozen=True)
class ShapeModel:
    """A shape, ready for windows of one length."""

    fit: Fit
    parameters: Callable[[Floats], dict[str, Floats]]
    """Turns the fit's ``[window, coefficient]`` into named parameters. The first of them is the shape's size."""


def shape_named(name: str, rows: int, step_minutes: float, example: Floats | None = None) -> ShapeModel:
    """Return the shape for windows of ``rows`` rows. ``like`` needs the example's values."""
    match name:
        case "ramp":
            line = np.arange(float(rows))
            return ShapeModel(scaled_fit(line), partial(_ramp_parameters, rows=rows, step_minutes=step_minutes))
        case "wave":
            return ShapeModel(wave_fit(rows), partial(wave_parameters, rows=rows, step_minutes=step_minutes))
        case "turn":
            return ShapeModel(turn_fit(rows), partial(turn_parameters, rows=rows, step_minutes=step_minutes))
        case "gust":
            return ShapeModel(scaled_fit(gust_curve(rows)), _gust_parameters)
        case "like":
            assert example is not None
            return ShapeModel(scaled_fit(example), _example_parameters)
        case _:
            return ShapeModel(_steady_fit, _steady_parameters)


def _ramp_parameters(coefficients: Floats, rows: int, step_minutes: float) -> dict[str, Floats]:
    slope_per_row = coefficients[:, 0]
    return {"slope_per_hour": slope_per_row * 60 / step_minutes, "change": slope_per_row * rows}


def _gust_parameters(coefficients: Floats) -> dict[str, Floats]:
    gust_speed = coefficients[:, 0]
    return {"gust_speed": gust_speed, "rise": GUST_PEAK * gust_speed}


def _example_parameters(coefficients: Floats) -> dict[str, Floats]:
    return {"scale": coefficients[:, 0]}


def _steady_fit(windows: Floats) -> Floats:
    """Return no coefficients: steady wind is its mean, which the windows have lost already."""
    return np.empty((len(windows), 0))


def _steady_parameters(_: Floats) -> dict[str, Floats]:
    return {}
