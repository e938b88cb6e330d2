from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.health.changes.segmentation import cheapest_path


@given(st.integers(0, 1000), st.floats(0.01, 2))
def test_the_cheapest_path_is_that_of_trying_all(seed, penalty):
    costs = np.random.default_rng(seed).random((6, 3))

    def total(path):
        return costs[range(6), path].sum() + penalty * sum(a != b for a, b in pairwise(path))

    assert total(cheapest_path(costs, penalty)) == pytest.approx(min(map(total, product(range(3), repeat=6))))
