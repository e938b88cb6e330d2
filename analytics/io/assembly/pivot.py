"""Puts a column's rows on the time axis, one series for each group, and accounts for repeated timestamps."""

from collections.abc import Sequence

import numpy as np

from analytics import wording
from analytics.errors import InputError
from analytics.io.cells.numbers import Numbers
from analytics.io.remarks import Remarks
from analytics.io.time import zones
from analytics.io.time.timeline import Timeline
from analytics.maths.arrays import Floats, Ints

# If more rows than this conflict, a sensor column or a part of the time was missed. Two sensors would give a half.
_MAX_CONFLICT_SHARE = 0.25
# This many are always allowed, so that a few repeats do not sink a short file.
_ALLOWED_CONFLICTS = 5


class Pivot:
    """Spreads columns over a grid of groups by times. Of rows that share a slot in it, the first value counts."""

    def __init__(self, timeline: Timeline, group_of_row: Ints, group_count: int) -> None:
        time_count = len(timeline.time)
        self._timeline = timeline
        self._shape = (group_count, time_count)
        self._slot_count = group_count * time_count

        # The grid is held flat. Rows without a time go to one spare slot past its end.
        self._slot_of_row = np.multiply(group_of_row, time_count, dtype=np.int64)
        self._slot_of_row += timeline.position_of_row
        self._slot_of_row[timeline.position_of_row < 0] = self._slot_count
        rows_in_slot = np.bincount(self._slot_of_row, minlength=self._slot_count + 1)
        rows_in_slot[-1] = 0

        # The rows that share their slot with another, and which of them have lost a value to it in any column.
        self._sharing_rows = np.flatnonzero((rows_in_slot > 1)[self._slot_of_row])
        self._shared_slots = self._slot_of_row[self._sharing_rows]
        self._is_conflicting = np.zeros(len(self._sharing_rows), dtype=bool)

        #: The indices of the groups that have at least one row with a time.
        self.groups_with_rows = np.flatnonzero(rows_in_slot[:-1].reshape(self._shape).any(axis=1))

    def spread(self, blocks: Sequence[Numbers]) -> Numbers:
        """Return a column's blocks as one, with values of the shape (groups, times) and NaN where there is no row."""
        return Numbers(
            values=self._spread_values([block.values for block in blocks]),
            placeholders=sum(block.placeholders for block in blocks),
            unreadable=sum(block.unreadable for block in blocks),
            examples=[example for block in blocks for example in block.examples],
            cell_units={unit for block in blocks for unit in block.cell_units},
        )

    def _spread_values(self, blocks: Sequence[Floats]) -> Floats:
        grid = np.full(self._slot_count + 1, np.nan)
        sharing_values = np.empty(len(self._sharing_rows))
        first_row = 0
        for values in blocks:
            end_row = first_row + len(values)
            grid[self._slot_of_row[first_row:end_row]] = values
            start, stop = np.searchsorted(self._sharing_rows, (first_row, end_row))
            sharing_values[start:stop] = values[self._sharing_rows[start:stop] - first_row]
            first_row = end_row

        # A shared slot has been left with its last row's value, and is given its first that is not missing.
        is_present = np.isfinite(sharing_values)
        slots, first_in_slot = np.unique(self._shared_slots[is_present], return_index=True)
        grid[slots] = sharing_values[is_present][first_in_slot]
        self._is_conflicting[is_present & (sharing_values != grid[self._shared_slots])] = True
        return grid[:-1].reshape(self._shape)

    def account_for_repeats(self, remarks: Remarks) -> None:
        """Say what became of repeated timestamps, or refuse the table. Every column must have been spread."""
        conflict_count = int(self._is_conflicting.sum())
        copy_count = len(self._shared_slots) - len(np.unique(self._shared_slots)) - conflict_count
        if copy_count:
            remarks.note(f"Merged {wording.counted(copy_count, 'duplicate row')} with the same time and values.")
        if not conflict_count:
            return

        time = self._timeline.time
        conflict_times = time[np.unique(self._shared_slots[self._is_conflicting] % len(time))]
        conflicts = f"{wording.counted(conflict_count, 'row')} with other values for a time already seen"
        days = wording.listed(map(wording.date, conflict_times.normalize().unique()))
        if self._timeline.zone_is_assumed and zones.looks_like_clock_change(conflict_times):
            remarks.assume(
                f"Found {conflicts}, on {days}, as when clocks go back; the first of each was kept. "
                "Set the time zone to keep both."
            )
        elif conflict_count > max(_MAX_CONFLICT_SHARE * len(self._slot_of_row), _ALLOWED_CONFLICTS):
            raise InputError(
                f"Found {conflicts}, the first at {conflict_times[0]:%Y-%m-%d %H:%M}.",
                "If the file holds several sensors, mark the column that names them as the sensor. "
                "If the times have lost their hours or seconds, export them in full.",
            )
        else:
            remarks.note(f"Found duplicate timestamps: {conflicts}, on {days}. The first of each was kept.")
