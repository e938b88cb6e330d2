"""A sample of a large record's time, on which a filter can still run."""

import numpy as np

from analytics.field.readings import Readings

#: Of a year, this gives a stretch in about every month.
_STRETCHES = 12
#: The filter must catch up after each jump in time, so a stretch may not be short. The length is a judgement.
_LEAST_STRETCH_ROWS = 100


def sample_stretches(readings: Readings, value_count: int) -> Readings:
    """Return about this many readings in evenly spread, unbroken stretches of time; all, if there are no more."""
    row_count, turbine_count = readings.values.shape
    length = max(value_count // turbine_count // _STRETCHES, _LEAST_STRETCH_ROWS)
    if _STRETCHES * length >= row_count:
        return readings
    starts = np.linspace(0, row_count - length, _STRETCHES).astype(int)
    return readings.rows((starts[:, None] + np.arange(length)).ravel())
