"""Power curves: the three of a drag turbine on a roof's edge, and the user's own."""

import csv
import math
import re
from dataclasses import dataclass

import numpy as np

from analytics.errors import InputError
from analytics.maths.arrays import Floats

STANDARD_DENSITY, HOURS_PER_YEAR = 1.225, 8760
RATINGS_W = (100, 150, 200, 250)
#: Watts for each m² and (m/s)³ at standard density, and the cut-in speed. Cp is 0.15, 0.30 and 0.50.
CASES = {"C1": (0.091, 2.0), "C2": (0.182, 1.0), "C3": (0.302, 0.5)}
_CUT_OUT = 25.0
_MOST_POINTS = 200
Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class DragTurbine:
    case: str
    watts_per_m2: float
    area: float = 1.0
    air_density: float = STANDARD_DENSITY

    @property
    def rated_w(self) -> float:
        return self.watts_per_m2 * self.area

    @property
    def _gain(self) -> float:
        return CASES[self.case][0] * self.air_density / STANDARD_DENSITY

    @property
    def rated_speed(self) -> float:
        return math.cbrt(self.watts_per_m2 / self._gain + CASES[self.case][1] ** 3)

    def watts(self, speed: Floats) -> Floats:
        rising = self._gain * (speed * speed * speed - CASES[self.case][1] ** 3)
        return self.area * np.clip(rising, 0, self.watts_per_m2) * (speed <= _CUT_OUT)


@dataclass(frozen=True)
class OwnTurbine:
    points: Points
    air_density: float = STANDARD_DENSITY
    case: str = "own"

    @property
    def rated_w(self) -> float:
        return max(watts for _, watts in self.points)

    @property
    def rated_speed(self) -> float:
        return next(speed for speed, watts in self.points if watts == self.rated_w) / self._thicker

    @property
    def _thicker(self) -> float:
        """Air density acts as this factor on the speed (IEC 61400-12-1)."""
        return math.cbrt(self.air_density / STANDARD_DENSITY)

    def watts(self, speed: Floats) -> Floats:
        """Nothing outside the listed speeds."""
        speeds, watts = np.array(self.points).T
        return np.interp(speed * self._thicker, speeds, watts, left=0, right=0)


Turbine = DragTurbine | OwnTurbine


def capacity_factor(aep_kwh: float, rated_w: float) -> float:
    return 1000 * aep_kwh / (rated_w * HOURS_PER_YEAR)


def check_power_curve(points: Points) -> None:
    speeds, watts = np.array(points, dtype=float).T
    if not 3 <= len(points) <= _MOST_POINTS or not ((np.diff(speeds) > 0).all() and 0 <= speeds[0] < speeds[-1] <= 60):
        raise InputError(
            f"A power curve needs 3 to {_MOST_POINTS} speeds that rise, between 0 and 60 m/s.",
            "Give speed first and power second, one pair to a line.",
        )
    if not (np.isfinite(watts).all() and watts.min() >= 0 and watts.max() > 0):
        raise InputError("A power curve's power must be zero or more, and somewhere above zero.", "Correct the curve.")


def read_power_curve(content: bytes) -> Points:
    """Pairs of m/s and W from a CSV file of two columns. The header gives the power's unit: W, kW or MW."""
    is_wide = content[:2] in {b"\xff\xfe", b"\xfe\xff"}
    text = content.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")
    lines = [line for line in text.splitlines() if line.strip(" ,;\t") and not re.match("#|sep=", line)]
    delimiter = next((mark for mark in "\t;," if lines and mark in lines[-1]), " ")
    form = "Give a header such as 'speed (m/s),power (W)', and one pair to a line."
    try:
        rows = [[cell for cell in row if cell.strip()] for row in csv.reader(lines, delimiter=delimiter)]
    except csv.Error:
        rows = []
    if len(rows) < 2 or any(len(row) != 2 for row in rows):
        raise InputError("A power curve has a header and two columns.", form)
    units = [re.search(r"(?<![a-z])([km]?)w(?:atts?)?(?![a-z])", name.lower()) for name in rows[0]]
    column = 1 if units[1] else 0
    if (unit := units[column]) is None:
        raise InputError("The power curve's header does not say whether the power is in W or kW.", form)
    if re.search(r"km|kph|mph|kn|kt", rows[0][1 - column].lower()):
        raise InputError("A power curve's speeds must be in m/s.", form)
    points, scale = [], {"": 1, "k": 1e3, "m": 1e6}[unit[1]]
    for row in rows[1:]:
        try:
            # A comma in a cell is a decimal mark, unless it could as well mark thousands.
            if any(re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", cell) for cell in row):
                raise ValueError
            numbers = [float(cell.replace(",", ".")) for cell in row]
        except ValueError:
            raise InputError(f"'{delimiter.join(row)}' in the power curve is not two plain numbers.", form) from None
        points.append((numbers[1 - column], numbers[column] * scale))
    check_power_curve(tuple(sorted(points)))
    return tuple(sorted(points))
