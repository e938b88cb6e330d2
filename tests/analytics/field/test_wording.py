import numpy as np
import pytest

from analytics.field.wording import headline
from analytics.measurements import Quantity


@pytest.mark.parametrize(
    ("virtual_sensor", "farm_mean", "ending"),
    [
        (0.8, 1.0, "about 0.80 m/s, 20% closer than the farm mean."),
        (1.1, 1.0, "about 1.10 m/s, 10% further off than the farm mean."),
        (0.999, 1.0, "about 1.00 m/s, as by the farm mean."),
        (0.0, 0.0, "nothing to check it on."),
        (np.nan, np.nan, "nothing to check it on."),
    ],
)
def test_the_headline_compares_with_the_farm_mean(virtual_sensor, farm_mean, ending):
    assert headline(Quantity.SPEED, {"kalman": virtual_sensor, "farm_mean": farm_mean}).endswith(ending)
