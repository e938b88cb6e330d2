"""Reading the witnesses together, so that one fault makes one finding however many of them saw it."""

from analytics.health.detections import Offset, PowerLoss
from analytics.health.diagnosis.causes import cup_or_turbine, vane_or_north, which_twin
from analytics.health.diagnosis.causes.dossier import compile_dossier, is_same_event
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.witness import Shift
from analytics.measurements import Quantity


def name_causes(site: SiteSignals, screening: Screening, testimony: Testimony) -> list[Offset | PowerLoss]:
    """The offsets and power losses of single sensors, each with its cause.

    Directions go first, since a rotor that is askew also explains a loss of power. Then come the cups against their
    own power, which is the sharpest witness; then what only the peers saw; and last what only a twin saw.
    """
    own_power = [compile_dossier(site, testimony, shift) for shift in testimony.own_power.shifts]
    faulty_cups = [dossier.shift for dossier in own_power if cup_or_turbine.what_moved(dossier) == "cup"]
    found: list[tuple[Shift, Offset | PowerLoss]] = []

    for shift in testimony.vanes.shifts:
        dossier = compile_dossier(site, testimony, shift)
        cup_is_sound = not any(is_same_event(shift, cup_fault) for cup_fault in faulty_cups)
        found.append(
            (shift, vane_or_north.from_direction(site, screening, testimony, dossier, cup_is_sound=cup_is_sound))
        )
    askew = [shift for shift, offset in found if offset.cause == "vane"]

    for dossier in own_power:
        if dossier.shift not in faulty_cups and any(_mostly_within(dossier.shift, vane) for vane in askew):
            continue
        if detection := cup_or_turbine.from_own_power(site, screening, testimony, dossier):
            found.append((dossier.shift, detection))

    seen_by_own_power = [shift for shift, detection in found if detection.quantities == (Quantity.SPEED,)]
    for shift in testimony.cups.shifts:
        if any(_tells_the_same(shift, own) for own in seen_by_own_power):
            continue
        if offset := cup_or_turbine.from_peers(site, testimony, compile_dossier(site, testimony, shift)):
            found.append((shift, offset))

    for twin in testimony.twins:
        for shift in twin.shifts:
            main_has_finding = any(
                is_same_event(shift, other)
                for other, detection in found
                if isinstance(detection, Offset)
                and detection.quantities == (twin.scale.quantity,)
                and not detection.is_second_sensor
            )
            dossier = compile_dossier(site, testimony, shift)
            if offset := which_twin.from_twin(site, twin, dossier, main_has_finding=main_has_finding):
                found.append((shift, offset))
    return [detection for _, detection in found]


def _mostly_within(shift: Shift, other: Shift) -> bool:
    """Whether two shifts are one event, and the other covers most of this one."""
    shared_days = min(shift.end_day, other.end_day) - max(shift.first_day, other.first_day)
    return is_same_event(shift, other) and shared_days > (shift.end_day - shift.first_day) / 2


def _tells_the_same(against_peers: Shift, against_own_power: Shift) -> bool:
    """Whether a cup's shift against its peers is the one that its own power shows, even if it is dated less well."""
    shared_days = min(against_peers.end_day, against_own_power.end_day) - max(
        against_peers.first_day, against_own_power.first_day
    )
    is_mostly_covered = shared_days > (against_peers.end_day - against_peers.first_day) / 2
    same_way = (against_peers.step or against_peers.size) * (against_own_power.step or against_own_power.size) > 0
    is_of_one_sensor = against_peers.subject == against_own_power.subject
    return is_of_one_sensor and same_way and (is_mostly_covered or is_same_event(against_peers, against_own_power))
