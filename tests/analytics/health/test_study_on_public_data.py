"""The study on public data: its own faults, and known ones put into it."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from analytics import Layout, Quantity
from analytics.clock import DAY
from analytics.health import assess_health
from analytics.io import read_layout, read_measurements
from analytics.samples import with_fault
from benchmarks import detection
from benchmarks.data import ERA5, LAYOUT, QUIET, SCADA, kelmarsh, la_haute_borne, mast
from tests.tables import only, utc

pytestmark = pytest.mark.usefixtures("data")


@pytest.fixture(scope="module")
def whole_record(data):
    measurements, site = la_haute_borne()
    return assess_health(measurements, **site)


def test_la_haute_borne_opens_on_its_two_faults(run_json):
    answer = run_json("health", SCADA, "--reference", ERA5, "--layout", LAYOUT)
    by_period = {(f["sensor"], f["start"][:10], f["end"] and f["end"][:10]): f for f in answer["findings"]}
    reversed_ = by_period["R80711", "2015-11-27", "2015-12-09"]
    turned = by_period["R80790", "2015-06-09", "2015-06-15"]
    after_turned = by_period["R80790", "2015-06-15", None]
    after_reversed = by_period["R80711", "2015-12-09", None]
    assert answer["findings"][:2] == [reversed_, turned]
    assert (abs(reversed_["size"]), turned["size"]) == pytest.approx((170, 120), abs=4)
    assert (after_turned["step"], after_reversed["step"]) == pytest.approx((21, 10), abs=2)
    assert {f["cause"] for f in (reversed_, turned, after_turned)} == {"north"}
    assert after_reversed["cause"] in {"north", "unknown"}
    rest = answer["findings"][2:]
    assert not [f for f in rest if f["severity"] == "fault" and f["start"] >= "2014-05-10"]
    assert sorted(f["kind"] for f in rest if f["sensor"] is None) == ["clock_offset", "direction_offset"]
    (shared,) = (f for f in rest if f["sensor"] is None and f["kind"] == "direction_offset")
    assert (shared["cause"], shared["end"], shared["size"]) == ("north", None, pytest.approx(-15, abs=3))
    assert all(0.78 < sensor["mpdf_score"] < 0.86 for sensor in answer["sensors"])


def test_r80711s_december_is_the_wind_and_not_its_cup(whole_record):
    december = whole_record.days >= utc("2015-12-01")
    against_peers = whole_record.peer_residuals[Quantity.SPEED]["R80711"].level
    assert np.nanmedian(against_peers[december]) - np.nanmedian(against_peers[~december]) > 3
    assert not [f for f in whole_record.findings if f.kind in {"speed_gain", "speed_drift", "power_loss"}]


def test_la_haute_bornes_north_is_as_the_datas_notes_have_it(whole_record):
    # Model-labelled from wake bearings for July to November 2015, each good to a few degrees.
    expected = {"R80711": -19, "R80721": -12, "R80736": -17, "R80790": -5}
    found = {name: whole_record.northing.at(name, utc("2015-09-01")).error for name in expected}
    assert found == pytest.approx(expected, abs=4.5)
    (best,) = (f for f in whole_record.findings if f.sensor == "R80790" and f.end is None)
    assert (best.severity, best.is_nearer_true_north) == ("watch", True)
    assert re.search(r"north offset by \+[4-8]°", best.action)


@pytest.mark.parametrize("names", [("R80711", "R80790"), ("R80736", "R80790")])
def test_a_missing_neighbours_wake_is_not_taken_for_north(names):
    measurements, site = la_haute_borne()
    pair = only(measurements.between(None, utc("2015-06-01")), *names)
    assert assess_health(pair, layout=site["layout"]).northing is None
    assert not assess_health(pair, **site).northing.by_wakes


def test_a_layout_with_its_coordinates_swapped_gives_way_to_the_reference():
    measurements, site = la_haute_borne()
    positions = (replace(p, latitude=p.longitude, longitude=p.latitude) for p in site["layout"].positions)
    result = assess_health(measurements, reference=site["reference"], layout=Layout(tuple(positions)))
    assert not result.northing.by_wakes


def test_kelmarsh_has_no_speed_or_power_finding():
    measurements, site = kelmarsh()
    assert {finding.kind for finding in assess_health(measurements, **site).findings} == {"gap"}


def test_a_cup_that_rises_to_its_peers_is_no_repair_when_its_power_stays():
    measurements, site = kelmarsh()
    findings = assess_health(with_fault(measurements, "KWF6", "speed_gain", 10, start="2020-07-15"), **site).findings
    (finding,) = (finding for finding in findings if finding.kind != "gap")
    assert (finding.sensor, finding.cause, finding.end) == ("KWF6", "anemometer", None)
    assert finding.correction == pytest.approx(10, abs=1)
    assert abs(finding.start - utc("2020-07-15")) < 2 * DAY


@pytest.mark.parametrize("name", ["R80711", "R80721", "R80736", "R80790"])
def test_the_seasons_are_no_fault_of_a_lone_turbine(name):
    result = assess_health(only(la_haute_borne()[0], name))
    (sensor,) = result.sensors
    assert not [f for f in result.findings if f.kind in {"speed_gain", "speed_drift", "power_loss"}]
    assert sensor.status_now == "ok"


def test_the_five_faults_of_the_simulated_floris_farm(data):
    folder = data / "floris-farm"
    truth = json.loads((folder / "truth.json").read_text())
    result = assess_health(read_measurements(folder / "scada.parquet"), layout=read_layout(folder / "layout.csv"))
    causes = {"vane": "vane", "north": "north", "cup": "anemometer", "second cup": "anemometer", "power": "turbine"}
    faults = {fault["turbine"]: fault for fault in truth["faults"] if fault["kind"] in causes}
    of_turbines = [finding for finding in result.findings if finding.sensor]
    assert sorted(finding.sensor for finding in of_turbines) == sorted(faults)
    assert [finding.sensor for finding in of_turbines[:2]] == ["T05", "T03"]
    for finding in of_turbines:
        fault = faults[finding.sensor]
        assert finding.cause == causes[fault["kind"]]
        assert abs(finding.start - utc(fault["start"])) <= 7 * DAY
        assert finding.lost_energy.mwh == pytest.approx(fault.get("lost_mwh", 0), rel=0.35)
        assert ("sensor 2" in finding.column) == (fault["kind"] == "second cup")
    for sensor in result.sensors:
        fault = faults.get(sensor.name, {})
        turned = fault["size"] if fault.get("kind") in {"vane", "north"} else 0
        assert sensor.north_error == pytest.approx(truth["north_error_at_start"][sensor.name] + turned, abs=3)


@pytest.mark.parametrize(("other", "since", "size"), [("R80711", "2015-12-09", 9), ("R80790", "2015-06-15", 24)])
def test_two_turbines_alone_blame_neither_for_what_a_gross_fault_leaves(other, since, size):
    result = assess_health(only(la_haute_borne()[0], "R80736", other))
    offsets = [finding for finding in result.findings if finding.kind in {"direction_offset", "speed_gain"}]
    assert {(finding.sensor, sensor.status) for finding in offsets for sensor in result.sensors} == {(None, "unknown")}
    (lasting,) = (finding for finding in offsets if finding.end is None and finding.kind == "direction_offset")
    assert (f"{lasting.start:%F}", abs(lasting.size)) == (since, pytest.approx(size, abs=2))
    assert lasting.message in result.headline
    assert abs(result.findings[0].size) > 90


def test_with_a_reference_two_faulty_turbines_each_get_their_own_gross_fault():
    measurements, site = la_haute_borne()
    findings = assess_health(only(measurements, "R80711", "R80790"), **site).findings
    gross = [(f.sensor, f"{f.start:%F}") for f in findings if f.kind == "direction_offset" and abs(f.size) > 90]
    assert gross == [("R80711", "2015-11-27"), ("R80790", "2015-06-09")]
    assert not [f for f in findings if f.sensor == "R80711" and f.severity == "fault" and f.start < utc("2015-11-27")]


def test_the_quiet_span_has_no_fault():
    measurements, site = la_haute_borne()
    assert not [f for f in assess_health(measurements.between(*QUIET), **site).findings if f.severity == "fault"]


@pytest.mark.parametrize("case", ["direction step 8°", "speed step 2%"], ids=["vane", "cup"])
def test_the_smallest_promised_steps(case):
    outcomes = [detection.trial(detection.CASES[case], seed) for seed in range(10)]
    assert sum(outcome.exact for outcome in outcomes) >= 9
    assert not any(outcome.blamed_another for outcome in outcomes)


@pytest.mark.parametrize(
    "case",
    [
        "two vanes, 10° and 20°",
        "two cups, 6% and 10%",
        "two vanes, both 15°, same day",
        "speed drift to 8%",
        "stuck cup",
        "stuck vane",
        "noise of 1 m/s",
        "clock 3 h",
    ],
)
def test_other_injected_faults(case):
    outcomes = [detection.trial(detection.CASES[case], seed, same_day="same day" in case) for seed in range(3)]
    assert all(outcome.exact and not outcome.blamed_another for outcome in outcomes)


def test_the_mast_has_one_stuck_vane():
    (fault,) = (finding for finding in assess_health(mast()).findings if finding.kind not in {"icing", "gap"})
    assert (fault.sensor, fault.kind, fault.severity, fault.start, fault.end) == (
        "Dir58mS",
        "stuck",
        "fault",
        utc("2016-12-26 07:00"),
        None,
    )


@pytest.mark.parametrize(
    "cups", ["Spd80mN Spd80mS Spd60mN Spd60mS Spd40mN Spd40mS", "Spd80mN Spd60mN Spd40mN"], ids=["paired", "unpaired"]
)
@pytest.mark.parametrize("cup", ["Spd80mN", "Spd40mN"])
def test_a_gain_on_the_mast_is_not_taken_for_shear(cups, cup):
    measurements = with_fault(only(mast(), *cups.split(), "Dir78mS"), cup, "speed_gain", -10, start="2016-09-01")
    (finding,) = (finding for finding in assess_health(measurements).findings if finding.kind.startswith("speed"))
    assert (finding.sensor, finding.step, finding.end) == (cup, pytest.approx(-10, abs=1.5), None)
    assert abs(finding.start - utc("2016-09-01")) < 3 * DAY
    assert finding.cause == "anemometer"
    assert ("twin" in {witness.name for witness in finding.witnesses}) == ("Spd80mS" in cups)
