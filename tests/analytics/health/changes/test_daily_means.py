import numpy as np
import pytest

from analytics.health.changes.daily_means import robust_daily_means


def test_daily_means_cross_180_and_resist_outliers():
    values = np.array([179, -179, 178, -178, np.nan, np.nan, *[3] * 20, 90])
    centres, counts, _ = robust_daily_means(values, np.ones(27), np.array([0, 4, 6, 27]), 2, is_circular=True)
    assert (abs(centres[0]), centres[2]) == pytest.approx((180, 3.1), abs=0.01)
    assert np.isnan(centres[1])
    assert counts.tolist() == [4, 0, 21]
