import numpy as np
import pandas as pd
import pytest

from analytics import lag
from analytics.samples import simulate_farm
from benchmarks.data import la_haute_borne

FARM = simulate_farm(3, 12_000)
(NODE,) = FARM.reference


def test_lagged_correlation_agrees_with_pandas():
    values, other = np.random.default_rng(0).normal(8, 2, (2, 300))
    values[3:] += other[:-3]
    values[::7] = other[5::11] = np.nan
    found = lag.lagged_correlation(values, other, np.array([0, 100, 300]), np.array([-2, 3]))
    expected = [
        [pd.Series(values)[rows].corr(pd.Series(other).shift(by)[rows]) for by in (-2, 3)]
        for rows in (slice(100), slice(100, 300))
    ]
    np.testing.assert_allclose(found, expected, atol=1e-5)


def test_the_clock_check_gives_the_shift_that_undoes_an_error():
    assert lag.check_clock(FARM.measurements.shifted(120), NODE).typical_shift == pytest.approx(-120, abs=10)


def test_la_haute_borne_runs_further_behind_in_summer(data):
    measurements, site = la_haute_borne()
    check = lag.check_clock(measurements, site["reference"][0])
    assert np.median(check.shift_minutes[check.months.month.isin([6, 7, 8])]) == pytest.approx(120, abs=30)
    assert 0 < np.median(check.shift_minutes[check.months.month.isin([12, 1, 2])]) <= 60
