"""The table of offsets that turn each sensor's direction to true north."""

import math

import pandas as pd

from analytics.health.witnesses.north.northing import Northing

_COLUMNS = ["Turbine", "From", "Offset to add (°)", "Uncertainty (°)", "Source"]


def northing_table(northing: Northing | None) -> pd.DataFrame:
    """A row for each sensor and each time from which it needs another offset. The offset is empty where not known."""
    if northing is None:
        return pd.DataFrame(columns=_COLUMNS)
    source = "wakes" if northing.by_wakes else "reference"
    rows = [
        (sensor, period.start, round(-period.error, 1), round(period.uncertainty, 1), source)
        for sensor, periods in northing.of_sensors.items()
        for period in periods
        if math.isfinite(period.error) or period is not periods[0]
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)
