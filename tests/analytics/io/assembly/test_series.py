"""Long, wide and stacked tables, and the channels that they give."""

import numpy as np
import pytest

from analytics import InputError
from analytics.io import read_measurements
from tests.tables import remarks, values_of

FIRST = "2020-01-01 00:00"
SECOND = "2020-01-01 00:10"


FARM = {
    ("T1", "speed"): [5, 6],
    ("T1", "direction"): [100, 110],
    ("T2", "speed"): [7, 8],
    ("T2", "direction"): [200, 210],
}


ROWS = f"{FIRST},5,100,7,200\n{SECOND},6,110,8,210\n"


LONG = f"{FIRST},T1,5,100\n{FIRST},T2,7,200\n{SECOND},T2,8,210\n{SECOND},T1,6,110\n"


ONE_VALUE_A_ROW = [
    (time, sensor, name, values[at])
    for (sensor, name), values in FARM.items()
    for at, time in enumerate((FIRST, SECOND))
]


def by_sensor(measurements):
    return {(c.sensor, c.quantity): measurements.series(c).tolist() for c in measurements.channels}


@pytest.mark.parametrize(
    "text",
    [
        "time,T1_ws,T1_wd,T2_ws,T2_wd\n" + ROWS,
        "time,WindSpeed_T1,WindDir_T1,WindSpeed_T2,WindDir_T2\n" + ROWS,
        "time,T1 - Wind speed [m/s],T1 - Wind direction [°],T2 - Wind speed [m/s],T2 - Wind direction [°]\n" + ROWS,
        ",T1,,T2,\ntime,speed,direction,speed,direction\n" + ROWS,
        "turbine,T1,T1,T2,T2\nsignal,ws,wd,ws,wd\ntime,,,,\n" + ROWS,
        "time,speed,direction,speed,direction\n,T1,T1,T2,T2\n,m/s,deg,m/s,deg\n" + ROWS,
        'time,"T1 speed\n(m/s)","T1\ndirection",T2 speed,T2 direction\n' + ROWS,
        "time,turbine_id,ws,wd\n" + LONG,
        "time,Maschine,ws,wd\n" + LONG,
        "time,turbine,variable,value\n" + "".join(f"{t},{s},{n},{v}\n" for t, s, n, v in ONE_VALUE_A_ROW),
        "time,tag,value\n" + "".join(f"{t},{s}.{n},{v}\n" for t, s, n, v in ONE_VALUE_A_ROW),
    ],
)
def test_a_farm_in_any_shape(write, text):
    assert by_sensor(read_measurements(write(text))) == FARM


def test_numeric_turbine_ids_stay_text_in_natural_order(write):
    measurements = read_measurements(
        write(f"time,turbine,ws\n{FIRST},10,5\n{FIRST},02,6\n{SECOND},10,5\n{SECOND},02,6\n")
    )
    assert [channel.sensor for channel in measurements.channels] == ["02", "10"]


def test_a_mast_has_a_sensor_for_each_column(write):
    measurements = read_measurements(
        write(f"time,station,WS80,WS80_std,WS40,WD78\n{FIRST},M,5,1,4,90\n{SECOND},M,5,1,4,90\n")
    )
    found = [(c.sensor, c.quantity, c.height_m) for c in measurements.channels]
    assert found == [("WS80", "speed", 80), ("WS80", "speed_std", 80), ("WS40", "speed", 40), ("WD78", "direction", 78)]


def test_heights_in_a_column(write):
    measurements = read_measurements(
        write(f"time,height,speed\n{FIRST},40,5\n{FIRST},80,6\n{SECOND},40,7\n{SECOND},80,8\n")
    )
    assert {c.height_m: measurements.series(c).tolist() for c in measurements.channels} == {40: [5, 7], 80: [6, 8]}


def test_components_give_speed_and_direction_and_a_calm_has_none(write):
    measurements = read_measurements(write(f"time,u,v\n{FIRST},-3,-4\n{SECOND},0,0\n"))
    assert values_of(measurements).tolist() == [5, 0]
    np.testing.assert_allclose(values_of(measurements, "direction"), [36.87, np.nan], atol=0.01)


def test_a_row_without_direction_keeps_its_speed(write):
    assert values_of(read_measurements(write(f"time,ws,wd\n{FIRST},5,\n{SECOND},6,90\n"))).tolist() == [5, 6]


def test_the_nacelle_stands_in_for_a_missing_or_empty_direction(write):
    for text in (f"time,turbine,ws,yaw\n{FIRST},T1,5,400\n", f"time,turbine,ws,wd,yaw\n{FIRST},T1,5,,400\n"):
        measurements = read_measurements(write(text))
        (vane,) = measurements.select("direction")
        assert (vane.column, vane.from_nacelle, measurements.series(vane)[0]) == ("yaw", True, 40)
        assert "nacelle position" in remarks(measurements)


def test_a_second_header_in_another_order_is_refused(write):
    with pytest.raises(InputError, match="second header"):
        read_measurements(write(f"time,ws,wd\n{FIRST},5,90\ntime,wd,ws\n{SECOND},90,5\n"))
