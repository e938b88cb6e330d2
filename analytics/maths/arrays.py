"""Array types, and small operations on arrays with missing values."""

import math
from typing import cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]

#: For normal data, the standard deviation is this multiple of the median absolute deviation: 1 / Φ⁻¹(3/4).
_DEVIATIONS_PER_MAD = 1.4826


def divide(numerator: Floats | Ints, denominator: Floats | Ints) -> Floats:
    """Return the quotient, which is NaN, without a warning, where the denominator is zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(denominator != 0, numerator / denominator, np.nan)


def quantile(values: Floats, share: float, axis: int = -1) -> Floats:
    """Return the quantile of the values present along an axis, or NaN where there are none.

    ``share`` is from 0 to 1, and the result is interpolated linearly between two values. This is much faster than
    ``numpy.nanquantile`` on many short rows, and does not warn of empty ones.
    """
    # Sorting puts the missing values last.
    ordered = np.sort(np.moveaxis(np.asarray(values), axis, -1), axis=-1)
    if ordered.shape[-1] == 0:
        return np.full(ordered.shape[:-1], np.nan)
    if ordered.ndim == 1:
        return cast(Floats, _quantile_of_sorted_row(ordered, share))
    count = np.isfinite(ordered).sum(axis=-1, keepdims=True)
    rank = np.maximum(count - 1, 0) * share
    below = np.take_along_axis(ordered, np.floor(rank).astype(int), axis=-1)
    above = np.take_along_axis(ordered, np.ceil(rank).astype(int), axis=-1)
    return (below + (above - below) * (rank % 1))[..., 0]


def _quantile_of_sorted_row(ordered: Floats, share: float) -> np.float64:
    """Return the quantile of a single row, for which plain indexing is quicker."""
    count = int(np.searchsorted(ordered, np.nan))
    if count == 0:
        return np.float64(np.nan)
    rank = (count - 1) * share
    below = ordered[int(rank)]
    above = ordered[math.ceil(rank)]
    return np.float64(below + (above - below) * (rank % 1))


def median(values: Floats, axis: int = -1) -> Floats:
    """Return the median of the values present along an axis, or NaN where there are none."""
    return quantile(values, 0.5, axis)


def mean(values: Floats, axis: int = -1) -> Floats:
    """Return the mean of the values present along an axis, or NaN where there are none."""
    total = np.nansum(values, axis=axis, dtype=float)
    count = np.isfinite(values).sum(axis=axis)
    return divide(total, count)


def robust_spread(values: Floats) -> float:
    """Return a standard deviation that outliers do not inflate: the median absolute deviation, scaled to match."""
    deviations = np.abs(values - median(values))
    return _DEVIATIONS_PER_MAD * float(median(deviations))


def runs(mask: Mask, *, bridge: int = 0) -> list[tuple[int, int]]:
    """Return the start and the exclusive stop of each run of True, joined across breaks of up to ``bridge`` rows.

    >>> mask = np.array([True, True, False, True])
    >>> runs(mask), runs(mask, bridge=1)
    ([(0, 2), (3, 4)], [(0, 4)])
    """
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    starts = changes[::2]
    stops = changes[1::2]
    if len(starts) > 1:
        is_long_break = starts[1:] - stops[:-1] > bridge
        starts = starts[np.r_[True, is_long_break]]
        stops = stops[np.r_[is_long_break, True]]
    return list(zip(starts.tolist(), stops.tolist(), strict=True))


def shifted(values: Floats, rows: int) -> Floats:
    """Return the values moved ``rows`` later along the last axis, or earlier if negative, with NaN moving in."""
    result = np.full_like(values, np.nan)
    size = values.shape[-1]
    if 0 <= rows < size:
        result[..., rows:] = values[..., : size - rows]
    elif -size < rows < 0:
        result[..., :rows] = values[..., -rows:]
    return result
