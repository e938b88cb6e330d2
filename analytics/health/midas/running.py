"""Correlation, RMSE and bias in a moving window, which show when a sensor parted from a sound one."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

# These two only thin the curves for display: a chart has no room for more points, and windows that overlap almost
# wholly say the same. A window of a week moves on by at least six hours.
_MOST_POINTS = 500
_MOST_POINTS_PER_WINDOW = 28
#: Two pairs of values always correlate perfectly.
_LEAST_PAIRS = 3
#: In (m/s)². A variance no larger is the rounding error of a stuck sensor, which has no correlation.
_ZERO_VARIANCE = 1e-6


@dataclass(frozen=True)
class Running:
    """Scores against a reference. Each array has one row for each sensor, and one column for each window."""

    correlation: Floats
    rmse: Floats
    """The root mean square error, in the series' unit."""
    bias: Floats
    """The mean of the sensor less the reference, in the series' unit."""


def window_centres(rows: int, window: int) -> tuple[Ints, int]:
    """Return the rows that windows of ``window`` rows are centred on, and the number of rows from one to the next."""
    stride = max(math.ceil(rows / _MOST_POINTS), window // _MOST_POINTS_PER_WINDOW, 1)
    return np.arange(stride // 2, rows, stride), stride


def running_skill(series: Floats, reference: Floats, window: int) -> Running:
    """Return the scores of each row of ``series`` against ``reference``, at the ``window_centres``.

    They are NaN where a window is under half full, or its centre lies in a gap, so that gaps stay gaps.
    """
    rows = len(reference)
    centres, stride = window_centres(rows, window)
    starts, stops = _bounds_around(centres, window, rows)
    middle_starts, middle_stops = _bounds_around(centres, stride, rows)
    least_pairs = max(min(window, rows) / 2, _LEAST_PAIRS)

    scores = []
    for values in series:
        counts, totals = _cumulative_sums(values, reference)
        pairs = counts[stops] - counts[starts]
        has_middle = counts[middle_stops] > counts[middle_starts]
        is_scored = (pairs >= least_pairs) & has_middle
        means = arrays.divide(totals[:, stops] - totals[:, starts], np.where(is_scored, pairs, 0))
        scores.append(_scores_from_means(*means))
    correlation, rmse, bias = np.array(scores, dtype=np.float32).transpose(1, 0, 2)
    return Running(correlation, rmse, bias)


def _bounds_around(centres: Ints, width: int, rows: int) -> tuple[Ints, Ints]:
    """Return the starts and exclusive stops of stretches of ``width`` rows, cut off at the ends of the series."""
    starts = centres - width // 2
    return np.clip(starts, 0, rows), np.clip(starts + width, 0, rows)


def _cumulative_sums(values: Floats, reference: Floats) -> tuple[Floats, Floats]:
    """Return the number of pairs (x, y) before each row, and the sums over them of x, y, x², y² and xy.

    x is the sensor and y the reference. A sum over any window is then the difference between two columns.
    """
    has_both = np.isfinite(values) & np.isfinite(reference)
    x = np.where(has_both, values, 0).astype(float)
    y = np.where(has_both, reference, 0).astype(float)
    terms = [has_both, x, y, x * x, y * y, x * y]
    sums = np.zeros((len(terms), len(x) + 1))
    np.cumsum(terms, axis=1, out=sums[:, 1:])
    return sums[0], sums[1:]


def _scores_from_means(
    mean_x: Floats, mean_y: Floats, mean_xx: Floats, mean_yy: Floats, mean_xy: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return the correlation, the RMSE and the bias of x against y."""
    variance_x = mean_xx - mean_x**2
    variance_y = mean_yy - mean_y**2
    both_vary = np.minimum(variance_x, variance_y) > _ZERO_VARIANCE
    deviation_product = np.sqrt(np.where(both_vary, variance_x * variance_y, np.nan))
    correlation = np.clip((mean_xy - mean_x * mean_y) / deviation_product, -1, 1)
    rmse = np.sqrt(np.maximum(mean_xx - 2 * mean_xy + mean_yy, 0))
    return correlation, rmse, mean_x - mean_y
