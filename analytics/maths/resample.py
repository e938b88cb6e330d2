"""Putting series on a regular time axis, and thinning them for display."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints


@dataclass(frozen=True)
class Bins:
    """A regular time axis, and the interval of it that each original row falls in."""

    time: pd.DatetimeIndex
    step: pd.Timedelta
    of_row: Ints

    @cached_property
    def _is_one_to_one(self) -> bool:
        return len(self.of_row) == len(self.time) and bool((np.diff(self.of_row) == 1).all())

    def mean(self, values: Floats) -> Floats:
        """The mean in each interval; NaN in the empty ones."""
        present = np.isfinite(values)
        if self._is_one_to_one:
            return np.where(present, values, np.nan).astype(float, copy=False)
        count = np.bincount(self.of_row[present], minlength=len(self.time))
        return arrays.divide(np.bincount(self.of_row[present], values[present], len(self.time)), count)

    def mean_direction(self, direction: Floats) -> Floats:
        """The circular mean in each interval."""
        if self._is_one_to_one or (np.diff(self.of_row) > 0).all():
            return self.mean(direction)
        u, v = circular.to_components(1.0, direction)
        return circular.from_components(self.mean(u), self.mean(v))[1]


def regular_bins(time: pd.DatetimeIndex, own_step: pd.Timedelta, step: pd.Timedelta) -> Bins:
    """Intervals of ``step`` over the times. A row goes where its middle falls, so jitter does no harm."""
    origin = time[0].round(step) if step == own_step else time[0].floor(step)
    if step == own_step and abs(origin - time[0]) > step / 10:
        origin = time[0]
    of_row = np.maximum(((time + own_step / 2 - origin) // step).to_numpy(), 0)
    return Bins(pd.date_range(origin, periods=of_row[-1] + 1, freq=step), step, of_row)


def nearest_rows(time: pd.DatetimeIndex, wanted: pd.DatetimeIndex, tolerance: pd.Timedelta) -> Ints:
    """For each wanted time, the row of ``time`` nearest to it within the tolerance, or -1."""
    return time.as_unit("us").get_indexer(wanted.as_unit("us"), method="nearest", tolerance=tolerance)


def take(values: Floats, rows: Ints) -> Floats:
    """Values at rows of the last axis, and NaN for row -1."""
    return np.where(rows >= 0, values[..., rows], np.nan)


def extreme_rows(values: Floats, most: int) -> Ints:
    """At most ``most`` rows that keep a line's look: the lowest and highest of each stretch."""
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-len(values) // (most // 2))
    stretches = np.pad(values, (0, -len(values) % width), constant_values=np.nan).reshape(-1, width)
    missing = np.isnan(stretches)
    first = np.arange(len(stretches)) * width
    lowest = np.where(missing, np.inf, stretches).argmin(axis=1)
    highest = np.where(missing, -np.inf, stretches).argmax(axis=1)
    return np.unique(np.r_[first + lowest, first + highest])
