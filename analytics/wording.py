"""Numbers, lists and dates as they read in a sentence."""

from collections.abc import Iterable

import pandas as pd

from analytics.clock import parse_zone


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """``1 row``, ``1,200 rows``."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(names: Iterable[str], most: int = 4) -> str:
    """``A, B and C``, with the names past ``most`` only counted."""
    items = list(dict.fromkeys(names))
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def duration(span: pd.Timedelta) -> str:
    """``40 min``, ``3 h``, ``12 days``."""
    seconds = abs(span.total_seconds())
    if seconds < 60:
        return f"{seconds:g} s"
    if seconds < 3600:
        return f"{seconds / 60:.0f} min"
    if seconds < 48 * 3600:
        return f"{round(seconds / 3600, 1):g} h"
    return f"{seconds / 86400:.0f} days"


def age(span: pd.Timedelta) -> str:
    """``3 h``, ``12 days``, ``5 months``, ``11 years``."""
    days = max(span.total_seconds(), 0) / 86400
    if days < 2:
        return f"{24 * days:.0f} h"
    return (
        f"{days:.0f} days"
        if days < 61
        else f"{days / 30.44:.0f} months"
        if days < 730
        else f"{days / 365.25:.0f} years"
    )


def date(moment: pd.Timestamp, zone: str = "UTC") -> str:
    """``9 June 2015``."""
    local = moment.tz_convert(parse_zone(zone))
    return f"{local.day} {local.month_name()} {local.year}"


def period(start: pd.Timestamp, end: pd.Timestamp | None, zone: str = "UTC") -> str:
    """``from 9 to 15 June 2015``, ``on 9 June 2015`` or ``since 9 June 2015``. The end is exclusive."""
    first = date(start, zone).split()
    if end is None:
        return f"since {' '.join(first)}"
    last = date(end - pd.Timedelta(seconds=1), zone).split()
    if first == last:
        return f"on {' '.join(first)}"
    words = 3 if first[2] != last[2] else 2 if first[1] != last[1] else 1
    return f"from {' '.join(first[:words])} to {' '.join(last)}"
