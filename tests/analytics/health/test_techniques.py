from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.health.daily import daily_centres
from analytics.health.midas import pca, running
from analytics.health.segments import cheapest_path
from analytics.maths import circular

RANDOM = np.random.default_rng(0)
SHARED = RANDOM.normal(0, [[5], [3]], (2, 3000)) + 2
U, V = SHARED[:, None] + RANDOM.normal(0, 0.7, (2, 5, 3000))


def test_components_agree_with_a_singular_value_decomposition():
    centred = U - U.mean(axis=1, keepdims=True)
    _, values, series = np.linalg.svd(centred, full_matrices=False)
    found = pca.principal_components(U)
    np.testing.assert_allclose(found.explained, (values**2 / (values**2).sum())[:2])
    np.testing.assert_allclose(found.at_sensor, np.corrcoef(series[:2], centred)[:2, 2:] ** 2, atol=1e-9)


def test_covariance_with_gaps_agrees_with_pandas():
    holed = np.where(RANDOM.random(U.shape) < 0.3, np.nan, U)
    np.testing.assert_allclose(pca.covariance(holed), pd.DataFrame(holed.T).cov(), rtol=1e-5)


@given(st.floats(-180, 180))
def test_the_scan_returns_any_turn_and_the_variance_of_turning_it_back(turn):
    u, v = U.copy(), V.copy()
    speed, direction = circular.from_components(u[2], v[2])
    u[2], v[2] = circular.to_components(speed, direction + turn)
    scan = pca.rotation_scan(u, v, 2)
    assert circular.difference(scan.misalignment, turn) == pytest.approx(0, abs=0.5)
    assert scan.explained_u[np.abs(scan.angles - turn).argmin()] == pytest.approx(
        pca.principal_components(U).explained[0], abs=0.001
    )


def test_running_statistics_agree_with_pandas_and_keep_gaps():
    values, reference = pd.Series(U[0]).mask(lambda s: s.index.isin(range(1000, 1040))), pd.Series(U[1])
    found, (centres, _) = (running.running_skill(values.to_numpy()[None], U[1], 101), running.window_centres(3000, 101))
    window = {"window": 101, "center": True, "min_periods": 51}
    in_gap = (centres > 1003) & (centres < 1037)
    expected = {
        "correlation": values.rolling(**window).corr(reference),
        "rmse": ((values - reference) ** 2).rolling(**window).mean() ** 0.5,
        "bias": (values - reference).rolling(**window).mean(),
    }
    for name, series in expected.items():
        np.testing.assert_allclose(getattr(found, name)[0, ~in_gap], series[centres[~in_gap]], atol=1e-5)
        assert np.isnan(getattr(found, name)[0, in_gap]).all()


@given(st.integers(0, 1000), st.floats(0.01, 2))
def test_the_cheapest_path_is_that_of_trying_all(seed, penalty):
    costs = np.random.default_rng(seed).random((6, 3))

    def total(path):
        return costs[range(6), path].sum() + penalty * sum(a != b for a, b in pairwise(path))

    assert total(cheapest_path(costs, penalty)) == pytest.approx(min(map(total, product(range(3), repeat=6))))


def test_daily_centres_cross_180_and_resist_outliers():
    values = np.array([179, -179, 178, -178, np.nan, np.nan, *[3] * 20, 90])
    centres, counts, _ = daily_centres(values, np.ones(27), np.array([0, 4, 6, 27]), 2, is_circular=True)
    assert (abs(centres[0]), centres[2]) == pytest.approx((180, 3.1), abs=0.01)
    assert np.isnan(centres[1])
    assert counts.tolist() == [4, 0, 21]
