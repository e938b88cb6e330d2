"""A simulated lidar whose profiles come in four known shapes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Measurements, Quantity
from analytics.samples.weather import Columns, daily_cycle, red_noise, regional_wind, simulated_record

_ROWS_PER_HOUR = 6
_HEIGHTS_M = np.array([40.0, 60, 80, 100, 120, 140, 160, 180, 200, 220])
#: The regional wind blows at this height, and the shapes are relative to it.
_BASE_HEIGHT_M = 100
#: In m/s. It is added to the regional wind, so that fewer profiles are too calm to have a shape.
_EXTRA_SPEED = 1

# The shape with the highest score is planted. Weather adds noise of this standard deviation to each score.
_SCORE_NOISE = 0.7
_SCORE_MEMORY_HOURS = 10
# A shape is more or less pronounced from hour to hour. This is the standard deviation of that factor's logarithm.
_STRENGTH_NOISE = 0.15
_STRENGTH_MEMORY_HOURS = 2
# The standard deviations of the lidar's own error at each height.
_SPEED_NOISE_SHARE = 0.003
_DIRECTION_NOISE_DEGREES = 0.5


@dataclass(frozen=True)
class _PlantedShape:
    name: str
    relative_speeds: Floats
    """At each height, the speed as a multiple of about that at 100 m."""
    veer_per_100_m: float
    """The degrees by which the wind turns clockwise on the way up."""
    mean_score: float
    """The higher this is, the commoner the shape."""
    daily_swing: float
    """By how much the score rises at the peak hour, and falls twelve hours later."""
    peak_hour: int


_SHAPES = (
    # The speed rises near the ground, and is almost even above 100 m.
    _PlantedShape(
        "well mixed",
        relative_speeds=1 + 0.11 * (np.exp(-100 / 35) - np.exp(-_HEIGHTS_M / 35)) / np.exp(-40 / 35),
        veer_per_100_m=1.0,
        mean_score=0.3,
        daily_swing=1.0,
        peak_hour=13,
    ),
    # The speed rises in a straight line, by 36% in 100 m.
    _PlantedShape(
        "strong shear",
        relative_speeds=1 + 0.0036 * (_HEIGHTS_M - 100),
        veer_per_100_m=11.0,
        mean_score=0.4,
        daily_swing=0.8,
        peak_hour=0,
    ),
    # The speed is a bell curve that peaks at 122 m.
    _PlantedShape(
        "low-level jet",
        relative_speeds=0.72 + 0.32 * np.exp(-(((_HEIGHTS_M - 122) / 62) ** 2)),
        veer_per_100_m=17.0,
        mean_score=-0.3,
        daily_swing=0.8,
        peak_hour=4,
    ),
    # The speed falls with height, by a power law.
    _PlantedShape(
        "inverted",
        relative_speeds=(_HEIGHTS_M / 100) ** -0.1,
        veer_per_100_m=-3.0,
        mean_score=-0.7,
        daily_swing=0.4,
        peak_hour=16,
    ),
)


@dataclass(frozen=True)
class SimulatedLidar:
    """What ``simulate_lidar`` returns.

    Attributes
    ----------
    measurements : Measurements
        The speed in m/s and the direction in degrees, every 20 m from 40 m to 220 m.
    shapes : pandas.Series
        The shape planted at each time: ``well mixed``, ``strong shear``, ``low-level jet`` or ``inverted``.
    """

    measurements: Measurements
    shapes: pd.Series


def simulate_lidar(days: int = 120, *, seed: int = 0) -> SimulatedLidar:
    """Simulate a lidar's wind profiles: mostly well mixed by day and sheared at night, with jets before dawn.

    Parameters
    ----------
    days : int, default 120
        How many days of ten-minute rows there are, from 1 March 2024.
    seed : int, default 0
        The same seed gives the same data.

    Returns
    -------
    SimulatedLidar
        The ``measurements`` at ten heights, and the name of the shape that was planted at each time in ``shapes``.

    Examples
    --------
    >>> lidar = simulate_lidar(days=10)
    >>> lidar.measurements.values.shape
    (1440, 20)
    >>> sorted(set(lidar.shapes))
    ['inverted', 'low-level jet', 'strong shear', 'well mixed']
    """
    random = np.random.default_rng(seed)
    rows = days * 24 * _ROWS_PER_HOUR
    time = pd.date_range("2024-03-01", periods=rows, freq="10min", tz="UTC", name="time")
    speed, direction = regional_wind(random, rows, _ROWS_PER_HOUR)
    shape_numbers = _draw_shapes(random, time)
    strength = np.exp(_STRENGTH_NOISE * red_noise(random, rows, _STRENGTH_MEMORY_HOURS * _ROWS_PER_HOUR))

    # From here on, arrays have one row for each time and one column for each height.
    relative_speeds = np.array([shape.relative_speeds for shape in _SHAPES])[shape_numbers]
    speed_noise = _SPEED_NOISE_SHARE * random.standard_normal(relative_speeds.shape)
    speeds = (speed[:, None] + _EXTRA_SPEED) * (1 + strength[:, None] * (relative_speeds - 1) + speed_noise)

    veer_per_100_m = np.array([shape.veer_per_100_m for shape in _SHAPES])[shape_numbers] * strength
    direction_noise = _DIRECTION_NOISE_DEGREES * random.standard_normal(relative_speeds.shape)
    turns = veer_per_100_m[:, None] * (_HEIGHTS_M - _BASE_HEIGHT_M) / 100 + direction_noise

    columns: Columns = {}
    for level, height_m in enumerate(_HEIGHTS_M):
        level_direction = circular.normalise(direction + turns[:, level])
        columns[f"Lidar speed {height_m:g}m", Quantity.SPEED, height_m] = speeds[:, level]
        columns[f"Lidar direction {height_m:g}m", Quantity.DIRECTION, height_m] = level_direction
    shape_names = np.array([shape.name for shape in _SHAPES])[shape_numbers]
    return SimulatedLidar(simulated_record(time, columns), pd.Series(shape_names, time))


def _draw_shapes(random: np.random.Generator, time: pd.DatetimeIndex) -> Ints:
    """Return, for each time, the number in ``_SHAPES`` of the shape that the hour and the weather favour most."""
    scores = np.array([shape.mean_score + shape.daily_swing * daily_cycle(time, shape.peak_hour) for shape in _SHAPES])
    weather = _SCORE_NOISE * red_noise(random, scores.shape, _SCORE_MEMORY_HOURS * _ROWS_PER_HOUR)
    return (scores + weather).argmax(axis=0)
