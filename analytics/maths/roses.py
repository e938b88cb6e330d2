"""Wind roses: how often the wind comes from each sector, by speed class."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats

CALM_SPEED = 0.5
SPEED_CLASSES = (CALM_SPEED, 3.0, 6.0, 9.0, 12.0)


@dataclass(frozen=True)
class Rose:
    """``shares[sector, class]`` and ``calm_share`` are fractions of ``rows``, and sum to 1."""

    shares: Floats
    calm_share: float
    class_floors: tuple[float, ...]
    rows: int

    @property
    def sector_centres(self) -> Floats:
        return np.arange(len(self.shares)) * 360.0 / len(self.shares)


def wind_rose(
    speed: Floats, direction: Floats, *, sectors: int = 16, class_floors: Sequence[float] = SPEED_CLASSES
) -> Rose:
    """Speeds under the first class are calms: they count apart, whatever the vane says."""
    calm = speed < class_floors[0]
    blowing = (speed >= class_floors[0]) & np.isfinite(direction)
    rows = int(calm.sum() + blowing.sum())
    classes = len(class_floors)
    cell = circular.sector_of(direction[blowing], sectors) * classes
    cell = cell + np.searchsorted(class_floors, speed[blowing], side="right") - 1
    counts = np.bincount(cell, minlength=sectors * classes).reshape(sectors, classes)
    return Rose(counts / max(rows, 1), float(calm.sum() / max(rows, 1)), tuple(class_floors), rows)
