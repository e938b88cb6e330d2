"""How loggers and spreadsheets spell dates and times, and whether one cell holds such a thing.

The patterns expect lower case. Both Python and Arrow run them, so they use no syntax that only one of the two has.
"""

import re
from functools import lru_cache

import numpy as np

from analytics.io.cells import numbers

# How each month's name begins in English, French, German and Spanish.
_MONTHS = (
    "jan|ene", "feb|fev|fév", "mar|mär|mrz", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aoû|aou|ago", "sep", "oct|okt", "nov", "dec|dez|déc|dic",
)  # fmt: skip
#: Hours ahead of UTC, for the abbreviations that may follow a time.
ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2,
    "eet": 2, "eest": 3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}  # fmt: skip

_TIME_OF_DAY = r"(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:[.,]\d+)?))?)?"
_AM_OR_PM = r"(?:(?P<am_pm>[ap])\.?\s?(?:m\.?)?)?"
_ZONE = rf"(?P<zone>{'|'.join(ZONE_HOURS)})?"
_OFFSET = r"(?:(?P<offset_sign>[+-])(?P<offset_hours>\d\d?):?(?P<offset_minutes>\d\d)?)?"
_CLOCK = rf"{_TIME_OF_DAY}\s*{_AM_OR_PM}\s*{_ZONE}\s*{_OFFSET}"

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
_NUMBER_OR_MONTH = r"(?:\d{1,4}|[a-zäéû]{3,9})"
# The three parts are named by position, because one cell cannot tell which of them is the day.
_DATE = (
    rf"(?P<first>{_NUMBER_OR_MONTH})[-/. ]+"
    rf"(?P<middle>{_NUMBER_OR_MONTH})(?:st|nd|rd|th)?[-/., ]+"
    r"(?P<last>\d{1,4})\.?"
)
_BEFORE_CLOCK = r"(?:[t_:-]|,?\s+(?:-\s+|at\s+)?)"

#: A date, with or without a time: ``13/06/2015 14:30`` or ``june 13, 2015 2:30 pm``.
STAMP = rf"^{_WEEKDAY}{_DATE}(?:{_BEFORE_CLOCK}{_CLOCK})?$"
#: A date without separators, and whatever follows it: ``20150613 1430``.
COMPACT_STAMP = r"^((?:19|20)\d\d)([01]\d)([0-3]\d)(?:[t_ ]?(\d.*))?$"

_STAMP_PATTERN = re.compile(STAMP)
_COMPACT_PATTERN = re.compile(COMPACT_STAMP)
_CLOCK_PATTERN = re.compile(_CLOCK)

_MIN_DATE_CHARACTERS = len("1/1/20")
_MAX_DATE_CHARACTERS = 60
_EXCEL_SERIALS = (20_000, 80_000)  # 1954 to 2119, in days from 1900.
_UNIX_TIMES = (3e8, 5e18)  # From 1979 in seconds to 2128 in nanoseconds.


@lru_cache(maxsize=4096)
def is_date(text: str) -> bool:
    """Return whether a cell holds a date, with or without a time of day. A bare number does not count."""
    lowered = text.lower().strip("'")
    if not _MIN_DATE_CHARACTERS <= len(lowered) <= _MAX_DATE_CHARACTERS:
        return False
    if match := _STAMP_PATTERN.match(lowered):
        return all(part.isdigit() or np.isfinite(month_number(part)) for part in match.group("first", "middle"))
    if not _COMPACT_PATTERN.match(lowered):
        return False
    # A space may separate thousands, but in "20150613 1430" it separates the date from the time.
    return " " in lowered or not numbers.is_number(lowered)


def has_clock(text: str) -> bool:
    """Return whether a cell that holds a date also gives a time of day."""
    if match := _STAMP_PATTERN.match(text.lower().strip("'")):
        return bool(match["hour"])
    return len(text) > len("20150613")


def is_clock(text: str) -> bool:
    """Return whether a cell holds only a time of day, such as ``14:30``, ``14h30`` or ``2 pm``."""
    return bool(re.search(r"(?i)[:hap]", text) and _CLOCK_PATTERN.fullmatch(text.lower()))


def is_time_number(text: str) -> bool:
    """Return whether a number could be an Excel serial, a Unix time or a date written without separators."""
    value = numbers.to_number(text.replace(",", ".")) or 0.0
    is_in_range = any(low < value < high for low, high in (_EXCEL_SERIALS, _UNIX_TIMES))
    return is_in_range or bool(_COMPACT_PATTERN.match(text))


def month_number(word: str) -> float:
    """Return 1 to 12 for the name of a month in lower case, and NaN for any other word."""
    for month, beginnings in enumerate(_MONTHS, start=1):
        if re.match(beginnings, word):
            return month
    return np.nan
