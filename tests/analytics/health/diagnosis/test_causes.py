"""Each cause on a simulated farm with power, and what is no fault."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from analytics import Quantity
from analytics.clock import DAY
from analytics.health import HealthOptions, assess_health, corrected
from analytics.health.changes.contrast import Estimate
from analytics.health.diagnosis.causes.odds import log_odds
from analytics.io import read_measurements
from analytics.samples import with_fault
from tests.analytics.health.scada_farm import MAIN_CUP, START, healthy, of_sensors, second_cup, study, true_loss_mwh
from tests.tables import only


def without(measurements, *quantities):
    channels = tuple(channel for channel in measurements.channels if channel.quantity not in quantities)
    return replace(measurements, channels=channels, values=measurements.values[[c.name for c in channels]])


@given(st.floats(-9, 9), st.floats(0.1, 3), st.floats(-9, 9), st.floats(0, 3))
def test_odds_are_the_ratio_of_two_normal_densities(value, deviation, expected, spread):
    ratio = norm.logpdf(value, expected, np.hypot(deviation, spread)) - norm.logpdf(value, 0, deviation)
    assert log_odds(Estimate(value, deviation), expected, spread) == pytest.approx(ratio, abs=1e-8)


def test_a_healthy_farm_has_no_finding():
    assert study(healthy()).findings == ()


@pytest.mark.parametrize(
    ("fault", "size", "kind", "cause"),
    [
        ("speed_gain", -2.5, "speed_gain", "anemometer"),
        ("speed_gain", 25, "speed_gain", "anemometer"),
        ("power_loss", -12, "power_loss", "turbine"),
        ("vane", -18, "direction_offset", "vane"),
        ("direction_offset", -18, "direction_offset", "north"),
        ("direction_offset", 150, "direction_offset", "north"),
    ],
)
def test_one_fault_is_one_finding_with_its_cause_and_cost(fault, size, kind, cause):
    faulty = with_fault(healthy(), "T03", fault, size, start=START)
    (finding,) = study(faulty).findings
    assert (finding.sensor, finding.kind, finding.cause, finding.end) == ("T03", kind, cause, None)
    assert finding.step == pytest.approx(size, rel=0.25)
    assert abs(finding.start - START) < 3 * DAY
    assert finding.lost_energy.low_mwh <= true_loss_mwh(faulty, "T03") <= finding.lost_energy.high_mwh
    assert {"peers", "own_power", "peer_power"} <= {witness.name for witness in finding.witnesses}


@pytest.mark.parametrize(("fault", "size"), [("curtailed", 30), ("parked", 0)])
@pytest.mark.parametrize("lacking", [(), (Quantity.PITCH, Quantity.ROTOR_SPEED)], ids=["with pitch", "power only"])
def test_curtailment_and_stops_are_no_findings(fault, size, lacking):
    restricted = with_fault(healthy(), "T03", fault, size, start=START, end=START + 35 * DAY)
    assert study(without(restricted, *lacking)).findings == ()


def test_cup_and_power_that_rise_together_are_the_wind():
    windier = with_fault(
        with_fault(healthy(), "T03", "speed_gain", 5, start=START), "T03", "power_loss", 16, start=START
    )
    assert study(windier).findings == ()
    (by_peers_alone,) = study(without(windier, Quantity.POWER)).findings
    assert (by_peers_alone.cause, "power" in by_peers_alone.action) == ("unknown", True)


def test_a_direction_without_power_has_no_cause():
    (finding,) = study(without(with_fault(healthy(), "T03", "vane", 18, start=START), Quantity.POWER)).findings
    assert (finding.cause, finding.lost_energy) == ("unknown", None)


def test_a_new_cup_and_a_new_north_on_one_day_are_two_findings():
    faulty = with_fault(healthy(), "T03", "direction_offset", 25, start=START)
    faulty = with_fault(faulty, "T03", "speed_gain", 5, start=START, column=MAIN_CUP)
    assert sorted(finding.cause for finding in study(faulty).findings) == ["anemometer", "north"]


def test_what_is_losing_energy_comes_first_and_the_costliest_on_top():
    faulty = with_fault(healthy(), "T01", "direction_offset", 170, start=START)
    faulty = with_fault(faulty, "T02", "vane", 16, start=START + 20 * DAY)
    faulty = with_fault(faulty, "T05", "power_loss", -20, start=START - 20 * DAY)
    result = study(faulty)
    assert [finding.sensor for finding in of_sensors(result)] == ["T05", "T02", "T01"]
    first = result.to_dict(price_per_mwh=80)["findings"][0]
    assert first["lost_money"] == pytest.approx(80 * first["lost_mwh"], rel=0.001)


def test_a_loss_that_has_ended_leaves_the_turbine_ok_now():
    result = study(with_fault(healthy(), "T03", "power_loss", -20, start=START - 20 * DAY, end=START + 10 * DAY))
    assert (result.sensors[0].name, result.sensors[0].status, result.sensors[0].status_now) == ("T03", "fault", "ok")


def test_a_short_loss_in_frost_is_the_weather():
    faulty = with_fault(healthy(), "T03", "power_loss", -35, start=START, end=START + 8 * DAY)
    values = faulty.values.copy()
    values.loc[START : START + 8 * DAY, [c.name for c in faulty.select(Quantity.TEMPERATURE)]] = -1.0
    (finding,) = (f for f in study(replace(faulty, values=values)).findings if f.kind != "icing")
    assert (finding.kind, finding.cause, finding.severity) == ("power_loss", "weather", "watch")


def test_the_threshold_for_a_confirmed_change_is_an_option():
    faulty = with_fault(healthy(), "T03", "speed_gain", -2.2, start=START)
    assert study(faulty, HealthOptions(confirmed_watch_percent=3)).findings == ()


def test_a_clock_error_does_not_hide_a_cup_from_its_own_power():
    faulty = with_fault(with_fault(healthy(), "T03", "speed_gain", -2.5, start=START), "T03", "clock_offset", 120)
    assert {(f.kind, f.cause) for f in study(faulty).findings if f.kind != "icing"} == {
        ("clock_offset", "logger"),
        ("speed_gain", "anemometer"),
    }


@pytest.mark.parametrize("names", [("T03",), ("T03", "T04")], ids=["one turbine", "two turbines"])
def test_one_or_two_turbines_get_a_verdict_on_speed(names):
    few = only(healthy(), *names)
    assert {sensor.status for sensor in study(few).sensors} == {"ok"}
    (finding,) = study(with_fault(few, "T03", "speed_gain", -9, start=START)).findings
    assert (finding.sensor, finding.cause, finding.step) == ("T03", "anemometer", pytest.approx(-9, abs=2))


def test_a_lone_turbine_cannot_tell_a_high_cup_from_low_output():
    (finding,) = study(with_fault(only(healthy(), "T03"), "T03", "speed_gain", 9, start=START)).findings
    assert (finding.cause, finding.correction) == ("unknown", None)


@pytest.mark.parametrize("which", ["main", "second"])
def test_of_two_cups_only_the_one_that_moved_is_blamed_and_corrected(which):
    second = second_cup("T03").name
    moved, sound = (MAIN_CUP, second) if which == "main" else (second, MAIN_CUP)
    faulty = with_fault(healthy(), "T03", "speed_gain", -8, start=START, column=moved)
    (finding,) = study(faulty).findings
    assert (finding.column, finding.cause) == (healthy().named(moved).column, "anemometer")
    table = corrected(faulty, [finding])
    assert np.nanmedian(table[f"{moved} (m/s)"][-3000:] / healthy().values[moved][-3000:].to_numpy()) == pytest.approx(
        1, abs=0.01
    )
    assert set(table[f"{sound} correction"]) == {""}


def test_a_second_cup_that_sticks_is_found():
    second = second_cup("T03")
    (finding,) = study(with_fault(healthy(), "T03", "stuck", start=START, column=second.name)).findings
    assert (finding.kind, finding.column, finding.end) == ("stuck", second.column, None)
    assert "second anemometer" in finding.message


def test_a_second_cup_that_was_never_fitted_is_no_fault():
    assert study(replace(healthy(), values=healthy().values.assign(**{second_cup("T03").name: 0.0}))).findings == ()


def test_a_power_column_that_is_not_the_turbines_is_no_witness():
    (power,) = (channel.name for channel in healthy().select(Quantity.POWER) if channel.sensor == "T03")
    shuffled = np.random.default_rng(0).permutation(healthy().values[power].to_numpy())
    result = study(replace(healthy(), values=healthy().values.assign(**{power: shuffled})))
    assert result.findings == ()
    assert any("The power of T03" in note for note in result.notes)


def test_a_file_of_one_turbine_need_not_name_it(tmp_path):
    values = with_fault(healthy(), "T03", "speed_gain", -9, start=START).values
    columns = {MAIN_CUP: "Wind speed (m/s)", "T03 direction": "Wind direction", "T03 power": "Power (kW)"}
    values[list(columns)].rename(columns=columns).to_csv(tmp_path / "turbine.csv")
    (finding,) = assess_health(read_measurements(tmp_path / "turbine.csv")).findings
    assert (finding.kind, finding.cause) == ("speed_gain", "anemometer")


def test_a_second_loss_is_measured_from_the_healthy_level():
    faulty = with_fault(healthy(), "T03", "power_loss", -10, start=START - 30 * DAY)
    (lasting,) = (f for f in study(with_fault(faulty, "T03", "power_loss", -10, start=START)).findings if not f.end)
    assert lasting.size == pytest.approx(-19, abs=3)
