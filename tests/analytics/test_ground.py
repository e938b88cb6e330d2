"""The small shared helpers."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays as array_of

from analytics import InputError, Layout, Position, clock, wording
from analytics.maths import arrays, resample, shear, skill
from analytics.quality import flatlines as stillness
from tests.tables import record, utc


@given(array_of(float, (3, 7), elements=st.floats(-9, 9) | st.just(np.nan)), st.floats(0, 1))
def test_quantile_agrees_with_pandas(table, share):
    expected = pd.DataFrame(table).quantile(share, axis=1)
    np.testing.assert_allclose(arrays.quantile(table, share), expected, atol=1e-12)
    np.testing.assert_allclose(arrays.quantile(table[0], share), expected[0], atol=1e-12)


def test_runs_join_over_short_breaks():
    mask = np.array([1, 1, 0, 1, 0, 0, 1], dtype=bool)
    assert arrays.runs(mask) == [(0, 2), (3, 4), (6, 7)]
    assert arrays.runs(mask, bridge=1) == [(0, 4), (6, 7)]


@given(st.lists(st.integers(0, 4), max_size=40), st.integers(2, 6))
def test_stillness_agrees_with_checking_every_window(readings, rows):
    values, expected = np.array(readings, dtype=float), np.zeros(len(readings), dtype=bool)
    for first in range(len(values) - rows + 1):
        expected[first : first + rows] |= np.ptp(values[first : first + rows]) <= 1
    assert stillness.still(values, 1, rows).tolist() == expected.tolist()


def test_an_hour_without_direction_is_not_north():
    time = pd.date_range("2020", periods=12, freq="10min", tz="UTC")
    hourly = resample.regular_bins(time, pd.Timedelta("10min"), pd.Timedelta("1h"))
    means = hourly.mean_direction(np.array([355, 5, 15, *[np.nan] * 9]))
    assert means[0] == pytest.approx(5)
    assert np.isnan(means[1])


def test_a_jittering_clock_fills_each_interval_once():
    time = pd.date_range("2020", periods=50, freq="10min", tz="UTC") + pd.to_timedelta(
        np.random.default_rng(0).integers(-9, 9, 50), "s"
    )
    step = clock.typical_step(time)
    assert step == pd.Timedelta("10min")
    assert resample.regular_bins(time, step, step).of_row.tolist() == list(range(50))


def test_thinning_keeps_the_extremes():
    values = np.random.default_rng(0).normal(size=100_000)
    values[[123, 99_999]] = 50, -50
    rows = resample.extreme_rows(values, 1000)
    assert len(rows) <= 1000
    assert {123, 99_999} <= set(rows)


def test_skill_obeys_the_law_of_cosines():
    reference, noise = np.random.default_rng(0).normal(size=(2, 500))
    values = 2 + 1.3 * reference + noise
    values[0] = np.nan
    scored = skill.compare(values, reference)
    assert scored.correlation == pytest.approx(np.corrcoef(values[1:], reference[1:])[0, 1])
    sides = scored.deviation, scored.reference_deviation
    assert scored.centred_rmse**2 == pytest.approx(
        sides[0] ** 2 + sides[1] ** 2 - 2 * sides[0] * sides[1] * scored.correlation
    )
    assert scored.rmse**2 == pytest.approx(scored.bias**2 + scored.centred_rmse**2)


def test_log_law_gives_the_papers_ratio_and_its_roughness_back():
    assert shear.log_law_factor(137, 10, 0.5) == pytest.approx(1.87, abs=0.01)
    assert shear.roughness_length(10, 4, 100, 4 * np.log(200) / np.log(20)) == pytest.approx(0.5)
    assert shear.roughness_length(10, 5, 100, 4) is None


def test_a_hundredth_of_a_degree_in_metres():
    layout = Layout(
        (Position(name="A", latitude=60, longitude=179.995), Position(name="B", latitude=60.01, longitude=-179.995))
    )
    a, b, missing = layout.metres(["a", "B", "C"])
    assert b - a == pytest.approx([556, 1112], abs=1)
    assert np.isnan(missing).all()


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


def test_an_empty_period_says_where_the_data_is():
    with pytest.raises(InputError, match="on 1 January 2020"):
        record(cup=("speed", [1, 2])).between(utc("2021-01-01"), None)


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (None, "since 9 June 2015"),
        (utc("2015-06-10"), "on 9 June 2015"),
        (utc("2015-06-15 07:00"), "from 9 to 15 June 2015"),
        (utc("2016-01-02"), "from 9 June 2015 to 1 January 2016"),
    ],
)
def test_periods_in_words(end, words):
    assert wording.period(utc("2015-06-09"), end) == words
