"""Correlation, RMSE and bias in a moving window."""

from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

_MOST_POINTS = 500


@dataclass(frozen=True)
class Running:
    """One row per sensor, one column per window."""

    correlation: Floats
    rmse: Floats
    bias: Floats


def window_centres(rows: int, window: int) -> tuple[Ints, int]:
    """The rows to centre windows on, and the distance between them."""
    stride = max(-(-rows // _MOST_POINTS), window // 28, 1)
    return np.arange(stride // 2, rows, stride), stride


def running_skill(series: Floats, reference: Floats, window: int) -> Running:
    """Missing where a window is under half full or its centre lies in a gap, so gaps stay gaps."""
    centres, stride = window_centres(len(reference), window)

    def bounds(width: int) -> tuple[Ints, Ints]:
        return np.clip(centres - width // 2, 0, len(reference)), np.clip(
            centres - width // 2 + width, 0, len(reference)
        )

    (first, last), (near_first, near_last) = bounds(window), bounds(stride)
    results = []
    for values in series:
        both = np.isfinite(values) & np.isfinite(reference)
        x, y = np.where(both, values, 0).astype(float), np.where(both, reference, 0).astype(float)
        totals = np.zeros((6, len(x) + 1))
        np.cumsum([both, x, y, x * x, y * y, x * y], axis=1, out=totals[:, 1:])
        sums = totals[:, last] - totals[:, first]
        enough = (sums[0] >= max(min(window, len(x)) / 2, 3)) & (totals[0, near_last] > totals[0, near_first])
        mx, my, xx, yy, xy = arrays.divide(sums[1:], np.where(enough, sums[0], 0))
        spread = np.where(np.minimum(xx - mx**2, yy - my**2) > 1e-6, (xx - mx**2) * (yy - my**2), np.nan)
        results.append(
            [np.clip((xy - mx * my) / np.sqrt(spread), -1, 1), np.sqrt(np.maximum(xx - 2 * xy + yy, 0)), mx - my]
        )
    return Running(*np.array(results, dtype=np.float32).transpose(1, 0, 2))
