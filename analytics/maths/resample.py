"""Putting series on a regular time axis, and thinning them for display."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints

#: A record that starts within one part in this many of a step from a round time is taken to mean that round time.
#: A judgement, not fitted to data.
_JITTER_PARTS_PER_STEP = 10


@dataclass(frozen=True)
class Bins:
    """A regular time axis, and the interval of it that each row of a record falls in."""

    time: pd.DatetimeIndex
    """The start of each interval."""
    step: pd.Timedelta
    """The length of an interval."""
    of_row: Ints
    """For each row of the record, the number of its interval."""

    @cached_property
    def _is_one_to_one(self) -> bool:
        """Whether each interval holds exactly one row."""
        return len(self.of_row) == len(self.time) and bool((np.diff(self.of_row) == 1).all())

    def mean(self, values: Floats) -> Floats:
        """Return the mean of a record's values in each interval, and NaN in the empty ones."""
        present = np.isfinite(values)
        if self._is_one_to_one:
            return np.where(present, values, np.nan).astype(float, copy=False)
        intervals = self.of_row[present]
        total = np.bincount(intervals, weights=values[present], minlength=len(self.time))
        count = np.bincount(intervals, minlength=len(self.time))
        return arrays.divide(total, count)

    def mean_direction(self, direction: Floats) -> Floats:
        """Return the circular mean of a record's directions in each interval, and NaN in the empty ones."""
        # Where no interval holds two rows, there is nothing to average across north.
        if self._is_one_to_one or (np.diff(self.of_row) > 0).all():
            return self.mean(direction)
        u, v = circular.to_components(1.0, direction)
        _, mean_direction = circular.from_components(self.mean(u), self.mean(v))
        return mean_direction


def regular_bins(time: pd.DatetimeIndex, own_step: pd.Timedelta, step: pd.Timedelta) -> Bins:
    """Return intervals of length ``step`` that cover a record with these times, whose time step is ``own_step``.

    A row goes into the interval that its middle falls in, so timestamps that jitter do no harm.
    """
    origin = _first_interval_start(time[0], own_step, step)
    middles = time + own_step / 2
    of_row = np.maximum(((middles - origin) // step).to_numpy(), 0)
    starts = pd.date_range(origin, periods=of_row[-1] + 1, freq=step)
    return Bins(starts, step, of_row)


def _first_interval_start(first_time: pd.Timestamp, own_step: pd.Timedelta, step: pd.Timedelta) -> pd.Timestamp:
    """Return a round time, unless the record keeps its step and is stamped off the round times, as at half past."""
    if step != own_step:
        return first_time.floor(step)
    round_time = first_time.round(step)
    if abs(round_time - first_time) > step / _JITTER_PARTS_PER_STEP:
        return first_time
    return round_time


def nearest_rows(time: pd.DatetimeIndex, wanted: pd.DatetimeIndex, tolerance: pd.Timedelta) -> Ints:
    """Return, for each wanted time, the row of ``time`` nearest to it, or -1 if none is within the tolerance."""
    return time.as_unit("us").get_indexer(wanted.as_unit("us"), method="nearest", tolerance=tolerance)


def take(values: Floats, rows: Ints) -> Floats:
    """Return the values at these rows of the last axis, with NaN for the -1 that ``nearest_rows`` gives."""
    return np.where(rows >= 0, values[..., rows], np.nan)


def extreme_rows(values: Floats, most: int) -> Ints:
    """Return at most ``most`` rows, in order, that draw much the same line as all the values.

    The series is cut into equal stretches, and each keeps its lowest and its highest value, so no spike is lost.
    """
    if len(values) <= most:
        return np.arange(len(values))
    stretch_rows = math.ceil(len(values) / (most // 2))
    padding = -len(values) % stretch_rows  # Fills up the last stretch.
    stretches = np.pad(values, (0, padding), constant_values=np.nan).reshape(-1, stretch_rows)
    missing = np.isnan(stretches)
    starts = np.arange(len(stretches)) * stretch_rows
    lowest = np.where(missing, np.inf, stretches).argmin(axis=1)
    highest = np.where(missing, -np.inf, stretches).argmax(axis=1)
    return np.unique(np.r_[starts + lowest, starts + highest])
