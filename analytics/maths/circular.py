"""Directions: degrees clockwise from north that the wind comes from, in [0, 360)."""

import numpy as np
from numpy.typing import ArrayLike

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

COMPASS_POINTS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip


def normalise(direction: ArrayLike) -> Floats:
    """The same direction in [0, 360)."""
    degrees = np.asarray(direction, dtype=float)
    wrapped = degrees - 360.0 * np.floor(degrees / 360.0)
    # Rounding can leave a tiny negative angle just outside the range, at either end.
    return np.where((wrapped >= 360.0) | (wrapped < 0.0), 0.0, wrapped)


def difference(direction: ArrayLike, other: ArrayLike = 0.0) -> Floats:
    """The shortest turn from ``other`` to ``direction``, positive clockwise, in [-180, 180]."""
    turn = np.subtract(direction, other)
    return turn - 360.0 * np.rint(turn / 360.0)


def to_components(speed: ArrayLike, direction: ArrayLike) -> tuple[Floats, Floats]:
    """Eastward and northward wind (u, v). A calm is (0, 0) whether or not it has a direction."""
    magnitude = np.asarray(speed)
    radians = np.radians(np.where(magnitude == 0, 0, direction))
    return -magnitude * np.sin(radians), -magnitude * np.cos(radians)


def from_components(u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """Speed and direction of the wind (u, v). A calm has no direction."""
    speed = np.hypot(u, v)
    return speed, np.where(speed > 1e-12, normalise(np.degrees(np.arctan2(-u, -v))), np.nan)


def unwrapped(direction: Floats) -> Floats:
    """The series with whole turns added so that it never jumps at north. Missing values stay missing."""
    present = np.isfinite(direction)
    result = np.array(direction, dtype=float)
    result[present] = np.unwrap(result[present], period=360)
    return result


def mean(direction: ArrayLike, axis: int = -1) -> Floats:
    """Direction of the mean unit vector; NaN where there are no directions or they cancel."""
    radians = np.radians(direction)
    u, v = (-np.nansum(np.sin(radians), axis=axis, dtype=float), -np.nansum(np.cos(radians), axis=axis, dtype=float))
    return from_components(u, v)[1]


def median(direction: ArrayLike, axis: int = -1) -> Floats:
    """Median of the directions, measured round their mean."""
    directions = np.asarray(direction)
    # Any centre near the bulk gives the same median, so single precision, which is far quicker, will do.
    centre = mean(directions.astype(np.float32), axis).astype(np.float32)
    return normalise(centre + arrays.median(difference(directions, np.expand_dims(centre, axis)), axis))


def sector_of(direction: ArrayLike, sectors: int) -> Ints:
    """Sector number, clockwise from the one centred on north; -1 where there is no direction."""
    width = 360.0 / sectors
    index = np.floor(normalise(np.add(direction, width / 2)) / width)
    return np.where(np.isnan(index), -1, np.minimum(index, sectors - 1)).astype(np.int64)
