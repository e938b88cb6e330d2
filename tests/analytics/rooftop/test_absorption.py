import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.maths import circular
from analytics.rooftop.absorption import facade_range, measure_sector_spread, share_in_range, vane_resolution


def test_a_facade_works_across_north():
    assert facade_range(350, 60) == (290, 50)
    assert share_in_range(np.array([289, 291, 0, 49, 51, np.nan]), 0.25, 350, 60).tolist() == [0, 1, 1, 1, 0, 0]


@given(st.floats(0, 360), st.floats(1, 180), st.sampled_from([8, 16, 36]))
def test_a_coarse_vane_in_even_wind_gives_the_facades_share_of_the_circle(facade, absorption, points):
    direction = np.arange(points) * 360 / points
    resolution = vane_resolution(direction)
    assert resolution == 360 / points
    if absorption > resolution / 2:
        assert share_in_range(direction, resolution, facade, absorption).mean() == pytest.approx(absorption / 180)
    sectors = np.bincount(circular.sector_of(direction, 16), minlength=16) / points
    spread = measure_sector_spread(direction, np.ones(points), resolution)
    assert sectors @ spread.in_range(facade, absorption) == pytest.approx(absorption / 180, abs=0.003)
