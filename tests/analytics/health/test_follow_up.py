from dataclasses import replace

import numpy as np
import pytest

from analytics import Channel, Quantity
from analytics.health import Finding, assess_health
from analytics.health.diagnosis.follow_up import FollowUp, follow_up_status
from analytics.samples import simulate_farm, with_fault
from tests.tables import utc

SEEN = Finding(
    sensor="T1",
    kind="direction_offset",
    severity="fault",
    start=utc("2024-03-01"),
    end=None,
    size=175,
    quantities=(Quantity.DIRECTION,),
    message="",
    evidence="",
    action="",
)


def later(state, seen=SEEN, until="2024-05-01", **changes):
    marked = FollowUp.of(seen, utc("2024-04-01"), state, note="", by="", at=utc("2024-04-05"))
    return follow_up_status(replace(seen, **changes), utc(until), [marked])


@pytest.mark.parametrize(
    "changes", [{}, {"start": utc("2024-02-26"), "size": -178}, {"end": utc("2024-03-28")}, {"severity": "watch"}]
)
def test_the_same_fault_keeps_its_state(changes):
    assert later("dismissed", **changes).state == "dismissed"


@pytest.mark.parametrize(
    "changes",
    [
        {"sensor": "T2"},
        {"kind": "stuck"},
        {"start": utc("2024-03-30")},
        {"size": 20},
        {"episodes": ((utc("2024-04-20"), None),)},
    ],
)
def test_another_fault_is_new(changes):
    assert later("dismissed", **changes).state == "new"


def test_a_watch_that_becomes_a_fault_is_new_again():
    assert later("dismissed", replace(SEEN, severity="watch", size=8), severity="fault", size=11).state == "new"


def test_a_repair_holds_until_later_data_contradicts_it():
    assert later("repaired", until="2024-04-08").state == later("repaired", end=utc("2024-04-05")).state == "repaired"
    assert later("repaired").reopened_because == "not repaired"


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
