import pandas as pd
import pytest

from analytics import InputError
from analytics.io import ReadOptions, read_measurements
from tests.tables import remarks, utc, values_of, wind_csv

PARIS = ReadOptions(timezone="Europe/Paris")


def stamped(*stamps, header="time"):
    """Return a table with these timestamps, whose speeds count up from 1."""
    return "\n".join([f"{header},ws", *(f"{stamp},{speed}" for speed, stamp in enumerate(stamps, start=1)), ""])


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("time", "2015-06-13T14:30:00Z"),
        ("time", "2015-06-13 16:30:00+02:00"),
        ("time", "2015-06-13 09:30 -0500"),
        ("time", "2015-06-13 16:30 CEST"),
        ("time (UTC+2)", "2015/06/13 16:30"),
        ("time", "13.06.2015 14:30:00.000"),
        ("time", "6/13/15 2:30 PM"),
        ("time", "13-Jun-2015 14:30"),
        ("time", '"June 13, 2015 2:30 pm"'),
        ("time", "201506131430"),
        ("time", "20150613 1430"),
        ("time", "42168.6041666667"),
        ("timestamp", "1434205800"),
        ("timestamp", "1434205800000"),
        ("date,time", "13/06/2015,14:30"),
        ("time,date", "2:30 p,2015-06-13"),
        ("date,time", "20150613,1430"),
        ("date,time", "2015-06-13 00:00:00,14:30:00"),
        ("year,month,day,hour,minute", "2015,6,13,14,30"),
    ],
)
def test_one_moment_in_many_spellings(write, header, stamp):
    assert read_measurements(write(stamped(stamp, header=header))).time.tolist() == [utc("2015-06-13 14:30")]


def test_midnight_as_24_and_as_12_am(write):
    times = read_measurements(write(stamped("30/06/2015 24:00", "01/07/2015 12:10 AM", "01/07/2015 12:10 PM"))).time
    assert times.tolist() == [utc("2015-07-01 00:00"), utc("2015-07-01 00:10"), utc("2015-07-01 12:10")]


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"])
@pytest.mark.parametrize("rows", [200, 2000], ids=["by continuity", "by the 13th, far down"])
def test_day_and_month_are_settled_from_the_whole_column(write, form, rows):
    measurements = read_measurements(write(wind_csv("2020-03-01", rows, form=form)))
    assert measurements.time.equals(pd.date_range("2020-03-01", periods=rows, freq="10min", tz="UTC"))
    assert "day or month" not in remarks(measurements)


def test_an_open_date_order_is_stated_and_can_be_set(write):
    path = write(stamped("03/04/2020 10:00", "03/04/2020 10:10"))
    assert "read day first" in " ".join(read_measurements(path).assumptions)
    assert read_measurements(path, ReadOptions(date_order="mdy")).time[0] == utc("2020-03-04 10:00")


def test_daily_files_settle_the_order_together(write):
    paths = [write(wind_csv(f"2020-03-0{day}", form="%m/%d/%Y %H:%M"), f"{day}.csv") for day in (4, 5, 6)]
    assert read_measurements(paths).time[[0, -1]].tolist() == [utc("2020-03-04"), utc("2020-03-06 00:50")]


def test_impossible_and_mixed_orders_are_refused(write):
    with pytest.raises(InputError, match="cannot be month first"):
        read_measurements(write(stamped("13/04/2020 10:00")), ReadOptions(date_order="mdy"))
    with pytest.raises(InputError, match="Some dates are day first"):
        read_measurements(
            write(stamped(*(f"13/04/2020 1{h}:00" for h in "12"), *(f"04/14/2020 1{h}:00" for h in "12")))
        )


AUTUMN = [f"2020-10-25 {clock}" for clock in ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")]


def test_half_past_two_twice_keeps_both_rows(write):
    measurements = read_measurements(write(stamped(*AUTUMN)), PARIS)
    assert measurements.time.equals(pd.date_range("2020-10-24 23:30", periods=6, freq="30min", tz="UTC"))
    assert values_of(measurements).tolist() == [1, 2, 3, 4, 5, 6]
    assert values_of(read_measurements(write(stamped(*AUTUMN[::-1])), PARIS)).tolist() == [6, 5, 4, 3, 2, 1]


def test_each_turbine_passes_through_the_repeated_hour(write):
    text = "time,turbine,ws\n" + "".join(f"{stamp},{name},{n}\n" for n, stamp in enumerate(AUTUMN) for name in "AB")
    assert read_measurements(write(text), PARIS).values.T.to_numpy().tolist() == [list(range(6))] * 2


def test_a_repeated_hour_without_a_zone_asks_for_one(write):
    assert "Set the time zone to keep both" in remarks(read_measurements(write(stamped(*AUTUMN))))


def test_spring_is_continuous_and_a_skipped_hour_is_reported(write):
    measurements = read_measurements(write(stamped("2020-03-29 01:30", "2020-03-29 02:30", "2020-03-29 03:00")), PARIS)
    assert measurements.time.tolist() == [utc("2020-03-29 00:30"), utc("2020-03-29 01:00")]
    assert "skips in spring" in remarks(measurements)


def test_a_naive_and_a_zoned_file_compare(write):
    naive = write("time,T1_ws\n2020-07-01 14:00,5\n", "a.csv")
    zoned = write("time,T2_ws\n2020-07-01T07:00-05:00,6\n", "b.csv")
    assert read_measurements([naive, zoned], PARIS).values.to_numpy().tolist() == [[5, 6]]


def test_the_files_zone_wins_unless_overruled(write):
    path = write("Time zone: UTC+1\n" + stamped("2020-01-01 12:00"))
    assert read_measurements(path, ReadOptions(timezone="Asia/Tokyo")).time[0] == utc("2020-01-01 11:00")
    assert read_measurements(path, ReadOptions(file_timezone="Asia/Tokyo")).time[0] == utc("2020-01-01 03:00")


def test_end_stamps_move_to_the_start(write):
    assert read_measurements(write(wind_csv()), ReadOptions(stamps="end")).time[0] == utc("2019-12-31 23:50")


def test_unsorted_and_repeated_rows(write):
    text = "time,ws,wd\n2020-01-01 00:10,2,\n2020-01-01 00:00,1,10\n2020-01-01 00:10,9,20\n2020-01-01 00:00,1,10\n"
    measurements = read_measurements(write(text))
    assert measurements.values.to_numpy().tolist() == [[1, 10], [2, 20]]
    assert "Merged 1 duplicate row" in remarks(measurements)
    assert "1 row with other values" in remarks(measurements)


def test_times_that_have_lost_their_hours_are_refused(write):
    with pytest.raises(InputError, match="lost their hours"):
        read_measurements(write(wind_csv(rows=300, form="%Y-%m-%d")))


def test_a_column_that_turns_into_something_else_is_refused(write):
    with pytest.raises(InputError, match="'soon' in data row 51"):
        read_measurements(write(wind_csv(rows=50) + "soon,5,100\n" * 30))
