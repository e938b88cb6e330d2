"""What every direction offset, speed gain and drift takes from the shift that it was seen as."""

from analytics.health.detections import Offset
from analytics.health.diagnosis.causes.dossier import Dossier
from analytics.health.findings import Kind
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.witness import Witness


def offset_of(site: SiteSignals, witness: Witness, dossier: Dossier) -> Offset:
    """A witness's shift as an offset of the main sensor, with no cause yet."""
    shift = dossier.shift
    scale = witness.scale
    sensor = site.sensors[dossier.sensor]
    kind: Kind = "direction_offset"
    if not scale.is_circular:
        kind = "speed_gain" if shift.ramp_end is None else "speed_drift"
    # A turbine's speed should keep what its position gives it; a direction should match its peers.
    correction = shift.step if shift.has_stepped and not scale.is_circular else shift.size
    return Offset(
        sensor=sensor.name,
        kind=kind,
        severity=shift.severity,
        start=shift.start,
        end=shift.end,
        quantities=(scale.quantity,),
        column=sensor.column_of((scale.quantity,)),
        size=shift.size,
        step=shift.step,
        correction=correction,
        ramp_end=shift.ramp_end,
        witnesses=dossier.readings(scale.quantity),
        seen_by=witness.name,
        is_turbine=sensor.is_turbine,
        is_nacelle_position=sensor.is_nacelle_position(scale.quantity),
        from_first_day=shift.first_day == 0,
        may_be_a_repair=shift.has_stepped and abs(shift.size) < scale.watch,
        has_stepped=shift.has_stepped,
        days_with_wind=shift.days_with_evidence,
        daily_scatter=witness.residuals[dossier.sensor].scatter,
    )
