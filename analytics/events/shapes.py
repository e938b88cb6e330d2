"""Each shape's fit, and its coefficients as parameters in engineers' units."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics.events import fits
from analytics.maths.arrays import Floats

#: Each parameter's heading. ``{}`` is the unit of the channel that the shape is fitted to.
PARAMETERS = {
    "slope_per_hour": "Slope ({} per hour)",
    "change": "Change ({})",
    "amplitude": "Amplitude ({})",
    "period_minutes": "Period (min)",
    "phase_degrees": "Phase at the start (°)",
    "degrees_turned": "Turned clockwise (°)",
    "duration_minutes": "Middle 80% takes (min)",
    "centre_minutes": "Fastest after (min)",
    "gust_speed": "IEC gust speed ({})",
    "rise": "Peak over the base ({})",
    "scale": "Size against the example",
}


@dataclass(frozen=True)
class Shape:
    fit: fits.Fit
    parameters: Callable[[Floats], dict[str, Floats]]
    """From the fit's coefficients. The first is the shape's size."""


def shape_named(name: str, rows: int, step_minutes: float, example: Floats | None = None) -> Shape:
    def ramp(found: Floats) -> dict[str, Floats]:
        return {"slope_per_hour": found[:, 0] * 60 / step_minutes, "change": found[:, 0] * rows}

    def wave(found: Floats) -> dict[str, Floats]:
        sine, cosine, speed = found.T
        return {
            "amplitude": np.hypot(sine, cosine),
            "period_minutes": 2 * np.pi / speed * step_minutes,
            "phase_degrees": np.degrees(np.arctan2(cosine, sine) - speed * (rows - 1) / 2) % 360,
        }

    def turn(found: Floats) -> dict[str, Floats]:
        amplitude, middle, scale = found[:, 0], found[:, 1], np.exp(found[:, 2])
        first, last = np.arctan(-middle / scale), np.arctan((rows - 1 - middle) / scale)
        early, late = (np.tan(first + share * (last - first)) for share in (0.1, 0.9))
        return {
            "degrees_turned": amplitude * (last - first),
            "duration_minutes": scale * (late - early) * step_minutes,
            "centre_minutes": middle * step_minutes,
        }

    match name:
        case "ramp":
            return Shape(fits.scaled(np.arange(float(rows))), ramp)
        case "wave":
            return Shape(fits.wave(rows), wave)
        case "turn":
            return Shape(fits.turn(rows), turn)
        case "gust":
            return Shape(fits.scaled(fits.gust_form(rows)), lambda f: {"gust_speed": f[:, 0], "rise": 0.74 * f[:, 0]})
        case "like":
            assert example is not None
            return Shape(fits.scaled(example), lambda found: {"scale": found[:, 0]})
    return Shape(lambda windows: np.empty((len(windows), 0)), lambda _: {})
