"""Putting one question to every witness: what did you see of this sensor while it was off, against the time before?"""

import math
from dataclasses import dataclass

import numpy as np

from analytics.health.changes.contrast import Estimate, contrast
from analytics.health.findings import INTERVAL_DEVIATIONS, WitnessName, WitnessReading
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.witness import Shift, Witness
from analytics.maths.arrays import Mask
from analytics.measurements import Quantity

_MOST_DAYS = 120  # On either side of a step. Further off, the seasons change more than the extra days help.
_SAME_EVENT_DAYS = 21  # A blunt witness dates a small step up to this differently from a sharp one.
_TOUCHING_DAYS = 2  # Shifts that overlap by no more than this follow one another.
_LEAST_BASELINE_DAYS = 5


@dataclass(frozen=True)
class Dossier:
    """What the witnesses show over one shift. Speeds and power are levels; None is for a witness that is silent."""

    shift: Shift
    sensor: int
    has_baseline: bool
    """It is measured against other days of the same sensor. Otherwise it is measured against the other sensors."""
    vane: Estimate | None
    cup: Estimate | None
    own_power: Estimate | None
    peer_power: Estimate | None
    twin_cup: Estimate | None
    twin_vane: Estimate | None
    power_exponent: float | None
    """The percent by which this turbine's power rises for one percent more wind."""

    def power_percent(self, speed_level: float) -> float:
        """A change of the rotor wind as a change of power."""
        assert self.power_exponent is not None
        return 100 * math.expm1(self.power_exponent * speed_level / 100)

    def readings(self, quantity: Quantity) -> tuple[WitnessReading, ...]:
        """Each witness that speaks, as the user is told it."""
        if quantity.is_circular:
            readings = [_in_degrees("peers", self.vane), _in_degrees("twin", self.twin_vane)]
        else:
            readings = [_in_percent("peers", self.cup), _in_percent("twin", self.twin_cup)]
        readings.append(_in_percent("own_power", self.own_power))
        if self.peer_power and self.power_exponent:
            uncertainty = INTERVAL_DEVIATIONS * self.power_exponent * self.peer_power.deviation
            readings.append(WitnessReading("peer_power", self.power_percent(self.peer_power.value), uncertainty))
        return tuple(reading for reading in readings if reading)


def _in_degrees(name: WitnessName, estimate: Estimate | None) -> WitnessReading | None:
    return WitnessReading(name, estimate.value, INTERVAL_DEVIATIONS * estimate.deviation) if estimate else None


def _in_percent(name: WitnessName, estimate: Estimate | None) -> WitnessReading | None:
    if estimate is None:
        return None
    return WitnessReading(name, 100 * math.expm1(estimate.value / 100), INTERVAL_DEVIATIONS * estimate.deviation)


def is_same_event(shift: Shift, other: Shift) -> bool:
    """Whether two witnesses' shifts are of one sensor, overlap, and began at much the same time."""
    shared_days = min(shift.end_day, other.end_day) - max(shift.first_day, other.first_day)
    shorter_days = min(shift.end_day - shift.first_day, other.end_day - other.first_day)
    overlaps = shared_days > min(_TOUCHING_DAYS, shorter_days - 1)
    is_gradual = shift.ramp_end is not None or other.ramp_end is not None
    began_together = abs(shift.first_day - other.first_day) <= _SAME_EVENT_DAYS
    return shift.subject == other.subject and overlaps and (began_together or is_gradual)


def compile_dossier(site: SiteSignals, testimony: Testimony, shift: Shift) -> Dossier:
    """Every witness's view of a sensor's shift."""
    sensor = shift.subject
    assert sensor is not None
    others = [
        other
        for witness in (testimony.vanes, testimony.own_power)
        for other in witness.shifts
        if other.subject == sensor and other.has_stepped and other is not shift and not is_same_event(shift, other)
    ]
    during = _days_during(site, shift, others)
    baseline = _baseline_days(site, shift, others)

    def measure(witness: Witness | None) -> Estimate | None:
        return _measure(witness, sensor, during, baseline) if witness else None

    def first_twin(quantity: Quantity) -> Witness | None:
        twins = (twin for twin in testimony.twins if twin.scale.quantity == quantity and sensor in twin.residuals)
        # Of several, the one that saw this shift has the most to say.
        return max(twins, key=lambda twin: any(is_same_event(shift, seen) for seen in twin.shifts), default=None)

    curve = testimony.rotor.curves.get(sensor)
    return Dossier(
        shift=shift,
        sensor=sensor,
        has_baseline=baseline is not None,
        vane=measure(testimony.vanes),
        cup=measure(testimony.cups),
        own_power=measure(testimony.own_power),
        peer_power=measure(testimony.peer_power),
        twin_cup=measure(first_twin(Quantity.SPEED)),
        twin_vane=measure(first_twin(Quantity.DIRECTION)),
        power_exponent=curve.exponent if curve else None,
    )


def _days_during(site: SiteSignals, shift: Shift, others: list[Shift]) -> Mask:
    """The first days of a shift at its full size, up to the next thing that happened to the sensor."""
    first_day = shift.first_day
    end_day = shift.end_day
    if shift.ramp_end is not None:
        ramp_end_day = int(site.day_of_row[site.time.searchsorted(shift.ramp_end)])
        first_day = min(first_day + 3 * (ramp_end_day - first_day) // 4, end_day - 1)
    for other in others:
        for edge in (other.first_day, other.end_day):
            if first_day + _LEAST_BASELINE_DAYS <= edge < end_day:
                end_day = edge
    days = np.arange(site.days)
    return (days >= first_day) & (days < min(end_day, first_day + _MOST_DAYS))


def _baseline_days(site: SiteSignals, shift: Shift, others: list[Shift]) -> Mask | None:
    """The days to measure a shift from: those before its step, or after it if it was there from the start.

    None if it has no step at either end, so that the sensor has no other level to compare with.
    """
    days = np.arange(site.days)
    if shift.has_stepped:
        candidates = days < shift.first_day
        for other in others:
            if other.end_day <= shift.first_day + _TOUCHING_DAYS:
                candidates[other.first_day : other.end_day] = False
            elif other.first_day < shift.first_day - _LEAST_BASELINE_DAYS:
                candidates[: other.first_day] = False  # It still ran, so it belongs in the baseline too.
        chosen = np.flatnonzero(candidates)[-_MOST_DAYS:]
    else:
        next_change = min((other.first_day for other in others if other.end_day > shift.end_day), default=site.days)
        chosen = days[shift.end_day : next_change][:_MOST_DAYS]
        if shift.first_day > 0 or len(chosen) < _LEAST_BASELINE_DAYS:
            return None
    return np.isin(days, chosen)


def _measure(witness: Witness, sensor: int, during: Mask, baseline: Mask | None) -> Estimate | None:
    residual = witness.residuals.get(sensor)
    if residual is None:
        return None
    if baseline is not None:
        return contrast(residual.history, during, baseline, residual.seasonal_deviation)
    size = float(witness.scale.median(residual.daily[during]))
    if math.isnan(size) or math.isinf(residual.natural_deviation):
        return None
    return Estimate(witness.scale.level(size), residual.natural_deviation)
