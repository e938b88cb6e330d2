import numpy as np
import pytest
from scipy import integrate

from analytics.profiles.curves import interpolate
from analytics.profiles.interpretation.rotor import Rotor, hub_and_equivalent_speeds

HEIGHTS = np.array([40.0, 52, 62, 72, 85, 95, 110, 140, 160])


@pytest.mark.parametrize("diameter", [100, 170])
def test_rotor_equivalent_speed_is_the_integral_over_the_disc(diameter):
    radius = diameter / 2
    cubed, _ = integrate.quad(
        lambda x: (8 * (1 + x / 100) ** 0.4) ** 3 * 2 * np.sqrt(radius**2 - x**2), -radius, radius
    )
    curves = interpolate(HEIGHTS, 8 * (HEIGHTS[None] / 100) ** 0.4)
    hub, whole = hub_and_equivalent_speeds(Rotor(100, diameter), curves)
    assert (hub[0], whole[0]) == pytest.approx((8, np.cbrt(cubed / np.pi / radius**2)), abs=0.002)
