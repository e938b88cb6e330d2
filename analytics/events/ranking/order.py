"""A score for each window, by which the events are ordered. The lowest score comes first."""

import numpy as np

from analytics.events.scanning.scan import Scan
from analytics.events.scanning.windows import cut_example
from analytics.maths.arrays import Floats

# These two floors are judgements; no record says that they were fitted to data.
# Added to the residual, as a share of the record's spread, so that a tiny shape cannot win by a perfect fit.
_RESIDUAL_FLOOR = 0.01
# The scatter counts as no less than this quantile of all windows', so that one channel that happens to be quiet cannot
# carry a window to the top.
_SCATTER_FLOOR_QUANTILE = 0.1
# The quantile is taken from a sample of up to this many windows, to save time.
_WINDOWS_FOR_QUANTILE = 5000
# Only keeps a divisor above zero.
_TINY_VARIATION = 1e-300


def score_windows(scan: Scan, order: str) -> Floats:
    """Return each window's score for one of the orders of ``EventOptions``."""
    if order == "residual":
        return scan.residual
    # Steady wind has no size, so it is as good as it is steady.
    if order == "variation" or scan.size is None:
        return scan.total_variation
    if order == "size":
        return -np.abs(scan.size)
    example = cut_example(scan.search)
    if example is not None:
        return _distance_from_example(scan.residual, scan.size, example)
    return -_clarity(scan)


def _distance_from_example(residual: Floats, scale: Floats, example: Floats) -> Floats:
    """Return each window's mean squared difference from the example itself, so that both shape and size count."""
    size_mismatch = example.std() * (scale - 1)
    return residual**2 + size_mismatch**2


def _clarity(scan: Scan) -> Floats:
    """Return a value that is high where the shape is large, fits well, and all the tracks are otherwise quiet.

    The least total variation by itself would favour flat windows, in which there is no event at all.
    """
    # The total variation is like a product of the tracks' variances, so this root of it is like one deviation.
    track_count = len(scan.search.series.tracks)
    scatter = np.maximum(scan.total_variation, _TINY_VARIATION) ** (1 / (2 * track_count))
    sample = scatter[:: len(scatter) // _WINDOWS_FOR_QUANTILE + 1]
    scatter = np.maximum(scatter, np.quantile(sample, _SCATTER_FLOOR_QUANTILE))
    misfit = scan.residual + _RESIDUAL_FLOOR * scan.spreads[scan.search.fitted_index]
    return scan.shape_deviation**2 / (misfit * np.sqrt(scatter))
