import numpy as np

from analytics.quality import Rule
from tests.analytics.quality.records import BREEZE, ROOF, edited, flagged
from tests.tables import record


def test_a_spike_is_flagged_and_a_front_only_on_a_roof():
    measurements = record(cup=("speed", edited(BREEZE, [50, 51], 20) + 7 * (np.arange(600) >= 300)))
    assert flagged(measurements, "cup", Rule.JUMP) == [50, 51]
    assert flagged(measurements, "cup", Rule.JUMP, ROOF) == [50, 51, 300]


def test_a_gust_that_all_cups_saw_is_no_spike():
    gust = edited(BREEZE, 50, 16)
    measurements = record(a=("speed", gust), b=("speed", gust), c=("speed", edited(gust, 90, 16)))
    assert flagged(measurements, "c", Rule.JUMP) == [90]
