from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.health.daily import daily_centres
from analytics.health.segments import cheapest_path


@given(st.integers(0, 1000), st.floats(0.01, 2))
def test_the_cheapest_path_is_that_of_trying_all(seed, penalty):
    costs = np.random.default_rng(seed).random((6, 3))

    def total(path):
        return costs[range(6), path].sum() + penalty * sum(a != b for a, b in pairwise(path))

    assert total(cheapest_path(costs, penalty)) == pytest.approx(min(map(total, product(range(3), repeat=6))))


def test_daily_centres_cross_180_and_resist_outliers():
    values = np.array([179, -179, 178, -178, np.nan, np.nan, *[3] * 20, 90])
    centres, counts, _ = daily_centres(values, np.ones(27), np.array([0, 4, 6, 27]), 2, is_circular=True)
    assert (abs(centres[0]), centres[2]) == pytest.approx((180, 3.1), abs=0.01)
    assert np.isnan(centres[1])
    assert counts.tolist() == [4, 0, 21]
