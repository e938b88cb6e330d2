import numpy as np
import pytest

from analytics.rooftop.training.quantile_mapping import calibrate_speeds, group_reference, quantile_map, spread_ties


def test_mapping_recovers_a_known_curve_and_goes_on_past_it():
    reference = np.random.default_rng(0).uniform(1, 10, 4000)
    measured = np.random.default_rng(1).permutation(0.1 * reference**1.5)
    mapped = quantile_map(reference, measured, np.array([0, 4, 9, 20]))
    assert mapped[:3] == pytest.approx([0, 0.8, 2.7], abs=1e-3)
    assert mapped[3] == pytest.approx(2 * 0.1 * 10**1.5, rel=0.03)


def test_zeros_and_coarse_steps_keep_their_distribution():
    random = np.random.default_rng(2)
    true = 4 * random.weibull(2, 400_000)
    measured = np.floor(np.maximum(true * random.lognormal(0, 0.3, len(true)) / 2 - 1, 0) / 0.45) * 0.45
    reference = spread_ties(2 * np.floor(true / 2), random)
    mapped = quantile_map(reference[::2], measured[::2], reference[1::2])
    assert (mapped == 0).mean() == pytest.approx((measured == 0).mean(), abs=0.01)
    assert np.mean(mapped**3) == pytest.approx(np.mean(measured**3), rel=0.04)


def test_a_thin_group_falls_back():
    random = np.random.default_rng(3)
    direction = np.r_[np.full(300, 270.0), np.full(300, 0.0), np.full(10, 90.0)]
    reference = group_reference(random.uniform(2, 9, 610), direction, np.ones(610, int), random)
    rows = np.arange(610)
    measured = reference.speed * np.where(direction == 270, 0.5, 0.2)
    calibrated = calibrate_speeds(reference, rows, measured, rows)
    speeds = calibrated.speeds
    assert calibrated.thin_groups == {"directional": 1, "seasonal": 0, "combined": 1}
    assert speeds["combined"][:300] == pytest.approx(0.5 * reference.speed[:300])
    assert (speeds["combined"][600:] == speeds["simple"][600:]).all()
