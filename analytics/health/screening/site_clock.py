"""A clock error that all sensors share, which shows only against the reference."""

import numpy as np

from analytics import lag
from analytics.clock import DAY, HOUR, MINUTE
from analytics.health.changes.segmentation import runs_between_steps
from analytics.health.detections import SiteClockOffset
from analytics.health.screening.lags import LEAST_MATCH, best_lags, candidate_lags
from analytics.health.sensors.reference import ReferenceWind
from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import WIND

_WATCH_FROM = 45 * MINUTE  # An hourly reanalysis cannot show less.
_LEAST_DATA = 14 * DAY
_LEAST_CHANGE = 2 * HOUR  # A reanalysis drifts against a site with the seasons, so smaller changes start no new period.
_BLOCK_DAYS = 3  # A single day has too little weather to match against a reanalysis. Tuned.
_PENALTY = 1.0  # For a change of lag from one block to the next. Tuned.


def find_site_clock_offsets(site: SiteSignals, clean: CleanWind, reference: ReferenceWind) -> list[SiteClockOffset]:
    """The periods in which the site's median speed matches the reference's best with its timestamps moved."""
    lags = candidate_lags(site.step, lag.FARTHEST_ZONE)
    found = []
    for rows in _periods_of_one_lag(site, clean.site_speed, reference.speed, lags):
        speed = clean.site_speed[rows]
        reference_speed = reference.speed[rows]
        if np.isfinite(speed + reference_speed).sum() < site.rows_in(_LEAST_DATA):
            continue
        match_by_month = lag.lagged_correlation(speed, reference_speed, lag.month_edges(site.time[rows]), lags)
        match = arrays.mean(match_by_month, axis=0)
        ahead_by = lags[np.nan_to_num(match).argmax()] * site.step
        if abs(ahead_by) < _WATCH_FROM or not (match > LEAST_MATCH).any():
            continue
        matched_months = match_by_month[(match_by_month > LEAST_MATCH).any(axis=1)]
        monthly_minutes = lags[np.nanargmax(matched_months, axis=1)] * (site.step / MINUTE)
        start, end = site.period(rows.start, rows.stop)
        found.append(
            SiteClockOffset(
                sensor=None,
                start=start,
                end=end,
                quantities=WIND,
                size=ahead_by / MINUTE,
                ahead_by=ahead_by,
                monthly_range_minutes=(float(monthly_minutes.min()), float(monthly_minutes.max())),
            )
        )
    return found


def _periods_of_one_lag(site: SiteSignals, speed: Floats, reference_speed: Floats, lags: Ints) -> list[slice]:
    """The ranges of rows between large changes of the lag."""
    block_edges = np.unique(np.r_[site.day_edges[::_BLOCK_DAYS], len(speed)])
    least_change_rows = _LEAST_CHANGE / site.step
    block_lags = best_lags(speed, reference_speed, block_edges, lags, _PENALTY).astype(float)
    # The best lag of a whole period is steadier than those of its blocks, and may show that two periods are one.
    for first, end in runs_between_steps(block_lags, least_change_rows, is_circular=False):
        (match,) = lag.lagged_correlation(speed, reference_speed, block_edges[[first, end]], lags)
        block_lags[first:end] = lags[np.nan_to_num(match).argmax()]
    periods = runs_between_steps(block_lags, least_change_rows, is_circular=False)
    return [slice(block_edges[first], block_edges[end]) for first, end in periods]
