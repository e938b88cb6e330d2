"""Wall-clock times to UTC, across both clock changes."""

import numpy as np
import pandas as pd

from analytics.clock import parse_zone
from analytics.maths.arrays import Floats, Ints


def to_utc(wall: Floats, sensor: Ints, zone: str) -> Floats:
    """Seconds from 1970 in UTC; NaN for times that the spring clock change skipped.

    The rows are in file order, which tells the two passes through a repeated autumn hour apart.
    """
    tz = parse_zone(zone)
    if (fixed := tz.utcoffset(None)) is not None:
        return wall - fixed.total_seconds()
    local = pd.to_datetime(np.round(wall * 1000), unit="ms")

    def seconds(summer: bool, skipped: str) -> Floats:
        zoned = local.tz_localize(tz, ambiguous=np.full(len(local), summer), nonexistent=skipped)
        return np.where(zoned.isna(), np.nan, zoned.as_unit("ms").asi8 / 1000)

    earlier, later = seconds(True, "NaT"), seconds(False, "NaT")
    repeated = np.flatnonzero(earlier < later)
    if len(repeated):
        if np.nansum(np.sign(np.diff(wall))) < 0:
            repeated = repeated[::-1]
        rows = pd.DataFrame({"wall": wall[repeated], "sensor": sensor[repeated], "night": wall[repeated] // 86400})
        nights = rows.groupby(["sensor", "night"])["wall"]
        alone = ~rows.duplicated(["sensor", "wall"], keep=False)
        second_pass = rows.duplicated(["sensor", "wall"]) | (alone & (rows["wall"] < nights.cummax()))
        earlier[repeated[second_pass]] = later[repeated[second_pass]]
    return earlier


def looks_like_clock_change(repeated: pd.DatetimeIndex) -> bool:
    """Whether repeated timestamps fall where clocks go back: small hours of a Sunday in the right months."""
    in_season = repeated.month.isin([4, 10, 11]) & (repeated.day_of_week == 6) & (repeated.hour <= 3)
    return bool(in_season.any() and in_season.mean() > 0.5)
