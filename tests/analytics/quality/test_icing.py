import numpy as np
import pytest

from analytics.quality import Rule
from benchmarks import icing
from tests.analytics.quality.records import BREEZE, edited, flagged
from tests.tables import record


@pytest.mark.parametrize(("temperature", "expected"), [(-2, list(range(97, 133))), (8, [])])
def test_a_lagging_cup_is_iced_only_in_the_cold(temperature, expected):
    measurements = record(
        a=("speed", edited(BREEZE, slice(100, 130), BREEZE[100:130] / 4), 80),
        b=("speed", BREEZE, 80),
        air=("temperature", np.full(600, temperature)),
    )
    assert flagged(measurements, "a", Rule.ICING) == expected
    assert not flagged(measurements, "b", Rule.ICING)


def test_icing_against_brightwinds_log(data):
    episodes, _, outside = icing.against_log()
    assert len(episodes) == 7
    assert sum(hours > 0 for *_, hours in episodes) >= 5
    assert outside < 0.01
