"""Each sensor against its peers, on a simulated farm."""

from dataclasses import replace

import numpy as np
import pytest

from analytics import Quantity
from analytics.clock import DAY
from analytics.health import assess_health
from analytics.samples import simulate_farm, with_fault
from tests.analytics.health.farm import END, FARM, HEALTHY, START, status, study


@pytest.mark.parametrize(("turbines", "seed"), [(4, 2), (9, 1), pytest.param(60, 0, marks=pytest.mark.slow)])
def test_wakes_and_terrain_are_no_faults(turbines, seed):
    farm = simulate_farm(turbines, 13_000, seed=seed)
    assert assess_health(farm.measurements, reference=farm.reference).findings == ()


def test_a_gain_from_the_start_is_found_when_wakes_cannot_explain_it():
    (finding,) = study(with_fault(HEALTHY, "T02", "speed_gain", -20)).findings
    assert (finding.sensor, finding.kind, finding.step, finding.end) == ("T02", "speed_gain", None, None)


def test_a_drift_is_not_a_staircase_of_gains():
    (finding,) = study(with_fault(HEALTHY, "T02", "speed_drift", -9, start="2016-12-01")).findings
    assert (finding.kind, finding.end, finding.step) == ("speed_drift", None, pytest.approx(-9, abs=1))


def test_a_sensor_that_began_wrong_is_healthy_after_its_repair():
    (finding,) = study(with_fault(HEALTHY, "T02", "direction_offset", 30, end=START)).findings
    assert (finding.start, finding.step, finding.size) == (HEALTHY.time[0], None, pytest.approx(30, abs=1.5))
    assert abs(finding.end - START) < DAY


def test_several_sensors_and_one_of_them_twice():
    faults = [
        ("T01", 15, "2016-11-20", "2016-12-05"),
        ("T01", -40, "2017-02-01", None),
        ("T04", 25, "2016-11-25", None),
    ]
    measurements = HEALTHY
    for sensor, size, start, end in faults:
        measurements = with_fault(measurements, sensor, "direction_offset", size, start=start, end=end)
    found = sorted((f.sensor, round(f.step / 5) * 5, f.end is None) for f in study(measurements).findings)
    assert found == [("T01", -40, True), ("T01", 15, False), ("T04", 25, True)]


def turned(measurements, degrees):
    for channel in measurements.select(Quantity.DIRECTION):
        measurements = with_fault(measurements, channel.sensor, "direction_offset", degrees)
    return measurements


@pytest.mark.parametrize("degrees", [37, 180])
def test_turning_every_vane_changes_only_the_sites_north(degrees):
    measurements = with_fault(
        with_fault(HEALTHY, "T03", "direction_offset", 20, start=START), "T01", "speed_gain", 8, start=END
    )
    plain = study(measurements)
    rotated = study(turned(measurements, degrees))
    *of_sensors, of_site = rotated.findings
    assert [(f.sensor, f.kind, f.start) for f in of_sensors] == [(f.sensor, f.kind, f.start) for f in plain.findings]
    assert [f.size for f in of_sensors] == pytest.approx([f.size for f in plain.findings], abs=0.02)
    assert (of_site.sensor, of_site.cause, abs(of_site.size)) == (None, "north", pytest.approx(degrees, abs=2))
    assert [s.mpdf_score for s in rotated.sensors] == pytest.approx([s.mpdf_score for s in plain.sensors], abs=0.002)


def test_what_all_share_is_one_note_each():
    result = study(turned(HEALTHY, -20).shifted(180), reference=FARM.reference)
    assert status(result) == {}
    assert {f.kind: (f.sensor, f.size) for f in result.findings} == {
        "direction_offset": (None, pytest.approx(-20, abs=2)),
        "clock_offset": (None, pytest.approx(180, abs=10)),
    }
    assert len(result.findings) == 2


@pytest.mark.parametrize(
    ("quantity", "kind", "size"), [(Quantity.SPEED, "speed_gain", 12), (Quantity.DIRECTION, "direction_offset", 20)]
)
def test_one_quantity_alone_is_enough(quantity, kind, size):
    channels = tuple(HEALTHY.select(quantity))
    measurements = replace(HEALTHY, values=HEALTHY.values[[c.name for c in channels]], channels=channels)
    result = study(with_fault(measurements, "T04", kind, size, start=START), reference=FARM.reference)
    assert status(result) == {"T04": "fault"}


@pytest.mark.parametrize("quantity", [Quantity.SPEED, Quantity.DIRECTION])
def test_a_healthy_residual_scatters_as_its_uncertainty_says(quantity):
    residuals = study(HEALTHY).peer_residuals[quantity].values()
    in_uncertainties = np.concatenate([(each.daily - each.level) / each.uncertainty for each in residuals])
    assert 0.85 < np.mean(np.abs(in_uncertainties[np.isfinite(in_uncertainties)]) < 2) < 0.99


def test_a_residual_counts_the_rows_that_it_left_out():
    result = study(with_fault(HEALTHY, "T03", "stuck", start=START, end=END))
    stuck_days = (result.days > START) & (result.days < END - DAY)
    stuck = result.peer_residuals[Quantity.SPEED]["T03"]
    assert set(stuck.rows_left_out[stuck_days]) == {144}
    assert np.isnan([stuck.daily[stuck_days], stuck.uncertainty[stuck_days]]).all()
    light_wind = (HEALTHY.values.filter(like="speed").median(axis=1) < 3.5).sum()
    assert result.peer_residuals[Quantity.SPEED]["T01"].rows_left_out.sum() == pytest.approx(light_wind, rel=0.05)
