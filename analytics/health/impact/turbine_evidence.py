"""The charts' data that a turbine's own signals give: power curves, power against the vane's angle, and its wake."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.health.changes.scale import log_speed
from analytics.health.findings import Detection
from analytics.health.impact.power_curves import Curve, power_curve
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.air import STANDARD_DENSITY
from analytics.health.sensors.operation import OperatingState
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.power.static_yaw import YawCurve, yaw_curve
from analytics.maths.arrays import Mask

_KINDS_WITH_CURVES = {"direction_offset", "speed_gain", "speed_drift", "power_loss"}


@dataclass(frozen=True)
class Performance:
    """A turbine over some rows, without stops and curtailment, and with its wind at standard air density."""

    power_curve: Curve | None
    yaw_curve: YawCurve | None


@dataclass(frozen=True)
class TurbineEvidence:
    rows_by_state: dict[OperatingState, int]
    rated_kw: float
    healthy: Performance
    """Outside all of its offsets and power losses."""
    during: dict[tuple[str, object], Performance]
    """During each of those, by its kind and start."""

    def during_finding(self, finding: Detection) -> Performance | None:
        return self.during.get((finding.kind, finding.start))


def turbine_evidence(
    site: SiteSignals, screening: Screening, testimony: Testimony, detections: Sequence[Detection], sensor: int
) -> TurbineEvidence:
    """The evidence of a sensor that has power."""
    turbine = screening.turbines[sensor]
    speed = screening.clean.speed[sensor]
    normalised_speed = speed * np.cbrt(site.air_density / STANDARD_DENSITY)
    is_free = turbine.is_in(OperatingState.STARTING, OperatingState.PARTIAL_LOAD, OperatingState.RATED)
    curve = testimony.rotor.curves.get(sensor)

    def performance(rows: Mask) -> Performance:
        against_vane = None
        if curve and turbine.vane_angle is not None:
            above_curve = curve.exponent * (testimony.rotor.levels[sensor, rows] - log_speed(speed[rows]))
            against_vane = yaw_curve(turbine.vane_angle[rows], above_curve)
        return Performance(power_curve(normalised_speed[rows], turbine.power[rows]), against_vane)

    is_healthy = is_free.copy()
    during: dict[tuple[str, object], Performance] = {}
    for detection in detections:
        if detection.sensor == site.sensors[sensor].name and detection.kind in _KINDS_WITH_CURVES:
            rows = np.zeros(len(speed), dtype=bool)
            rows[site.rows_between(detection.start, detection.end)] = True
            during[detection.kind, detection.start] = performance(rows & is_free)
            if detection.step is not None:  # What was there from the start is the only baseline for a later step.
                is_healthy &= ~rows
    counts = np.bincount(turbine.states, minlength=len(OperatingState))
    return TurbineEvidence(
        {state: int(counts[state]) for state in OperatingState}, turbine.rated_kw, performance(is_healthy), during
    )
