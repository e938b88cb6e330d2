"""Windows as rows of a matrix, and their total variation: the determinant of their channels' covariance.

Each window is worked out from its own values, so no rounding builds up along a record.
"""

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats, Ints, divide
from analytics.work import FAST_MATH

_WIDEST_PATH = 270.0


def means(values: Floats, starts: Ints, rows: int) -> Floats:
    total, count = (np.r_[0, np.cumsum(part)] for part in (np.nan_to_num(values), np.isfinite(values)))
    return divide(total[starts + rows] - total[starts], count[starts + rows] - count[starts])


def mean_directions(direction: Floats, starts: Ints, rows: int) -> Floats:
    radians = np.radians(direction)
    east, north = (np.r_[0, np.cumsum(np.nan_to_num(part))] for part in (np.sin(radians), np.cos(radians)))
    east, north = east[starts + rows] - east[starts], north[starts + rows] - north[starts]
    return np.where(np.hypot(east, north) > 1e-6, np.degrees(np.arctan2(east, north)) % 360, np.nan)


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def fill_linear(values: Floats, starts: Ints, windows: Floats) -> None:
    """Each window less its mean."""
    rows = windows.shape[1]
    for window, start in enumerate(starts):
        own, target = values[start : start + rows], windows[window]
        mean = 0.0
        for row in range(rows):
            mean += own[row]
        mean /= rows
        for row in range(rows):
            target[row] = own[row] - mean


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def fill_circular(unwrapped: Floats, starts: Ints, centres: Floats, windows: Floats) -> None:
    """Each window as turns from its mean direction, less their mean.

    Where the vane's path covers under three quarters of the circle, it is followed from row to row, so a wide turn
    stays whole. Otherwise it has wandered, as in light wind, and each turn is taken the shorter way round.
    """
    rows = windows.shape[1]
    for window, start in enumerate(starts):
        own, target, centre = unwrapped[start : start + rows], windows[window], centres[window]
        centre += 360.0 * np.rint((own[0] - centre) / 360.0)
        total, far = 0.0, 0
        for row in range(rows):
            target[row] = own[row] - centre
            total += target[row]
            far += abs(target[row]) > _WIDEST_PATH / 2
        if far and own.max() - own.min() > _WIDEST_PATH:
            total = 0.0
            for row in range(rows):
                target[row] -= 360.0 * np.floor(target[row] / 360.0 + 0.5)
                total += target[row]
        mean = total / rows
        for row in range(rows):
            target[row] -= mean


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def total_variations(blocks: Floats, spreads: Floats, outlier_distance: float, found: Floats) -> None:
    """For ``blocks[channel, window, row]``, whose rows have a mean of zero.

    ``found`` gets, for each window: the total variation, that without outliers, their number, and each channel's
    variance. An outlier distance of 0 keeps them all.
    """
    channels, windows, rows = blocks.shape
    covariance, inside, offsets = np.empty((channels, channels)), np.empty(rows), np.empty((channels, rows))
    scale = 1.0 / np.prod(spreads) ** 2
    for window in range(windows):
        for one in range(channels):
            for other in range(one + 1):
                total = 0.0
                for row in range(rows):
                    total += blocks[one, window, row] * blocks[other, window, row]
                covariance[one, other] = total / (rows - 1)
            found[3 + one, window] = covariance[one, one]
        raw = _determinant(covariance)
        found[0, window], found[1, window], found[2, window] = raw * scale, raw * scale, 0
        if outlier_distance > 0 and raw > 0:
            _within(blocks[:, window], covariance, outlier_distance, offsets, inside)
            kept = inside.sum()
            if channels < kept < rows:
                for one in range(channels):
                    offsets[one] = (blocks[one, window] - (blocks[one, window] * inside).sum() / kept) * inside
                    for other in range(one + 1):
                        covariance[one, other] = (offsets[one] * offsets[other]).sum() / (kept - 1)
                found[1, window], found[2, window] = _determinant(covariance) * scale, rows - kept


@njit(nogil=True, cache=True, inline="always", error_model="numpy")
def _determinant(lower: Floats) -> float:
    """Of the symmetric matrix with this lower triangle, which becomes its Cholesky factor."""
    determinant = 1.0
    for column in range(len(lower)):
        for row in range(column, len(lower)):
            left = lower[row, column]
            for earlier in range(column):
                left -= lower[row, earlier] * lower[column, earlier]
            if row > column:
                lower[row, column] = left / lower[column, column]
            elif left <= 1e-13 * lower[row, column]:
                return 0.0
            else:
                determinant *= left
                lower[row, column] = np.sqrt(left)
    return determinant


@njit(nogil=True, cache=True)
def _within(block: Floats, cholesky: Floats, distance: float, whitened: Floats, inside: Floats) -> None:
    """1 for the rows within a Mahalanobis distance, and 0 for the rest."""
    for row in range(block.shape[1]):
        squares = 0.0
        for one in range(len(block)):
            left = block[one, row]
            for other in range(one):
                left -= cholesky[one, other] * whitened[other, row]
            whitened[one, row] = left / cholesky[one, one]
            squares += whitened[one, row] ** 2
        inside[row] = squares <= distance**2
