import numpy as np
import pytest

from analytics.health.witnesses.power.static_yaw import yaw_curve


def test_the_peak_lies_where_the_cosine_law_puts_it():
    random = np.random.default_rng(0)
    angle = random.normal(0, 6, 20_000)
    power_percent = 100 * np.cos(np.radians(angle - 5)) ** 2 + random.normal(0, 5, len(angle))
    assert yaw_curve(angle, power_percent).peak_degrees == pytest.approx(5, abs=0.7)


def test_a_vane_that_hardly_moves_gives_no_curve():
    assert yaw_curve(np.zeros(5000), np.zeros(5000)) is None
