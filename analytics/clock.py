"""Time zones, time steps and periods. Inside the library, time is UTC."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from analytics.errors import InputError

DAY = pd.Timedelta(days=1)
HOUR = pd.Timedelta(hours=1)
MINUTE = pd.Timedelta(minutes=1)

# Matches offsets such as "utc+1", "-05:00", "+0530" and "gmt +5.5 hours".
_UTC_OFFSET = re.compile(
    r"(?:utc|gmt)?\s*"
    r"(?P<sign>[+-])\s*"
    r"(?P<hours>\d{1,2})"
    r"(?::?(?P<minutes>\d\d)|(?P<hour_fraction>\.\d+))?"
    r"(?:\s*(?:h|hrs?|hours?))?"
)
#: No zone in use is further from UTC.
_LARGEST_OFFSET = timedelta(hours=14)
_ISO_DATE = re.compile(r"[12]\d{3}-\d\d-\d\d")

_MILLISECONDS_PER_MINUTE = 60_000
#: An unsteady step within this share of whole minutes is taken to be those minutes. A judgement, not fitted to data.
_JITTER_SHARE = 0.05


@cache
def _zone_names() -> dict[str, str]:
    """Return the proper name of each zone, keyed by that name in lower case."""
    return {name.lower(): name for name in available_timezones()}


def parse_zone(name: str) -> tzinfo:
    """Return the zone with this name (``Europe/Paris``) or offset (``UTC+1``, ``-05:00``), in any letter case."""
    text = name.strip().lower().replace("−", "-")  # The typographic minus sign.
    if text in {"utc", "gmt", "z"}:
        return UTC
    if match := _UTC_OFFSET.fullmatch(text):
        hours = int(match["hours"]) + float(match["hour_fraction"] or 0)
        offset = timedelta(hours=hours, minutes=int(match["minutes"] or 0))
        if offset <= _LARGEST_OFFSET:
            return timezone(-offset if match["sign"] == "-" else offset)
    if text in _zone_names():
        return ZoneInfo(_zone_names()[text])
    raise InputError(f"'{name}' is not a time zone.", "Give a name such as Europe/Paris, or an offset such as UTC+1.")


def typical_step(time: pd.DatetimeIndex) -> pd.Timedelta | None:
    """Return the usual spacing of sorted, distinct times, or None if there are fewer than two.

    It starts from the commonest spacing. Unlike the median, that stays right when most rows are missing.
    """
    if len(time) < 2:
        return None
    intervals_ms = np.diff(time.as_unit("ms").asi8)
    spacings_ms, counts = np.unique(intervals_ms, return_counts=True)
    commonest_ms = spacings_ms[counts.argmax()]

    # With many rows missing, a multiple of the true step can be the commonest spacing by chance.
    is_nearly_as_common = counts >= counts.max() / 2
    divides_commonest = commonest_ms % spacings_ms == 0
    step_ms = spacings_ms[is_nearly_as_common & divides_commonest][0]

    # A logger whose timestamps jitter by a few seconds still means whole minutes.
    is_unsteady = counts.max() < len(intervals_ms) / 2
    if is_unsteady and step_ms >= _MILLISECONDS_PER_MINUTE:
        rounded_ms = round(step_ms / _MILLISECONDS_PER_MINUTE) * _MILLISECONDS_PER_MINUTE
        if abs(rounded_ms - step_ms) <= _JITTER_SHARE * step_ms:
            step_ms = rounded_ms
    return pd.Timedelta(milliseconds=int(step_ms))


def parse_period(
    start: str | None, end: str | None, zone: str = "UTC"
) -> tuple[pd.Timestamp | None, pd.Timestamp | None]:
    """Return the start and the exclusive end of a period in UTC, from ISO 8601 text. An end not given is None.

    Text without an offset is read in ``zone``. An end given as a date includes that whole day.
    """
    start_time = _parse_moment(start, zone, date_means_end_of_day=False) if start else None
    end_time = _parse_moment(end, zone, date_means_end_of_day=True) if end else None
    if start_time is not None and end_time is not None and start_time >= end_time:
        raise InputError(f"The period from {start} to {end} ends before it starts.", "Swap the two dates.")
    return start_time, end_time


def _parse_moment(text: str, zone: str, *, date_means_end_of_day: bool) -> pd.Timestamp:
    text = text.strip()
    # pandas would also take 01/02/2020, and guess which number is the month.
    try:
        moment = pd.Timestamp(text) if _ISO_DATE.match(text) else None
    except ValueError:
        moment = None
    if moment is None:
        raise InputError(f"'{text}' is not a date.", "Write it as 2015-06-09 or 2015-06-09T14:30.")
    if date_means_end_of_day and _ISO_DATE.fullmatch(text):
        moment += DAY
    if moment.tzinfo is None:
        # When the clocks change, a repeated hour is read as summer time, and a skipped one as the moment after it.
        moment = moment.tz_localize(parse_zone(zone), ambiguous=True, nonexistent="shift_forward")
    return moment.tz_convert("UTC")


def iso(moment: pd.Timestamp | None) -> str | None:
    """Return a moment as ISO 8601 text in UTC, to the second. None stays None."""
    if moment is None:
        return None
    return moment.tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%SZ")
