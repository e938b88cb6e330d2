"""Whether a turbine's direction offset is its vane or its north calibration.

The controller turns the nacelle until the vane reads zero. So a vane that has turned holds the rotor askew, and the
output falls. A wrong north calibration changes only the angle that is reported.
"""

import math
from dataclasses import replace

from analytics.clock import HOUR
from analytics.health.changes.contrast import Estimate
from analytics.health.detections import Lacking, Offset
from analytics.health.diagnosis.causes.dossier import Dossier
from analytics.health.diagnosis.causes.odds import DECISIVE, combined, log_odds
from analytics.health.diagnosis.causes.offsets import offset_of
from analytics.health.findings import NO_LOSS, WitnessReading
from analytics.health.impact.lost_energy import lost_energy
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.operation import OperatingState
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.maths import circular

# Below rated power, a rotor that is askew by γ keeps cos(γ) to this power of its output. FLORIS takes 1.88, and
# published field results lie between about 1.5 and 3, which the spread allows for.
_COSINE_EXPONENT = 1.9
_EXPONENT_SPREAD = 0.25
# A nacelle's cup reads a little lower when askew, which hides a part of the loss from its own power. A judgement.
_OWN_POWER_SHARE = 0.8
_OWN_POWER_SPREAD = 0.3
# A rotor that is askew by more than this keeps under a quarter of its output, and its controller would stop it.
_CANNOT_RUN_DEGREES = 62
_LEAST_TIME_AT_LOAD = 6 * HOUR
_CONTRADICTION = DECISIVE  # A witness that speaks this strongly against the other makes the cause unknown.


def from_direction(
    site: SiteSignals, screening: Screening, testimony: Testimony, dossier: Dossier, *, cup_is_sound: bool
) -> Offset:
    """The finding for a shift of a direction against its peers'. A faulty cup cannot speak for its own power."""
    offset = _with_true_north(offset_of(site, testimony.vanes, dossier), testimony)
    if not offset.is_turbine:
        return replace(offset, lacking="inspection")
    shift = dossier.shift
    angle = abs(shift.step if shift.has_stepped and shift.step else shift.size)
    kept_share = math.cos(math.radians(min(angle, _CANNOT_RUN_DEGREES))) ** _COSINE_EXPONENT
    offset = replace(offset, askew_loss_percent=100 * (1 - kept_share) if angle < _CANNOT_RUN_DEGREES else 100.0)
    if dossier.power_exponent is None:
        return replace(offset, lacking="power")
    turbine = screening.turbines[dossier.sensor]
    rows_at_load = turbine.is_in(OperatingState.PARTIAL_LOAD, OperatingState.RATED)[
        site.rows_between(shift.start, shift.end)
    ].sum()
    if angle >= _CANNOT_RUN_DEGREES and rows_at_load >= site.rows_in(_LEAST_TIME_AT_LOAD):
        return replace(offset, cause="north", lost_energy=NO_LOSS)

    expected = -100 * math.log(kept_share) / dossier.power_exponent  # The rotor wind that it would lose, as a level.
    own = dossier.own_power if cup_is_sound else None
    by_own_power = log_odds(own, _OWN_POWER_SHARE * expected, _OWN_POWER_SPREAD * expected)
    by_peer_power = log_odds(dossier.peer_power, -expected, _EXPONENT_SPREAD * expected)
    odds = by_own_power + by_peer_power
    if min(by_own_power, by_peer_power) < -_CONTRADICTION and max(by_own_power, by_peer_power) > _CONTRADICTION:
        return replace(offset, lacking="agreement")
    if odds <= -DECISIVE and _has_not_gained(own, dossier.peer_power, expected):
        return replace(offset, cause="north", lost_energy=NO_LOSS)
    if odds < DECISIVE:
        lacking: Lacking = "time" if dossier.has_baseline and odds > -DECISIVE else "inspection"
        return replace(offset, lacking=lacking)

    wind_lost = _wind_lost(own, dossier.peer_power, expected)
    cost = lost_energy(site, turbine, shift.start, shift.end, None, wind_lost, dossier.power_exponent)
    return replace(offset, cause="vane", lost_energy=cost, severity=shift.severity, is_nearer_true_north=False)


def _has_not_gained(own: Estimate | None, peer_power: Estimate | None, expected: float) -> bool:
    """False if the output rose by what an askew rotor loses. Then the step may have been a vane put right."""
    gained = log_odds(own, -_OWN_POWER_SHARE * expected, _OWN_POWER_SPREAD * expected)
    return gained + log_odds(peer_power, expected, _EXPONENT_SPREAD * expected) < DECISIVE


def _wind_lost(own: Estimate | None, peer_power: Estimate | None, expected: float) -> Estimate:
    """The loss by the cosine law and by both witnesses together."""
    by_own_power = None
    if own:
        # The cup hides between nothing and twice the usual share of the loss.
        hidden_share = (1 - _OWN_POWER_SHARE) / 2
        by_own_power = Estimate(own.value / (1 - hidden_share), math.hypot(own.deviation, hidden_share * expected))
    by_peer_power = Estimate(-peer_power.value, peer_power.deviation) if peer_power else None
    estimate = combined(Estimate(expected, _EXPONENT_SPREAD * expected), by_own_power, by_peer_power)
    assert estimate is not None
    return estimate


def _with_true_north(offset: Offset, testimony: Testimony) -> Offset:
    """Adds what the wakes show. A sensor that has left its peers for true north is only to be watched."""
    northing = testimony.northing
    if northing is None or not northing.by_wakes or offset.sensor is None:
        return offset
    north = northing.at(offset.sensor, offset.start + (offset.end - offset.start) / 2 if offset.end else None)
    if north is None:
        return offset
    as_its_peers = abs(float(circular.difference(north.error - offset.size)))
    is_nearer = abs(north.error) < min(as_its_peers, testimony.vanes.scale.fault)
    return replace(
        offset,
        severity="watch" if is_nearer else offset.severity,
        witnesses=(*offset.witnesses, WitnessReading("wakes", north.error, north.uncertainty)),
        north_error=north.error,
        north_uncertainty=north.uncertainty,
        is_nearer_true_north=is_nearer,
    )
