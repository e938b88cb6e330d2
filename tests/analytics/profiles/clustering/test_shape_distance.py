"""The quick shape-based distance, against a slow and direct form of it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from analytics.profiles.clustering.shape_distance import ShapeDistance
from analytics.profiles.curves import interpolate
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
    assert not curves.normalised_speeds()[:2].any()
