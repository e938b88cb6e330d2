"""Whether a change in speed is the cup's, the turbine's or the wind's.

==================  ===================  =================  ===============
Cup against peers   Power against peers  Cup against power  What changed
==================  ===================  =================  ===============
moves               stays                moves              the anemometer
stays               falls                rises              the turbine
moves               moves alike          stays              the wind itself
==================  ===================  =================  ===============
"""

from dataclasses import replace
from typing import Literal

import numpy as np

from analytics.clock import DAY
from analytics.health.changes.contrast import Estimate
from analytics.health.detections import Lacking, Offset, PowerLoss
from analytics.health.diagnosis.causes.dossier import Dossier
from analytics.health.diagnosis.causes.odds import DECISIVE, log_odds
from analytics.health.diagnosis.causes.offsets import offset_of
from analytics.health.findings import NO_LOSS
from analytics.health.impact.lost_energy import lost_energy
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.witness import Shift
from analytics.maths import arrays
from analytics.measurements import Quantity

WhatMoved = Literal["cup", "power", "cannot tell"]

# These are judgements, as log odds in favour of the cup. A cup that falls against its own power is otherwise a turbine
# that gains output, which is rare, and the rarer the larger the gain.
_ODDS_OF_A_FALL = 1.0
_ODDS_PER_PERCENT_OF_FALL = 0.6
_MOST_ODDS_FROM_A_TWIN = 2 * DECISIVE
_LEAST_ODDS_FROM_A_TWIN = -1.0  # Two cups can change together, as when the controller's transfer function is changed.
_EXPECTATION_SHARE = 0.15  # Witnesses see different rows and winds, so they differ on a size by this share.
_LONGEST_ICING = 30 * DAY
_LEAST_LOSS_DAYS = 7  # A shorter dip in output is a passing restriction or dirt, and nothing to send anyone to.
_LEAST_UNEXPLAINED_DAYS = 21  # A briefer change that has passed by itself, with no cause to name, is weather.
_REPAIR_SHARE = 1 / 3  # A large step that ends this near the curve of its type may have been a repair.


def what_moved(dossier: Dossier) -> WhatMoved:
    """For a shift of the cup against its own power: whether it was the cup that moved, or the power."""
    own = dossier.own_power
    if own is None:
        return "cannot tell"
    odds = log_odds(_cup_change(dossier, own), own.value)
    twin_odds = log_odds(dossier.twin_cup, own.value, _EXPECTATION_SHARE * abs(own.value))
    odds += min(max(twin_odds, _LEAST_ODDS_FROM_A_TWIN), _MOST_ODDS_FROM_A_TWIN)
    if own.value < 0:
        odds += _ODDS_OF_A_FALL - _ODDS_PER_PERCENT_OF_FALL * own.value
    if abs(odds) < DECISIVE:
        return "cannot tell"
    return "cup" if odds > 0 else "power"


def _cup_change(dossier: Dossier, own: Estimate) -> Estimate | None:
    """How far the cup moved against the wind at the other turbines.

    The cups give it directly, and the powers by difference. Both err by the same unknown change in this turbine's
    wind, so their mean is no surer than either.
    """
    estimates = [dossier.cup] if dossier.cup else []
    if dossier.peer_power:
        estimates.append(Estimate(own.value + dossier.peer_power.value, dossier.peer_power.deviation))
    if not estimates:
        return None
    return Estimate(
        float(np.mean([estimate.value for estimate in estimates])),
        float(np.mean([estimate.deviation for estimate in estimates])),
    )


def from_own_power(
    site: SiteSignals, screening: Screening, testimony: Testimony, dossier: Dossier
) -> Offset | PowerLoss | None:
    """The finding for a shift of the cup against its own power; None if nothing is wrong."""
    own = dossier.own_power
    moved = what_moved(dossier)
    if own is None or (moved == "cannot tell" and not dossier.has_baseline):
        return None  # Without a step, turbines of one type may simply differ.
    is_icy = _is_icy(site, dossier.shift)
    is_output_down = own.value > 0
    if is_output_down and (moved == "power" or (is_icy and moved != "cup")):
        return _power_loss(site, screening, testimony, dossier, own, is_icy=is_icy)
    if moved == "power":
        return None  # Its output rose.

    offset = _cup_offset(site, testimony, dossier)
    if is_icy and not is_output_down:
        return replace(offset, cause="weather", severity="watch", correction=None)
    if moved == "cup":
        return replace(offset, cause="anemometer", lost_energy=NO_LOSS)
    if dossier.shift.end is not None and dossier.shift.days_with_evidence < _LEAST_UNEXPLAINED_DAYS:
        return None
    lacking: Lacking = "time" if dossier.cup or dossier.peer_power else "peers"
    return replace(offset, lacking=lacking, correction=None)


def _cup_offset(site: SiteSignals, testimony: Testimony, dossier: Dossier) -> Offset:
    """Dates and step are those against its own power, which are the sharper. Its size is against its peers' cups."""
    shift = dossier.shift
    offset = offset_of(site, testimony.own_power, dossier)
    step = abs(shift.step or 0)
    on_curve = dossier.sensor in testimony.rotor.has_a_type and abs(shift.size) < _REPAIR_SHARE * step
    offset = replace(offset, may_be_a_repair=on_curve and step >= testimony.cups.scale.watch)
    against_peers = testimony.cups.residuals.get(dossier.sensor)
    size = float(arrays.median(against_peers.daily[shift.first_day : shift.end_day])) if against_peers else np.nan
    return replace(offset, size=size if np.isfinite(size) else shift.step or shift.size)


def _power_loss(
    site: SiteSignals, screening: Screening, testimony: Testimony, dossier: Dossier, own: Estimate, *, is_icy: bool
) -> PowerLoss | None:
    shift = dossier.shift
    if shift.days_with_evidence < _LEAST_LOSS_DAYS and not is_icy:
        return None
    scale = testimony.own_power.scale
    # The step is of the whole period, where the contrast is of its first months.
    wind_lost = Estimate(scale.level(shift.step), own.deviation) if shift.has_stepped and shift.step else own
    size = dossier.power_percent(-wind_lost.value)
    assert dossier.power_exponent is not None
    turbine = screening.turbines[dossier.sensor]
    return PowerLoss(
        sensor=site.sensors[dossier.sensor].name,
        severity="fault" if -size >= scale.fault and not is_icy else "watch",
        start=shift.start,
        end=shift.end,
        quantities=(Quantity.POWER,),
        column=turbine.power_column,
        size=size,
        step=size if shift.has_stepped else None,
        ramp_end=shift.ramp_end,
        cause="weather" if is_icy else "turbine",
        witnesses=dossier.readings(Quantity.SPEED),
        lost_energy=lost_energy(
            site, turbine, shift.start, shift.end, shift.ramp_end, wind_lost, dossier.power_exponent
        ),
        days_with_wind=shift.days_with_evidence,
    )


def _is_icy(site: SiteSignals, shift: Shift) -> bool:
    """Whether a shift is short, and lies mostly in freezing weather."""
    rows = site.rows_between(shift.start, shift.end)
    is_short = 0 < rows.stop - rows.start <= site.rows_in(_LONGEST_ICING)
    return is_short and bool(site.is_freezing[rows].mean() > 0.75)


def from_peers(site: SiteSignals, testimony: Testimony, dossier: Dossier) -> Offset | None:
    """The finding for a shift against the peers' cups that the turbine's own power did not show by itself.

    None if its own power contradicts it: then it was the wind that changed.
    """
    shift = dossier.shift
    offset = offset_of(site, testimony.cups, dossier)
    size = shift.step if shift.has_stepped and shift.step else shift.size
    expected = dossier.cup.value if dossier.cup else testimony.cups.scale.level(size)
    spread = _EXPECTATION_SHARE * abs(expected)
    own_odds = log_odds(dossier.own_power, expected, spread)
    if own_odds <= -DECISIVE:
        return None
    if size < 0 and _is_icy(site, shift):
        return replace(offset, cause="weather", severity="watch", correction=None)
    is_confirmed = own_odds + max(log_odds(dossier.twin_cup, expected, spread), 0) >= DECISIVE
    # No season moves one sensor's wind against its peers' by a fault threshold.
    is_too_large_for_wind = shift.has_stepped and shift.severity == "fault"
    if is_confirmed or (dossier.own_power is None and is_too_large_for_wind):
        return replace(offset, cause="anemometer", lost_energy=NO_LOSS)
    if dossier.own_power is None:
        return replace(
            offset, lacking="power" if offset.is_turbine and dossier.power_exponent is None else "inspection"
        )
    return replace(offset, lacking="agreement")
