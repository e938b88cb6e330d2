"""Placeholders, units and directions in the cells of a column."""

import numpy as np
import pytest

from analytics.io import read_measurements
from tests.tables import remarks, values_of

FIRST = "2020-01-01 00:00"
SECOND = "2020-01-01 00:10"


@pytest.mark.parametrize("cell", ["-99", "-999.0", "9998", "9999", "---", "#N/A", "inf", "NAN"])
def test_sentinels_are_missing_and_counted(write, cell):
    measurements = read_measurements(write(f"time,ws (km/h),wd\n{FIRST},{cell},{cell}\n{SECOND},36,90\n"))
    np.testing.assert_allclose(measurements.values, [[np.nan, np.nan], [10, 90]])
    assert "Read 2 values as missing" in remarks(measurements)


@pytest.mark.parametrize(
    ("column", "cell", "unit", "value"),
    [
        ("temp", 283.15, "K", 10),
        ("temp", 68, "°F", 20),
        ("temp", 10, "°C", 10),
        ("TI", 12, "%", 0.12),
        ("power", 5e5, "W", 500),
    ],
)
def test_a_unit_taken_from_the_values_is_always_stated(write, column, cell, unit, value):
    measurements = read_measurements(write(f"time,ws (m/s),{column}\n{FIRST},5,{cell}\n"))
    assert measurements.values[column].iloc[0] == pytest.approx(value)
    assert f"No unit is given for {column}" in remarks(measurements)
    assert unit in remarks(measurements)


def test_a_pressure_of_999_is_real(write):
    assert values_of(read_measurements(write(f"time,ws,pressure\n{FIRST},5,999\n")), "pressure") == 999


@pytest.mark.parametrize(
    ("cell", "degrees"), [("SSW", 202.5), ("north-east", 45), ("360", 0), ("-90", 270), ("45°", 45)]
)
def test_directions_as_people_write_them(write, cell, degrees):
    assert values_of(read_measurements(write(f"time,ws,wd\n{FIRST},5,{cell}\n")), "direction") == degrees


def test_other_text_is_missing_and_shown(write):
    measurements = read_measurements(write(f"time,ws\n{FIRST},about 5\n{SECOND},6\n"))
    assert "such as 'about 5'" in remarks(measurements)
