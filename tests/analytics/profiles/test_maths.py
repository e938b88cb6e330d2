"""Each piece against a slow, direct form of itself."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist
from sklearn.metrics import adjusted_rand_score

from analytics.profiles import laws
from analytics.profiles.curves import interpolate
from analytics.profiles.distances import ShapeDistance, warping_distances
from analytics.profiles.naming import name_shape
from analytics.profiles.rotor import Rotor, veer
from analytics.profiles.trees import _cuts
from benchmarks.profiles import normalised_curves

HEIGHTS = np.array([40.0, 52, 62, 72, 85, 95, 110, 140, 160])


@given(st.integers(0, 1000), st.integers(3, 14), st.sampled_from([0.02, 0.3, 3]))
def test_shape_distance_is_the_best_of_all_lags(seed, levels, noise):
    random = np.random.default_rng(seed)
    heights = 20 + np.cumsum(random.uniform(2, 30, levels))
    speeds = 8 + random.normal(0, 1, (8, 1)) * np.log(heights) + random.normal(0, noise, (8, levels))
    direct = pdist(normalised_curves(heights, speeds), lambda a, b: 1 - np.correlate(a, b, "full").max() / 512)
    curves = interpolate(heights, speeds)
    assert ShapeDistance(curves.basis).condensed(curves.shapes) == pytest.approx(direct, abs=1e-5)


def test_flat_profiles_are_like_each_other_and_nothing_else():
    curves = interpolate(HEIGHTS, np.array([np.full(9, 7.0), np.full(9, 11.3), HEIGHTS**0.2]))
    assert ShapeDistance(curves.basis).condensed(curves.shapes).tolist() == [0, 1, 1]
    assert not curves.normalised[:2].any()


def test_warping_equals_the_textbook_recurrence():
    speeds = np.random.default_rng(1).normal(8, 1, (5, 9))

    def warp(a, b):
        cost = np.full((33, 33), np.inf)
        cost[0, 0] = 0
        for i, j in np.ndindex(32, 32):
            if abs(i - j) <= 8:
                cost[i + 1, j + 1] = (a[i] - b[j]) ** 2 + min(cost[i, j], cost[i + 1, j], cost[i, j + 1])
        return np.sqrt(cost[32, 32] / 32)

    points = normalised_curves(HEIGHTS, speeds)[:, np.linspace(0, 511, 32).round().astype(int)]
    curves = interpolate(HEIGHTS, speeds)
    assert warping_distances(curves.shapes, curves.basis) == pytest.approx(pdist(points, warp))


def test_cuts_equal_scipys():
    merges = hierarchy.linkage(np.random.default_rng(2).normal(size=(60, 3)), "ward")
    for count, labels in enumerate(_cuts(merges), 1):
        assert adjusted_rand_score(labels, hierarchy.fcluster(merges, count, "maxclust")) == 1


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


@pytest.mark.parametrize("diameter", [100, 170])
def test_rotor_equivalent_speed_is_the_integral_over_the_disc(diameter):
    radius = diameter / 2
    cubed, _ = integrate.quad(
        lambda x: (8 * (1 + x / 100) ** 0.4) ** 3 * 2 * np.sqrt(radius**2 - x**2), -radius, radius
    )
    hub, whole = Rotor(100, diameter).speeds(interpolate(HEIGHTS, 8 * (HEIGHTS[None] / 100) ** 0.4))
    assert (hub[0], whole[0]) == pytest.approx((8, np.cbrt(cubed / np.pi / radius**2)), abs=0.002)


def test_veer_crosses_north_and_skips_what_is_missing():
    directions = np.array([[355, 0, 10.0], [355, np.nan, 10], [np.nan, 20, np.nan]])
    assert veer(np.array([50.0, 100, 200]), directions) == pytest.approx([10, 10, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("speeds", "name"),
    [
        ([8, 8.1, 8.15], "well mixed"),
        ([8, 8, 8], "well mixed"),
        ([7, 8, 9], "moderate shear"),
        ([6, 8, 10], "strong shear"),
        ([7, 9, 8], "low-level jet"),
        ([9, 8.5, 8], "inverted"),
        ([8, 7, 8.5], "mid-level dip"),
    ],
)
def test_names(speeds, name):
    exponent = np.log(speeds[-1] / speeds[0]) / np.log(4)
    assert name_shape(np.array(speeds, dtype=float), exponent) == name
