import numpy as np
import pandas as pd
import pytest

from analytics import clock
from analytics.maths import resample


def test_an_hour_without_direction_is_not_north():
    time = pd.date_range("2020", periods=12, freq="10min", tz="UTC")
    hourly = resample.regular_bins(time, pd.Timedelta("10min"), pd.Timedelta("1h"))
    means = hourly.mean_direction(np.array([355, 5, 15, *[np.nan] * 9]))
    assert means[0] == pytest.approx(5)
    assert np.isnan(means[1])


def test_a_jittering_clock_fills_each_interval_once():
    jitter = pd.to_timedelta(np.random.default_rng(0).integers(-9, 9, 50), "s")
    time = pd.date_range("2020", periods=50, freq="10min", tz="UTC") + jitter
    step = clock.typical_step(time)
    assert step == pd.Timedelta("10min")
    assert resample.regular_bins(time, step, step).of_row.tolist() == list(range(50))


def test_thinning_keeps_the_extremes():
    values = np.random.default_rng(0).normal(size=100_000)
    values[[123, 99_999]] = 50, -50
    rows = resample.extreme_rows(values, 1000)
    assert len(rows) <= 1000
    assert {123, 99_999} <= set(rows)
