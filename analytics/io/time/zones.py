"""Wall-clock times to UTC, across both clock changes."""

from datetime import tzinfo

import numpy as np
import pandas as pd

from analytics.clock import parse_zone
from analytics.io.cells.dates import SECONDS_PER_DAY
from analytics.maths.arrays import Floats, Ints, Mask

# Clocks go back in the small hours of a Sunday: in October in Europe, November in North America, April in Australia.
_AUTUMN_MONTHS = (4, 10, 11)
_SUNDAY = 6
_LAST_SMALL_HOUR = 3


def to_utc(wall_seconds: Floats, sensor_of_row: Ints, zone: str) -> Floats:
    """Return seconds from 1970 in UTC, with NaN for times that the spring clock change skipped.

    The rows must be in the file's order, which tells apart each sensor's two passes through the repeated autumn hour.
    """
    timezone = parse_zone(zone)
    fixed_offset = timezone.utcoffset(None)
    if fixed_offset is not None:
        return wall_seconds - fixed_offset.total_seconds()

    wall_times = pd.to_datetime(np.round(wall_seconds * 1000), unit="ms")
    # These two differ only within the repeated hour.
    seconds = _localized_seconds(wall_times, timezone, is_summer_time=True)
    seconds_on_second_pass = _localized_seconds(wall_times, timezone, is_summer_time=False)
    repeated_rows = np.flatnonzero(seconds < seconds_on_second_pass)
    if len(repeated_rows):
        is_newest_first = np.nansum(np.sign(np.diff(wall_seconds))) < 0
        if is_newest_first:
            repeated_rows = repeated_rows[::-1]
        second_pass = repeated_rows[_is_second_pass(wall_seconds[repeated_rows], sensor_of_row[repeated_rows])]
        seconds[second_pass] = seconds_on_second_pass[second_pass]
    return seconds


def _localized_seconds(wall_times: pd.DatetimeIndex, timezone: tzinfo, *, is_summer_time: bool) -> Floats:
    zoned = wall_times.tz_localize(timezone, ambiguous=np.full(len(wall_times), is_summer_time), nonexistent="NaT")
    return np.where(zoned.isna(), np.nan, zoned.as_unit("ms").asi8 / 1000)


def _is_second_pass(wall_seconds: Floats, sensor_of_row: Ints) -> Mask:
    """Return which rows of the repeated hours, given oldest first, come after the clocks went back.

    A row does if its sensor has shown that time before. A time that shows only once does if it follows a later one.
    """
    rows = pd.DataFrame({"wall": wall_seconds, "sensor": sensor_of_row, "night": wall_seconds // SECONDS_PER_DAY})
    was_seen_before = rows.duplicated(["sensor", "wall"])
    shows_once = ~rows.duplicated(["sensor", "wall"], keep=False)
    follows_later_time = rows["wall"] < rows.groupby(["sensor", "night"])["wall"].cummax()
    return (was_seen_before | (shows_once & follows_later_time)).to_numpy()


def looks_like_clock_change(repeated_times: pd.DatetimeIndex) -> bool:
    """Return whether most of the repeated timestamps fall at a moment when clocks go back somewhere."""
    at_clock_change = (
        repeated_times.month.isin(_AUTUMN_MONTHS)
        & (repeated_times.day_of_week == _SUNDAY)
        & (repeated_times.hour <= _LAST_SMALL_HOUR)
    )
    return bool(at_clock_change.sum() > len(repeated_times) / 2)
