import numpy as np
import pytest

from analytics import InputError
from analytics.quality import QualityOptions, Rule, flag
from tests.analytics.quality.records import BREEZE, edited, flagged
from tests.tables import record


def test_flags_leave_the_values_alone_and_mask_on_request():
    measurements = flag(record(cup=("speed", edited(BREEZE, 5, -3))))
    (cup,) = measurements.channels
    assert measurements.series(cup)[5] == -3
    assert np.isnan(measurements.series(cup, without=Rule.RANGE)[5])


def test_each_rule_can_be_switched_off():
    measurements = record(cup=("speed", edited(BREEZE, 5, 99)))
    assert flagged(measurements, "cup", Rule.RANGE) == [5]
    assert not flagged(measurements, "cup", Rule.RANGE, QualityOptions(off=("range",)))
    with pytest.raises(InputError, match="not a quality rule"):
        QualityOptions(off=("rnge",))
