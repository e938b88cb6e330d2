from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics import InputError
from analytics.clock import iso
from analytics.events import EventOptions, search_events
from analytics.io import read_measurements
from analytics.maths import circular
from analytics.quality import flag
from analytics.samples import simulate_farm, simulate_mast
from benchmarks import events as benchmark
from tests.tables import only, record

SHAPES = ("steady", "ramp", "wave", "turn", "gust")
MINUTES = np.arange(120)


@pytest.fixture(scope="module")
def mast():
    simulated = simulate_mast(12, seed=7)
    return replace(simulated, measurements=flag(simulated.measurements))


@pytest.fixture(scope="module")
def flatirons(data):
    return flag(read_measurements(benchmark.FLATIRONS))


def search(measurements, **options):
    return search_events(measurements, EventOptions(**options))


def changed(measurements, **columns):
    return replace(measurements, values=measurements.values.assign(**columns), flags=None)


@pytest.mark.parametrize("shape", ["steady", "ramp"])
def test_total_variation_is_det_cov_to_the_end_of_a_long_record(shape):
    random, rows = np.random.default_rng(0), 400_000
    table = random.normal([8, 0, 1e6], [0.5, 15, 3], (rows, 3))
    long = record("1min", ws=("speed", table[:, 0]), wd=("direction", table[:, 1] % 360), p=("other", table[:, 2]))
    scan = search(long, shape=shape, channels=("ws", "wd", "p")).scan
    for place in (0, len(scan.starts) // 2, -1):
        block = (table / table.std(axis=0, ddof=1))[scan.starts[place] :][:120]
        if shape == "ramp":
            block[:, 0] -= np.polyval(np.polyfit(MINUTES, block[:, 0], 1), MINUTES)
        assert scan.total_variation[place] == pytest.approx(np.linalg.det(np.cov(block.T)), rel=1e-5)
    assert scan.starts[-1] > rows - 1000


def test_outliers_are_those_past_the_mahalanobis_distance():
    points = np.random.default_rng(1).standard_t(3, (120, 2)) @ [[1, 0.5], [0, 2]]
    both = record("1min", a=("other", points[:, 0]), b=("other", points[:, 1]))
    (event,) = search(both, shape="steady", channels=("a", "b"), remove_outliers=True).events
    scaled = (points - points.mean(axis=0)) / points.std(axis=0, ddof=1)
    inside = np.einsum("ij,jk,ik->i", scaled, np.linalg.inv(np.cov(scaled.T)), scaled) <= 9
    assert event.outliers == (~inside).sum() > 0
    assert event.total_variation == pytest.approx(np.linalg.det(np.cov(scaled[inside].T)))
    assert event.total_variation_with_outliers == pytest.approx(np.linalg.det(np.cov(scaled.T)))


def test_the_outlier_experiment_agrees_with_theory():
    removed, per_percent, _ = benchmark.outlier_experiment(1000)
    tail = np.exp(-4.5)
    assert removed == pytest.approx(100 * tail, abs=0.05)
    assert per_percent == pytest.approx((1 - (1 - 4.5 * tail / (1 - tail)) ** 2) / tail, abs=0.2)


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_planted_events_rank_in_the_top_three(mast, shape):
    top = search(mast.measurements, shape=shape).events[:3]
    for planted in (each for each in mast.events if each.shape == shape):
        (event,) = (each for each in top if abs(each.start - planted.start) < pd.Timedelta(minutes=40))
        assert {name: event.parameters[name] for name in planted.parameters} == pytest.approx(
            planted.parameters, rel=0.1
        )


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
    place = np.argsort(steady.scan.total_variation)[len(steady.scan.starts) // 4]
    start, track = steady.event_at(place).start, 1 if shape == "turn" else 0
    own = steady.window(steady.event_at(place))[0][track]
    noise = own - np.convolve(np.pad(own, 7, "edge"), np.full(15, 1 / 15), "valid")
    values = flatirons.values.copy()
    name = steady.search.series.tracks[track].name
    last = start + pd.Timedelta(minutes=119)
    if shape == "turn":  # Without a second turn at either end.
        values[name] = (values[name] + np.where(values.index < start, curve[0] - own[0], curve[-1] - own[-1])) % 360
    values.loc[start:last, name] = (curve + noise) % 360
    top = search(replace(flatirons, values=values), shape=shape).events[:3]
    (event,) = (each for each in top if abs(each.start - start) < pd.Timedelta(minutes=40))
    assert {name: event.parameters[name] for name in parameters} == pytest.approx(parameters, rel=0.1)


@pytest.mark.parametrize("shape", SHAPES)
def test_rotating_all_directions_changes_no_ranking(flatirons, shape):
    name = flatirons.select("direction")[0].name
    turned = replace(flatirons, values=flatirons.values.assign(**{name: (flatirons.values[name] + 133) % 360}))
    before, after = (search(each, shape=shape, top=30).events for each in (flatirons, turned))
    assert [event.start for event in before] == [event.start for event in after]
    assert [e.total_variation for e in before] == pytest.approx([e.total_variation for e in after], rel=1e-4)
    assert all(one.end <= other.start for one, other in pairwise(sorted(before, key=lambda event: event.start)))


@pytest.mark.parametrize("shape", ["wave", "turn"])
def test_fits_reach_the_global_optimum(data, shape):
    windows = benchmark.real_windows(shape, 200)
    assert (benchmark.our_squares(shape, windows) <= 1.01 * benchmark.dense_search(shape, windows)).mean() >= 0.99


@settings(max_examples=25)
@given(st.floats(-250, 250).filter(lambda size: abs(size) > 20), st.floats(0, 360), st.floats(25, 95), st.floats(1, 15))
def test_any_clean_turn_comes_back(size, start, middle, scale):
    form = np.arctan((MINUTES - middle) / scale)
    direction = start + size * (form - form[0]) / np.ptp(form)
    (event,) = search(record("1min", wd=("direction", direction % 360)), shape="turn").events
    assert (event.parameters["degrees_turned"], event.parameters["centre_minutes"]) == pytest.approx(
        (size, middle), rel=2e-3
    )


def test_the_papers_order_finds_flat_ramps_and_ours_does_not(mast):
    result = search(mast.measurements, shape="ramp")
    paper = result.revised(EventOptions(shape="ramp", order="variation"))
    assert (
        abs(paper.events[0].parameters["slope_per_hour"]) < 1 < 2.5 < abs(result.events[0].parameters["slope_per_hour"])
    )
    assert paper.events[0].total_variation == result.scan.total_variation.min()


@pytest.mark.parametrize("jitter", [0, 0.001])
def test_a_stuck_vane_is_not_steady_wind(mast, jitter):
    direction = mast.measurements.values["Direction 80m"].copy()
    direction.iloc[3000:3150] = 200 + jitter * (np.arange(150) % 2)
    result = search(changed(mast.measurements, **{"Direction 80m": direction}), shape="steady")
    assert not any(3000 <= start <= 3030 for start in result.scan.starts)
    assert "stuck channel" in " ".join(result.notes)


def test_no_window_spans_a_gap_a_calm_or_a_missing_value():
    speed = 6 + np.random.default_rng(2).random(100)
    speed[[20, 45]] = np.nan, 0.9
    holed = record("1min", ws=("speed", speed))
    result = search(replace(holed, values=holed.values.drop(holed.time[70])), window=20, shape="steady", calm_speed=1)
    assert result.scan.starts.tolist() == [0, *range(21, 26), *range(46, 51), *range(71, 81)]


def test_fast_data_is_binned_to_minutes():
    random = np.random.default_rng(3)
    speed, direction = random.normal(8, 0.6, 3600), random.normal(0, 8, 3600) % 360
    result = search(record("1s", ws=("speed", speed), wd=("direction", direction)), shape="steady", window=60)
    rows, minutes = result.rows(result.events[0]), speed.reshape(60, 60)
    assert rows["Turbulence intensity (fraction)"].to_numpy() == pytest.approx(
        minutes.std(axis=1) / minutes.mean(axis=1)
    )
    assert np.abs(circular.difference(rows["wd (°)"])).max() < 5


def test_filters(mast):
    waves = search(mast.measurements, shape="wave")
    short = waves.revised(EventOptions(shape="wave", period_to=20)).events
    assert short[0].parameters["period_minutes"] == pytest.approx(15, rel=0.02)
    narrow = waves.revised(
        EventOptions(shape="wave", sector_from=300, sector_to=10, speed_from=8, size_from=0.2)
    ).events
    assert narrow
    for found in (event.parameters for event in narrow):
        assert (found["mean_direction"] - 300) % 360 <= 70
        assert (found["mean_speed"] >= 8, found["amplitude"] >= 0.2) == (True, True)
    assert waves.revised(EventOptions(shape="wave", speed_from=60)).headline == "No window passes the filters."


def test_more_like_this_finds_a_copy(mast):
    speed, time = mast.measurements.values["Speed 80m"].to_numpy(copy=True), mast.measurements.time
    speed[9000:9090] = 1 + 0.9 * speed[500:590]
    options = {"shape": "like", "like_from": iso(time[500]), "like_to": iso(time[590])}
    events = search(changed(mast.measurements, **{"Speed 80m": speed}), **options).events
    assert (events[0].start, events[0].parameters["scale"]) == (time[9000], pytest.approx(0.9))
    assert time[500] not in [event.start for event in events]


def test_ten_minute_data_without_turbulence():
    result = search(simulate_farm(3, 3000).measurements, shape="turn", channels=("T02",)).to_dict()
    assert (result["window_minutes"], [each["name"] for each in result["channels"]]) == (
        360,
        ["T02 speed", "T02 direction"],
    )


def test_the_command_searches_a_column_that_the_reader_does_not_know(write, run_json):
    time, load = pd.date_range("2020-01-01", periods=300, freq="min"), np.random.default_rng(4).normal(0, 1, 300)
    load[100:130] += np.arange(30) * 2
    path = write(pd.DataFrame({"time": time, "speed": 6 + load / 99, "Flapwise": load}).to_csv(index=False))
    answer = run_json("events", path, "--shape", "ramp", "--window", 30, "--top", 2, "--channels", "Flapwise")
    assert (answer["windows_searched"], len(answer["events"])) == (271, 2)
    assert (answer["events"][0]["start"], answer["events"][0]["end"]) == (
        "2020-01-01T01:40:00Z",
        "2020-01-01T02:10:00Z",
    )
    assert answer["events"][0]["parameters"]["slope_per_hour"] == pytest.approx(120, rel=0.03)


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


def test_a_sheltered_sensor_keeps_its_vane_and_gets_a_window_that_fits():
    random, is_windy = np.random.default_rng(5), np.arange(2000) % 100 < 25
    speed, direction = random.uniform(2, 3, 2000) * is_windy, np.where(is_windy, random.normal(90, 9, 2000), np.nan)
    assert (
        search(record(ws=("speed", speed), wd=("direction", direction)), shape="turn").to_dict()["window_minutes"]
        == 180
    )
