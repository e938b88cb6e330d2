"""The shape-based distance: 1 minus the highest normalised cross-correlation over all lags.

It is due to Paparrizos and Gravano (2015). Two things make it quick here:

- The correlations of the basis curves with each other are worked out once. The correlation of two profiles at one lag
  is then a short dot product of their coordinates.
- Every 16th lag is tried first. The lags between two of those are tried only where a bound on the correlation's
  curvature says that they could do better, so the result is that of trying them all.
"""

import numpy as np
from numba import njit
from scipy import fft

from analytics.maths.arrays import Floats, Mask
from analytics.profiles.curves import POINTS
from analytics.work import SINGLE_THREADED_BLAS

#: The step between the lags that are always tried. It sets the speed, not the result.
_LAG_STRIDE = 16
#: This many profiles are shifted to all lags in one matrix product.
_PROFILES_AT_ONCE = 16
# The rows of the table of roughness, which has a column for each curve.
_SLOPE_NORM = 0
_STEEPEST_SLOPE = 1
_LARGEST_VALUE = 2


class ShapeDistance:
    """Distances between shapes that are given as coordinates in one basis."""

    def __init__(self, basis: Floats) -> None:
        self._basis = basis.astype(np.float32)
        spectra = fft.rfft(self._basis, 2 * POINTS)
        correlations = fft.irfft(spectra[:, None] * spectra.conj())
        # Put lag 0 in the middle. The first lag leaves no overlap, and is repeated to close the last stride.
        correlations = np.roll(correlations, POINTS, axis=-1)
        correlations = np.concatenate([correlations, correlations[..., :1]], axis=-1)
        self._basis_correlations = correlations.transpose(0, 2, 1).copy()  # [dimension, lag, dimension]

    def condensed(self, shapes: Floats) -> Floats:
        """Return the distance between each pair of shapes, in the order of SciPy's condensed matrices.

        Equal shapes are at 0. A flat profile is at 0 from other flat ones, and at 1 from all the rest.
        """
        shapes = shapes.astype(np.float32)
        count, dimensions = shapes.shape
        roughness = _roughness(shapes @ self._basis)
        transposed = shapes.T.copy()
        basis_correlations = self._basis_correlations.reshape(dimensions, -1)

        distances = np.empty(count * (count - 1) // 2)
        buffer = np.empty((_PROFILES_AT_ONCE, basis_correlations.shape[1]), dtype=np.float32)
        with SINGLE_THREADED_BLAS:
            for first in range(0, count, _PROFILES_AT_ONCE):
                batch = shapes[first : first + _PROFILES_AT_ONCE]
                shifted = np.matmul(batch, basis_correlations, out=buffer[: len(batch)])
                shifted = shifted.reshape(len(batch), -1, dimensions)
                _fill_distances(shifted, first, shapes, transposed, roughness, distances)
        return distances


def _roughness(curves: Floats) -> Floats:
    """Return the three measures of each curve that bound how sharply its correlations can bend."""
    slopes = np.diff(curves, axis=1)
    slope_norm = np.linalg.norm(slopes, axis=1)
    steepest_slope = np.abs(slopes).max(axis=1)
    largest_value = np.abs(curves).max(axis=1)
    return np.array([slope_norm, steepest_slope, largest_value])


@njit(nogil=True, cache=True, fastmath=True)
def _fill_distances(
    shifted: Floats, first: int, shapes: Floats, transposed: Floats, roughness: Floats, distances: Floats
) -> None:
    """Write the distances from each profile of a batch to all later profiles.

    ``shifted[row, lag] @ shape`` is the correlation of the profile ``first + row`` with that shape, at that lag.
    """
    count = len(shapes)
    for row in range(len(shifted)):
        profile = first + row
        later = profile + 1
        later_count = count - later
        if later_count == 0:
            break

        coarse = shifted[row, ::_LAG_STRIDE].copy() @ transposed[:, later:].copy()  # [stride, later profile]
        best = coarse[0].copy()
        for stride in range(1, len(coarse)):
            correlations = coarse[stride]
            for other in range(later_count):
                best[other] = correlations[other] if correlations[other] > best[other] else best[other]

        # For curves a and b, the second difference over lags is at most |a'||b'|, plus a term for each end of their
        # overlap. Scaled to a stride, that is the sharpest parabola that the correlation could follow.
        bend = roughness[_SLOPE_NORM, profile] * roughness[_SLOPE_NORM, later:]
        bend += (
            roughness[_STEEPEST_SLOPE, profile] * roughness[_LARGEST_VALUE, later:]
            + roughness[_LARGEST_VALUE, profile] * roughness[_STEEPEST_SLOPE, later:]
        )
        bend *= np.float32(_LAG_STRIDE**2 / 2)

        is_promising = np.empty(later_count, np.bool_)
        for stride in range(len(coarse) - 1):
            if _mark_promising(coarse[stride], coarse[stride + 1], bend, best, is_promising):
                lags = shifted[row, stride * _LAG_STRIDE : (stride + 1) * _LAG_STRIDE]
                _try_lags_between(lags, shapes[later:], is_promising, best)

        start = profile * count - profile * (profile + 1) // 2
        for other in range(later_count):
            both_flat = roughness[_LARGEST_VALUE, profile] == 0 and roughness[_LARGEST_VALUE, later + other] == 0
            distances[start + other] = 0.0 if both_flat else max(1.0 - best[other], 0.0)


@njit(nogil=True, cache=True, fastmath=True)
def _mark_promising(left: Floats, right: Floats, bend: Floats, best: Floats, is_promising: Mask) -> bool:
    """Mark the profiles whose correlation could beat their best between two coarse lags; return whether any could.

    A parabola through the correlations ``left`` and ``right`` has its top between them if its bend exceeds their
    difference. The top is then that excess squared, over four times the bend, above the higher of the two.
    """
    is_any_promising = False
    for other in range(len(best)):
        difference = np.abs(left[other] - right[other])
        excess = bend[other] - difference
        twice_the_shortfall = best[other] + best[other] - left[other] - right[other] - difference
        has_top_between = excess > np.float32(0)
        could_win = has_top_between & (excess * excess > (bend[other] + bend[other]) * twice_the_shortfall)
        is_promising[other] = could_win
        is_any_promising |= could_win
    return is_any_promising


@njit(nogil=True, cache=True, fastmath=True)
def _try_lags_between(lags: Floats, shapes: Floats, is_promising: Mask, best: Floats) -> None:
    """Raise ``best`` for the promising profiles, by trying every lag within one stride."""
    for other in range(len(best)):
        if is_promising[other]:
            for lag in range(1, _LAG_STRIDE):
                correlation = np.float32(0)
                for dimension in range(shapes.shape[1]):
                    correlation += lags[lag, dimension] * shapes[other, dimension]
                best[other] = max(best[other], correlation)
