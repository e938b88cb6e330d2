import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from analytics import InputError
from analytics.events import EventOptions
from analytics.events.excerpts import cut_excerpts
from analytics.events.ranking.events import event_at
from analytics.export import strict_json
from tests.analytics.events.searching import MINUTES, search
from tests.tables import only

SHAPES = ("steady", "ramp", "wave", "turn", "gust")


def only_event_near(start, events):
    (near,) = [event for event in events if abs(event.start - start) < pd.Timedelta(minutes=40)]
    return near


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_planted_events_rank_in_the_top_three(mast, shape):
    top = search(mast.measurements, shape=shape).events[:3]
    planted_events = [planted for planted in mast.events if planted.shape == shape]
    for planted in planted_events:
        event = only_event_near(planted.start, top)
        found = {name: event.parameters[name] for name in planted.parameters}
        assert found == pytest.approx(planted.parameters, rel=0.1)


@pytest.mark.parametrize(
    ("shape", "curve", "parameters"),
    [
        ("ramp", 6 + 6 * MINUTES / 60, {"slope_per_hour": 6}),
        ("wave", 10 + 4 * np.sin(2 * np.pi * MINUTES / 25), {"amplitude": 4, "period_minutes": 25}),
        ("turn", 120 * np.arctan((MINUTES - 59.5) / 5) / (2 * np.arctan(11.9)), {"degrees_turned": 120}),
        (
            "gust",
            9 - 4.44 * np.sin(np.pi * MINUTES / 119 * 3) * (1 - np.cos(np.pi * MINUTES / 119 * 2)),
            {"gust_speed": 12},
        ),
    ],
)
def test_events_planted_among_real_weather_rank_in_the_top_three(flatirons, shape, curve, parameters):
    """Each takes the place of a middling window's trend, and keeps its turbulence. The turn crosses north."""
    steady = search(flatirons, shape="steady")
    middling = event_at(steady.scan, np.argsort(steady.scan.total_variation)[len(steady.scan.starts) // 4])
    start = middling.start
    track = 1 if shape == "turn" else 0
    (excerpt,) = cut_excerpts(steady.search, [middling])
    measured = excerpt.values[track]
    trend = np.convolve(np.pad(measured, 7, "edge"), np.full(15, 1 / 15), "valid")
    noise = measured - trend
    values = flatirons.values.copy()
    name = steady.search.series.tracks[track].name
    last = start + pd.Timedelta(minutes=119)
    if shape == "turn":  # Without a second turn at either end.
        offset = np.where(values.index < start, curve[0] - measured[0], curve[-1] - measured[-1])
        values[name] = (values[name] + offset) % 360
    values.loc[start:last, name] = (curve + noise) % 360
    top = search(replace(flatirons, values=values), shape=shape).events[:3]
    event = only_event_near(start, top)
    assert {name: event.parameters[name] for name in parameters} == pytest.approx(parameters, rel=0.1)


@pytest.mark.parametrize("shape", SHAPES)
def test_rotating_all_directions_changes_no_ranking(flatirons, shape):
    name = flatirons.select("direction")[0].name
    turned = replace(flatirons, values=flatirons.values.assign(**{name: (flatirons.values[name] + 133) % 360}))
    before = search(flatirons, shape=shape, top=30).events
    after = search(turned, shape=shape, top=30).events
    assert [event.start for event in before] == [event.start for event in after]
    assert [e.total_variation for e in before] == pytest.approx([e.total_variation for e in after], rel=1e-4)
    assert all(one.end <= other.start for one, other in pairwise(sorted(before, key=lambda event: event.start)))


def test_a_result_can_be_cached_after_its_rows_were_read(mast):
    result = search(mast.measurements, shape="wave")
    rows = result.rows(result.events[0])
    cached = pickle.loads(pickle.dumps(result))
    assert strict_json(cached.to_dict()) == strict_json(result.to_dict())
    assert cached.rows(cached.events[0]).equals(rows)
    with pytest.raises(ValueError, match="run again"):
        cached.revised(EventOptions(shape="ramp"))


def test_the_command_searches_a_column_that_the_reader_does_not_know(write, run_json):
    time = pd.date_range("2020-01-01", periods=300, freq="min")
    load = np.random.default_rng(4).normal(0, 1, 300)
    load[100:130] += np.arange(30) * 2
    path = write(pd.DataFrame({"time": time, "speed": 6 + load / 99, "Flapwise": load}).to_csv(index=False))
    answer = run_json("events", path, "--shape", "ramp", "--window", 30, "--top", 2, "--channels", "Flapwise")
    assert (answer["windows_searched"], len(answer["events"])) == (271, 2)
    first = answer["events"][0]
    assert (first["start"], first["end"]) == ("2020-01-01T01:40:00Z", "2020-01-01T02:10:00Z")
    assert first["parameters"]["slope_per_hour"] == pytest.approx(120, rel=0.03)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"shape": "turn"}, "needs a wind direction"),
        ({"window": 3}, "Use 8 to"),
        ({"calm_speed": 30}, "Every window"),
        ({"shape": "like"}, "no example"),
        ({"shape": "like", "like_from": "2031-01-01", "like_to": "2031-01-02"}, "has a gap"),
        ({"channels": ("Power",)}, "no channel called"),
        ({"speed_from": 9, "speed_to": 3}, "Swap"),
    ],
)
def test_bad_options_get_a_message(mast, options, words):
    with pytest.raises(InputError, match=words):
        search(only(mast.measurements, "Speed 80m"), **options)
