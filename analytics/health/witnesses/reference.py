"""The reference as a witness: what all of a site's vanes share against it.

A reanalysis is too coarse to judge one sensor, so its residual is that of the site as a whole. Single sensors'
differences from it serve only to break a tie between peers.
"""

import numpy as np

from analytics.health.changes.daily_means import robust_daily_means
from analytics.health.changes.scale import LEAST_SPEED_M_S, Scale
from analytics.health.changes.segmentation import DailySeries, daily_scatter, runs_between_steps
from analytics.health.sensors.reference import ReferenceWind
from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.health.witnesses.witness import Residual, Shift, Witness
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

# These were tuned on La Haute Borne against ERA5.
_ROW_REACH = 15.0  # Degrees or percent. A row further than this from its day's mean is weather that the model missed.
_LEAST_ROWS_IN_A_DAY = 3
_LEAST_SCATTER_DEGREES = 1.0
_STEP_PENALTY = 25.0  # Higher than between peers, because a reanalysis errs the same way for weeks.
_LEAST_STEP_DEGREES = 20.0  # It also drifts against a site with the seasons, so smaller steps start no new period.
_LEAST_DAYS = 14


def daily_difference(
    site: SiteSignals, clean: CleanWind, quantity: Quantity, readings: Floats, reference: ReferenceWind
) -> Floats:
    """One series of readings minus the reference, as a level for each day; NaN on days with too little wind."""
    if quantity.is_circular:
        difference = circular.difference(readings, reference.direction)
    else:
        difference = 100 * np.log(np.maximum(readings, LEAST_SPEED_M_S) / np.maximum(reference.speed, LEAST_SPEED_M_S))
    in_wind = np.where(clean.windy, difference, np.nan)
    weights = np.ones(len(in_wind), dtype=np.float32)
    daily = robust_daily_means(in_wind, weights, site.day_edges, _ROW_REACH, is_circular=quantity.is_circular)
    return np.where(daily.rows >= _LEAST_ROWS_IN_A_DAY, daily.mean, np.nan)


def compare_site_direction(
    site: SiteSignals, clean: CleanWind, site_direction: Floats, reference: ReferenceWind, scale: Scale
) -> Witness:
    """The direction that the site's healthy vanes agree on, in degrees for each row, against the reference's."""
    daily = daily_difference(site, clean, Quantity.DIRECTION, site_direction, reference)
    scatter = daily_scatter(daily, _LEAST_SCATTER_DEGREES, is_circular=True)
    series = DailySeries(daily, np.ones(site.days), scatter, is_circular=True)
    levels = series.fit_steps(_STEP_PENALTY)

    shifts = []
    for first_day, end_day in runs_between_steps(levels, _LEAST_STEP_DEGREES, is_circular=True):
        size = float(scale.median(daily[first_day:end_day]))
        days = int(series.has_value[first_day:end_day].sum())
        if days < _LEAST_DAYS or abs(size) < scale.watch:
            continue
        start, end = site.period_of_days(first_day, end_day)
        shifts.append(
            Shift(
                subject=None,
                start=start,
                end=end,
                severity="watch",
                size=size,
                step=scale.minus(levels[first_day], levels[first_day - 1]) if first_day else None,
                first_day=first_day,
                end_day=end_day,
                has_stepped=first_day > 0,
                days_with_evidence=days,
            )
        )
    is_used = clean.windy & np.isfinite(site_direction + reference.direction)
    residual = Residual(daily, series.uncertainty, site.count_by_day(~is_used), scale.sizes(levels), series, levels)
    return Witness(name="reference", scale=scale, residuals={None: residual}, shifts=tuple(shifts))
