"""Distances between profile shapes, as condensed matrices.

The shape-based distance is 1 minus the highest normalised cross-correlation over all lags (Paparrizos and Gravano
2015). Every 16th lag is tried first. The lags between two of those are tried only where a bound on the
correlation's curvature says that they could do better, so the result is that of trying them all.
"""

import numpy as np
from numba import njit
from scipy import fft

from analytics.maths.arrays import Floats
from analytics.profiles.curves import POINTS
from analytics.work import SINGLE_THREADED_BLAS

_STRIDE = 16  # Every shift this far apart is tried; those between, only where they could be better.
_ROWS_AT_ONCE = 16
_WARPING_POINTS, _WARPING_BAND = 32, 8


class ShapeDistance:
    def __init__(self, basis: Floats) -> None:
        self._basis = basis.astype(np.float32)
        spectra = fft.rfft(self._basis, 2 * POINTS)
        correlations = np.roll(fft.irfft(spectra[:, None] * spectra.conj()), POINTS, axis=-1)
        # [i, lag, j], with lag 0 in the middle and no overlap left at either end.
        self._by_lag = np.concatenate([correlations, correlations[..., :1]], axis=-1).transpose(0, 2, 1).copy()

    def condensed(self, shapes: Floats) -> Floats:
        shapes = shapes.astype(np.float32)
        count, rank = shapes.shape
        curves = shapes @ self._basis
        slopes = np.diff(curves, axis=1)
        roughness = np.array([np.linalg.norm(slopes, axis=1), np.abs(slopes).max(axis=1), np.abs(curves).max(axis=1)])
        distances = np.empty(count * (count - 1) // 2)
        columns = shapes.T.copy()
        by_lag = self._by_lag.reshape(rank, -1)
        room = np.empty((_ROWS_AT_ONCE, by_lag.shape[1]), dtype=np.float32)
        with SINGLE_THREADED_BLAS:
            for first in range(0, count, _ROWS_AT_ONCE):
                own = shapes[first : first + _ROWS_AT_ONCE]
                shifted = np.matmul(own, by_lag, out=room[: len(own)])
                _fill(shifted.reshape(len(shifted), -1, rank), first, shapes, columns, roughness, distances)
        return distances


@njit(nogil=True, cache=True, fastmath=True)
def _fill(shifted: Floats, first: int, shapes: Floats, columns: Floats, roughness: Floats, distances: Floats) -> None:
    """``shifted[row, lag] @ shape`` is the correlation of the profile ``first + row`` with that shape."""
    count = len(shapes)
    for row in range(len(shifted)):
        own = first + row
        others = count - own - 1
        if others == 0:
            break
        coarse = shifted[row, ::_STRIDE].copy() @ columns[:, own + 1 :].copy()
        best = coarse[0].copy()
        for node in range(1, len(coarse)):
            at_node = coarse[node]
            for other in range(others):
                best[other] = at_node[other] if at_node[other] > best[other] else best[other]
        # The second difference over lags is at most |a'||b'|, plus a term for each end of the overlap.
        bend = roughness[0, own] * roughness[0, own + 1 :]
        bend += roughness[1, own] * roughness[2, own + 1 :] + roughness[2, own] * roughness[1, own + 1 :]
        bend *= np.float32(_STRIDE**2 / 2)
        promising = np.empty(others, np.bool_)
        for node in range(len(coarse) - 1):
            if _mark(coarse[node], coarse[node + 1], bend, best, promising):
                _refine(shifted[row, node * _STRIDE : (node + 1) * _STRIDE], shapes[own + 1 :], promising, best)
        start = own * count - own * (own + 1) // 2
        for other in range(others):
            both_flat = roughness[2, own] == 0 and roughness[2, own + 1 + other] == 0
            distances[start + other] = 0.0 if both_flat else max(1.0 - best[other], 0.0)


@njit(nogil=True, cache=True, fastmath=True)
def _mark(left: Floats, right: Floats, bend: Floats, best: Floats, promising: np.ndarray) -> bool:
    """Where a parabola of this bend between two lags would rise above the best so far."""
    is_any = False
    for other in range(len(best)):
        apart = np.abs(left[other] - right[other])
        room, below = bend[other] - apart, best[other] + best[other] - left[other] - right[other] - apart
        promising[other] = own = (room > np.float32(0)) & (room * room > (bend[other] + bend[other]) * below)
        is_any |= own
    return is_any


@njit(nogil=True, cache=True, fastmath=True)
def _refine(lags: Floats, shapes: Floats, promising: np.ndarray, best: Floats) -> None:
    for other in range(len(best)):
        if promising[other]:
            for lag in range(1, _STRIDE):
                total = np.float32(0)
                for term in range(shapes.shape[1]):
                    total += lags[lag, term] * shapes[other, term]
                best[other] = max(best[other], total)


def warping_distances(shapes: Floats, basis: Floats) -> Floats:
    """Dynamic time warping on 32 points of each curve, which may move by a quarter of the height range."""
    points = np.linspace(0, POINTS - 1, _WARPING_POINTS).round().astype(int)
    return _warp(np.ascontiguousarray((np.sqrt(POINTS) * shapes @ basis[:, points]).T), _WARPING_BAND)


@njit(nogil=True, cache=True, fastmath=True)
def _warp(curves: Floats, band: int) -> Floats:
    """``curves[point, profile]``, so that the innermost loop runs over many profiles at once."""
    points, count = curves.shape
    distances = np.empty(count * (count - 1) // 2)
    start = 0
    for own in range(count - 1):
        others = count - own - 1
        cost = np.full((2, points + 1, others), 1e30)
        cost[0, 0] = 0
        for i in range(points):
            before, now = cost[i % 2], cost[1 - i % 2]
            now[max(i - band, 0)] = 1e30
            for j in range(max(i - band, 0), min(i + band + 1, points)):
                value, theirs = curves[i, own], curves[j, own + 1 :]
                for other in range(others):
                    cheapest = min(before[j, other], before[j + 1, other], now[j, other])
                    now[j + 1, other] = cheapest + (value - theirs[other]) ** 2
        distances[start : start + others] = np.sqrt(cost[points % 2, points] / points)
        start += others
    return distances
