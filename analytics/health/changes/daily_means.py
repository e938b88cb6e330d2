"""A robust mean for each day of a series."""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats, Ints

_REFINEMENTS = 2  # From the median, two rounds of reweighting come close enough to Huber's estimate.


class DailyMeans(NamedTuple):
    mean: Floats
    """In the unit of the series; NaN on a day without values."""
    rows: Floats
    """The number of values."""
    weight: Floats
    """Their summed weight."""


def robust_daily_means(
    values: Floats, weights: Floats, day_edges: Ints, reach: float, *, is_circular: bool
) -> DailyMeans:
    """Each day's weighted mean, in which a value further off than ``reach`` pulls no harder than one at it.

    ``reach`` is in the unit of the values. Circular values are differences in degrees, from -180 to 180.
    """
    day_lengths = np.diff(day_edges)
    row_in_day = np.arange(day_lengths.max())
    # A table with one line for each day lets numpy sort them all at once.
    rows = np.minimum(day_edges[:-1, None] + row_in_day, len(values) - 1)
    table = np.where(row_in_day < day_lengths[:, None], values[rows], np.nan).astype(np.float32)
    if is_circular:
        _unwrap_each_day(table)
    ordered = np.sort(table, axis=1)
    return DailyMeans(*_huber_means(table, ordered, weights[rows].astype(np.float32), float(reach), is_circular))


@njit(nogil=True, cache=True)
def _unwrap_each_day(table: Floats) -> None:
    """Shift angles by whole turns, in place, so that a day which straddles ±180° lies in one piece."""
    for day in range(table.shape[0]):
        may_straddle = False
        for angle in table[day]:
            may_straddle |= abs(angle) > 90
        if not may_straddle:
            continue
        east = 0.0
        north = 0.0
        for angle in table[day]:
            if not math.isnan(angle):
                east += math.sin(math.radians(angle))
                north += math.cos(math.radians(angle))
        mean_angle = math.degrees(math.atan2(east, north))
        for row in range(table.shape[1]):
            table[day, row] -= 360 * np.rint((table[day, row] - mean_angle) / 360)


@njit(nogil=True, cache=True)
def _huber_means(
    table: Floats, ordered: Floats, weights: Floats, reach: float, is_circular: bool
) -> tuple[Floats, Floats, Floats]:
    """The three arrays of ``DailyMeans``. ``ordered`` is the table with each day sorted, and NaN last."""
    days, rows = table.shape
    means = np.full(days, np.nan)
    counts = np.zeros(days)
    summed_weights = np.zeros(days)
    for day in range(days):
        count = 0
        for row in range(rows):
            if not math.isnan(table[day, row]):
                count += 1
                summed_weights[day] += weights[day, row]
        if not count:
            continue
        mean = (float(ordered[day, (count - 1) // 2]) + float(ordered[day, count // 2])) / 2
        for _ in range(_REFINEMENTS):
            moment = 0.0
            total_pull = 0.0
            for row in range(rows):
                if not math.isnan(table[day, row]):
                    pull = weights[day, row] / max(abs(table[day, row] - mean) / reach, 1.0)
                    moment += pull * (table[day, row] - mean)
                    total_pull += pull
            mean += moment / total_pull
        means[day] = mean - 360 * np.rint(mean / 360) if is_circular else mean
        counts[day] = count
    return means, counts, summed_weights
