"""Numbers, lists and dates as they read in a sentence."""

from collections.abc import Iterable

import pandas as pd

from analytics.clock import parse_zone

_SECONDS_PER_MINUTE = 60
_SECONDS_PER_HOUR = 3600
_SECONDS_PER_DAY = 86_400
_DAYS_PER_MONTH = 30.44
_DAYS_PER_YEAR = 365.25
# Days, months and years are used only once there are two of them, so that no text says "1 days".
_TWO_MONTHS_IN_DAYS = 61
_TWO_YEARS_IN_DAYS = 730


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Return a number with its noun. Give ``plural`` where adding an s does not make it.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    if number != 1:
        noun = plural or f"{noun}s"
    return f"{number:,} {noun}"


def listed(names: Iterable[str], most: int = 4) -> str:
    """Return the distinct names as a list of at most ``most`` items, the last of which counts any that do not fit.

    >>> listed("ABC"), listed("ABCDEF")
    ('A, B and C', 'A, B, C and 3 more')
    """
    items = list(dict.fromkeys(names))
    if not items:
        return ""
    if len(items) > most:
        shown = items[: most - 1]
        items = [*shown, f"{len(items) - most + 1} more"]
    parts = [", ".join(items[:-1]), items[-1]]
    return " and ".join(part for part in parts if part)


def duration(span: pd.Timedelta) -> str:
    """Return the length of a span, whatever its sign, in seconds, minutes, hours or days.

    >>> duration(pd.Timedelta(minutes=40)), duration(pd.Timedelta(minutes=90)), duration(pd.Timedelta(days=12))
    ('40 min', '1.5 h', '12 days')
    """
    seconds = abs(span.total_seconds())
    if seconds < _SECONDS_PER_MINUTE:
        return f"{seconds:g} s"
    if seconds < _SECONDS_PER_HOUR:
        return f"{seconds / _SECONDS_PER_MINUTE:.0f} min"
    if seconds < 2 * _SECONDS_PER_DAY:
        return f"{round(seconds / _SECONDS_PER_HOUR, 1):g} h"
    return f"{seconds / _SECONDS_PER_DAY:.0f} days"


def age(span: pd.Timedelta) -> str:
    """Return how old something is, in whole hours, days, months or years. A negative span counts as zero.

    >>> age(pd.Timedelta(hours=3)), age(pd.Timedelta(days=150))
    ('3 h', '5 months')
    """
    days = max(span.total_seconds(), 0) / _SECONDS_PER_DAY
    if days < 2:
        return f"{24 * days:.0f} h"
    if days < _TWO_MONTHS_IN_DAYS:
        return f"{days:.0f} days"
    if days < _TWO_YEARS_IN_DAYS:
        return f"{days / _DAYS_PER_MONTH:.0f} months"
    return f"{days / _DAYS_PER_YEAR:.0f} years"


def date(moment: pd.Timestamp, zone: str = "UTC") -> str:
    """Return the date that a moment falls on in a time zone.

    >>> date(pd.Timestamp("2015-06-08T23:00Z"), "Europe/Paris")
    '9 June 2015'
    """
    local = moment.tz_convert(parse_zone(zone))
    return f"{local.day} {local.month_name()} {local.year}"


def period(start: pd.Timestamp, end: pd.Timestamp | None, zone: str = "UTC") -> str:
    """Return the dates of a period in a time zone. The end is exclusive, and None while the period lasts.

    >>> start = pd.Timestamp("2015-06-09T00:00Z")
    >>> period(start, start + pd.Timedelta(days=7)), period(start, None)
    ('from 9 to 15 June 2015', 'since 9 June 2015')
    """
    first_date = date(start, zone)
    if end is None:
        return f"since {first_date}"
    last_date = date(end - pd.Timedelta(seconds=1), zone)
    if first_date == last_date:
        return f"on {first_date}"

    # A year or month that both dates share is said once, at the end.
    first_day, first_month, first_year = first_date.split()
    _, last_month, last_year = last_date.split()
    if first_year != last_year:
        return f"from {first_date} to {last_date}"
    if first_month != last_month:
        return f"from {first_day} {first_month} to {last_date}"
    return f"from {first_day} to {last_date}"
