"""Gross faults on a simulated farm."""

from dataclasses import replace

import numpy as np
import pytest

from analytics import Quantity
from analytics.health import assess_health
from analytics.health.screening.clocks import screen_clocks
from analytics.health.screening.noise import screen_noise
from analytics.health.screening.outages import screen_outages
from analytics.health.sensors.gathering import gather_signals
from analytics.health.sensors.peers import choose_peers, remoteness
from analytics.quality import flag
from analytics.samples import simulate_roof, with_fault
from tests.analytics.health.farm import FARM, HEALTHY, START, status, study
from tests.tables import only


@pytest.mark.parametrize(("quantity", "size"), [(Quantity.SPEED, 1.5), (Quantity.DIRECTION, 15)])
def test_noise(quantity, size):
    (finding,) = study(with_fault(HEALTHY, "T03", "noisy", size, start=START, quantity=quantity)).findings
    assert (finding.kind, finding.severity, finding.end, finding.quantities) == ("noisy", "fault", None, (quantity,))


def test_a_dead_cup_is_stuck_and_not_a_gain():
    (finding,) = study(with_fault(HEALTHY, "T02", "speed_gain", -99, start=START)).findings
    assert (finding.kind, "dead" in finding.message) == ("stuck", True)


def test_one_sensor_is_unknown_but_can_be_stuck():
    assert status(study(only(HEALTHY, "T01"))) == {"T01": "unknown"}
    assert status(study(with_fault(only(HEALTHY, "T01"), "T01", "stuck", start=START))) == {"T01": "fault"}


def test_a_frozen_logger_is_the_sites_fault_and_no_sensors():
    values = HEALTHY.values.ffill()
    values.iloc[5000:5500] = values.iloc[5000].to_numpy()
    (finding,) = study(replace(HEALTHY, values=values)).findings
    assert (finding.sensor, finding.kind) == (None, "stuck")


def test_a_16_point_vane_on_a_7_minute_logger_is_not_stuck():
    assert assess_health(simulate_roof(1, 1, measured_days=120).measurements).findings == ()


def test_a_screen_returns_new_readings_and_leaves_those_that_it_was_given():
    measurements = with_fault(HEALTHY, "T01", "clock_offset", 120, start=START)
    measurements = with_fault(measurements, "T03", "noisy", 1.5, start=START)
    site = gather_signals(flag(measurements), FARM.layout)
    _, given, _ = screen_outages(site)
    speed_before = given.speed.copy()
    peers = choose_peers(site, given.speed, remoteness(site))

    (clock,), _, in_step = screen_clocks(site, given, peers, None)
    (noise,), quiet = screen_noise(site, given, Quantity.SPEED, peers)

    assert (clock.sensor, noise.sensor) == ("T01", "T03")
    np.testing.assert_array_equal(given.speed, speed_before)
    np.testing.assert_array_equal(in_step.speed[0, -500:-12], speed_before[0, -488:])
    assert np.isnan(quiet.speed[2, -500:]).all()
    with pytest.raises(ValueError, match="read-only"):
        given.speed[0, 0] = 0
