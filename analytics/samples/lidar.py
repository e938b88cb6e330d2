"""A simulated lidar whose profiles come in four known shapes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import circular
from analytics.measurements import Measurements, Quantity
from analytics.samples.weather import red_noise, regional_wind, simulated_record

_HEIGHTS = np.array([40.0, 60, 80, 100, 120, 140, 160, 180, 200, 220])
# Speed relative to that at 100 m, and degrees of veer for each 100 m.
_SHAPES = {
    "well mixed": (1 + 0.11 * (np.exp(-100 / 35) - np.exp(-_HEIGHTS / 35)) / np.exp(-40 / 35), 1.0),
    "strong shear": (1 + 0.0036 * (_HEIGHTS - 100), 11.0),
    "low-level jet": (0.72 + 0.32 * np.exp(-(((_HEIGHTS - 122) / 62) ** 2)), 17.0),
    "inverted": ((_HEIGHTS / 100) ** -0.1, -3.0),
}


@dataclass(frozen=True)
class SimulatedLidar:
    measurements: Measurements
    shapes: pd.Series
    """The shape that was planted at each time."""


def simulate_lidar(days: int = 120, *, seed: int = 0) -> SimulatedLidar:
    """Ten-minute profiles from 1 March 2024: mixed by day, sheared at night, with jets before dawn."""
    random, rows = np.random.default_rng(seed), days * 144
    time = pd.date_range("2024-03-01", periods=rows, freq="10min", tz="UTC", name="time")
    speed, direction = regional_wind(random, rows, 6)

    def around(hour: float) -> np.ndarray:
        return np.cos((time.hour.to_numpy() - hour) * np.pi / 12)

    leanings = np.array([0.3 + around(13), 0.4 + 0.8 * around(0), -0.3 + 0.8 * around(4), -0.7 + 0.4 * around(16)])
    planted = (leanings + 0.7 * red_noise(random, (4, rows), 60)).argmax(axis=0)
    forms, veers = (np.array(part)[planted] for part in zip(*_SHAPES.values(), strict=True))
    strength = np.exp(0.15 * red_noise(random, rows, 12))[:, None]
    speeds = (speed[:, None] + 1) * (1 + strength * (forms - 1) + 0.003 * random.standard_normal(forms.shape))
    turns = veers[:, None] * strength * (_HEIGHTS - 100) / 100 + 0.5 * random.standard_normal(forms.shape)
    columns = {}
    for place, height in enumerate(_HEIGHTS):
        columns[f"Lidar speed {height:g}m", Quantity.SPEED, height] = speeds[:, place]
        columns[f"Lidar direction {height:g}m", Quantity.DIRECTION, height] = circular.normalise(
            direction + turns[:, place]
        )
    return SimulatedLidar(simulated_record(time, columns), pd.Series(np.array(list(_SHAPES))[planted], time))
