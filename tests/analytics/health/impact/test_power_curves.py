from dataclasses import replace

import numpy as np
import pytest

from analytics import Channel, Quantity
from analytics.health import assess_health
from analytics.samples import simulate_farm, with_fault


def test_a_cup_that_reads_low_inflates_the_apparent_yield():
    def power(speed):
        return 2000 * np.clip((speed**3 - 27) / (12**3 - 27), 0, 1)

    farm = simulate_farm(5, 9000).measurements
    true = farm.values["T03 speed"]
    meter = Channel(name="T03 power", sensor="T03", column="power", quantity=Quantity.POWER)
    running = np.random.default_rng(0).random(len(true)) > 0.05
    metered = replace(
        farm, values=farm.values.assign(**{meter.name: power(true) * running}), channels=(*farm.channels, meter)
    )
    result = assess_health(with_fault(metered, "T03", "speed_gain", -10, start="2016-12-01"))
    (effect,) = result.power_effects.values()
    during = true["2016-12-01":]
    assert effect.yield_error_percent == pytest.approx(
        100 * (power(during / 0.9).sum() / power(during).sum() - 1), rel=0.15
    )
    assert np.interp(9, effect.corrected.speeds, effect.corrected.power) == pytest.approx(power(9), rel=0.04)
    assert result.to_dict()["findings"][0]["yield_error_percent"] == round(effect.yield_error_percent, 2)
