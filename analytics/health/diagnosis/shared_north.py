"""A direction error that all of a site's sensors share."""

from analytics.health.detections import SiteDirectionOffset, SiteNorthError
from analytics.health.findings import INTERVAL_DEVIATIONS, NO_LOSS, WitnessReading
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.north.northing import REFERENCE_DEVIATION_DEGREES
from analytics.health.witnesses.north.wakes import SiteNorth
from analytics.health.witnesses.witness import Shift
from analytics.measurements import Quantity


def shared_direction_errors(site: SiteSignals, testimony: Testimony) -> list[SiteNorthError | SiteDirectionOffset]:
    """Against true north where the wakes show it. Otherwise against the reference, which may be the one that is off."""
    northing = testimony.northing
    if northing is None or not northing.by_wakes:
        return [_against_reference(shift) for shift in (testimony.reference.shifts if testimony.reference else ())]
    scale = testimony.vanes.scale
    found: list[SiteNorthError | SiteDirectionOffset] = []
    for earlier, period in zip([None, *northing.of_site], northing.of_site, strict=False):
        if abs(period.error) >= max(scale.watch, INTERVAL_DEVIATIONS * period.deviation):
            step = scale.minus(period.error, earlier.error) if earlier else None
            found.append(_against_true_north(site, period, step))
    return found


def _against_true_north(site: SiteSignals, period: SiteNorth, step: float | None) -> SiteNorthError:
    start, end = site.period_of_days(period.first_day, period.end_day)
    return SiteNorthError(
        sensor=None,
        start=start,
        end=end,
        quantities=(Quantity.DIRECTION,),
        size=period.error,
        step=step,
        witnesses=(WitnessReading("wakes", period.error, INTERVAL_DEVIATIONS * period.deviation),),
        lost_energy=NO_LOSS,
        wakes=period.wakes,
    )


def _against_reference(shift: Shift) -> SiteDirectionOffset:
    return SiteDirectionOffset(
        sensor=None,
        start=shift.start,
        end=shift.end,
        quantities=(Quantity.DIRECTION,),
        size=shift.size,
        step=shift.step,
        witnesses=(WitnessReading("reference", shift.size, INTERVAL_DEVIATIONS * REFERENCE_DEVIATION_DEGREES),),
        days_with_wind=shift.days_with_evidence,
    )
