import numpy as np
import pytest

from analytics.maths import skill
from analytics.maths.roses import wind_rose
from components.common import wind_figures


def test_a_taylor_point_lies_its_centred_rmse_from_the_reference():
    reference, noise = np.random.default_rng(0).normal(0, 3, (2, 400))
    scored = skill.compare(noise - 0.4 * reference, reference)
    x, y = wind_figures.taylor_point(scored)
    assert np.hypot(x - 1, y) * scored.reference_deviation == pytest.approx(scored.centred_rmse)
    assert x / np.hypot(x, y) == pytest.approx(scored.correlation)


def test_roses_share_one_scale_with_north_up_and_clockwise():
    speed = np.full(100, 5.0)
    from_the_east = wind_rose(speed, np.full(100, 90.0))
    from_all_round = wind_rose(speed, np.arange(100) * 3.6)
    layout = wind_figures.roses({"a": from_the_east, "b": from_all_round}).layout
    assert layout.polar.radialaxis.range == layout.polar2.radialaxis.range == (0, 105)
    compass = layout.template.layout.polar.angularaxis
    assert (compass.direction, compass.rotation) == ("clockwise", 90)
