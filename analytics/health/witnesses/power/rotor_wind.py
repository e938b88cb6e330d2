"""The wind that a turbine's power implies, which makes its rotor a second anemometer.

At partial load, power rises steadily with the wind. Read backwards, the turbine's own power curve turns each row's
power into a speed: the *rotor wind*.
"""

from dataclasses import dataclass

import numpy as np

from analytics.health.changes.daily_means import robust_daily_means
from analytics.health.changes.scale import log_speed
from analytics.health.changes.segmentation import STEP_PENALTY, DailySeries, daily_scatter
from analytics.health.sensors.air import STANDARD_DENSITY
from analytics.health.sensors.operation import OperatingState, Turbine
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

_POINTS = 16  # On the curve, each from an equal share of the rows.
_LEAST_ROWS_FOR_A_POINT = 10
ROW_REACH = 5.0  # Percent: about the scatter of single rows round a power curve.
_LEAST_DAILY_SCATTER = 0.5
_ROUNDS = 2
# Over partial load, power grows about as the cube of the wind. Far outside these powers, the signal is not this
# turbine's output, or the cup does not follow the wind.
_CREDIBLE_EXPONENTS = (1.5, 6.0)
_SAME_TYPE_SHARE = 0.05  # Turbines whose ratings differ by less, and whose rotors are alike, share a power curve.
_LEAST_OF_A_TYPE = 3


@dataclass(frozen=True)
class OwnCurve:
    """A turbine's power curve at partial load and standard air density."""

    log_power: Floats
    """The log of the power in kW, rising."""
    speed_levels: Floats
    """100 times the log of the wind speed in m/s."""

    def speed_level(self, power: Floats) -> Floats:
        """The wind for each power in kW. Beyond its ends, the curve goes on as a power law."""
        log_power = np.log(power)
        inside = np.clip(log_power, self.log_power[0], self.log_power[-1])
        return np.interp(inside, self.log_power, self.speed_levels) + 100 * (log_power - inside) / self.exponent

    @property
    def exponent(self) -> float:
        """The percent by which power rises for one percent more wind, from end to end."""
        return float(100 * np.ptp(self.log_power) / max(self.speed_levels[-1] - self.speed_levels[0], 1e-9))


@dataclass(frozen=True)
class RotorWind:
    levels: Floats
    """For each sensor and row, 100 times the log of the rotor wind in m/s; NaN unless it ran at partial load."""
    curves: dict[int, OwnCurve]
    has_a_type: set[int]
    """The turbines that share their type with enough others for a median curve."""


def rotor_wind(site: SiteSignals, turbines: dict[int, Turbine], speed: Floats) -> RotorWind:
    """The rotor wind of every turbine whose curve can be learnt from its clean cup readings, in m/s.

    The curves are learnt from the cups, so a cup that has always been off would hide in its own curve. Therefore each
    curve is moved to lie on the median curve of the turbines of its type.
    """
    # IEC 61400-12-1 normalises the wind speed by the cube root of the density.
    density_level = 100 / 3 * np.log(site.air_density / STANDARD_DENSITY)
    curves = {}
    for sensor, turbine in turbines.items():
        curve = _learn_curve(site, turbine, log_speed(speed[sensor]) + density_level)
        if curve:
            curves[sensor] = curve
    levels = np.full(speed.shape, np.nan, dtype=np.float32)
    has_a_type = set()
    for sensor, curve in curves.items():
        turbine = turbines[sensor]
        same_type = [
            other_curve
            for other, other_curve in curves.items()
            if abs(turbines[other].rated_kw / turbine.rated_kw - 1) <= _SAME_TYPE_SHARE
            and site.sensors[other].rotor_diameter_m == site.sensors[sensor].rotor_diameter_m
        ]
        if len(same_type) >= _LEAST_OF_A_TYPE:
            has_a_type.add(sensor)
        power = np.exp(curve.log_power)
        above_its_type = np.median([np.mean(curve.speed_levels - other.speed_level(power)) for other in same_type])
        rows = turbine.is_in(OperatingState.PARTIAL_LOAD)
        levels[sensor, rows] = curve.speed_level(turbine.power[rows]) - above_its_type - density_level[rows]
    return RotorWind(levels, curves, has_a_type)


def _learn_curve(site: SiteSignals, turbine: Turbine, cup_levels: Floats) -> OwnCurve | None:
    """None if there are too few rows, or the power does not follow the cup as a turbine's does."""
    rows = np.flatnonzero(turbine.is_in(OperatingState.PARTIAL_LOAD) & np.isfinite(cup_levels))
    rows_for_a_point = len(rows) // _POINTS
    if rows_for_a_point < _LEAST_ROWS_FOR_A_POINT:
        return None
    by_power: Ints = rows[np.argsort(turbine.power[rows], kind="stable")]
    points = by_power[: _POINTS * rows_for_a_point].reshape(_POINTS, rows_for_a_point)
    log_power = np.log(np.median(turbine.power[points], axis=1)).astype(float)

    # A fault in part of the record would bend the curve, so the cup's steps against it are taken out in turn.
    curve = OwnCurve(log_power, cup_levels[points].mean(axis=1))
    for _ in range(_ROUNDS):
        residual = np.full(len(cup_levels), np.nan)
        residual[rows] = cup_levels[rows] - curve.speed_level(turbine.power[rows])
        steps = _fitted_steps(site, residual)
        curve = OwnCurve(log_power, np.median(cup_levels[points] - steps[site.day_of_row[points]], axis=1))
    lowest, highest = _CREDIBLE_EXPONENTS
    return curve if lowest <= curve.exponent <= highest else None


def _fitted_steps(site: SiteSignals, residual: Floats) -> Floats:
    """The level of a residual on each day, about its median level."""
    daily = robust_daily_means(residual, np.ones(len(residual)), site.day_edges, ROW_REACH, is_circular=False).mean
    series = DailySeries(daily, np.ones(site.days), daily_scatter(daily, _LEAST_DAILY_SCATTER))
    levels = series.fit_steps(STEP_PENALTY)
    return levels - arrays.median(levels[series.has_value])
