"""What a speed fault does to a turbine's measured power curve, and to the yield that is worked out from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.health.findings import Finding
from analytics.health.impact.corrections import corrected_channel, is_about, rows_of
from analytics.maths import arrays
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements, Quantity
from analytics.quality.options import FALSE_READING

# As in IEC 61400-12-1: bins of 0.5 m/s, each with at least three 10-minute rows.
_BIN_M_S = 0.5
_LEAST_ROWS_IN_A_BIN = 3
_LEAST_BINS = 6  # A curve over less than 3 m/s says nothing about yield.


@dataclass(frozen=True)
class Curve:
    """The median speed in m/s and the median power in kW of each bin."""

    speeds: Floats
    power: Floats

    def summed_power(self, speeds: Floats) -> float:
        """The sum of the power, in kW, that the curve gives for each of these speeds."""
        return float(np.interp(speeds, self.speeds, np.maximum(self.power, 0)).sum())


@dataclass(frozen=True)
class PowerEffect:
    as_measured: Curve
    corrected: Curve
    healthy: Curve | None
    """From the turbine's rows outside its speed findings."""
    yield_error_percent: float
    """How much more energy the curve as measured promises than the corrected one, in the wind of the fault's period."""


def power_effects(measurements: Measurements, findings: Sequence[Finding]) -> dict[Finding, PowerEffect]:
    """The effect of each correctable speed finding of a turbine whose power is in the data."""
    effects = {}
    for finding in findings:
        if finding.kind in {"speed_gain", "speed_drift"} and finding.correction:
            effect = _power_effect(measurements, finding, findings)
            if effect:
                effects[finding] = effect
    return effects


def _power_effect(measurements: Measurements, finding: Finding, all_findings: Sequence[Finding]) -> PowerEffect | None:
    cup = next(cup for cup in measurements.select(Quantity.SPEED) if is_about(finding, cup))
    meter = measurements.own(cup, Quantity.POWER)
    if meter is None:
        return None
    speed = measurements.series(cup, without=FALSE_READING)
    power = measurements.series(meter, without=FALSE_READING)
    during = rows_of(measurements.time, finding) & np.isfinite(speed)
    corrected_speed, _ = corrected_channel(measurements, cup, [finding])
    true_speed = corrected_speed[during]
    as_measured = power_curve(speed[during], power[during])
    corrected = power_curve(true_speed, power[during])
    if as_measured is None or corrected is None or not corrected.summed_power(true_speed) > 0:
        return None

    of_this_cup = [other for other in all_findings if other.sensor and is_about(other, cup)]
    is_healthy = ~np.any([rows_of(measurements.time, other) for other in of_this_cup], axis=0)
    yield_error_percent = 100 * (as_measured.summed_power(true_speed) / corrected.summed_power(true_speed) - 1)
    return PowerEffect(as_measured, corrected, power_curve(speed[is_healthy], power[is_healthy]), yield_error_percent)


def power_curve(speed: Floats, power: Floats) -> Curve | None:
    """By medians, so that stops and curtailment do not drag it down. None if too few bins are filled."""
    present = np.isfinite(speed) & np.isfinite(power)
    speed = speed[present]
    power = power[present]
    bins = np.rint(speed / _BIN_M_S).astype(np.int16)
    in_bins = np.split(np.argsort(bins, kind="stable"), np.cumsum(np.unique(bins, return_counts=True)[1])[:-1])
    filled = [rows for rows in in_bins if len(rows) >= _LEAST_ROWS_IN_A_BIN]
    if len(filled) < _LEAST_BINS:
        return None
    return Curve(
        np.array([arrays.median(speed[rows]) for rows in filled]),
        np.array([arrays.median(power[rows]) for rows in filled]),
    )
