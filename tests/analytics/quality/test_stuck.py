import numpy as np
import pytest

from analytics.quality import Rule, flag
from tests.analytics.quality.records import BREEZE, VEER, edited, flagged
from tests.tables import record


@pytest.mark.parametrize(("rows", "expected"), [(19, []), (20, list(range(100, 120)))])
def test_twenty_values_within_five_hundredths_are_flat(rows, expected):
    flat = edited(BREEZE, slice(100, 100 + rows), 4 + 0.04 * (np.arange(rows) % 2))
    assert flagged(record(cup=("speed", flat)), "cup", Rule.FLAT) == expected


def test_a_calm_on_a_roof_is_real_but_not_beside_turning_cups():
    calm = edited(BREEZE / 5, slice(100, 400), 0)
    assert not flag(record(cup=("speed", calm))).flags.any(axis=None)
    assert flagged(record(cup=("speed", calm), other=("speed", BREEZE)), "cup", Rule.FLAT) == list(range(100, 400))


def test_a_vane_is_stuck_only_while_the_wind_blows():
    stuck = edited(VEER, slice(100, 160), [359.95, 0.05] * 30)
    assert flagged(record(cup=("speed", BREEZE), vane=("direction", stuck)), "vane", Rule.STUCK_VANE) == list(
        range(100, 160)
    )
    assert not flagged(record(cup=("speed", BREEZE / 10), vane=("direction", stuck)), "vane", Rule.STUCK_VANE)


def test_a_sixteen_point_vane_may_rest_for_hours():
    points = np.repeat([180, 202.5, 225, 202.5, 180, 157.5], 100)
    assert not flagged(record(cup=("speed", BREEZE), vane=("direction", points)), "vane", Rule.STUCK_VANE)
