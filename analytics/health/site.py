"""What all sensors share against the reference. It is no single sensor's fault, so it is one note each."""

import numpy as np

from analytics import lag, wording
from analytics.clock import HOUR, MINUTE
from analytics.health import clocks, comparison, phrases
from analytics.health.comparison import Outside
from analytics.health.findings import Finding
from analytics.health.segments import Daily, scatter_of, stretches
from analytics.health.wind import Wind
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import WIND, Quantity

_LEAST_DAYS = 14
# A reanalysis drifts against a site with the seasons, so only changes this large start a new note.
_NEW_DIRECTION, _NEW_CLOCK = 20.0, 2 * HOUR
_CLOCK_WATCH = 45 * MINUTE
_CLOCK_BLOCK_DAYS = 3


def _periods(levels: Floats, apart: float, *, is_circular: bool) -> list[tuple[int, int]]:
    periods: list[tuple[int, int]] = []
    for first, last in stretches(levels):
        change = levels[first] - levels[first - 1]
        if periods and abs(circular.difference(change) if is_circular else change) < apart:
            first = periods.pop()[0]
        periods.append((first, last))
    return periods


def shared_direction(wind: Wind, direction: Floats, outside: Outside, watch: float) -> list[Finding]:
    difference = np.where(wind.steady(wind.site_speed()), circular.difference(direction, outside.direction), np.nan)
    daily = comparison.by_day(wind, difference, is_circular=True)
    scatter = scatter_of(daily, 1.0, is_circular=True)
    levels = Daily(daily, np.ones(len(daily)), scatter, is_circular=True).fit_levels(25.0)
    findings = []
    for first, last in _periods(levels, _NEW_DIRECTION, is_circular=True):
        size = float(circular.difference(circular.median(daily[first:last])))
        days = int(np.isfinite(daily[first:last]).sum())
        if days < _LEAST_DAYS or abs(size) < watch:
            continue
        start, end = wind.period(*wind.day_edges[[first, last]])
        findings.append(
            Finding(
                sensor=None,
                kind="direction_offset",
                severity="watch",
                start=start,
                end=end,
                size=size,
                step=float(circular.difference(levels[first], levels[first - 1])) if first else None,
                message=f"The site's directions as a whole are about {phrases.amount(size, Quantity.DIRECTION)} "
                f"{'above' if size > 0 else 'below'} the reference's {wording.period(start, end, wind.zone)}.",
                evidence=f"The median of {wording.counted(days, 'daily difference')} from the reference.",
                action="Terrain or the reference itself can explain this, and so can a shared north calibration. "
                "If true north matters, check one sensor against a landmark.",
                quantities=(Quantity.DIRECTION,),
            )
        )
    return findings


def shared_clock(wind: Wind, outside: Outside) -> list[Finding]:
    speed, lags = wind.site_speed(), clocks.candidate_lags(wind.step, lag.FARTHEST_ZONE)
    edges = np.unique(np.r_[wind.day_edges[::_CLOCK_BLOCK_DAYS], len(speed)])
    path = clocks.best_lags(speed, outside.speed, edges, lags, penalty=1.0).astype(float)
    # Over a whole period the best lag is steadier than block by block, so join the periods twice.
    for first, last in _periods(path, _NEW_CLOCK / wind.step, is_circular=False):
        match = lag.lagged_correlation(speed, outside.speed, edges[[first, last]], lags)[0]
        path[first:last] = lags[np.nan_to_num(match).argmax()]
    findings = []
    for first, last in _periods(path, _NEW_CLOCK / wind.step, is_circular=False):
        rows = slice(edges[first], edges[last])
        both = np.isfinite(speed[rows] + outside.speed[rows])
        if both.sum() < wind.rows(24 * _LEAST_DAYS * HOUR):
            continue
        months = lag.month_edges(wind.time[rows])
        by_month = lag.lagged_correlation(speed[rows], outside.speed[rows], months, lags)
        match = arrays.mean(by_month, axis=0)
        offset = lags[np.nan_to_num(match).argmax()] * wind.step
        if abs(offset) < _CLOCK_WATCH or not (match > 0.5).any():
            continue
        monthly = lags[np.nanargmax(by_month[(by_month > 0.5).any(axis=1)], axis=1)] * (wind.step / MINUTE)
        start, end = wind.period(rows.start, rows.stop)
        findings.append(
            Finding(
                sensor=None,
                kind="clock_offset",
                severity="watch",
                start=start,
                end=end,
                size=offset / MINUTE,
                message=f"The site's clock is about {wording.duration(offset)} "
                f"{'ahead of' if offset > 0 * HOUR else 'behind'} the reference's "
                f"{wording.period(start, end, wind.zone)}.",
                evidence=f"Month by month, the speeds match best at an offset of {monthly.min():+.0f} to "
                f"{monthly.max():+.0f} min.",
                action="Check the export's time zone and summer time. Comparisons between sensors are not affected.",
                quantities=WIND,
            )
        )
    return findings
