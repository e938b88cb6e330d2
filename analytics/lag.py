"""How far one series' clock is from another's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numba import njit

from analytics.clock import HOUR, MINUTE
from analytics.maths import arrays, resample
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Measurements
from analytics.reference import ReferenceNode, site_speed

_FINE_STEP = 10 * MINUTE
_LEAST_CORRELATION = 0.5
#: Time zones reach this far from UTC.
FARTHEST_ZONE = 14 * HOUR


def lagged_correlation(values: Floats, other: Floats, edges: Ints, lags: Ints) -> Floats:
    """Correlation in each block between ``edges``, for each lag, of ``values[t]`` with ``other[t - lag]``.

    Both are on one regular axis, so a positive lag means that ``values`` is stamped late.
    NaN where under a third of the block has both.
    """
    pad = int(np.abs(lags).max())

    def prepared(series: Floats, margin: int) -> tuple[Floats, Floats]:
        centred = np.pad(series - arrays.mean(series), margin, constant_values=np.nan).astype(np.float32)
        return np.nan_to_num(centred), np.isfinite(centred).astype(np.float32)

    return _correlate(
        *prepared(values, 0), *prepared(other, pad), edges.astype(np.int64), (pad - lags).astype(np.int64)
    )


@njit(nogil=True, cache=True, fastmath={"reassoc", "contract"})
def _correlate(a: Floats, has_a: Floats, b: Floats, has_b: Floats, edges: Ints, starts: Ints) -> Floats:
    result = np.full((len(edges) - 1, len(starts)), np.nan)
    for block in range(len(edges) - 1):
        first, last = edges[block], edges[block + 1]
        x, has_x = a[first:last], has_a[first:last]
        for place, start in enumerate(starts):
            y, has_y = b[first + start : last + start], has_b[first + start : last + start]
            n = sx = sy = sxx = syy = sxy = np.float32(0.0)
            for row in range(len(x)):
                p, q = x[row] * has_y[row], y[row] * has_x[row]
                n += has_x[row] * has_y[row]
                sx += p
                sy += q
                sxx += p * p
                syy += q * q
                sxy += p * q
            if n >= max(len(x) / 3, 8):
                spread_x, spread_y = sxx - sx * sx / n, syy - sy * sy / n
                if min(spread_x, spread_y) > 1e-3 * n:
                    result[block, place] = (sxy - sx * sy / n) / np.sqrt(spread_x * spread_y)
    return result


def interpolated(values: Floats, time: pd.DatetimeIndex, step: pd.Timedelta, onto: pd.DatetimeIndex) -> Floats:
    """A coarser series on a finer axis, missing in its gaps and beyond its ends."""
    result = np.interp(onto.as_unit("s").asi8, time.as_unit("s").asi8, values)
    return np.where(resample.nearest_rows(time, onto, step / 2) >= 0, result, np.nan)


@dataclass(frozen=True)
class ClockCheck:
    """By month, the minutes to add to a site's timestamps for the best match with its reference."""

    months: pd.DatetimeIndex
    shift_minutes: Floats
    correlation: Floats
    """At the best shift."""
    unshifted_correlation: Floats

    @property
    def typical_shift(self) -> float:
        return float(arrays.median(self.shift_minutes))

    @property
    def seasonal_difference(self) -> float:
        """The typical shift from April to September minus that from November to February."""
        summer, winter = (self.months.month.isin(months) for months in (range(4, 10), (11, 12, 1, 2)))
        return float(arrays.median(self.shift_minutes[summer]) - arrays.median(self.shift_minutes[winter]))


def check_clock(site: Measurements, node: ReferenceNode) -> ClockCheck:
    """Months with too little data, or too poor a match at any shift, are NaN."""
    site = site.between(node.measurements.time[0] - FARTHEST_ZONE, node.measurements.time[-1] + FARTHEST_ZONE)
    bins = resample.regular_bins(site.time, site.step, max(site.step, _FINE_STEP))
    reference = interpolated(node.speed, node.measurements.time, node.measurements.step, bins.time)
    reach = max(FARTHEST_ZONE // bins.step, 1)
    lags = np.arange(-reach, reach + 1)
    edges = month_edges(bins.time)
    correlation = lagged_correlation(bins.mean(site_speed(site).to_numpy()), reference, edges, lags)
    best = np.nan_to_num(correlation, nan=-1).argmax(axis=1)
    peak = correlation[np.arange(len(best)), best]
    trusted = (peak >= _LEAST_CORRELATION) & (np.diff(edges) * bins.step >= pd.Timedelta(days=7))
    shift = np.where(trusted, -lags[best] * (bins.step / MINUTE), np.nan)
    return ClockCheck(bins.time[edges[:-1]], shift, peak, correlation[:, reach])


def month_edges(time: pd.DatetimeIndex) -> Ints:
    """The first row of each calendar month, and the number of rows."""
    month = time.tz_convert(None).to_numpy().astype("datetime64[M]")
    return np.r_[0, np.flatnonzero(month[1:] != month[:-1]) + 1, len(time)]
