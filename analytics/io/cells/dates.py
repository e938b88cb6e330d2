"""A column of timestamps to wall-clock times. It is read as a whole, because only that tells day from month."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.errors import InputError
from analytics.io.cells import coded, numbers
from analytics.io.cells.date_spellings import COMPACT_STAMP, STAMP, ZONE_HOURS, month_number
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask

DateOrder = Literal["dmy", "mdy", "ymd"]
ORDER_WORDS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

SECONDS_PER_DAY = 86400
SECONDS_PER_HOUR = 3600

# A time outside about 1900 to 2200 is taken as unreadable. These are seconds from 1970.
_EARLIEST = -2.21e9
_LATEST = 7.26e9
# Of two-digit years, 69 is read as 2069 and 70 as 1970.
_FIRST_YEAR_OF_1900S = 70

# The spelling of a column is that of more than half of its first texts.
_SAMPLED_TEXTS = 2000
_MAJORITY = 0.5
_PLAIN_NUMBER = r"^[\d.,]+(?:e\+?\d+)?$"
# Unix milliseconds and finer can begin like a compact date, which never has 13 digits or more than 15.
_LONG_UNIX_TIME = r"^\d{13}$|^\d{16,}$"

_EXCEL_SERIAL_OF_1970 = 25569
_MAX_EXCEL_SERIAL = 1e6  # Above this a number is a Unix time: as a serial it would be after the year 4600.
_MAX_DAY_OF_YEAR = 366  # Up to this a number is more likely a day of the year than a date in 1900.
_MAX_UNIX_SECONDS = 1e10  # The year 2286. A larger count must be in a finer unit.

# The share of dates that may be slips of the keyboard, and so do not speak against a date order.
_STRAY_SHARE = 0.01
# An order is ruled out if it spreads the dates over more than this many times the span that another gives.
# Swapping day and month turns steps of a day into steps of a month, so the wrong order is far beyond this.
MAX_SPAN_RATIO = 2


@dataclass(frozen=True)
class WallTimes:
    """Times as the clock on the wall showed them, before any zone is applied."""

    seconds: Floats
    """Seconds from 1970; NaN where the text is not a time."""
    utc_offset: Floats
    """Seconds ahead of UTC; NaN where the text gives no offset."""
    order: DateOrder | None = None
    """How the dates were read; set only where day and month could have been confused."""
    order_is_open: bool = False
    """Whether another order would have made as much sense."""
    note: str = ""


class _DateParts(NamedTuple):
    """The three numbers of every date, in the order in which they are written."""

    first: Floats
    middle: Floats
    last: Floats


class _SettledDates(NamedTuple):
    """Days from 1970, with how their order was settled. The last three fields are those of ``WallTimes``."""

    days: Floats
    order: DateOrder | None = None
    order_is_open: bool = False
    note: str = ""


def parse(texts: pa.Array, order: DateOrder | None, usual_order: DateOrder | None) -> WallTimes:
    """Return the times in a column of text.

    ``order`` is the date order that the user set. ``usual_order`` is the vendor's habit, which only breaks a tie.
    """
    if iso_times := _parse_iso(texts):
        return iso_times
    texts = pc.replace_substring_regex(texts, r"[\x{a0}\x{202f}]", " ")  # No-break spaces.
    texts = pc.utf8_lower(pc.utf8_trim(texts, " \t'\"="))
    if _share_matching(texts, COMPACT_STAMP) > _MAJORITY and _share_matching(texts, _LONG_UNIX_TIME) < _MAJORITY:
        with_separators = pc.replace_substring_regex(texts, COMPACT_STAMP, r"\1-\2-\3 \4")
        texts = pc.utf8_trim(with_separators, " ")
    elif _share_matching(texts, _PLAIN_NUMBER) - _share_matching(texts, STAMP) > _MAJORITY:
        # The subtraction leaves out dates such as 13.06.2015, which also look like plain numbers.
        return _parse_numbers(texts)
    return _parse_stamps(_StampFields(texts), order, usual_order)


def _share_matching(texts: pa.Array, pattern: str) -> float:
    return pc.mean(pc.match_substring_regex(texts[:_SAMPLED_TEXTS], pattern)).as_py() or 0.0


def _plausible(seconds: Floats) -> Floats:
    return np.where((seconds > _EARLIEST) & (seconds < _LATEST), seconds, np.nan)


def _parse_iso(texts: pa.Array) -> WallTimes | None:
    """Return the times the quick way, or None unless all are ISO 8601 and either all or none have an offset."""
    for zone, utc_offset in ((None, np.nan), ("UTC", 0.0)):
        timestamp_type = pa.timestamp("us", zone)
        try:
            pc.cast(texts[:10], timestamp_type)  # Failing on a few is much quicker than failing on all.
            timestamps = pc.cast(texts, timestamp_type)
        except pa.ArrowInvalid:
            continue
        microseconds = pc.cast(timestamps, pa.int64()).to_numpy(zero_copy_only=False)
        return WallTimes(_plausible(microseconds / 1e6), np.full(len(texts), utc_offset))
    return None


def _parse_numbers(texts: pa.Array) -> WallTimes:
    """Return the times in a column of Excel serials or Unix times. Their size tells which, and in what unit."""
    values = numbers.to_numbers(pc.replace_substring(texts, ",", "."), ".", compass=False).values
    typical = float(arrays.median(values))
    if typical < _MAX_EXCEL_SERIAL:
        days = np.minimum(values, _MAX_EXCEL_SERIAL) - _EXCEL_SERIAL_OF_1970
        seconds = np.where(values > _MAX_DAY_OF_YEAR, np.round(days * SECONDS_PER_DAY), np.nan)
        return WallTimes(_plausible(seconds), np.full(len(values), np.nan), note="Times are Excel serial days.")
    seconds = values / _ticks_per_second(typical)
    note = "Times are counted from 1970 (Unix time, UTC)."
    return WallTimes(_plausible(seconds), np.zeros(len(values)), note=note)


def _ticks_per_second(unix_time: float) -> float:
    """Return 1, 1e3, 1e6 or 1e9 for a Unix time in seconds, milliseconds, microseconds or nanoseconds."""
    for ticks in (1.0, 1e3, 1e6):
        if unix_time / ticks < _MAX_UNIX_SECONDS:
            return ticks
    return 1e9


class _StampFields:
    """Every timestamp of a column, cut into the named groups of the ``STAMP`` pattern."""

    def __init__(self, texts: pa.Array) -> None:
        matches = pc.extract_regex(texts, STAMP)
        names = [field.name for field in matches.type]
        self._fields = dict(zip(names, matches.flatten(), strict=True))

    def number(self, name: str, words: Mapping[str, int] | None = None) -> Floats:
        """Return one field of every timestamp, NaN where absent. A word is looked up in ``words``, or is a month."""
        field = coded.encode(self._fields[name])
        values: list[float] = []
        for text in field.texts.to_pylist():
            if text[:1].isdigit():
                values.append(float(text.replace(",", ".")))
            elif words and text in words:
                values.append(words[text])
            else:
                values.append(month_number(text))
        return np.array(values, dtype=float)[field.codes]

    def is_word(self, name: str) -> bool:
        """Return whether a field is mostly written in letters."""
        return _share_matching(self._fields[name], r"^\D") > _MAJORITY


def _parse_stamps(fields: _StampFields, order: DateOrder | None, usual_order: DateOrder | None) -> WallTimes:
    parts = _DateParts(fields.number("first"), fields.number("middle"), fields.number("last"))
    if fields.is_word("first"):
        dates = _SettledDates(_days_from_1970(parts, "mdy"))
    elif fields.is_word("middle"):
        dates = _SettledDates(_days_from_1970(parts, "dmy"))
    elif (_opens_with_year(parts) | np.isnan(parts.first)).all():
        dates = _SettledDates(_days_from_1970(parts, "ymd"))
    else:
        dates = _settle_order(parts, order, usual_order)
    seconds = dates.days * SECONDS_PER_DAY + _seconds_from_midnight(fields)
    return WallTimes(_plausible(seconds), _utc_offset(fields), dates.order, dates.order_is_open, dates.note)


def _seconds_from_midnight(fields: _StampFields) -> Floats:
    """Return the time of day in seconds: 0 where none is given, and NaN where it does not exist."""
    hour = np.nan_to_num(fields.number("hour"))
    minute = np.nan_to_num(fields.number("minute"))
    second = np.nan_to_num(fields.number("second"))
    hours_to_add = fields.number("am_pm", {"a": 0, "p": 12})
    is_24_hour_clock = np.isnan(hours_to_add) | (hour > 12)
    hour = np.where(is_24_hour_clock, hour, hour % 12 + hours_to_add)
    seconds = hour * SECONDS_PER_HOUR + minute * 60 + second
    # Both 24:00 and a leap second are allowed.
    exists = (seconds <= SECONDS_PER_DAY) & (minute < 60) & (second < 61)
    return np.where(exists, seconds, np.nan)


def _utc_offset(fields: _StampFields) -> Floats:
    """Return the seconds ahead of UTC, from ``+02:00`` or else from ``CEST``; NaN where there is neither."""
    sign = fields.number("offset_sign", {"+": 1, "-": -1})
    hours = fields.number("offset_hours")
    minutes = np.nan_to_num(fields.number("offset_minutes"))
    written_offset = sign * (hours * SECONDS_PER_HOUR + minutes * 60)
    zone_offset = fields.number("zone", ZONE_HOURS) * SECONDS_PER_HOUR
    return np.where(np.isnan(written_offset), zone_offset, written_offset)


def _opens_with_year(parts: _DateParts) -> Mask:
    return parts.first > 99


def _days_from_1970(parts: _DateParts, order: DateOrder) -> Floats:
    """Return the dates under one order, NaN where they do not exist. One that opens with a full year is year first."""
    by_letter = dict(zip(order, parts, strict=True))
    is_year_first = _opens_with_year(parts)
    year = np.where(is_year_first, parts.first, by_letter["y"])
    month = np.where(is_year_first, parts.middle, by_letter["m"])
    day = np.where(is_year_first, parts.last, by_letter["d"])

    century = np.where(year < _FIRST_YEAR_OF_1900S, 2000, 1900)
    year = np.where(year < 100, year + century, year)
    is_valid = (month >= 1) & (month <= 12) & (day >= 1) & (year >= 1900)
    months_from_1970 = np.where(is_valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    month_start = _first_day_of(months_from_1970)
    month_length = _first_day_of(months_from_1970 + 1) - month_start
    return np.where(is_valid & (day <= month_length), month_start + day - 1, np.nan)


def _first_day_of(months_from_1970: Ints) -> Floats:
    return months_from_1970.astype("datetime64[M]").astype("datetime64[D]").astype(float)


def _settle_order(parts: _DateParts, order: DateOrder | None, usual_order: DateOrder | None) -> _SettledDates:
    """Return the dates in the user's order, or else in the one that reads the most and keeps them closest together."""
    days = {candidate: _days_from_1970(parts, candidate) for candidate in ORDER_WORDS}
    readable = {candidate: int(np.isfinite(days[candidate]).sum()) for candidate in days}
    most_readable = max(readable.values())
    if order:
        if readable[order] < (1 - _STRAY_SHARE) * most_readable:
            raise InputError(
                f"The dates cannot be {ORDER_WORDS[order]}: {most_readable - readable[order]:,} of them do not exist.",
                "Choose another date order, or leave it to the file.",
            )
        return _SettledDates(days[order], order)

    _refuse_mixed_orders(days, most_readable)
    possible = [candidate for candidate in days if readable[candidate] == most_readable]
    spans = {candidate: _span_days(days[candidate]) for candidate in possible}
    continuous = [candidate for candidate in possible if spans[candidate] <= MAX_SPAN_RATIO * min(spans.values())]
    # A two-digit year seldom comes first, so that order is taken only where no other is left.
    best = _without_year_first(continuous) or continuous
    order = usual_order if usual_order in best else best[0]

    if any(not np.array_equal(days[order], days[other], equal_nan=True) for other in best):
        return _SettledDates(days[order], order, order_is_open=True)
    note = ""
    if len(best) < len(_without_year_first(possible)):
        note = f"Dates are {ORDER_WORDS[order]}: only that order makes the record continuous."
    # Dates such as 05/05 read alike in both orders, and so say nothing about the logger's other files.
    proven_order = order if len(best) == 1 else None
    return _SettledDates(days[order], proven_order, note=note)


def _refuse_mixed_orders(days: Mapping[DateOrder, Floats], readable: int) -> None:
    can_be_day_first = np.isfinite(days["dmy"])
    can_be_month_first = np.isfinite(days["mdy"])
    only_day_first = (can_be_day_first & ~can_be_month_first).sum()
    only_month_first = (can_be_month_first & ~can_be_day_first).sum()
    if min(only_day_first, only_month_first) > max(_STRAY_SHARE * readable, 1):
        raise InputError(
            "Some dates are day first and others month first.", "Export the file again with one date format."
        )


def _span_days(days: Floats) -> float:
    present = days[np.isfinite(days)]
    return float(np.ptp(present)) if len(present) else 0.0


def _without_year_first(orders: list[DateOrder]) -> list[DateOrder]:
    return [order for order in orders if order != "ymd"]
