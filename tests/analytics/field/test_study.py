from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics import InputError, Layout, Position
from analytics.export import strict_json
from analytics.field import FieldOptions, estimate_field
from analytics.layout import EARTH_RADIUS_M
from analytics.maths import circular
from analytics.quality import flag
from analytics.samples import simulate_farm, with_fault
from benchmarks.data import LAYOUT, SCADA
from tests.tables import only


@pytest.fixture(scope="module")
def farm():
    simulated = simulate_farm(16, 5000, patchiness=0.08, seed=2)
    return replace(simulated, measurements=flag(simulated.measurements))


@pytest.fixture(scope="module")
def result(farm):
    return estimate_field(farm.measurements, layout=farm.layout)


def test_la_haute_borne(data, run_json, tmp_path):
    answer = run_json("field", SCADA, "--layout", LAYOUT, "--repaired", tmp_path / "repaired.csv")
    speed, direction = answer["speed_rmse"], answer["direction_rmse"]
    assert speed["kalman"] < 0.85 * speed["farm_mean"]
    assert (direction["kalman"] < direction["farm_mean"], answer["degree"]) == (True, 0)
    assert answer["models"]["speed"]["within_95_percent_band"] == pytest.approx(0.95, abs=0.02)
    assert "Degree 1 was not tried for speed: the turbines are too few, or stand too nearly in line." in answer["notes"]
    fault = pd.read_csv(tmp_path / "repaired.csv", index_col="time").loc["2015-11-29":"2015-12-08"]
    assert (fault["R80711 direction source"] != "measured").all()
    apart = circular.difference(fault["R80711 direction (°)"], fault["R80721 direction (°)"])
    assert np.nanmedian(np.abs(apart)) < 10


def test_patchy_weather_is_given_a_richer_field(result):
    speed = result.rmse("speed")
    assert result.degree > 0
    assert speed["kalman"] <= speed["field_only"] * 1.005 < 0.8 * speed["farm_mean"]
    assert result.rmse("direction")["kalman"] < result.rmse("direction")["farm_mean"]


def test_the_farm_mean_is_the_other_turbines_at_the_same_time(farm, result):
    speeds = farm.measurements.values.filter(like="speed")[result.scored_from :]
    errors = [speeds[name] - speeds.drop(columns=name).mean(axis=1) for name in speeds]
    assert result.rmse("speed")["farm_mean"] == pytest.approx(np.sqrt(np.nanmean(np.square(errors))), rel=2e-3)


def test_a_masked_fault_is_replaced_within_its_stated_uncertainty(farm):
    time, truth = farm.measurements.time, farm.measurements.values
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


def test_a_virtual_sensor_does_not_see_its_own_readings(farm, result):
    spoilt = result.farm.readings["speed"].values
    before = result.virtual("T06")["speed", "estimated"]
    kept, spoilt[:, 5] = spoilt[:, 5].copy(), 30
    after, spoilt[:, 5] = result.virtual("T06")["speed", "estimated"], kept
    assert before.equals(after)


def test_a_place_without_data_and_any_point_get_estimates(farm):
    names = [position.name for position in farm.layout.positions]
    found = estimate_field(only(farm.measurements, *names[:5], *names[6:]), layout=farm.layout)
    truth, position = farm.measurements.values["T06 speed"], farm.layout.find("T06")
    table = found.repaired("T06").set_index("time")
    assert (table["T06 speed (m/s)"] - truth).std() < 1.2 * table["T06 speed uncertainty (m/s)"].mean() < 1
    assert found.at(position.x_m, position.y_m)["speed"].to_numpy() == pytest.approx(table["T06 speed (m/s)"], abs=1e-3)


def test_degrees_or_metres_and_any_north_give_the_same_scores(farm, result):
    def in_degrees(p):
        north, east = np.degrees(np.array([p.y_m, p.x_m / np.cos(np.radians(55))]) / EARTH_RADIUS_M)
        return Position(name=p.name.lower(), latitude=55 + north, longitude=float(circular.difference(179.99 + east)))

    values = farm.measurements.values
    turned = replace(farm.measurements, values=values.assign(**(values.filter(like="direction") + 130) % 360))
    found = estimate_field(turned, layout=Layout(tuple(map(in_degrees, farm.layout.positions))))
    for quantity in ("speed", "direction"):
        assert found.rmse(quantity)["kalman"] == pytest.approx(result.rmse(quantity)["kalman"], rel=5e-3)


def test_wakes_show_as_deficits(farm, result):
    one, other = farm.layout.metres(["T01", "T02"])
    upwind = int(circular.sector_of(circular.from_components(*(one - other))[1], 36))
    assert result.deficits()[0, upwind] > 10 > 3 > result.deficits()[0, upwind - 18]


@pytest.mark.parametrize("options", [{"subfarms": 3, "degree": 1}, {"filter": "steady"}, {"exclude": ("t03",)}])
def test_other_forms_also_beat_the_mean(farm, options):
    found = estimate_field(farm.measurements, FieldOptions(**options), layout=farm.layout)
    assert found.rmse("speed")["kalman"] < 0.8 * found.rmse("speed")["farm_mean"]
    assert (found.replaced_shares("speed")[2] == 1) == ("exclude" in options)


def test_without_a_layout_the_field_is_uniform_and_silence_stays_missing(farm):
    few = only(farm.measurements, "T01", "T02", "T03")
    speeds = tuple(few.select("speed"))
    values = few.values[[c.name for c in speeds]].drop(few.time[100:200])
    found = estimate_field(replace(few, values=values, channels=speeds))
    assert (found.degree, "no layout" in found.warnings[0]) == (0, True)
    assert set(found.repaired()["T01 speed source"][100:200]) == {"missing"}
    assert '"kalman": null' in strict_json(found.to_dict()["direction_rmse"])


def test_bad_input_gets_a_message(farm):
    row = only(farm.measurements, "T01", "T02", "T03", "T04")
    for measurements, options, layout, words in (
        (row, {"degree": 1}, farm.layout, "cannot carry degree 1"),
        (row, {"degree": 2}, None, "there is no layout"),
        (row, {"subfarms": 3}, farm.layout, "does not split"),
        (row, {"exclude": ("T99",)}, None, "no sensor called"),
        (row, {}, Layout((Position(name="WTG1", x_m=0, y_m=0),)), "names do not match"),
        (only(row, "T01"), {}, farm.layout, "two or more turbines"),
    ):
        with pytest.raises(InputError, match=words):
            estimate_field(measurements, FieldOptions(**options), layout=layout)


def test_without_a_layout_a_lone_cup_is_not_said_to_have_lost_its_direction():
    measurements = simulate_farm(3, 600).measurements
    channels = tuple(channel for channel in measurements.channels if channel.name != "T01 direction")
    result = estimate_field(
        replace(measurements, values=measurements.values[[c.name for c in channels]], channels=channels)
    )
    assert result.to_dict()["turbines"][0]["direction_estimated_share"] == 0
    assert "T01 direction source" not in result.repaired()
