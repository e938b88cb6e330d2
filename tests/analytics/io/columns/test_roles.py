"""What columns mean when their names are read together, or corrected."""

import pytest

from analytics import InputError
from analytics.io import ColumnOptions, ReadOptions, read_measurements
from tests.tables import values_of

FIRST = "2020-01-01 00:00"
SECOND = "2020-01-01 00:10"


ROWS = f"{FIRST},5,100,7,200\n{SECOND},6,110,8,210\n"


@pytest.mark.parametrize("form", ["WTG-0{}", "Turbine {}", "Sensor{}", "Turb{}", "T{}", "E0{}", "R8071{}", "Hill {}"])
@pytest.mark.parametrize("parts", [("speed", "direction"), ("u", "v"), ("Ws_avg", "Wa_avg")])
def test_turbines_keep_the_names_that_their_columns_give_them(write, form, parts):
    header = ",".join(f"{form.format(number)}_{part}" for number in (1, 2) for part in parts)
    sensors = [channel.sensor for channel in read_measurements(write(f"time,{header}\n{ROWS}")).channels]
    assert sensors == [form.format(number) for number in (1, 1, 2, 2)]


def test_numbered_turbines_are_not_heights(write):
    measurements = read_measurements(write("time,ws_101,wd_101,ws_102,wd_102\n" + ROWS))
    assert {(c.sensor, c.height_m) for c in measurements.channels} == {("101", None), ("102", None)}


def test_columns_can_be_corrected(write):
    path = write(f"when,a,b\n{FIRST},10,1\n{SECOND},20,2\n")
    with pytest.raises(InputError, match="No wind speed or direction was recognised among when, a and b"):
        read_measurements(path)
    measurements = read_measurements(
        path, ReadOptions(columns={"A": ColumnOptions(role="speed", unit="knots", height_m=12)})
    )
    assert measurements.channels[0].height_m == 12
    assert values_of(measurements) == pytest.approx([5.1444, 10.2889], abs=1e-4)
