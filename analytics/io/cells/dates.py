"""Text to wall-clock times, in the spellings that loggers and spreadsheets use."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.errors import InputError
from analytics.io.cells import numbers
from analytics.io.options import DateOrder
from analytics.maths import arrays
from analytics.maths.arrays import Floats

_MONTHS = (
    "jan|ene", "feb|fev|fév", "mar|mär|mrz", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aoû|aou|ago", "sep", "oct|okt", "nov", "dec|dez|déc|dic",
)  # fmt: skip
_ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2,
    "eet": 2, "eest": 3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}  # fmt: skip
_CLOCK = (
    r"(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?(?:m\.?)?)?"
    rf"\s*(?P<zone>{'|'.join(_ZONE_HOURS)})?\s*(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
)
_PART = r"(?:\d{1,4}|[a-zäéû]{3,9})"
_STAMP = (
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
    rf"(?P<a>{_PART})[-/. ]+(?P<b>{_PART})(?:st|nd|rd|th)?[-/., ]+(?P<c>\d{{1,4}})\.?"
    rf"(?:(?:[t_:-]|,?\s+(?:-\s+|at\s+)?){_CLOCK})?$"
)
_COMPACT = r"^((?:19|20)\d\d)([01]\d)([0-3]\d)(?:[t_ ]?(\d.*))?$"
_STAMP_PATTERN, _CLOCK_PATTERN, _COMPACT_PATTERN = map(re.compile, (_STAMP, _CLOCK, _COMPACT))
_PLACES: dict[DateOrder, str] = {"dmy": "cba", "mdy": "cab", "ymd": "abc"}
ORDER_WORDS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_EXCEL_EPOCH_DAYS = 25569
_EARLIEST, _LATEST = -2.21e9, 7.26e9  # 1900 and 2200, in seconds from 1970


@dataclass(frozen=True)
class WallTimes:
    """Seconds from 1970 as the clock on the wall showed them; NaN where the text is not a time."""

    seconds: Floats
    utc_offset: Floats
    """Seconds; NaN where the text gives none."""
    order: DateOrder | None = None
    """Set where day and month could have been confused."""
    order_is_open: bool = False
    note: str = ""


@lru_cache(maxsize=4096)
def is_date(text: str) -> bool:
    """Whether a cell holds a date, with or without a time of day."""
    lowered = text.lower().strip("'")
    if len(lowered) < len("1/1/20") or len(lowered) > 60:
        return False
    if match := _STAMP_PATTERN.match(lowered):
        return all(part.isdigit() or np.isfinite(_month_number(part)) for part in match.group("a", "b"))
    return bool(_COMPACT_PATTERN.match(lowered)) and not numbers.is_number(lowered.replace(" ", "x"))


def has_clock(text: str) -> bool:
    match = _STAMP_PATTERN.match(text.lower().strip("'"))
    return bool(match["hour"]) if match else len(text) > 8


def is_clock(text: str) -> bool:
    """Whether a cell holds only a time of day."""
    return bool(re.search(r"(?i)[:hap]", text) and _CLOCK_PATTERN.fullmatch(text.lower()))


def is_time_number(text: str) -> bool:
    """Whether a number could be an Excel serial, an epoch time or a date written without separators."""
    value = numbers.to_number(text.replace(",", ".")) or 0.0
    return 20_000 < value < 80_000 or 3e8 < value < 5e18 or bool(_COMPACT_PATTERN.match(text))


def parse(texts: pa.Array, order: DateOrder | None, usual_order: DateOrder | None) -> WallTimes:
    """Read a whole column at once, so that day and month are settled from all of it."""
    if iso := _parse_iso(texts):
        return iso
    texts = pc.utf8_lower(pc.utf8_trim(pc.replace_substring_regex(texts, r"[\x{a0}\x{202f}]", " "), " \t'\"="))
    if _share(texts, _COMPACT) > 0.5 and _share(texts, r"^\d{13}$|^\d{16,}$") < 0.5:
        texts = pc.utf8_trim(pc.replace_substring_regex(texts, _COMPACT, r"\1-\2-\3 \4"), " ")
    elif _share(texts, r"^[\d.,]+(?:e\+?\d+)?$") - _share(texts, _STAMP) > 0.5:
        return _parse_numbers(numbers.to_numbers(pc.replace_substring(texts, ",", "."), ".", compass=False).values)
    return _parse_fields(_Fields(pc.extract_regex(texts, _STAMP)), order, usual_order)


def _share(texts: pa.Array, pattern: str) -> float:
    return pc.mean(pc.match_substring_regex(texts[:2000], pattern)).as_py() or 0.0


def _parse_iso(texts: pa.Array) -> WallTimes | None:
    for zone in (None, "UTC"):
        with suppress(pa.ArrowInvalid):
            stamp = pa.timestamp("us", zone)
            pc.cast(texts[:10], stamp)  # Failing on a few is much quicker than failing on all.
            micros = pc.cast(pc.cast(texts, stamp), pa.int64()).to_numpy(zero_copy_only=False)
            return WallTimes(_plausible(micros / 1e6), np.full(len(texts), 0.0 if zone else np.nan))
    return None


def _plausible(seconds: Floats) -> Floats:
    return np.where((seconds > _EARLIEST) & (seconds < _LATEST), seconds, np.nan)


def _parse_numbers(values: Floats) -> WallTimes:
    typical = float(arrays.median(values))
    if typical < 1e6:
        seconds = np.where(values > 366, np.round((np.minimum(values, 1e6) - _EXCEL_EPOCH_DAYS) * 86400), np.nan)
        return WallTimes(_plausible(seconds), np.full(len(values), np.nan), note="Times are Excel serial days.")
    per_second = next((10.0**power for power in (0, 3, 6) if typical / 10.0**power < 1e10), 1e9)
    note = "Times are counted from 1970 (Unix time, UTC)."
    return WallTimes(_plausible(values / per_second), np.zeros(len(values)), note=note)


def _month_number(word: str) -> float:
    return next((month for month, names in enumerate(_MONTHS, 1) if re.match(names, word)), np.nan)


class _Fields:
    """The named parts of every stamp."""

    def __init__(self, matches: pa.StructArray) -> None:
        self._parts = dict(zip((field.name for field in matches.type), matches.flatten(), strict=True))

    def number(self, name: str, words: dict[str, int] | None = None) -> Floats:
        encoded = pc.dictionary_encode(pc.fill_null(self._parts[name], ""))
        values = [
            float(text.replace(",", ".")) if text[:1].isdigit() else (words or {}).get(text, _month_number(text))
            for text in encoded.dictionary.to_pylist()
        ]
        return np.array(values, dtype=float)[encoded.indices.to_numpy()]

    def is_word(self, name: str) -> bool:
        return _share(self._parts[name], r"^\D") > 0.5


def _parse_fields(fields: _Fields, order: DateOrder | None, usual_order: DateOrder | None) -> WallTimes:
    hour, minute, second = (np.nan_to_num(fields.number(name)) for name in ("hour", "minute", "second"))
    half = fields.number("half", {"a": 0, "p": 12})
    hour = np.where(np.isnan(half) | (hour > 12), hour, hour % 12 + half)
    clock = hour * 3600 + minute * 60 + second
    clock = np.where((clock <= 86400) & (minute < 60) & (second < 61), clock, np.nan)
    offset = fields.number("sign", {"+": 1, "-": -1}) * (
        fields.number("hours") * 3600 + np.nan_to_num(fields.number("minutes")) * 60
    )
    offset = np.where(np.isnan(offset), fields.number("zone", _ZONE_HOURS) * 3600, offset)

    parts = {name: fields.number(name) for name in "abc"}
    year_first = parts["a"] > 99
    if fields.is_word("a") or fields.is_word("b"):
        order = "mdy" if fields.is_word("a") else "dmy"
    elif (year_first | np.isnan(parts["a"])).all():
        order = "ymd"
    else:
        days, order, is_open, note = _settle_order(parts, order, usual_order)
        return WallTimes(_plausible(days * 86400 + clock), offset, order, is_open, note)
    return WallTimes(_plausible(_days(parts, order) * 86400 + clock), offset)


def _days(parts: dict[str, Floats], order: DateOrder) -> Floats:
    """Days from 1970 under one order. A row that opens with a four-digit year is always year first."""
    year, month, day = (
        np.where(parts["a"] > 99, parts[iso], parts[place]) for iso, place in zip("abc", _PLACES[order], strict=True)
    )
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (year >= 1900)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    first, following = ((months + k).astype("datetime64[M]").astype("datetime64[D]").astype(float) for k in (0, 1))
    return np.where(valid & (day <= following - first), first + day - 1, np.nan)


def _settle_order(
    parts: dict[str, Floats], order: DateOrder | None, usual_order: DateOrder | None
) -> tuple[Floats, DateOrder | None, bool, str]:
    """Days under the order that reads the most rows and then leaves the fewest holes in the calendar."""
    days = {candidate: _days(parts, candidate) for candidate in _PLACES}
    readable = {candidate: int(np.isfinite(value).sum()) for candidate, value in days.items()}
    most = max(readable.values())
    if order:
        if readable[order] < 0.99 * most:
            raise InputError(
                f"The dates cannot be {ORDER_WORDS[order]}: {most - readable[order]:,} of them do not exist.",
                "Choose another date order, or leave it to the file.",
            )
        return days[order], order, False, ""
    day_first, month_first = np.isfinite(days["dmy"]), np.isfinite(days["mdy"])
    if min((day_first & ~month_first).sum(), (month_first & ~day_first).sum()) > max(0.01 * most, 1):
        raise InputError(
            "Some dates are day first and others month first.", "Export the file again with one date format."
        )
    possible = [candidate for candidate in days if readable[candidate] == most]
    spans = {candidate: np.ptp(days[candidate][np.isfinite(days[candidate])]) if most else 0 for candidate in possible}
    best = [candidate for candidate in possible if spans[candidate] <= 2 * min(spans.values())]
    best = [candidate for candidate in best if candidate != "ymd"] or best
    chosen = usual_order if usual_order in best else best[0]
    if any(not np.array_equal(days[chosen], days[other], equal_nan=True) for other in best):
        return days[chosen], chosen, True, ""
    by_continuity = len(best) < len([candidate for candidate in possible if candidate != "ymd"])
    note = f"Dates are {ORDER_WORDS[chosen]}: only that order makes the record continuous."
    return days[chosen], chosen if len(best) == 1 else None, False, note if by_continuity else ""
