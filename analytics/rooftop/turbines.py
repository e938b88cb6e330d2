"""The power that a turbine gives at each speed: the three drag turbines of the ROSEO paper, or the user's own."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytics.maths.arrays import Floats
from analytics.rooftop.power_curves import PowerCurve

HOURS_PER_YEAR = 8760
#: In kg/m³: the standard atmosphere at sea level, for which power curves are stated.
STANDARD_DENSITY = 1.225
#: The paper's four generators, in W for each m² of swept area.
RATINGS_W = (100, 150, 200, 250)
# In m/s: the paper's, and the usual one for wind turbines.
_CUT_OUT_SPEED = 25.0


class DragCurve(NamedTuple):
    """Below rated power, each m² gives ``coefficient × (speed³ − cut_in_speed³)`` W at standard air density."""

    coefficient: float
    cut_in_speed: float


#: Table 3 of the paper. The coefficients stand for a Cp of 0.15, 0.30 and 0.50.
CASES = {
    "C1": DragCurve(coefficient=0.091, cut_in_speed=2.0),
    "C2": DragCurve(coefficient=0.182, cut_in_speed=1.0),
    "C3": DragCurve(coefficient=0.302, cut_in_speed=0.5),
}


@dataclass(frozen=True)
class DragTurbine:
    """One of the ``CASES`` with a generator of ``watts_per_m2``. The area is in m², the density in kg/m³."""

    case: str
    watts_per_m2: float
    area: float = 1.0
    air_density: float = STANDARD_DENSITY

    @property
    def rated_w(self) -> float:
        """The rated power of the whole area, in W."""
        return self.watts_per_m2 * self.area

    @property
    def rated_speed(self) -> float:
        """The speed at which the power reaches its rating, in m/s."""
        return math.cbrt(self.watts_per_m2 / self._coefficient + self._cut_in_speed**3)

    def watts(self, speed: Floats) -> Floats:
        """Return the power in W at each speed in m/s."""
        # Two products are far quicker than NumPy's general power.
        unlimited = self._coefficient * (speed * speed * speed - self._cut_in_speed**3)
        is_running = speed <= _CUT_OUT_SPEED
        return self.area * np.clip(unlimited, 0, self.watts_per_m2) * is_running

    @property
    def _coefficient(self) -> float:
        return CASES[self.case].coefficient * self.air_density / STANDARD_DENSITY

    @property
    def _cut_in_speed(self) -> float:
        return CASES[self.case].cut_in_speed


@dataclass(frozen=True)
class TabulatedTurbine:
    """A turbine with the user's own power curve, at an air density in kg/m³."""

    power_curve: PowerCurve
    air_density: float = STANDARD_DENSITY
    case: str = "own"

    @property
    def rated_w(self) -> float:
        """The highest power on the curve, in W."""
        return max(watts for _, watts in self.power_curve)

    @property
    def rated_speed(self) -> float:
        """The lowest speed that gives the rated power, in m/s."""
        at_standard_density = next(speed for speed, watts in self.power_curve if watts == self.rated_w)
        return at_standard_density / self._density_factor

    def watts(self, speed: Floats) -> Floats:
        """Return the power in W at each speed in m/s. It is zero outside the speeds that the curve lists."""
        curve_speeds, curve_watts = np.array(self.power_curve).T
        return np.interp(speed * self._density_factor, curve_speeds, curve_watts, left=0, right=0)

    @property
    def _density_factor(self) -> float:
        """Air density acts as this factor on the speed (IEC 61400-12-1)."""
        return math.cbrt(self.air_density / STANDARD_DENSITY)


Turbine = DragTurbine | TabulatedTurbine


def capacity_factor(aep_kwh: float, rated_w: float) -> float:
    """Return a year's energy as a fraction of what running at rated power all year would give."""
    return 1000 * aep_kwh / (rated_w * HOURS_PER_YEAR)
