import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.health.midas import pca
from analytics.maths import circular
from tests.analytics.health.midas.winds import RANDOM, U, V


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
