import numpy as np
import pytest
from scipy import optimize

from analytics.profiles.interpretation import laws

HEIGHTS = np.array([40.0, 52, 62, 72, 85, 95, 110, 140, 160])


def test_laws_give_back_their_own_parameters():
    share = HEIGHTS / (0.45 / (6 * 2 * 7.2921e-5 * np.sin(np.radians(39))))
    log = 0.45 / 0.4 * np.log(HEIGHTS / 0.08)
    harris = log + 0.45 / 0.4 * (5.75 * share - 1.88 * share**2 - 1.33 * share**3 + 0.25 * share**4)
    for fit in (laws.log_law(HEIGHTS, log[None]), laws.deaves_harris(HEIGHTS, harris[None], -39)):
        assert fit.parameters["friction_speed"] == pytest.approx(0.45, rel=0.005)
        assert fit.parameters["roughness_m"] == pytest.approx(0.08, rel=0.03)
        assert fit.rmse < 0.003


def test_the_power_law_is_the_least_squares_one():
    speeds = 7 * (HEIGHTS / 80) ** 0.3 + np.random.default_rng(3).normal(0, 0.7, 9)
    (_, exponent), _ = optimize.curve_fit(lambda z, v, a: v * (z / 80) ** a, HEIGHTS, speeds)
    assert laws.power_law(HEIGHTS, speeds[None]).parameters["exponent"] == pytest.approx(exponent, abs=1e-5)


def test_a_falling_profile_has_no_roughness():
    falling = (9 - HEIGHTS / 100)[None]
    assert np.isnan(laws.log_law(HEIGHTS, falling).parameters["roughness_m"])
    assert np.isnan(laws.deaves_harris(HEIGHTS, falling, 0).parameters["roughness_m"])
