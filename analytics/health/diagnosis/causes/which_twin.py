"""Which of two sensors on a nacelle moved, when they moved apart."""

from dataclasses import replace

from analytics.health.detections import Offset
from analytics.health.diagnosis.causes.dossier import Dossier
from analytics.health.diagnosis.causes.odds import DECISIVE, log_odds
from analytics.health.diagnosis.causes.offsets import offset_of
from analytics.health.findings import NO_LOSS, SENSOR_CAUSES, WitnessReading
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.witness import Witness


def from_twin(site: SiteSignals, twin: Witness, dossier: Dossier, *, main_has_finding: bool) -> Offset | None:
    """The finding for a shift of the main sensor against its twin; None if the main one's finding explains it."""
    scale = twin.scale
    apart = scale.level(dossier.shift.step or 0.0)
    main_moved = dossier.vane if scale.is_circular else dossier.own_power or dossier.cup
    odds_on_main = log_odds(main_moved, apart)
    offset = replace(offset_of(site, twin, dossier), size=scale.size(apart), may_be_a_repair=False)

    # Where the main channel is the mean of both sensors, or both went wrong, it moves as well.
    second_moved = scale.minus(main_moved.value, apart) if main_moved and main_has_finding else -apart
    if odds_on_main <= -DECISIVE and abs(scale.size(second_moved)) >= scale.watch:
        return _of_second(offset, twin, second_moved)
    if main_has_finding:
        return None
    if odds_on_main >= DECISIVE and not scale.is_circular:
        return replace(offset, cause="anemometer", lost_energy=NO_LOSS)
    return replace(offset, lacking="inspection", correction=None, column=None)


def _of_second(offset: Offset, twin: Witness, moved: float) -> Offset:
    """The same shift from the second sensor's side. The other witnesses are of the main one, and show it unmoved."""
    scale = twin.scale
    size = scale.size(moved)
    readings = tuple(
        WitnessReading("twin", scale.size(-scale.level(reading.size)), reading.uncertainty)
        if reading.name == "twin"
        else reading
        for reading in offset.witnesses
    )
    return replace(
        offset,
        column=twin.twin_column,
        severity=scale.severity(moved) or "watch",
        size=size,
        step=size,
        correction=size,
        cause=SENSOR_CAUSES[scale.quantity],
        lost_energy=NO_LOSS,
        witnesses=readings,
        is_second_sensor=True,
    )
