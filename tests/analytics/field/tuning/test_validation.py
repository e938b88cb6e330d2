import numpy as np
import pytest


def test_the_farm_mean_is_the_other_turbines_at_the_same_time(farm, result):
    speeds = farm.measurements.values.filter(like="speed")[result.scored_from :]
    errors = [speeds[name] - speeds.drop(columns=name).mean(axis=1) for name in speeds]
    assert result.rmse("speed")["farm_mean"] == pytest.approx(np.sqrt(np.nanmean(np.square(errors))), rel=2e-3)
