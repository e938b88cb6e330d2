"""The evidence on a simulated farm."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.health import assess_health
from analytics.samples import simulate_farm, with_fault
from tests.analytics.health.farm import END, HEALTHY, START, status, study


def test_the_papers_farm():
    farm = simulate_farm(10, 43_776)
    site = {"reference": farm.reference, "layout": farm.layout}
    faulty = with_fault(farm.measurements, "T08", "direction_offset", 26)
    result = assess_health(faulty, **site)
    assert status(result) == {"T08": "fault"}
    assert min(result.sensors, key=lambda sensor: sensor.mpdf_score).name == "T08"
    evidence = result.evidence
    assert evidence.scan.misalignment == pytest.approx(26, abs=1)
    assert evidence.components["u"].at_sensor[0].argmin() == 7
    by_speed = evidence.components["speed"].at_sensor[0]
    assert by_speed[7] > np.median(by_speed) - 0.02
    mended = assess_health(with_fault(faulty, "T08", "direction_offset", -result.findings[0].correction), **site)
    assert not mended.findings
    for variable in "uv":
        assert mended.evidence.components[variable].explained[0] > evidence.components[variable].explained[0] + 0.005
    assert "z0 = 0.7 m" in result.notes[0]


def test_without_a_reference_a_mast_or_the_consensus_stands_in():
    assert "consensus" in study(HEALTHY).notes[0]
    channels = tuple(replace(c, sensor="Met mast") if c.sensor == "T05" else c for c in HEALTHY.channels)
    assert "the met mast Met mast stands in" in study(replace(HEALTHY, channels=channels)).notes[0]


def test_focus_narrows_the_evidence_to_a_period():
    result = study(with_fault(HEALTHY, "T03", "direction_offset", 40, start=START, end=END))
    assert result.focus("T03", START, END).scan.misalignment == pytest.approx(40, abs=1.5)
    assert result.focus("T03", END, None, against="T05").scan.misalignment == pytest.approx(0, abs=1.5)
