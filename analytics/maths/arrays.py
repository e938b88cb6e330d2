"""Array types and small operations on arrays with missing values."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]


def divide(numerator: Floats | Ints, denominator: Floats | Ints) -> Floats:
    """Quotient that is NaN, without a warning, where the denominator is zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(denominator != 0, numerator / denominator, np.nan)


def quantile(values: Floats, share: float, axis: int = -1) -> Floats:
    """Quantile of the values present along an axis; NaN where there are none.

    Much faster than ``numpy.nanquantile`` on many short rows, and silent on empty ones.
    """
    ordered = np.sort(np.moveaxis(np.asarray(values), axis, -1), axis=-1)
    if ordered.shape[-1] == 0:
        return np.full(ordered.shape[:-1], np.nan)
    if ordered.ndim == 1:
        present = ordered[: np.searchsorted(ordered, np.nan)]
        at = (len(present) - 1) * share
        return np.float64(
            present[int(at)] + (present[math.ceil(at)] - present[int(at)]) * (at % 1) if len(present) else np.nan
        )  # type: ignore[return-value]
    place = np.maximum(np.isfinite(ordered).sum(axis=-1, keepdims=True) - 1, 0) * share
    below = np.take_along_axis(ordered, np.floor(place).astype(int), axis=-1)
    above = np.take_along_axis(ordered, np.ceil(place).astype(int), axis=-1)
    return (below + (above - below) * (place % 1))[..., 0]


def median(values: Floats, axis: int = -1) -> Floats:
    """Median of the values present along an axis; NaN where there are none."""
    return quantile(values, 0.5, axis)


def mean(values: Floats, axis: int = -1) -> Floats:
    """Mean of the values present along an axis; NaN where there are none."""
    return divide(np.nansum(values, axis=axis, dtype=float), np.isfinite(values).sum(axis=axis))


def robust_spread(values: Floats) -> float:
    """Median absolute deviation, scaled to equal the standard deviation of normal data."""
    return 1.4826 * float(median(np.abs(values - median(values))))


def runs(mask: Mask, *, bridge: int = 0) -> list[tuple[int, int]]:
    """Half-open index ranges where the mask holds, joined across breaks of up to ``bridge`` rows."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    starts, stops = edges[::2], edges[1::2]
    if len(starts) > 1:
        apart = starts[1:] - stops[:-1] > bridge
        starts, stops = starts[np.r_[True, apart]], stops[np.r_[apart, True]]
    return list(zip(starts.tolist(), stops.tolist(), strict=True))


def shifted(values: Floats, rows: int) -> Floats:
    """The values moved ``rows`` later along the last axis, with NaN moving in."""
    result = np.full_like(values, np.nan)
    size = values.shape[-1]
    if 0 <= rows < size:
        result[..., rows:] = values[..., : size - rows]
    elif -size < rows < 0:
        result[..., :rows] = values[..., -rows:]
    return result
