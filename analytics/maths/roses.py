"""Wind roses: how often the wind comes from each sector, by speed class."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats

#: In m/s. About one knot, under which the Beaufort scale says calm and a vane's reading means little.
CALM_SPEED = 0.5
#: The lowest speed of each class, in m/s. The steps are a choice of display.
SPEED_CLASSES = (CALM_SPEED, 3.0, 6.0, 9.0, 12.0)


@dataclass(frozen=True)
class Rose:
    """A wind rose. Its ``shares`` and ``calm_share`` are fractions of ``rows``, and together sum to 1."""

    shares: Floats
    """One row for each sector, clockwise from north, and one column for each speed class."""
    calm_share: float
    class_floors: tuple[float, ...]
    """The lowest speed of each class, in m/s."""
    rows: int
    """How many readings were counted: the calms, and the others that have a direction."""

    @property
    def sector_centres(self) -> Floats:
        """The direction in the middle of each sector, in degrees."""
        sectors = len(self.shares)
        return np.arange(sectors) * 360.0 / sectors


def wind_rose(
    speed: Floats, direction: Floats, *, sectors: int = 16, class_floors: Sequence[float] = SPEED_CLASSES
) -> Rose:
    """Return the wind rose of speeds in m/s and directions in degrees.

    Speeds under the first class are calms. They are counted apart, whatever the vane says.
    """
    is_calm = speed < class_floors[0]
    is_blowing = (speed >= class_floors[0]) & np.isfinite(direction)
    rows = int(is_calm.sum() + is_blowing.sum())

    classes = len(class_floors)
    sector = circular.sector_of(direction[is_blowing], sectors)
    speed_class = np.searchsorted(class_floors, speed[is_blowing], side="right") - 1
    counts = np.bincount(sector * classes + speed_class, minlength=sectors * classes).reshape(sectors, classes)
    return Rose(
        shares=counts / max(rows, 1),
        calm_share=float(is_calm.sum() / max(rows, 1)),
        class_floors=tuple(class_floors),
        rows=rows,
    )
