"""How differences in speed or direction are measured, and how large they must be to count.

A *level* is a difference in direction in degrees, or a difference in speed as 100 times the log of the ratio. The
latter is close to percent, and unlike percent it adds up: A against C is A against B plus B against C.
"""

from dataclasses import dataclass

import numpy as np

from analytics.health.findings import Severity, severity_of
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

#: Speeds are raised to this before their logarithm is taken, since that of a stopped cup is infinite.
LEAST_SPEED_M_S = 0.1


def log_speed(speed: Floats) -> Floats:
    """Speeds in m/s as 100 times their log, so that the difference of two is a level."""
    return 100 * np.log(np.maximum(speed, np.float32(LEAST_SPEED_M_S)))


@dataclass(frozen=True)
class Scale:
    """The arithmetic of one quantity's levels, with its thresholds in degrees or percent."""

    quantity: Quantity
    watch: float
    fault: float
    shortest_drift_days: int = 21
    """Daily scatter can make a step look like any shorter ramp. The default is a judgement."""
    accepts_mild_offsets: bool = True
    """A mild offset that lasts becomes the level from which a further step is measured. It suits a comparison with
    peers, where such an offset may be the wind's own."""

    @property
    def is_circular(self) -> bool:
        return self.quantity.is_circular

    def wrap(self, difference: Floats | float) -> Floats:
        """A difference in direction as the shortest turn; one in speed as it is."""
        return circular.difference(difference) if self.is_circular else np.asarray(difference)

    def minus(self, level: float, other: float) -> float:
        """One level less another."""
        return float(self.wrap(level - other))

    def median(self, levels: Floats, axis: int = -1) -> Floats:
        """The median of the levels that are present; for directions, on the circle."""
        if self.is_circular:
            return circular.difference(circular.median(levels, axis))
        return arrays.median(levels, axis)

    def sizes(self, levels: Floats) -> Floats:
        """Levels as the user is told them: degrees from -180 to 180, or percent."""
        return circular.difference(levels) if self.is_circular else 100 * np.expm1(levels / 100)

    def size(self, level: float) -> float:
        """One level in degrees or percent."""
        return float(self.sizes(np.asarray(level)))

    def level(self, size: float) -> float:
        """A size in degrees or percent as a level."""
        return size if self.is_circular else 100 * float(np.log1p(size / 100))

    def severity(self, level: float, allowance: float = 0.0) -> Severity | None:
        """The threshold that a level reaches once an allowance, in degrees or percent, is taken off its size."""
        return severity_of(max(abs(self.size(level)) - allowance, 0.0), self.watch, self.fault)
