"""Which wind a facade takes.

A facade takes the wind from ``absorption`` degrees to either side of its ``bearing``, the direction that it faces.
That wind is said to be *in range*.
"""

from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.rooftop.sectors import SECTORS

# The circle is cut into quarter degrees, because the edges of all 16 sectors fall on those.
_SLICES_PER_DEGREE = 4
_SLICE_WIDTH = 1 / _SLICES_PER_DEGREE
_SLICE_CENTRES = (np.arange(360 * _SLICES_PER_DEGREE) + 0.5) * _SLICE_WIDTH

# A vane's step is the lower quartile of the gaps between its distinct readings, since directions that never occur
# leave wider gaps. It counts as coarse with 8 to 72 points (45° to 5°), give or take rounding. Both are judgements.
_STEP_QUANTILE = 0.25
_FINEST_COARSE_STEP = 4.5
_WIDEST_COARSE_STEP = 46
# In degrees. Readings in whole degrees then cover the circle without gaps.
_NARROWEST_READING = 1
# Spreads a sector that was never measured evenly, and is too small to matter in any other.
_EVEN_SPREAD_WEIGHT = 1e-9


def facade_range(bearing: float, absorption: float) -> tuple[float, float]:
    """Return the two directions, in degrees, between which the facade takes the wind, clockwise from the first."""
    first, last = circular.normalise([bearing - absorption, bearing + absorption])
    return float(first), float(last)


def share_in_range(direction: Floats, resolution: float, bearing: float, absorption: float) -> Floats:
    """Return how much of each reading lies in range, from 0 to 1. A missing direction gives 0.

    A reading stands for an arc of ``resolution`` degrees: a vane of 16 points says only which sector the wind is in.
    """
    off_bearing = np.abs(circular.difference(direction, bearing))
    share = np.clip((absorption - off_bearing) / resolution + 0.5, 0, 1)
    # A range of nearly the whole circle also reaches the reading from the other side.
    share_from_behind = np.clip((absorption - 360 + off_bearing) / resolution + 0.5, 0, 1)
    return np.nan_to_num(np.minimum(share + share_from_behind, 1))


def vane_resolution(direction: Floats) -> float:
    """Return the step of a coarse vane in degrees, or a quarter of a degree for a fine one."""
    readings = np.unique(direction[np.isfinite(direction)].round(1))
    if len(readings) < 2:
        return _SLICE_WIDTH
    step = float(np.quantile(np.diff(readings), _STEP_QUANTILE))
    if not _FINEST_COARSE_STEP <= step <= _WIDEST_COARSE_STEP:
        return _SLICE_WIDTH
    points = round(360 / step)
    return 360 / points


@dataclass(frozen=True)
class SectorSpread:
    """How the measured wind is spread inside each sector, for sectors that the edge of a facade's range cuts."""

    shares: Floats
    """As ``[sector, quarter degree]``. Each sector's shares add up to 1."""

    def in_range(self, bearing: float, absorption: float) -> Floats:
        """Return the share of each sector's wind that a facade takes."""
        return self.shares @ share_in_range(_SLICE_CENTRES, _SLICE_WIDTH, bearing, absorption)


def measure_sector_spread(direction: Floats, speed: Floats, resolution: float) -> SectorSpread:
    """Return the spread of these readings. Stronger wind counts for more, as it does in the energy."""
    has_direction = np.isfinite(direction)
    rounded = (_SLICES_PER_DEGREE * direction[has_direction]).round() / _SLICES_PER_DEGREE
    readings, reading_of_row = np.unique(rounded, return_inverse=True)
    reading_weights = np.bincount(reading_of_row, speed[has_direction] ** 2)

    half_width = max(resolution, _NARROWEST_READING) / 2
    reading_covers_slice = np.abs(circular.difference(_SLICE_CENTRES, readings[:, None])) <= half_width
    sector_has_reading = np.eye(SECTORS)[circular.sector_of(readings, SECTORS)].T
    sector_has_slice = circular.sector_of(_SLICE_CENTRES, SECTORS) == np.arange(SECTORS)[:, None]

    weights = (sector_has_reading * reading_weights) @ reading_covers_slice + _EVEN_SPREAD_WEIGHT * sector_has_slice
    return SectorSpread(weights / weights.sum(axis=1, keepdims=True))
