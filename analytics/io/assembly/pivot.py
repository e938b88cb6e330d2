"""Sorting rows into one series per sensor and column, with repeated timestamps accounted for."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.errors import InputError
from analytics.io.assembly.rows import Coded
from analytics.io.cells import numbers
from analytics.io.options import Limits
from analytics.io.remarks import Remarks
from analytics.io.time import zones
from analytics.io.time.timeline import Timeline
from analytics.maths.arrays import Floats, Ints

_NUMERIC_KEYS = {"height", "latitude", "longitude"}
_MOST_CONFLICTS = 0.25


@dataclass(frozen=True)
class Group:
    """The rows of a long table that belong together. A wide table is one group with nothing set."""

    sensor: str = ""
    variable: str = ""
    unit: str = ""
    height: float | None = None
    latitude: float | None = None
    longitude: float | None = None


def find_groups(long: Mapping[str, Coded], rows: int, limits: Limits) -> tuple[list[Group], Ints]:
    """The distinct groups in sorted order, and each row's group."""
    if not long:
        return [Group()], np.zeros(rows, dtype=np.int32)
    combined: Ints = np.zeros(0, dtype=np.int64)
    keys: list[dict[str, object]] = [{}]
    for key, column in long.items():
        limits.check_columns(len(column.texts.unique()))
        texts = [text.strip() for text in column.texts.to_pylist()]
        values: list[object] = [numbers.to_number(t.rstrip("mM ")) if key in _NUMERIC_KEYS else t for t in texts]
        distinct = {value: place for place, value in enumerate(dict.fromkeys(values))}
        own = np.array([distinct[value] for value in values], dtype=np.int64).take(column.codes)
        combined, pairs = (
            (own, range(len(distinct))) if len(keys[0]) == 0 else pd.factorize(combined * len(distinct) + own)
        )
        limits.check_columns(len(pairs))
        options = list(distinct)
        keys = [{**keys[pair // len(options)], key: options[pair % len(options)]} for pair in pairs]
    groups = [Group(**key) for key in keys]  # type: ignore[arg-type]
    order = sorted(range(len(groups)), key=lambda place: natural_order(groups[place].sensor))
    return [groups[place] for place in order], np.argsort(order).astype(np.int32).take(combined)


def natural_order(name: str) -> list[tuple[int, str]]:
    """Sort key under which T2 comes before T10."""
    return [(int(digits or 0), text) for digits, text in re.findall(r"(\d{1,18})|(\D+)", name.casefold())]


class Pivot:
    """Spreads a column's rows over groups and times. Of rows that share both, the first value counts."""

    def __init__(self, timeline: Timeline, group: Ints, groups: int) -> None:
        self._timeline, self._shape = timeline, (groups, len(timeline.time))
        self._size = groups * len(timeline.time)
        # Rows without a time go to one spare cell past the end.
        self._cell = np.multiply(group, self._shape[1], dtype=np.int64)
        self._cell += timeline.of_row
        self._cell[timeline.of_row < 0] = self._size
        rows_in = np.bincount(self._cell, minlength=self._size + 1)
        rows_in[-1] = 0
        self._shared = np.flatnonzero((rows_in > 1)[self._cell])
        self._conflicting = np.zeros(len(self._shared), dtype=bool)
        self.groups_with_rows = np.asarray(rows_in[:-1].reshape(self._shape).any(axis=1))

    def spread(self, pieces: Iterable[Floats]) -> Floats:
        """A column's blocks, as one row per group."""
        result, repeated, first_row = np.full(self._size + 1, np.nan), np.empty(len(self._shared)), 0
        for values in pieces:
            rows = first_row, first_row + len(values)
            result[self._cell[slice(*rows)]] = values
            own = slice(*np.searchsorted(self._shared, rows))
            repeated[own], first_row = values[self._shared[own] - first_row], rows[1]
        cells = self._cell[self._shared]
        present = np.isfinite(repeated)
        distinct, first = np.unique(cells[present], return_index=True)
        result[distinct] = repeated[present][first]
        self._conflicting[present & (repeated != result[cells])] = True
        return result[:-1].reshape(self._shape)

    def report(self, remarks: Remarks) -> None:
        """Say what became of repeated timestamps, once every column has been spread."""
        if not len(self._shared):
            return
        cells = self._cell[self._shared]
        conflicts = int(self._conflicting.sum())
        if copies := len(cells) - len(np.unique(cells)) - conflicts:
            remarks.notes.append(f"Merged {wording.counted(copies, 'duplicate row')} with the same time and values.")
        if not conflicts:
            return
        times = self._timeline.time[np.unique(cells[self._conflicting] % self._shape[1])]
        repeat = f"{wording.counted(conflicts, 'row')} with other values for a time already seen"
        days = wording.listed(_days(times))
        if self._timeline.zone_is_assumed and zones.looks_like_clock_change(times):
            remarks.assumptions.append(
                f"Found {repeat}, on {days}, as when clocks go back; the first of each was kept. "
                "Set the time zone to keep both."
            )
        elif conflicts > max(_MOST_CONFLICTS * len(self._cell), 5):
            raise InputError(
                f"Found {repeat}, the first at {times[0]:%Y-%m-%d %H:%M}.",
                "If the file holds several sensors, mark the column that names them as the sensor. "
                "If the times have lost their hours or seconds, export them in full.",
            )
        else:
            remarks.notes.append(f"Found duplicate timestamps: {repeat}, on {days}. The first of each was kept.")


def _days(times: pd.DatetimeIndex) -> Iterable[str]:
    return map(wording.date, times.normalize().unique())
