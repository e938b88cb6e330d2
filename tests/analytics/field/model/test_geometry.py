import numpy as np

from analytics.field.model import geometry
from analytics.field.wording import describe_obstacle
from tests.analytics.field.model.paper_farm import METRES


def test_what_a_layout_can_carry():
    line = np.column_stack([np.arange(20.0), np.random.default_rng(3).normal(0, 0.05, 20)])
    assert [geometry.obstacle_to(METRES, degree) for degree in range(3)] == [None] * 3
    assert "in line" in describe_obstacle(geometry.obstacle_to(line, 1), 1)
    assert "in line" in describe_obstacle(geometry.obstacle_to(METRES[:8], 2), 2)
    assert "at least 4" in describe_obstacle(geometry.obstacle_to(METRES[[0, 3, 12]], 1), 1)
