import numpy as np
import pytest

from analytics.maths.roses import wind_rose


def test_each_direction_near_north_counts_once():
    rose = wind_rose(np.full(4, 5.0), np.array([0.0, 10, 350, 360]), sectors=12)
    assert rose.rows == 4
    assert rose.shares[0].sum() == 1


def test_a_calm_is_not_northerly():
    rose = wind_rose(np.array([0.0, 0.2, 5, 5]), np.array([0.0, np.nan, 90, np.nan]))
    assert rose.calm_share == pytest.approx(2 / 3)
    assert rose.shares.sum(axis=1).tolist() == pytest.approx([0, 0, 0, 0, 1 / 3, *[0] * 11])


def test_shares_match_a_histogram():
    random = np.random.default_rng(0)
    speed = random.uniform(0.5, 20, 5000)
    direction = random.uniform(0, 360, 5000)
    expected = np.histogram2d((direction + 11.25) % 360, speed, [np.linspace(0, 360, 17), [0.5, 3, 6, 9, 12, 99]])[0]
    np.testing.assert_allclose(wind_rose(speed, direction).shares, expected / 5000)
