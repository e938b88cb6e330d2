"""A farm's healthy readings of one quantity, in the form that the model takes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints

#: Biases are learnt for sectors of 10°, which is narrow enough to show a neighbour's wake. A judgement.
SECTORS = 36
#: Directions whose unit vectors sum to less than this cancel out, and leave the farm without a direction.
_LEAST_RESULTANT = 1e-3


@dataclass(frozen=True)
class Readings:
    """Speed or direction at every turbine, with the state of the wind that goes with it."""

    values: Floats
    """``[time, turbine]``, in m/s or degrees; NaN where there is no healthy reading."""
    is_direction: bool
    points: Floats
    """``[turbine, east and north]``: centred on the farm, and scaled to a root mean square distance of 1."""
    directions: Floats
    """``[time, turbine]``: the healthy directions in degrees, which give the sector."""
    direction_sums: Floats
    """``[time, east and north]``: the sum of those directions' unit vectors."""
    mean_speed: Floats
    """Of the farm at each time, in m/s."""

    def rows(self, rows: Ints | slice) -> Self:
        """Return the readings at only these times."""
        return replace(
            self,
            values=self.values[rows],
            directions=self.directions[rows],
            direction_sums=self.direction_sums[rows],
            mean_speed=self.mean_speed[rows],
        )

    def reporting(self) -> Ints:
        """Return the turbines that have any healthy reading."""
        return np.flatnonzero(np.isfinite(self.values).any(axis=0))

    def sectors(self, without: Ints | None = None) -> Ints:
        """Return the sector of the farm's mean direction at each time, not counting some turbines; -1 if unknown."""
        sums = self.direction_sums
        if without is not None:
            sums = sums - unit_vector_sums(self.directions[:, without])
        east, north = sums.T
        is_known = np.hypot(east, north) > _LEAST_RESULTANT
        return np.where(is_known, circular.sector_of(np.degrees(np.arctan2(east, north)), SECTORS), -1)


def unit_vector_sums(directions: Floats) -> Floats:
    """Return the summed unit vectors of ``directions[time, turbine]`` in degrees, as ``[time, east and north]``."""
    radians = np.radians(directions)
    east = np.nansum(np.sin(radians), axis=1, dtype=float)
    north = np.nansum(np.cos(radians), axis=1, dtype=float)
    return np.column_stack([east, north])


def difference(values: Floats, others: Floats, is_direction: bool) -> Floats:
    """Return the values minus the others; for directions, the shorter way round."""
    return circular.difference(values, others) if is_direction else values - others
