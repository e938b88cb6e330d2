import h5netcdf
import numpy as np
import pandas as pd
import pytest
from scipy.io import netcdf_file

from analytics import InputError
from analytics.io import read_layout, read_log, read_measurements, read_reference
from tests.tables import remarks, utc, values_of, wind_csv


def test_overlaps_merge_and_conflicts_are_reported(write):
    first = write("time,ws\n2020-01-01 00:00,1\n2020-01-01 00:10,\n2020-01-01 00:20,3\n", "a.csv")
    second = write("time,WS\n2020-01-01 00:10,2\n2020-01-01 00:20,9\n2020-01-01 00:30,4\n", "b.csv")
    measurements = read_measurements([first, second])
    assert measurements.values.T.to_numpy().tolist() == [[1, 2, 3, 4]]
    assert "b.csv conflicts with an earlier file at 1 timestamp" in remarks(measurements)


def test_the_same_file_twice_changes_nothing(write):
    paths = [write(wind_csv(rows=50), name) for name in ("a.csv", "b.csv")]
    twice = read_measurements(paths)
    pd.testing.assert_frame_equal(twice.values, read_measurements(paths[0]).values, check_freq=False)
    assert "conflict" not in remarks(twice)


def test_a_turbine_keeps_one_channel_when_its_column_is_renamed(write):
    old = write("time,turbine,ws\n2020-01-01 00:00,T1,5\n", "old.csv")
    new = write("time,turbine,Wind speed (km/h)\n2020-01-01 00:10,T1,36\n", "new.csv")
    assert read_measurements([old, new]).values.T.to_numpy().tolist() == [[5, 10]]


def test_a_turbine_with_several_cups_leads_with_its_plain_speed(write):
    paths = [write(f"time,turbine,Ws1_avg,Ws_avg\n2020-01-01 00:00,{name},5,6\n", f"{name}.csv") for name in "AB"]
    found = [(channel.sensor, channel.column) for channel in read_measurements(paths).channels]
    assert found == [("A", "Ws_avg"), ("A", "Ws1_avg"), ("B", "Ws_avg"), ("B", "Ws1_avg")]


def test_files_named_after_their_turbines_stay_apart(write):
    paths = [
        write(wind_csv(month, 40, base=base).replace(",1", f",{base - 4}"), f"{name}_{month}.csv")
        for name, base in (("T1", 5), ("T2", 6))
        for month in ("2020-01", "2020-02")
    ]
    measurements = read_measurements(paths)
    assert [channel.sensor for channel in measurements.select("speed")] == ["T1", "T2"]
    assert (len(measurements.time), values_of(measurements, place=1)[40]) == (80, 6)
    assert "named after its file" in remarks(measurements)


@pytest.mark.parametrize("time", ["time", "valid_time"])
def test_era5_rows_sort_into_nodes_across_files(write, time):
    paths = [
        write(
            f"{time},latitude,longitude,u100,v100\n"
            + "".join(f"{year}-01-01 0{h}:00,{lat},358.0,3,{v}\n" for h in "01" for lat, v in ((50, 4), (50.25, 0))),
            f"{year}.csv",
        )
        for year in (2019, 2020)
    ]
    assert [(node.name, node.longitude, node.speed.tolist()) for node in read_reference(paths)] == [
        ("50N 2W", -2, [5] * 4),
        ("50.25N 2W", -2, [3] * 4),
    ]


def test_classic_netcdf_is_unpacked_and_its_versions_joined(tmp_path):
    with netcdf_file(tmp_path / "old.nc", "w") as file:
        for name, values in {"time": [1051896, 1051897], "expver": [1, 5], "latitude": [50], "longitude": [5]}.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "i", (name,))[:] = values
        file.variables["time"].units = "hours since 1900-01-01 00:00:00.0"
        for name, packed in (("u100", 4), ("v100", 6)):
            variable = file.createVariable(name, "h", ("time", "expver", "latitude", "longitude"))
            variable[:] = np.reshape([packed, -32767, -32767, packed], (2, 2, 1, 1))
            variable.scale_factor, variable.add_offset, variable.missing_value = 0.5, 1.0, -32767
    (node,) = read_reference(tmp_path / "old.nc")
    assert (node.measurements.time[0], node.speed.tolist()) == (utc("2020-01-01"), [5, 5])


def test_netcdf_with_pressure_levels_is_refused(tmp_path):
    with h5netcdf.File(tmp_path / "levels.nc", "w") as file:
        file.dimensions = {"valid_time": 2, "level": 2}
        file.create_variable("valid_time", ("valid_time",), data=[0, 3600]).attrs["units"] = "seconds since 2020-01-01"
        file.create_variable("u", ("valid_time", "level"), data=np.ones((2, 2)))
    with pytest.raises(InputError, match="several levels"):
        read_reference(tmp_path / "levels.nc")


def test_a_layout_takes_the_pair_of_coordinates_that_is_filled_in(write):
    (position,) = read_layout(write("name,latitude,longitude,x,y\nT1,,,120,50\n")).positions
    assert (position.latitude, position.x_m, position.y_m) == (None, 120, 50)


def test_a_layout_in_metres_with_decimal_commas(write):
    (position,) = read_layout(write("WTG;Easting;Northing;Hub height [m]\n01;500100,5;6100200;98,5\n")).positions
    assert (position.name, position.x_m, position.y_m, position.hub_height_m) == ("01", 500100.5, 6100200, 98.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,lat,lon\nA,5400000,5\n", "not a latitude"),
        ("name,lat,lon\nA,50,5\na,51,5\n", "twice"),
        ("name,height\nA,80\n", "needs positions"),
    ],
)
def test_bad_layouts(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_layout(write(text))


def test_a_log_may_leave_a_period_open_but_not_reversed(write):
    (period,) = read_log(write("Sensor,Start,Stop,Reason\nSpd,2020-01-01 06:00,,Broken\n"))
    assert (period.sensor, period.start, period.end) == ("Spd", utc("2020-01-01 06:00"), None)
    with pytest.raises(InputError, match="Row 1"):
        read_log(write("Sensor,Start,Stop\nSpd,2020-01-02 06:00,2020-01-01 06:00\n"))
