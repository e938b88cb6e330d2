"""From the rows' timestamps to one sorted time axis in UTC, and each row's position on it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.io.cells import dates
from analytics.io.cells.coded import CodedTexts
from analytics.io.cells.dates import WallTimes
from analytics.io.columns.preamble import Preamble, stamps_in, zone_in
from analytics.io.columns.vendors import Vendor
from analytics.io.formats.table import Heading
from analytics.io.options import DateOrder, ReadOptions, Stamps
from analytics.io.remarks import Remarks
from analytics.io.time import intervals, zones
from analytics.maths.arrays import Floats, Ints

# With more unreadable times than this share of the readable ones, the column is not what it seemed.
_MAX_UNREADABLE_SHARE = 0.1
# This many are always allowed, so that a few lines of footer do not sink a short file.
_ALLOWED_UNREADABLE_ROWS = 10
_SHOWN_CHARACTERS = 40


@dataclass(frozen=True)
class Timeline:
    """A table's time axis, and how it was arrived at."""

    time: pd.DatetimeIndex
    """Sorted and without repeats; in UTC, at the start of each interval."""
    position_of_row: Ints
    """Each row's index into ``time``; -1 for a row without a usable time."""
    date_order: DateOrder | None
    date_order_is_open: bool
    zone_is_assumed: bool


@dataclass(frozen=True)
class TimeClues:
    """Everything that bears on what a file's timestamps mean."""

    heading: Heading
    preamble: Preamble
    vendor: Vendor
    options: ReadOptions
    is_reference: bool


def build_timeline(stamps: CodedTexts, group_of_row: Ints, clues: TimeClues, remarks: Remarks) -> Timeline:
    """Return the time axis of a table, given each row's timestamp and the group of rows that it belongs to."""
    wall = dates.parse(stamps.texts, clues.options.date_order, clues.vendor.date_order)
    _account_for_unreadable(stamps, wall.seconds, clues.heading.name, remarks)
    _remark_on_dates(wall, remarks)

    needs_zone = np.isfinite(wall.seconds) & np.isnan(wall.utc_offset)
    if needs_zone.any():
        zone = _choose_zone(clues, remarks)
        # In autumn one text can stand for two moments, so each row is converted by itself.
        seconds = _utc_seconds_of_rows(wall, stamps.codes, group_of_row, zone, remarks)
        time, position_of_row = _sorted_axis(seconds)
    else:
        zone = "UTC"
        time, position_of_code = _sorted_axis(wall.seconds - wall.utc_offset)
        position_of_row = position_of_code.take(stamps.codes)

    time = intervals.at_interval_start(time, _stamped_edge(clues), clues.vendor.caution, remarks)
    return Timeline(time, position_of_row, wall.order, wall.order_is_open, zone_is_assumed=zone is None)


def _account_for_unreadable(stamps: CodedTexts, seconds: Floats, column_name: str, remarks: Remarks) -> None:
    """Note the rows without a readable time, or refuse the table if they are too many."""
    if len(seconds) and not np.isnan(seconds).any():
        return
    timeless_rows = np.flatnonzero(np.isnan(seconds)[stamps.codes])
    texts = [text.strip() for text in stamps.texts.take(stamps.codes[timeless_rows]).to_pylist()]
    unreadable = [(row, text) for row, text in zip(timeless_rows, texts, strict=True) if text]
    first_row, first_text = unreadable[0] if unreadable else (0, "")
    example = first_text[:_SHOWN_CHARACTERS]

    readable_count = len(stamps.codes) - len(timeless_rows)
    allowed_count = max(_MAX_UNREADABLE_SHARE * readable_count, _ALLOWED_UNREADABLE_ROWS)
    if not readable_count or len(unreadable) > allowed_count:
        raise InputError(
            f"Column '{column_name}' is not a time in {wording.counted(len(timeless_rows), 'row')}, "
            f"such as '{example}' in data row {first_row + 1}.",
            "Write times like 2015-06-09 14:30, or mark another column as the time.",
        )
    if unreadable:
        remarks.note(
            f"Left out {wording.counted(len(unreadable), 'row')} without a readable time, such as '{example}'."
        )
    empty_count = len(timeless_rows) - len(unreadable)
    if empty_count:
        remarks.note(f"Left out {wording.counted(empty_count, 'row')} with an empty time.")


def _remark_on_dates(wall: WallTimes, remarks: Remarks) -> None:
    if wall.note:
        remarks.note(wall.note)
    if wall.order_is_open and wall.order:
        remarks.assume(
            f"The dates do not show whether day or month comes first; they were read {dates.ORDER_WORDS[wall.order]}. "
            "Set the date order if that is wrong."
        )


def _choose_zone(clues: TimeClues, remarks: Remarks) -> str | None:
    """Return the zone of timestamps without an offset; None if nothing says, and UTC has to do."""
    options = clues.options
    stated_zone = zone_in(f"{clues.heading.name} {clues.heading.unit}") or clues.preamble.zone
    if options.file_timezone:
        remarks.note(f"Times were read as {options.file_timezone}, as set.")
        return options.file_timezone
    if stated_zone:
        note = f"Times are in {stated_zone}, as the file states."
        if options.timezone and parse_zone(options.timezone) != parse_zone(stated_zone):
            note += f" That overrides {options.timezone}."
        remarks.note(note)
        return stated_zone
    if clues.is_reference:
        remarks.note("Times were read as UTC, in which reanalyses are published.")
        return "UTC"
    if options.timezone:
        remarks.note(f"The file states no time zone; its times were read as {options.timezone}.")
        return options.timezone

    problem = "The file states no time zone"
    if clues.preamble.unknown_zone:
        problem = f"The file's time zone '{clues.preamble.unknown_zone[:_SHOWN_CHARACTERS]}' is not known"
    remarks.assume(f"{problem}; its times were read as UTC. Set the time zone if the logger ran on local time.")
    return None


def _utc_seconds_of_rows(
    wall: WallTimes, code_of_row: Ints, group_of_row: Ints, zone: str | None, remarks: Remarks
) -> Floats:
    """Return each row's seconds from 1970 in UTC, or NaN. The zone applies to the times without an offset."""
    seconds = (wall.seconds - wall.utc_offset)[code_of_row]
    needs_zone = np.isfinite(wall.seconds) & np.isnan(wall.utc_offset)
    rows = np.flatnonzero(needs_zone[code_of_row])
    seconds[rows] = zones.to_utc(wall.seconds[code_of_row[rows]], group_of_row[rows], zone or "UTC")

    skipped_count = int(np.isnan(seconds[rows]).sum())
    if skipped_count:
        remarks.assume(
            f"{wording.counted(skipped_count, 'row')} in the hour that {zone} skips in spring had to be left out. "
            "The logger probably ignores summer time: give its zone as a fixed offset, such as UTC+1."
        )
    if not np.isfinite(seconds).any():
        raise InputError(f"None of the times exists in {zone}.", "Give the zone as a fixed offset, such as UTC+1.")
    return seconds


def _sorted_axis(seconds: Floats) -> tuple[pd.DatetimeIndex, Ints]:
    """Return the distinct times in order, to the millisecond, and each given time's index among them; -1 for NaN."""
    is_known = np.isfinite(seconds)
    milliseconds = np.round(seconds[is_known] * 1000).astype(np.int64)
    # A stable sort is quicker than np.unique on rows that are nearly in order, as most are.
    order = np.argsort(milliseconds, kind="stable")
    in_order = milliseconds[order]
    is_new_time = np.diff(in_order, prepend=in_order[0] - 1) != 0

    position_of_known = np.empty(len(order), dtype=np.int32)
    position_of_known[order] = np.cumsum(is_new_time) - 1
    positions = np.full(len(seconds), -1, dtype=np.int32)
    positions[is_known] = position_of_known

    microseconds = in_order[is_new_time] * 1000
    time = pd.DatetimeIndex(microseconds.view("datetime64[us]"), name="time").tz_localize("UTC")
    return time, positions


def _stamped_edge(clues: TimeClues) -> Stamps | None:
    """Return which edge of the interval the timestamps mark; None if nothing says."""
    column_name = clues.heading.name
    stamps = clues.options.stamps or stamps_in(column_name) or clues.preamble.stamps or clues.vendor.stamps
    if stamps is None and "end" in column_name.lower().replace("_", " ").split():
        return "end"
    return stamps
