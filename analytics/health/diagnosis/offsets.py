"""Direction offsets, speed gains and drifts, from the shifts that the witnesses saw."""

from analytics.health.detections import Offset, SiteDirectionOffset
from analytics.health.findings import Kind
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.witness import Shift, Witness


def offsets_of(site: SiteSignals, witness: Witness) -> list[Offset | SiteDirectionOffset]:
    """A detection for each of a witness's shifts."""
    return [
        _of_site(witness, shift) if shift.subject is None else _of_sensor(site, witness, shift, shift.subject)
        for shift in witness.shifts
    ]


def _of_sensor(site: SiteSignals, witness: Witness, shift: Shift, index: int) -> Offset:
    scale = witness.scale
    sensor = site.sensors[index]
    has_stepped = shift.step is not None and abs(shift.step) >= scale.watch
    # A turbine's speed should keep what its position gives it; a direction should match its peers.
    correction = shift.step if has_stepped and not scale.is_circular else shift.size
    return Offset(
        sensor=sensor.name,
        kind=_kind(witness, shift),
        severity=shift.severity,
        start=shift.start,
        end=shift.end,
        quantities=(scale.quantity,),
        size=shift.size,
        step=shift.step,
        correction=correction,
        ramp_end=shift.ramp_end,
        is_turbine=sensor.is_turbine,
        is_nacelle_position=sensor.is_nacelle_position(scale.quantity),
        from_first_day=shift.from_first_day,
        agrees_with_peers=abs(shift.size) < scale.watch,
        has_stepped=has_stepped,
        days_with_wind=shift.days_with_evidence,
        daily_scatter=witness.residuals[index].scatter,
    )


def _kind(witness: Witness, shift: Shift) -> Kind:
    if witness.scale.is_circular:
        return "direction_offset"
    return "speed_gain" if shift.ramp_end is None else "speed_drift"


def _of_site(witness: Witness, shift: Shift) -> SiteDirectionOffset:
    return SiteDirectionOffset(
        sensor=None,
        start=shift.start,
        end=shift.end,
        quantities=(witness.scale.quantity,),
        size=shift.size,
        step=shift.step,
        days_with_wind=shift.days_with_evidence,
    )
