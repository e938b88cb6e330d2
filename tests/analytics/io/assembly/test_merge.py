"""Many files, joined into one record."""

import pandas as pd

from analytics.io import read_measurements
from tests.tables import remarks, values_of, wind_csv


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
