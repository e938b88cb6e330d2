import numpy as np
import pytest

from analytics.health.sensors.air import air_density
from analytics.health.sensors.operation import OperatingState, operating_states, rated_power


def test_each_state_from_power_and_pitch():
    usual = np.tile([500.0, 530, 560], 20)
    power = np.r_[usual, -5, 400, 700, 30, 1900, 520, np.nan, 900, 901, 900]
    pitch = np.zeros(len(power))
    pitch[len(usual) + 5] = 8
    states = operating_states(power, 2000, pitch, None)
    assert set(states[: len(usual) - 1]) == {OperatingState.PARTIAL_LOAD}
    assert [OperatingState(state).name for state in states[len(usual) :]] == [
        *("STOPPED", "STARTING", "PARTIAL_LOAD", "STARTING", "RATED"),
        *("CURTAILED", "UNKNOWN", "CURTAILED", "CURTAILED", "CURTAILED"),
    ]


def test_a_slow_rotor_ran_for_only_a_part_of_its_row():
    rotor_speed = np.full(90, 10.0)
    rotor_speed[40] = 5
    states = operating_states(np.tile([500.0, 530, 560], 30), 2000, None, rotor_speed)
    assert np.flatnonzero(states == OperatingState.STARTING).tolist() == [40]


@pytest.mark.parametrize(("stated", "taken"), [(None, 1500), (2000, 2000), (2, 1500), (2e6, 1500)])
def test_a_rating_in_the_wrong_unit_gives_way_to_the_data(stated, taken):
    assert rated_power(np.minimum(np.arange(2000.0), 1500), stated) == taken


def test_air_density_is_that_of_the_standard_atmosphere():
    # Sea level and 1,000 m in ISO 2533.
    density = air_density(np.full(2, np.nan), np.array([15, 8.5]), np.array([1013.25, 898.75]))
    assert density == pytest.approx([1.225, 1.1116], abs=0.0005)
