import numpy as np
import pytest

from analytics.field.model.polynomial import FieldModel, filter_field
from analytics.maths import circular
from tests.analytics.field.model.paper_farm import SCALED_POINTS


@pytest.mark.parametrize("subfarms", [1, 4])
@pytest.mark.parametrize("start", [180, 340])
def test_wind_through_north_or_half_round_leaves_no_jump_or_twist(start, subfarms):
    random = np.random.default_rng(1)
    points = SCALED_POINTS
    truth = start + np.r_[np.linspace(0, 400, 400), np.full(100, 580)][:, None] + 5 * points[:, 0]
    readings = ((truth + random.normal(0, 4, truth.shape)) % 360).astype(np.float32)
    model = FieldModel(degree=1, level_noise=30, slope_noise=0.01, subfarms=subfarms)
    field = filter_field(readings, points, model, is_direction=True)
    assert np.abs(circular.difference(field.at(points).T, truth)).max() < 10
