import numpy as np
import pytest

from analytics.health.changes.contrast import contrast
from analytics.health.changes.drift import fit_ramp
from analytics.health.changes.segmentation import DailySeries


@pytest.mark.parametrize("seed", range(3))
def test_the_ramp_is_the_best_of_trying_every_pair_of_days(seed):
    random = np.random.default_rng(seed)
    days = np.arange(70)
    values = 4 * np.clip((days - 25) / 30, 0, 1) + random.normal(0, 0.5, 70)
    # So wide a scatter makes Huber's loss plain least squares.
    ramp = fit_ramp(DailySeries(values, np.ones(70), scatter=100), 10, 70, shortest_days=21)

    def misfit(edges):
        shape = np.clip((days[10:] - edges[0]) / (edges[1] - edges[0]), 0, 1)
        return np.polyfit(shape, values[10:], 1, full=True)[1][0]

    candidates = [(first, last) for first in range(10, 70) for last in range(first + 20, 70)]
    assert (ramp.first_day, ramp.last_day) == min(candidates, key=misfit)


def test_a_contrast_crosses_180_and_passes_over_a_wild_day():
    values = np.array([*[178.0] * 20, 20, *[-172.0] * 20])
    days = np.arange(41)
    change = contrast(DailySeries(values, np.ones(41), 1.0, is_circular=True), days >= 20, days < 20)
    assert change.value == pytest.approx(10, abs=0.1)
