"""Arithmetic on directions: degrees clockwise from north that the wind comes from, in [0, 360).

Directions wrap round at north, where plain arithmetic fails: the mean of 350° and 10° is 0°, not 180°.
"""

import numpy as np
from numpy.typing import ArrayLike

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

COMPASS_POINTS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip

#: A vector no longer than this is the rounding error of vectors that cancel, and its direction means nothing.
_ZERO_SPEED = 1e-12


def normalise(direction: ArrayLike) -> Floats:
    """Return the same direction in [0, 360)."""
    degrees = np.asarray(direction, dtype=float)
    wrapped = degrees - 360.0 * np.floor(degrees / 360.0)
    # Rounding can leave a tiny negative angle just outside the range, at either end.
    return np.where((wrapped >= 360.0) | (wrapped < 0.0), 0.0, wrapped)


def difference(direction: ArrayLike, other: ArrayLike = 0.0) -> Floats:
    """Return the shortest turn from ``other`` to ``direction``, in degrees clockwise, from -180 to 180.

    >>> float(difference(3, 357))
    6.0
    """
    turn = np.subtract(direction, other)
    return turn - 360.0 * np.rint(turn / 360.0)


def to_components(speed: ArrayLike, direction: ArrayLike) -> tuple[Floats, Floats]:
    """Return the eastward and northward wind (u, v), in the unit of ``speed``.

    The components point where the wind goes, so a westerly has a positive u. A calm is (0, 0), with or without a
    direction.

    >>> u, v = to_components(5.0, 270.0)
    >>> round(u), round(v)
    (5, 0)
    """
    magnitude = np.asarray(speed)
    radians = np.radians(np.where(magnitude == 0, 0, direction))
    return -magnitude * np.sin(radians), -magnitude * np.cos(radians)


def from_components(u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """Return the speed and the direction of the eastward and northward wind (u, v). A calm's direction is NaN."""
    speed = np.hypot(u, v)
    direction = normalise(np.degrees(np.arctan2(-u, -v)))
    return speed, np.where(speed > _ZERO_SPEED, direction, np.nan)


def unwrapped(direction: Floats) -> Floats:
    """Return the series with whole turns added, so that it never jumps at north. Missing values stay missing."""
    present = np.isfinite(direction)
    result = np.array(direction, dtype=float)
    result[present] = np.unwrap(result[present], period=360)
    return result


def mean(direction: ArrayLike, axis: int = -1) -> Floats:
    """Return the direction of the mean unit vector along an axis; NaN where there are no directions, or they cancel."""
    radians = np.radians(direction)
    u = -np.nansum(np.sin(radians), axis=axis, dtype=float)
    v = -np.nansum(np.cos(radians), axis=axis, dtype=float)
    _, mean_direction = from_components(u, v)
    return mean_direction


def median(direction: ArrayLike, axis: int = -1) -> Floats:
    """Return the median direction along an axis: the mean direction, plus the median of the turns from it."""
    directions = np.asarray(direction)
    # Any centre near the bulk gives the same median, so single precision, which is far quicker, will do.
    centre = mean(directions.astype(np.float32), axis).astype(np.float32)
    turns = difference(directions, np.expand_dims(centre, axis))
    return normalise(centre + arrays.median(turns, axis))


def sector_of(direction: ArrayLike, sectors: int) -> Ints:
    """Return the number of each direction's sector, or -1 for NaN. Sector 0 is centred on north; they run clockwise.

    >>> sector_of([350, 10, 90, np.nan], 12).tolist()
    [0, 0, 3, -1]
    """
    width = 360.0 / sectors
    sector = np.floor(normalise(np.add(direction, width / 2)) / width)
    # Rounding could put a direction at the very end of the last sector into one beyond it.
    sector = np.minimum(sector, sectors - 1)
    return np.where(np.isnan(sector), -1, sector).astype(np.int64)
