from tests.analytics.quality.records import BREEZE, OPEN
from tests.tables import record


def test_defaults_follow_the_time_step():
    fast = OPEN.resolved(record("1s", cup=("speed", BREEZE)))
    hourly = OPEN.resolved(record("1h", cup=("speed", BREEZE)))
    assert (fast.flat_rows, fast.max_speed, hourly.flat_rows, hourly.jump) == (3600, 75, 20, 9.1)
