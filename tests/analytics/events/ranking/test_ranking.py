import pytest

from analytics.clock import iso
from analytics.events import EventOptions
from tests.analytics.events.searching import changed, search


def test_the_papers_order_finds_flat_ramps_and_ours_does_not(mast):
    result = search(mast.measurements, shape="ramp")
    paper = result.revised(EventOptions(shape="ramp", order="variation"))
    assert abs(paper.events[0].parameters["slope_per_hour"]) < 1
    assert abs(result.events[0].parameters["slope_per_hour"]) > 2.5
    assert paper.events[0].total_variation == result.scan.total_variation.min()


def test_filters(mast):
    waves = search(mast.measurements, shape="wave")
    short = waves.revised(EventOptions(shape="wave", period_to=20)).events
    assert short[0].parameters["period_minutes"] == pytest.approx(15, rel=0.02)
    narrow = waves.revised(
        EventOptions(shape="wave", sector_from=300, sector_to=10, speed_from=8, size_from=0.2)
    ).events
    assert narrow
    for event in narrow:
        assert (event.parameters["mean_direction"] - 300) % 360 <= 70
        assert event.parameters["mean_speed"] >= 8
        assert event.parameters["amplitude"] >= 0.2
    assert waves.revised(EventOptions(shape="wave", speed_from=60)).headline == "No window passes the filters."


def test_more_like_this_finds_a_copy(mast):
    speed = mast.measurements.values["Speed 80m"].to_numpy(copy=True)
    time = mast.measurements.time
    speed[9000:9090] = 1 + 0.9 * speed[500:590]
    options = {"shape": "like", "like_from": iso(time[500]), "like_to": iso(time[590])}
    events = search(changed(mast.measurements, **{"Speed 80m": speed}), **options).events
    assert (events[0].start, events[0].parameters["scale"]) == (time[9000], pytest.approx(0.9))
    assert time[500] not in [event.start for event in events]
