"""What a speed fault does to a turbine's measured power curve, and to the yield that is worked out from it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.health.findings import Finding
from analytics.health.impact.corrections import corrected_channel, rows_of
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements, Quantity
from analytics.quality.options import FALSE_READING

_BIN, _LEAST_IN_A_BIN, _LEAST_BINS = 0.5, 3, 6  # Bins of 0.5 m/s and three rows, as in IEC 61400-12-1.


@dataclass(frozen=True)
class Curve:
    speeds: Floats
    power: Floats


@dataclass(frozen=True)
class PowerEffect:
    as_measured: Curve
    corrected: Curve
    healthy: Curve | None
    """From the turbine's rows outside its speed findings."""
    yield_error_percent: float
    """How much more energy the curve as measured promises than the corrected one, in the wind of the fault's period."""


def _curve(speed: Floats, power: Floats) -> Curve | None:
    """Medians, so that stops and curtailment do not drag it down."""
    rows = pd.DataFrame({"speed": speed, "power": power}).dropna()
    bins = rows.groupby((rows["speed"] / _BIN).round())
    medians = bins.median()[bins.size() >= _LEAST_IN_A_BIN]
    return Curve(medians["speed"].to_numpy(), medians["power"].to_numpy()) if len(medians) >= _LEAST_BINS else None


def power_effects(measurements: Measurements, findings: tuple[Finding, ...]) -> dict[Finding, PowerEffect]:
    """For each correctable speed finding of a turbine whose power is in the data."""
    effects, cups = {}, {cup.sensor: cup for cup in measurements.select(Quantity.SPEED)[::-1]}
    for finding in findings:
        cup = cups.get(finding.sensor or "")
        meter = cup and measurements.own(cup, Quantity.POWER)
        if not (cup and meter and finding.kind in {"speed_gain", "speed_drift"} and finding.correction):
            continue
        speed, power = (measurements.series(channel, without=FALSE_READING) for channel in (cup, meter))
        during = rows_of(measurements.time, finding) & np.isfinite(speed)
        unwell = [
            rows_of(measurements.time, f) for f in findings if f.sensor == cup.sensor and Quantity.SPEED in f.quantities
        ]
        well, true = ~np.any(unwell, axis=0), corrected_channel(measurements, cup, [finding])[0][during]
        before, after = _curve(speed[during], power[during]), _curve(true, power[during])
        if before and after:
            promised, real = (
                np.interp(true, curve.speeds, np.maximum(curve.power, 0)).sum() for curve in (before, after)
            )
            if real > 0:
                effects[finding] = PowerEffect(
                    before, after, _curve(speed[well], power[well]), 100 * (promised / real - 1)
                )
    return effects
