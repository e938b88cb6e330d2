"""Putting awkward records on one time axis."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.samples import with_fault
from tests.analytics.health.farm import HEALTHY, START, status, study
from tests.tables import utc


def test_hourly_data_with_an_empty_sensor_and_a_stray_row():
    values = with_fault(HEALTHY, "T03", "direction_offset", 20, start=START).values.iloc[::6].copy()
    values[["T05 speed", "T05 direction"]] = np.nan
    values = pd.concat([values.iloc[:1].set_axis([utc("1970-01-01")]), values])
    result = study(replace(HEALTHY, values=values))
    assert status(result) == {"T03": "fault", "T05": "unknown"}
    assert any("three years" in note for note in result.notes)
