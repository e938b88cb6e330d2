import pandas as pd
import pytest

from analytics import InputError, clock
from tests.tables import utc


@pytest.mark.parametrize(
    ("name", "hours"), [("utc", 0), ("UTC+1", 1), ("-05:00", -5), ("GMT+5:30", 5.5), ("europe/paris", 1)]
)
def test_zones(name, hours):
    assert pd.Timestamp("2020-01-01", tz=clock.parse_zone(name)).utcoffset() == pd.Timedelta(hours=hours)


def test_a_period_ends_after_its_last_day():
    assert clock.parse_period("2020-06-01", "2020-06-02", "Europe/Paris") == (
        utc("2020-05-31 22:00"),
        utc("2020-06-02 22:00"),
    )


@pytest.mark.parametrize("period", [("01/02/2020", None), ("2020-02-30", None), ("2020-02-02", "2020-01-01")])
def test_bad_periods_are_refused(period):
    with pytest.raises(InputError):
        clock.parse_period(*period)
