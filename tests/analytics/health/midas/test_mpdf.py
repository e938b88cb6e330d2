import math

import numpy as np
import pytest
from scipy.stats import norm

from analytics.health import Grid, bootstrap_bandwidth, density, shared_volume
from analytics.health.midas import smoothing
from analytics.health.midas.mpdf import reference_bandwidth


def direct_sum(points, grid, bandwidth):
    dimensions = points.shape[1]
    covariance = np.atleast_2d(np.cov(points.T)) * bandwidth**2
    nodes = np.stack(np.meshgrid(*grid.axes, indexing="ij"), axis=-1)
    total = sum(
        np.maximum(1 - np.einsum("...i,ij,...j", nodes - p, np.linalg.inv(covariance), nodes - p), 0) for p in points
    )
    ball = math.pi ** (dimensions / 2) / math.gamma(dimensions / 2 + 1)
    return total * (dimensions + 2) / (2 * ball * len(points) * math.sqrt(np.linalg.det(covariance)))


@pytest.mark.parametrize(("dimensions", "nodes", "tolerance"), [(1, None, 0.002), (2, None, 0.002), (3, 41, 0.01)])
def test_density_and_score_agree_with_the_direct_sum(dimensions, nodes, tolerance):
    random = np.random.default_rng(dimensions)
    mix = np.array([[4, 0, 0], [2.5, 3, 0], [0.01, 0, 0.03]])[:dimensions, :dimensions]
    samples = [random.normal(shift, 1, (250, dimensions)) @ mix.T for shift in (0, 0.4)]
    grid = Grid.around([1.2 * sample for sample in samples], nodes)
    fast = [density(sample, grid, 1.0) for sample in samples]
    exact = [direct_sum(sample, grid, 1.0) for sample in samples]
    assert np.abs(fast[0] - exact[0]).max() < 5 * tolerance * exact[0].max()
    assert shared_volume(*fast, grid) == pytest.approx(np.minimum(*exact).sum() * grid.cell_volume, abs=tolerance)


def test_two_normals_share_the_textbook_volume():
    first, second = np.random.default_rng(0).normal(size=(2, 200_000, 2))
    second += [1, 0]
    grid = Grid.around([first, second])
    first_density = density(first, grid, 0.2)
    assert shared_volume(first_density, density(second, grid, 0.2), grid) == pytest.approx(
        2 * norm.cdf(-0.5), abs=0.005
    )
    assert shared_volume(first_density, first_density, grid) == pytest.approx(1)


def test_missing_rows_are_left_out_and_a_line_has_a_density():
    line = np.outer(np.linspace(0, 10, 300), [1, 1])
    grid = Grid.around([line])
    found = density(np.r_[line, [[np.nan, 1]]], grid, 0.3)
    np.testing.assert_allclose(found, density(line, grid, 0.3))
    assert found.sum() * grid.cell_volume == pytest.approx(1)


@pytest.mark.parametrize(("dimensions", "constant"), [(1, 2.34), (2, 2.40), (3, 2.49)])
def test_reference_bandwidth_has_silvermans_constants(dimensions, constant):
    assert reference_bandwidth(1, dimensions) == pytest.approx(constant, abs=0.006)


def test_the_bootstrap_is_seeded_and_narrows_for_two_peaks():
    random = np.random.default_rng(0)
    normal = random.normal(size=(4000, 2))
    peaks = normal + np.outer(random.choice([-6, 6], 4000), [1, 0])
    bandwidths = [bootstrap_bandwidth(sample, Grid.around([sample], 101), seed=1) for sample in (normal, normal, peaks)]
    assert bandwidths[0] == bandwidths[1] == pytest.approx(reference_bandwidth(4000, 2), rel=0.16)
    assert bandwidths[2] < 0.8 * bandwidths[0]


def test_the_kernels_are_compiled():
    density(np.eye(2), Grid.around([np.eye(2)]), 1.0)
    assert smoothing._spread.nopython_signatures
    assert smoothing._convolve.nopython_signatures
