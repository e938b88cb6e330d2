"""A direction error that all of a site's sensors share."""

import numpy as np

from analytics.health.detections import SiteDirectionOffset, SiteNorthError
from analytics.health.findings import INTERVAL_DEVIATIONS, NO_LOSS, WitnessReading
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.north.northing import REFERENCE_DEVIATION_DEGREES, Northing
from analytics.health.witnesses.north.wakes import SiteNorth
from analytics.health.witnesses.witness import Shift
from analytics.maths import circular
from analytics.measurements import Quantity

_DAYS_BETWEEN_LOOKS = 30
_LEAST_SHARING = 2 / 3  # Of the sensors. The others may have faults of their own.


def shared_direction_errors(site: SiteSignals, testimony: Testimony) -> list[SiteNorthError | SiteDirectionOffset]:
    """Against true north where the wakes show it. Otherwise against the reference, which may be the one that is off."""
    northing = testimony.northing
    if northing is None or not northing.by_wakes:
        return [_against_reference(shift) for shift in (testimony.reference.shifts if testimony.reference else ())]
    scale = testimony.vanes.scale
    runs: list[list[SiteNorth]] = []
    for period in northing.of_site:
        if abs(period.error) < max(scale.watch, INTERVAL_DEVIATIONS * period.deviation):
            continue
        if _is_split(site, testimony, period) or not _is_shared(site, northing, period, scale.watch):
            continue  # Its vanes share no direction then.
        earlier = runs[-1][-1] if runs else None
        follows = earlier is not None and earlier.end_day == period.first_day
        if earlier and follows and abs(scale.minus(period.error, earlier.error)) < scale.fault:
            runs[-1].append(period)  # A small turn of all vanes leaves the same job to be done.
        else:
            runs.append([period])
    return [_against_true_north(site, run) for run in runs]


def _is_shared(site: SiteSignals, northing: Northing, period: SiteNorth, watch: float) -> bool:
    """Whether, through a period, most sensors are clearly nearer to the shared error than to true north."""
    moments = site.time[site.day_edges[period.first_day : period.end_day : _DAYS_BETWEEN_LOOKS]]
    seen = (northing.at(sensor, moment) for sensor in northing.of_sensors for moment in moments)
    errors = [north.error for north in seen if north]
    is_alike = np.abs(circular.difference(errors, period.error)) < np.abs(errors) - watch / 2
    return len(errors) > 0 and bool(is_alike.mean() >= _LEAST_SHARING)


def _is_split(site: SiteSignals, testimony: Testimony, period: SiteNorth) -> bool:
    """Whether the site's vanes are split evenly for most of a period."""
    is_split = np.zeros(len(site.time), dtype=bool)
    for disagreement in testimony.vanes.disagreements:
        is_split[site.rows_between(disagreement.start, disagreement.end)] = True
    return bool(is_split[site.rows_of_days(period.first_day, period.end_day)].mean() > 0.5)


def _against_true_north(site: SiteSignals, periods: list[SiteNorth]) -> SiteNorthError:
    """One finding for successive periods. Its size is that of the latest, which is what needs correcting."""
    latest = periods[-1]
    start, end = site.period_of_days(periods[0].first_day, latest.end_day)
    return SiteNorthError(
        sensor=None,
        start=start,
        end=end,
        quantities=(Quantity.DIRECTION,),
        size=latest.error,
        witnesses=(WitnessReading("wakes", latest.error, INTERVAL_DEVIATIONS * latest.deviation),),
        lost_energy=NO_LOSS,
        wakes=latest.wakes,
        earlier_sizes=tuple((site.time[site.day_edges[period.end_day]], period.error) for period in periods[:-1]),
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
