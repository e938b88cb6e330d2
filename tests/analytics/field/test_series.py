import copy
from dataclasses import replace

import pandas as pd
import pytest

from analytics.field import estimate_field
from analytics.maths import circular
from analytics.samples import simulate_farm, with_fault
from tests.tables import only


def test_a_masked_fault_is_replaced_within_its_stated_uncertainty(farm):
    time = farm.measurements.time
    truth = farm.measurements.values
    broken = with_fault(
        with_fault(farm.measurements, "T06", "speed_gain", -30, start=time[3500]),
        "T06",
        "direction_offset",
        170,
        start=time[3500],
    )
    faulty = pd.DataFrame({f"T06 {name}": time >= time[3500] for name in ("speed", "direction")}, time)
    table = estimate_field(broken, layout=farm.layout, faulty=faulty).repaired("T06").set_index("time")
    for name, unit, most in (("speed", "m/s", 0.6), ("direction", "°", 6)):
        assert set(table[f"T06 {name} source"][3500:]) == {"estimated"}
        kept = table[f"T06 {name} source"] == "measured"
        errors = circular.difference(table[f"T06 {name} ({unit})"], truth[f"T06 {name}"])
        assert (kept[:3500].mean() > 0.98, errors[kept].abs().max() < 1e-3) == (True, True)
        assert errors[3500:].std() < most
        assert (errors / table[f"T06 {name} uncertainty ({unit})"])[3500:].std() == pytest.approx(1, abs=0.15)


def test_a_virtual_sensor_does_not_see_its_own_readings(result):
    spoilt = copy.deepcopy(result)
    spoilt.farm.readings["speed"].values[:, 5] = 30
    before = result.virtual("T06")["speed", "estimated"]
    after = spoilt.virtual("T06")["speed", "estimated"]
    assert before.equals(after)


def test_a_place_without_data_and_any_point_get_estimates(farm):
    names = [position.name for position in farm.layout.positions]
    found = estimate_field(only(farm.measurements, *names[:5], *names[6:]), layout=farm.layout)
    truth = farm.measurements.values["T06 speed"]
    position = farm.layout.find("T06")
    table = found.repaired("T06").set_index("time")
    assert (table["T06 speed (m/s)"] - truth).std() < 1.2 * table["T06 speed uncertainty (m/s)"].mean() < 1
    assert found.at(position.x_m, position.y_m)["speed"].to_numpy() == pytest.approx(table["T06 speed (m/s)"], abs=1e-3)


def test_without_a_layout_a_lone_cup_is_not_said_to_have_lost_its_direction():
    measurements = simulate_farm(3, 600).measurements
    channels = tuple(channel for channel in measurements.channels if channel.name != "T01 direction")
    result = estimate_field(
        replace(measurements, values=measurements.values[[c.name for c in channels]], channels=channels)
    )
    assert result.to_dict()["turbines"][0]["direction_estimated_share"] == 0
    assert "T01 direction source" not in result.repaired()
