import numpy as np
import pytest
from scipy.spatial.distance import pdist

from analytics.profiles.clustering.warping import warping_distances
from analytics.profiles.curves import interpolate
from benchmarks.profiles import normalised_curves

HEIGHTS = np.array([40.0, 52, 62, 72, 85, 95, 110, 140, 160])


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
