import numpy as np
import pytest

from benchmarks import events as benchmark
from tests.analytics.events.searching import MINUTES, search
from tests.tables import record


@pytest.mark.parametrize("shape", ["steady", "ramp"])
def test_total_variation_is_det_cov_to_the_end_of_a_long_record(shape):
    random = np.random.default_rng(0)
    rows = 400_000
    table = random.normal([8, 0, 1e6], [0.5, 15, 3], (rows, 3))
    long = record("1min", ws=("speed", table[:, 0]), wd=("direction", table[:, 1] % 360), p=("other", table[:, 2]))
    scan = search(long, shape=shape, channels=("ws", "wd", "p")).scan
    for index in (0, len(scan.starts) // 2, -1):
        block = (table / table.std(axis=0, ddof=1))[scan.starts[index] :][:120]
        if shape == "ramp":
            block[:, 0] -= np.polyval(np.polyfit(MINUTES, block[:, 0], 1), MINUTES)
        assert scan.total_variation[index] == pytest.approx(np.linalg.det(np.cov(block.T)), rel=1e-5)
    assert scan.starts[-1] > rows - 1000


def test_outliers_are_those_past_the_mahalanobis_distance():
    points = np.random.default_rng(1).standard_t(3, (120, 2)) @ [[1, 0.5], [0, 2]]
    both = record("1min", a=("other", points[:, 0]), b=("other", points[:, 1]))
    (event,) = search(both, shape="steady", channels=("a", "b"), remove_outliers=True).events
    scaled = (points - points.mean(axis=0)) / points.std(axis=0, ddof=1)
    inside = np.einsum("ij,jk,ik->i", scaled, np.linalg.inv(np.cov(scaled.T)), scaled) <= 9
    assert event.outliers == (~inside).sum() > 0
    assert event.total_variation == pytest.approx(np.linalg.det(np.cov(scaled[inside].T)))
    assert event.total_variation_with_outliers == pytest.approx(np.linalg.det(np.cov(scaled.T)))


def test_the_outlier_experiment_agrees_with_theory():
    removed, per_percent, _ = benchmark.outlier_experiment(1000)
    tail = np.exp(-4.5)
    assert removed == pytest.approx(100 * tail, abs=0.05)
    assert per_percent == pytest.approx((1 - (1 - 4.5 * tail / (1 - tail)) ** 2) / tail, abs=0.2)
