"""The study on public data: its own faults, and known ones put into it."""

import pytest

from analytics.clock import DAY
from analytics.health import assess_health
from analytics.samples import with_fault
from benchmarks import detection
from benchmarks.data import ERA5, LAYOUT, QUIET, SCADA, la_haute_borne, mast
from tests.tables import only, utc

pytestmark = pytest.mark.usefixtures("data")


def test_la_haute_borne_opens_on_its_two_faults(run_json):
    answer = run_json("health", SCADA, "--reference", ERA5, "--layout", LAYOUT)
    found = [(f["sensor"], f["start"][:10], f["end"] and f["end"][:10]) for f in answer["findings"][:4]]
    assert found == [
        ("R80711", "2015-11-27", "2015-12-09"),
        ("R80790", "2015-06-09", "2015-06-15"),
        ("R80790", "2015-06-15", None),
        ("R80711", "2015-12-09", None),
    ]
    reversed_, turned, after_turned, after_reversed, *rest = answer["findings"]
    assert (abs(reversed_["size"]), turned["size"]) == pytest.approx((170, 120), abs=4)
    assert (after_turned["step"], after_reversed["step"]) == pytest.approx((21, 10), abs=2)
    assert not [f for f in rest if f["severity"] == "fault" and f["start"] >= "2014-05-10"]
    assert sorted(f["kind"] for f in rest if f["sensor"] is None) == ["clock_offset", "direction_offset"]
    assert not [f for f in rest if f["kind"].startswith("speed") and f["start"] < "2015-11"]
    assert all(0.78 < sensor["mpdf_score"] < 0.86 for sensor in answer["sensors"])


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


@pytest.mark.parametrize("case", ["direction step 8°", "speed step 5%"], ids=["vane", "cup"])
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
