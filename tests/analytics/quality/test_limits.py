import numpy as np

from analytics.quality import QualityOptions, Rule, flag
from tests.analytics.quality.records import BREEZE, ROOF, edited, flagged
from tests.tables import record


def test_a_storm_is_real_on_a_mast_and_not_on_a_roof():
    storm = record(cup=("speed", 4 * BREEZE))
    assert not flag(storm).flags.any(axis=None)
    assert flagged(storm, "cup", Rule.RANGE, ROOF) == np.flatnonzero(4 * BREEZE > 30).tolist()


def test_low_availability_flags_its_own_height():
    measurements = record(
        low=("speed", BREEZE, 40),
        high=("speed", BREEZE, 200),
        signal=("availability", edited(np.full(600, 99), 7, 60), 200),
    )
    assert flagged(measurements, "high", Rule.LOW_SIGNAL) == [7]
    assert flagged(measurements, "low", Rule.LOW_SIGNAL) == []
    assert not flagged(measurements, "high", Rule.LOW_SIGNAL, QualityOptions(min_availability=50))
