"""How far one series' clock is from another's, found by sliding one along the other until they correlate best."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numba import njit

from analytics.clock import DAY, HOUR, MINUTE
from analytics.maths import arrays, resample
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Measurements
from analytics.reference import ReferenceNode, site_speed

#: No time zone is further from UTC, so a wrong zone in a file that is read as UTC shifts its clock by no more.
FARTHEST_ZONE = 14 * HOUR

# The five limits below are judgements, not fitted to data.
#: Faster data is averaged to this step for the clock check. An hourly reference cannot settle a finer shift.
_FINEST_STEP = 10 * MINUTE
#: A month's best shift is believed only if it correlates this well, and the record spans this much of the month.
_LEAST_CORRELATION = 0.5
_SHORTEST_MONTH = 7 * DAY
#: A block has a correlation only if it has this many pairs of values, and each series has more than this variance.
#: The variance is in the square of the series' unit, and keeps the rounding errors of a stuck sensor from correlating.
_LEAST_PAIRS = 8
_LEAST_VARIANCE = 1e-3

# The months that Europe and North America spend in summer time, and in standard time, all but a few days.
# The clocks change in or near March and October, which are left out.
_SUMMER_MONTHS = (4, 5, 6, 7, 8, 9)
_WINTER_MONTHS = (11, 12, 1, 2)


def lagged_correlation(values: Floats, other: Floats, edges: Ints, lags: Ints) -> Floats:
    """Return the correlation of ``values[t]`` with ``other[t - lag]``: one row for each block, one column for each lag.

    Both series are on one regular time axis, and lags count its rows. A peak at a positive lag means that ``values``
    is stamped late. Block ``i`` runs from row ``edges[i]`` up to ``edges[i + 1]``. The correlation is NaN where under
    a third of the block has both values, or either series hardly varies.
    """
    # With padding at both ends, `other` can slide by any of the lags and stay inside its array.
    padding = int(np.abs(lags).max())
    x, has_x = _centred_and_present(values, padding=0)
    y, has_y = _centred_and_present(other, padding)
    y_offsets = padding - lags
    return _correlate(x, has_x, y, has_y, edges.astype(np.int64), y_offsets.astype(np.int64))


def _centred_and_present(series: Floats, padding: int) -> tuple[Floats, Floats]:
    """Return a padded series less its mean, with 0 for missing; and an array of 1 where it has a value, else 0.

    Both are in single precision, for speed. Taking out the mean keeps their sums accurate.
    """
    centred = np.pad(series - arrays.mean(series), padding, constant_values=np.nan).astype(np.float32)
    return np.nan_to_num(centred), np.isfinite(centred).astype(np.float32)


@njit(nogil=True, cache=True, fastmath={"reassoc", "contract"})
def _correlate(
    all_x: Floats, all_has_x: Floats, all_y: Floats, all_has_y: Floats, edges: Ints, offsets: Ints
) -> Floats:
    """Return Pearson's correlation of each block of x with the rows of y that lie each offset further on."""
    result = np.full((len(edges) - 1, len(offsets)), np.nan)
    for block in range(len(edges) - 1):
        start = edges[block]
        stop = edges[block + 1]
        x = all_x[start:stop]
        has_x = all_has_x[start:stop]
        for column, offset in enumerate(offsets):
            y = all_y[start + offset : stop + offset]
            has_y = all_has_y[start + offset : stop + offset]
            pairs = sum_x = sum_y = sum_xx = sum_yy = sum_xy = np.float32(0.0)
            for row in range(len(x)):
                # Multiplying by 0 or 1 drops a value whose partner is missing, and the loop needs no branch.
                paired_x = x[row] * has_y[row]
                paired_y = y[row] * has_x[row]
                pairs += has_x[row] * has_y[row]
                sum_x += paired_x
                sum_y += paired_y
                sum_xx += paired_x * paired_x
                sum_yy += paired_y * paired_y
                sum_xy += paired_x * paired_y
            if pairs >= max(len(x) / 3, _LEAST_PAIRS):
                spread_x = sum_xx - sum_x * sum_x / pairs
                spread_y = sum_yy - sum_y * sum_y / pairs
                if min(spread_x, spread_y) > _LEAST_VARIANCE * pairs:
                    result[block, column] = (sum_xy - sum_x * sum_y / pairs) / np.sqrt(spread_x * spread_y)
    return result


def interpolated(values: Floats, time: pd.DatetimeIndex, step: pd.Timedelta, onto: pd.DatetimeIndex) -> Floats:
    """Return a coarse series, whose times are ``time`` and ``step``, interpolated linearly to the finer times ``onto``.

    It is NaN more than half a step from any of its own times: in its gaps, and beyond its ends.
    """
    fine_values = np.interp(onto.as_unit("s").asi8, time.as_unit("s").asi8, values)
    is_covered = resample.nearest_rows(time, onto, step / 2) >= 0
    return np.where(is_covered, fine_values, np.nan)


@dataclass(frozen=True)
class ClockCheck:
    """How a site's clock compares with its reference's. Each array has one value for each month."""

    months: pd.DatetimeIndex
    """The first time of the record in each month."""
    shift_minutes: Floats
    """The minutes to add to the site's timestamps for the best match; NaN where that is not to be believed."""
    correlation: Floats
    """The correlation of the two speeds at the best shift."""
    unshifted_correlation: Floats
    """Their correlation with the timestamps as they are."""

    @property
    def typical_shift(self) -> float:
        """The median of the months' shifts, in minutes."""
        return float(arrays.median(self.shift_minutes))

    @property
    def seasonal_difference(self) -> float:
        """The median shift from April to September less that from November to February, in minutes.

        About an hour, either way, suggests that summer time is wrongly applied or wrongly left out.
        """
        summer_shift = arrays.median(self.shift_minutes[self.months.month.isin(_SUMMER_MONTHS)])
        winter_shift = arrays.median(self.shift_minutes[self.months.month.isin(_WINTER_MONTHS)])
        return float(summer_shift - winter_shift)


def check_clock(site: Measurements, node: ReferenceNode) -> ClockCheck:
    """Return, for each month, the shift at which a site's wind speed correlates best with a reference node's.

    A month with too little data, or too poor a match at every shift, gets NaN.
    """
    reference = node.measurements
    site = site.between(reference.time[0] - FARTHEST_ZONE, reference.time[-1] + FARTHEST_ZONE)
    bins = resample.regular_bins(site.time, site.step, max(site.step, _FINEST_STEP))
    measured_speed = bins.mean(site_speed(site).to_numpy())
    reference_speed = interpolated(node.speed, reference.time, reference.step, bins.time)

    largest_lag = max(FARTHEST_ZONE // bins.step, 1)
    lags = np.arange(-largest_lag, largest_lag + 1)
    edges = month_edges(bins.time)
    correlation = lagged_correlation(measured_speed, reference_speed, edges, lags)

    best_columns = np.nan_to_num(correlation, nan=-1).argmax(axis=1)
    best_correlation = correlation[np.arange(len(best_columns)), best_columns]
    month_lengths = np.diff(edges) * bins.step
    is_believed = (best_correlation >= _LEAST_CORRELATION) & (month_lengths >= _SHORTEST_MONTH)
    # A site that is stamped late must be moved earlier, so the shift is the opposite of the lag.
    shift_minutes = -lags[best_columns] * (bins.step / MINUTE)
    return ClockCheck(
        months=bins.time[edges[:-1]],
        shift_minutes=np.where(is_believed, shift_minutes, np.nan),
        correlation=best_correlation,
        unshifted_correlation=correlation[:, largest_lag],  # The middle column is that of lag 0.
    )


def month_edges(time: pd.DatetimeIndex) -> Ints:
    """Return the first row of each calendar month in UTC, followed by the number of rows."""
    month = time.tz_convert(None).to_numpy().astype("datetime64[M]")
    later_starts = np.flatnonzero(month[1:] != month[:-1]) + 1
    return np.r_[0, later_starts, len(time)]
