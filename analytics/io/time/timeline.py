"""From the rows' timestamps to one sorted UTC time axis, and each row's place on it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY, parse_zone, typical_step
from analytics.errors import InputError
from analytics.io.assembly.rows import Coded
from analytics.io.cells import dates
from analytics.io.columns.preamble import Preamble, stamps_in, zone_in
from analytics.io.columns.vendors import Vendor
from analytics.io.formats.table import Heading
from analytics.io.options import DateOrder, ReadOptions
from analytics.io.remarks import Remarks
from analytics.io.time import zones
from analytics.maths.arrays import Floats, Ints

_MOST_UNREADABLE = 0.1


@dataclass(frozen=True)
class Timeline:
    time: pd.DatetimeIndex
    of_row: Ints
    """-1 for rows without a usable time."""
    date_order: DateOrder | None
    date_order_is_open: bool
    zone_is_assumed: bool


@dataclass(frozen=True)
class TimeColumn:
    """Everything that bears on what a file's timestamps mean."""

    heading: Heading
    preamble: Preamble
    vendor: Vendor
    options: ReadOptions
    is_reference: bool


def build_timeline(stamps: Coded, group: Ints, column: TimeColumn, remarks: Remarks) -> Timeline:
    wall = dates.parse(stamps.texts, column.options.date_order, column.vendor.date_order)
    _account_for_unreadable(stamps, wall.seconds, column.heading.name, remarks)
    remarks.notes += filter(None, [wall.note])
    if wall.order_is_open and wall.order:
        remarks.assumptions.append(
            f"The dates do not show whether day or month comes first; they were read {dates.ORDER_WORDS[wall.order]}. "
            "Set the date order if that is wrong."
        )

    seconds, codes = wall.seconds - wall.utc_offset, stamps.codes
    naive = np.isfinite(wall.seconds) & np.isnan(wall.utc_offset)
    zone = _zone(column, remarks) if naive.any() else "UTC"
    if naive.any():
        rows = np.flatnonzero(naive[codes])
        seconds = seconds[codes]
        seconds[rows] = zones.to_utc(wall.seconds[codes[rows]], group[rows], zone or "UTC")
        codes = np.arange(len(seconds))
        if skipped := int(np.isnan(seconds[rows]).sum()):
            remarks.assumptions.append(
                f"{wording.counted(skipped, 'row')} in the hour that {zone} skips in spring had to be left out. "
                "The logger probably ignores summer time: give its zone as a fixed offset, such as UTC+1."
            )

    known = np.isfinite(seconds)
    if not known.any():
        raise InputError(f"None of the times exists in {zone}.", "Give the zone as a fixed offset, such as UTC+1.")
    stamped = np.round(seconds[known] * 1000).astype(np.int64)
    order = np.argsort(stamped, kind="stable")  # Quick on rows that are nearly in order, as most are.
    is_new = np.diff(stamped[order], prepend=stamped[order[0]] - 1) != 0
    milliseconds, places = stamped[order][is_new], np.empty(len(order), dtype=np.int32)
    places[order] = np.cumsum(is_new) - 1
    of_code = np.full(len(seconds), -1, dtype=np.int32)
    of_code[known] = places
    time = pd.DatetimeIndex((milliseconds * 1000).view("datetime64[us]"), name="time").tz_localize("UTC")
    time = _at_interval_start(time, column, remarks)
    return Timeline(time, of_code.take(codes), wall.order, wall.order_is_open, zone is None)


def _account_for_unreadable(stamps: Coded, seconds: Floats, name: str, remarks: Remarks) -> None:
    if len(seconds) and not np.isnan(seconds).any():
        return
    unreadable = np.flatnonzero(np.isnan(seconds)[stamps.codes])
    texts = [text.strip() for text in stamps.texts.take(stamps.codes[unreadable]).to_pylist()]
    written = [(row, text) for row, text in zip(unreadable, texts, strict=True) if text]
    readable = len(stamps.codes) - len(unreadable)
    # A few lines of footer must not sink a short file.
    if not readable or len(written) > max(_MOST_UNREADABLE * readable, 10):
        row, text = written[0] if written else (0, "")
        raise InputError(
            f"Column '{name}' is not a time in {wording.counted(len(unreadable), 'row')}, "
            f"such as '{text[:40]}' in data row {row + 1}.",
            "Write times like 2015-06-09 14:30, or mark another column as the time.",
        )
    if written:
        remarks.notes.append(
            f"Left out {wording.counted(len(written), 'row')} without a readable time, such as '{written[0][1][:40]}'."
        )
    if blank := len(unreadable) - len(written):
        remarks.notes.append(f"Left out {wording.counted(blank, 'row')} with an empty time.")


def _zone(column: TimeColumn, remarks: Remarks) -> str | None:
    """The zone of timestamps without an offset; None if nothing says, and UTC has to do."""
    options, heading = column.options, column.heading
    stated = zone_in(f"{heading.name} {heading.unit}") or column.preamble.zone
    if options.file_timezone:
        remarks.notes.append(f"Times were read as {options.file_timezone}, as set.")
        return options.file_timezone
    if stated:
        overruled = options.timezone and parse_zone(options.timezone) != parse_zone(stated)
        remarks.notes.append(
            f"Times are in {stated}, as the file states."
            + (f" That overrides {options.timezone}." if overruled else "")
        )
        return stated
    if column.is_reference:
        remarks.notes.append("Times were read as UTC, in which reanalyses are published.")
        return "UTC"
    if options.timezone:
        remarks.notes.append(f"The file states no time zone; its times were read as {options.timezone}.")
        return options.timezone
    unknown = column.preamble.unknown_zone
    remarks.assumptions.append(
        (f"The file's time zone '{unknown[:40]}' is not known" if unknown else "The file states no time zone")
        + "; its times were read as UTC. Set the time zone if the logger ran on local time."
    )
    return None


def _at_interval_start(time: pd.DatetimeIndex, column: TimeColumn, remarks: Remarks) -> pd.DatetimeIndex:
    name = column.heading.name
    named_end = "end" in name.lower().replace("_", " ").split()
    stamps = column.options.stamps or stamps_in(name) or column.preamble.stamps or column.vendor.stamps
    step = typical_step(time)
    if step is not None and len(time) > 2:
        _note_spacing(time, step, remarks)
    if stamps == "end" or (stamps is None and named_end):
        if step is None:
            step = pd.Timedelta(minutes=10)
            remarks.assumptions.append("A single row does not show its interval; 10 min was taken.")
        remarks.notes.append(
            f"The file stamps the end of each interval; times were moved {wording.duration(step)} earlier, "
            "to its start."
        )
        return time - step
    if stamps is None and column.vendor.caution:
        remarks.assumptions.append(f"Timestamps were taken as the start of each interval. {column.vendor.caution}")
    return time


def _note_spacing(time: pd.DatetimeIndex, step: pd.Timedelta, remarks: Remarks) -> None:
    spacing = np.diff(time.asi8)
    if irregular := int((spacing % (step // pd.Timedelta(microseconds=1)) != 0).sum()):
        remarks.notes.append(
            f"The usual step is {wording.duration(step)}, with {wording.counted(irregular, 'irregular step')}; "
            "every row keeps its own time."
        )
    longest = int(spacing.argmax())
    if time[longest + 1] - time[longest] > 366 * DAY:
        hole = wording.period(time[longest], time[longest + 1])
        remarks.notes.append(f"There are no rows {hole}. Check that the logger's clock was set.")
