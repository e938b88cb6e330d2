"""Logs of bad periods."""

import pytest

from analytics import InputError
from analytics.io import read_log
from tests.tables import utc


def test_a_log_may_leave_a_period_open_but_not_reversed(write):
    (period,) = read_log(write("Sensor,Start,Stop,Reason\nSpd,2020-01-01 06:00,,Broken\n"))
    assert (period.sensor, period.start, period.end) == ("Spd", utc("2020-01-01 06:00"), None)
    with pytest.raises(InputError, match="Row 1"):
        read_log(write("Sensor,Start,Stop\nSpd,2020-01-02 06:00,2020-01-01 06:00\n"))
