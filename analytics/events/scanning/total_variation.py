"""The total variation of a window (Hamilton 2020): the determinant of the covariance of its tracks.

Each track is divided by its spread over the whole record, so the total variation has no unit.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

# The rows of the table that the kernel fills. From the last on, there is one for each track.
_WITH_OUTLIERS = 0
_WITHOUT_OUTLIERS = 1
_OUTLIER_COUNT = 2
_FIRST_VARIANCE = 3
# A track that the others explain to within this share of its variance differs from them only by rounding.
_SINGULAR_SHARE = 1e-13


class Variation(NamedTuple):
    """How much each window varies."""

    with_outliers: Floats
    """The total variation of all its rows."""
    without_outliers: Floats
    outlier_count: Floats
    variances: Floats
    """As ``[track, window]``, in the square of each track's unit, with the outliers."""


def measure_variation(windows: Floats, spreads: Floats, outlier_distance: float) -> Variation:
    """Return the variation of windows ``[track, window, row]``, which must each have a mean of zero.

    Rows past a Mahalanobis distance of ``outlier_distance`` are outliers. With a distance of 0, none is.
    """
    track_count, window_count, _ = windows.shape
    table = np.empty((_FIRST_VARIANCE + track_count, window_count))
    _fill_table(windows, spreads, outlier_distance, table)
    return Variation(table[_WITH_OUTLIERS], table[_WITHOUT_OUTLIERS], table[_OUTLIER_COUNT], table[_FIRST_VARIANCE:])


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _fill_table(windows: Floats, spreads: Floats, outlier_distance: float, table: Floats) -> None:
    """Fill a column of the table for each window."""
    track_count, window_count, rows = windows.shape
    # Only the lower triangle is used.
    covariance = np.empty((track_count, track_count))
    is_inlier = np.empty(rows)
    scratch = np.empty((track_count, rows))
    normalisation = 1.0 / np.prod(spreads) ** 2
    for window in range(window_count):
        for track in range(track_count):
            for other in range(track + 1):
                total = 0.0
                for row in range(rows):
                    total += windows[track, window, row] * windows[other, window, row]
                covariance[track, other] = total / (rows - 1)
            table[_FIRST_VARIANCE + track, window] = covariance[track, track]
        determinant = _factorise(covariance)
        table[_WITH_OUTLIERS, window] = determinant * normalisation
        table[_WITHOUT_OUTLIERS, window] = determinant * normalisation
        table[_OUTLIER_COUNT, window] = 0

        if outlier_distance > 0 and determinant > 0:
            # By here, ``covariance`` holds its Cholesky factor.
            _mark_inliers(windows[:, window], covariance, outlier_distance, scratch, is_inlier)
            inliers = is_inlier.sum()
            if track_count < inliers < rows:
                for track in range(track_count):
                    inlier_mean = (windows[track, window] * is_inlier).sum() / inliers
                    scratch[track] = (windows[track, window] - inlier_mean) * is_inlier
                    for other in range(track + 1):
                        covariance[track, other] = (scratch[track] * scratch[other]).sum() / (inliers - 1)
                table[_WITHOUT_OUTLIERS, window] = _factorise(covariance) * normalisation
                table[_OUTLIER_COUNT, window] = rows - inliers


@njit(nogil=True, cache=True, inline="always", error_model="numpy")
def _factorise(lower: Floats) -> float:
    """Turn the lower triangle of a symmetric matrix into its Cholesky factor, and return the matrix's determinant."""
    determinant = 1.0
    for column in range(len(lower)):
        for row in range(column, len(lower)):
            remainder = lower[row, column]
            for earlier in range(column):
                remainder -= lower[row, earlier] * lower[column, earlier]
            if row > column:
                lower[row, column] = remainder / lower[column, column]
            elif remainder <= _SINGULAR_SHARE * lower[row, column]:
                return 0.0
            else:
                determinant *= remainder
                lower[row, column] = np.sqrt(remainder)
    return determinant


@njit(nogil=True, cache=True)
def _mark_inliers(window: Floats, cholesky: Floats, distance: float, whitened: Floats, is_inlier: Floats) -> None:
    """Set ``is_inlier`` to 1 for the rows of ``[track, row]`` within a Mahalanobis distance, and to 0 for the rest."""
    for row in range(window.shape[1]):
        squared_distance = 0.0
        for track in range(len(window)):
            remainder = window[track, row]
            for other in range(track):
                remainder -= cholesky[track, other] * whitened[other, row]
            whitened[track, row] = remainder / cholesky[track, track]
            squared_distance += whitened[track, row] ** 2
        is_inlier[row] = squared_distance <= distance**2
