"""A robust mean for each day of a series."""

import math

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats, Ints


def daily_centres(values: Floats, weights: Floats, edges: Ints, reach: float, *, is_circular: bool) -> Floats:
    """Three rows by day: the robust weighted mean, the number of values, and their summed weight.

    The mean starts at the median, and values further than ``reach`` from it pull no harder than those at it.
    """
    lengths = np.diff(edges)
    # One row per day lets numpy sort them all at once.
    rows = np.minimum(edges[:-1, None] + np.arange(lengths.max()), len(values) - 1)
    table = np.where(np.arange(lengths.max()) < lengths[:, None], values[rows], np.nan).astype(np.float32)
    if is_circular:
        _gather_round_mean(table)
    ordered = np.sort(table, axis=1)
    return _weighted_centres(table, ordered, weights[rows].astype(np.float32), float(reach), is_circular)


@njit(nogil=True, cache=True)
def _gather_round_mean(table: Floats) -> None:
    """Shift angles by whole turns so that a day which straddles ±180° lies in one piece."""
    for day in range(table.shape[0]):
        wide = False
        for value in table[day]:
            wide |= abs(value) > 90
        east = north = 0.0
        for row in range(table.shape[1] if wide else 0):
            if not math.isnan(table[day, row]):
                east += math.sin(math.radians(table[day, row]))
                north += math.cos(math.radians(table[day, row]))
        middle = math.degrees(math.atan2(east, north))
        for row in range(table.shape[1] if wide else 0):
            table[day, row] -= 360 * np.rint((table[day, row] - middle) / 360)


@njit(nogil=True, cache=True)
def _weighted_centres(table: Floats, ordered: Floats, weights: Floats, reach: float, is_circular: bool) -> Floats:
    result = np.zeros((3, table.shape[0]))
    for day in range(table.shape[0]):
        count = 0
        for row in range(table.shape[1]):
            if not math.isnan(table[day, row]):
                count += 1
                result[2, day] += weights[day, row]
        centre = (float(ordered[day, max(count - 1, 0) // 2]) + float(ordered[day, count // 2])) / 2
        for _ in range(2 if count else 0):
            moved = total = 0.0
            for row in range(table.shape[1]):
                if not math.isnan(table[day, row]):
                    pull = weights[day, row] / max(abs(table[day, row] - centre) / reach, 1.0)
                    moved += pull * (table[day, row] - centre)
                    total += pull
            centre += moved / total
        result[0, day] = centre - 360 * np.rint(centre / 360) if is_circular else centre
        result[1, day] = count
    return result
