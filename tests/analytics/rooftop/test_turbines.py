import numpy as np
import pytest

from analytics.rooftop.absorption import facade_range
from analytics.rooftop.turbines import DragTurbine, TabulatedTurbine, capacity_factor


@pytest.mark.parametrize(
    ("case", "watts", "speed"),
    [("C1", 250, 14.0), ("C2", 250, 11.1), ("C3", 250, 9.4), ("C1", 200, 13), ("C1", 150, 11.8), ("C1", 100, 10.3)],
)
def test_the_papers_rated_speeds(case, watts, speed):
    turbine = DragTurbine(case, watts)
    assert round(turbine.rated_speed, 1) == speed
    assert turbine.watts(np.array([0.4, turbine.rated_speed, 25, 25.1])) == pytest.approx([0, watts, watts, 0])


def test_the_papers_other_numbers():
    assert DragTurbine("C1", 250).watts(np.array([6.0])) == pytest.approx(0.091 * 6**3 - 0.728)
    assert round(100 * capacity_factor(51.97, 100), 2) == 5.93
    assert facade_range(197, 60) == (137, 257)


def test_area_and_density_scale_the_power():
    speed = np.array([5.0])
    curve = tuple((v, v**3) for v in np.arange(0, 10, 0.1))
    assert DragTurbine("C2", 250, 3, 1.1).watts(speed) == pytest.approx(3 * 1.1 / 1.225 * 0.182 * 124)
    assert TabulatedTurbine(curve, 1.1).watts(speed) == pytest.approx(125 * 1.1 / 1.225, rel=1e-3)
