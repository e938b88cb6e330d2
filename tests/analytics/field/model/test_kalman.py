"""The filter on the paper's farm, with simulated readings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.field import turbine_share
from analytics.field.model import geometry, kalman
from analytics.maths import circular
from tests.analytics.field.model.paper_farm import METRES, SCALED_POINTS

TERMS = geometry.regressors(METRES, 1)
NOISE = np.array([2e-3, 2e-9, 2e-9])


def simulated(steps, seed=0):
    random = np.random.default_rng(seed)
    truth = 5 + np.cumsum(random.normal(0, np.sqrt(NOISE), (steps, 3)), axis=0) @ TERMS.T
    return truth, (truth + random.standard_normal(truth.shape)).astype(np.float32)


def test_errors_agree_with_the_predicted_covariance():
    truth, readings = simulated(60_000)
    steady = kalman.steady_state(TERMS, NOISE)
    states, _ = kalman.run_filter(readings, TERMS, NOISE, is_steady=True)
    fitted = states @ TERMS.T
    for errors, covariance in (
        ((truth - fitted)[200:], steady.updated),
        (truth[201:] - fitted[200:-1], steady.predicted),
    ):
        assert errors.var(axis=0) == pytest.approx(np.diag(TERMS @ covariance @ TERMS.T), rel=0.05)


def test_the_steady_state_solves_equation_7_and_is_where_the_varying_filter_settles():
    steady = kalman.steady_state(TERMS, NOISE)
    p = steady.predicted
    gain = p @ TERMS.T @ np.linalg.inv(TERMS @ p @ TERMS.T + np.eye(16))
    assert gain @ TERMS @ p == pytest.approx(np.diag(NOISE), abs=1e-12)
    assert steady.gain == pytest.approx(gain, rel=1e-6)
    assert kalman.run_filter(simulated(500)[1], TERMS, NOISE)[1][-1] == pytest.approx(steady.updated, rel=1e-4)


@pytest.mark.parametrize("q", [1e-4, 2e-3, 1, 1e4])
def test_degree_0_matches_equation_9(q):
    predicted = kalman.steady_state(np.ones((16, 1)), np.array([q])).predicted
    assert predicted[0, 0] == pytest.approx(q / 2 + np.sqrt(q**2 + 4 * q / 16) / 2)


def test_degree_0_tends_to_the_mean():
    _, readings = simulated(200)
    apart = [
        np.abs(
            kalman.run_filter(readings, np.ones((16, 1)), np.array([q]), is_steady=True)[0][:, 0]
            - readings.mean(axis=1)
        ).max()
        for q in (0.01, 1, 1e4)
    ]
    assert apart[0] > apart[1] > 1e-4 > apart[2]


def test_the_turbines_shares_add_up_to_the_central_update():
    _, readings = simulated(100)
    readings[40:60, 3] = np.nan
    gain = kalman.steady_state(TERMS, NOISE).gain
    state = np.array([readings[0].mean(dtype=float), 0, 0])
    for row, central in zip(readings, kalman.run_filter(readings, TERMS, NOISE, is_steady=True)[0], strict=True):
        state = state + sum(turbine_share(gain[:, i], TERMS[i], float(row[i]), state) for i in range(16))
        assert state == pytest.approx(central, rel=1e-9)
    assert turbine_share(np.ones(1), np.ones(1), 5, np.array([355]), is_direction=True) == [10]


@given(st.integers(0, 999), st.integers(0, 2), st.floats(0, 0.9))
def test_missing_readings_give_the_textbook_filter(seed, degree, missing):
    random = np.random.default_rng(seed)
    terms = geometry.regressors(random.normal(0, 0.7, (9, 2)), degree)
    noise = 10 ** random.uniform(-4, 1, terms.shape[1])
    readings = random.normal(8, 1, (30, 9)).astype(np.float32)
    readings[1:][random.random((29, 9)) < missing] = np.nan
    x = np.r_[readings[0].mean(dtype=float), np.zeros(len(noise) - 1)]
    p = np.diag([kalman.START_LEVEL_VARIANCE, *[kalman.START_SLOPE_VARIANCE] * (len(noise) - 1)])
    for row, state, covariance in zip(readings, *kalman.run_filter(readings, terms, noise), strict=True):
        c = terms[np.isfinite(row)]
        p = p + np.diag(noise)
        gain = p @ c.T @ np.linalg.inv(c @ p @ c.T + np.eye(len(c)))
        x = x + gain @ (row[np.isfinite(row)] - c @ x)
        p = p - gain @ c @ p
        assert state == pytest.approx(x, abs=1e-5)
        assert covariance == pytest.approx(p, abs=1e-4, rel=1e-4)


def test_a_calm_cannot_lock_in_a_twist():
    random = np.random.default_rng(2)
    readings = np.vstack([random.uniform(0, 360, (3000, 16)), random.normal(200, 3, (60, 16))])
    terms = geometry.regressors(SCALED_POINTS, 1)
    states, _ = kalman.run_filter(readings, terms, np.array([3, 0.1, 0.1]), is_direction=True)
    assert np.abs(circular.difference(terms @ states[-1], 200)).max() < 5
