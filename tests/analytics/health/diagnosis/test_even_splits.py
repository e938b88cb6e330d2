"""Where as many sensors speak for one side as for the other."""

from dataclasses import replace

import pytest

from analytics.clock import DAY
from analytics.samples import with_fault
from tests.analytics.health.farm import FARM, HEALTHY, START, status, study
from tests.tables import only


@pytest.mark.parametrize(
    ("kind", "size"), [("direction_offset", 25), ("speed_gain", 15), ("speed_drift", -10), ("clock_offset", 180)]
)
def test_two_sensors_cannot_tell_who_is_wrong(kind, size):
    result = study(with_fault(only(HEALTHY, "T01", "T02"), "T02", kind, size, start=START))
    assert status(result) == {"T01": "unknown", "T02": "unknown"}
    assert "which is" in result.sensors[0].reason


@pytest.mark.parametrize("turned", [("T01", "T02"), ("T03", "T04")])
def test_an_even_split_stays_in_doubt_when_it_partly_comes_back(turned):
    farm = only(HEALTHY, "T01", "T02", "T03", "T04")
    back = START + 15 * DAY
    for name in turned:
        farm = with_fault(farm, name, "direction_offset", 120, start=START, end=back)
        farm = with_fault(farm, name, "direction_offset", 20, start=back)
    result = study(farm)
    assert [(f.sensor, round(abs(f.size), -1), f.end is None) for f in result.findings] == [
        (None, 120, False),
        (None, 20, True),
    ]


@pytest.mark.parametrize("sensor", ["T01", "T02"])
def test_a_reference_breaks_the_tie(sensor):
    pair = with_fault(only(HEALTHY, "T01", "T02"), sensor, "direction_offset", 25, start=START)
    assert status(study(pair, reference=FARM.reference)) == {sensor: "fault"}


def test_a_sensors_name_cannot_change_the_headline():
    # The names of those that disagree are part of the reason, so no logic may search that for words.
    pair = with_fault(only(HEALTHY, "T01", "T02"), "T02", "clock_offset", 180, start=START)
    channels = tuple(replace(channel, sensor=f"cannot tell {channel.sensor}") for channel in pair.channels)
    assert study(replace(pair, channels=channels)).headline.startswith("The data cannot tell. Its clock")
