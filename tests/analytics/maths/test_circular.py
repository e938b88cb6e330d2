import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import circmean

from analytics.maths import circular

angles = st.floats(-1000, 1000)


def test_mean_across_north():
    assert circular.mean([355, 5, 15]) == pytest.approx(5)


def test_difference_across_north_is_short_and_signed():
    assert circular.difference(357, 3) == -6
    assert circular.difference(3, 357) == 6


@pytest.mark.parametrize("directions", [[], [np.nan, np.nan], [90, 270]])
def test_mean_of_nothing_or_of_opposites_is_missing(directions):
    assert np.isnan(circular.mean(directions))


@pytest.mark.parametrize(("direction", "u", "v"), [(0, 0, -2), (90, -2, 0), (180, 0, 2), (270, 2, 0)])
def test_wind_blows_away_from_its_direction(direction, u, v):
    assert circular.to_components(2.0, direction) == pytest.approx((u, v), abs=1e-12)


def test_a_calm_has_components_but_no_direction():
    assert circular.to_components(0.0, np.nan) == (0, 0)
    assert np.isnan(circular.from_components(np.zeros(1), np.zeros(1))[1])


def test_median_ignores_an_outlier_across_north():
    assert circular.median([358, 359, 1, 2, 120]) == pytest.approx(1)


@given(st.floats(0.01, 60), angles)
def test_components_round_trip(speed, direction):
    back_speed, back = circular.from_components(*circular.to_components(speed, direction))
    assert back_speed == pytest.approx(speed)
    assert circular.difference(back, direction) == pytest.approx(0, abs=1e-8)


@given(angles | st.floats(-1e-12, 0))
def test_normalise_stays_in_range(direction):
    assert 0 <= circular.normalise(direction) < 360


@given(st.lists(st.floats(0, 120), min_size=1), angles)
def test_mean_agrees_with_scipy_however_it_is_turned(directions, turn):
    expected = circmean(directions, high=360) + turn
    assert circular.difference(circular.mean(np.add(directions, turn)), expected) == pytest.approx(0, abs=1e-7)
