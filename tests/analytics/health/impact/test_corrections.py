"""The corrected measurements of a simulated farm."""

import numpy as np
import pytest

from analytics.clock import DAY
from analytics.health import corrected
from analytics.maths import circular
from analytics.samples import with_fault
from tests.analytics.health.farm import END, HEALTHY, START, study


def test_corrections_undo_the_faults_and_mark_only_those_rows():
    measurements = with_fault(HEALTHY, "T05", "speed_drift", -10, start="2016-12-01")
    for sensor, kind, size in (
        ("T01", "direction_offset", 90),
        ("T02", "speed_gain", 15),
        ("T03", "clock_offset", 120),
        ("T04", "stuck", 0),
    ):
        measurements = with_fault(measurements, sensor, kind, size, start=START, end=END)
    table = corrected(measurements, study(measurements).findings).set_index("time")
    inside = slice(START + DAY, END - DAY)
    truth = HEALTHY.values
    assert np.nanmax(np.abs(circular.difference(table["T01 direction (°)"], truth["T01 direction"]))[inside]) < 1.5
    for sensor in ("T02", "T03", "T05"):
        assert (table[f"{sensor} speed (m/s)"] / truth[f"{sensor} speed"] - 1)[inside].abs().max() < 0.012
    assert table["T04 speed (m/s)"][inside].isna().all()
    for channel in measurements.channels:
        new = table[f"{channel.name} ({channel.quantity.unit})"]
        old = table[f"{channel.name} as measured"]
        marks = table[f"{channel.name} correction"]
        assert old.equals(measurements.values[channel.name])
        assert new[marks == ""].equals(old[marks == ""])
    assert set(table["T01 speed correction"]) == {""}


def test_good_rows_between_episodes_are_kept_in_the_corrections():
    measurements = HEALTHY
    for day in range(0, 18, 3):
        measurements = with_fault(measurements, "T02", "stuck", start=START + day * DAY, end=START + (day + 1) * DAY)
    (finding,) = study(measurements).findings
    assert "in 6 episodes" in finding.message
    assert (corrected(measurements, [finding])["T02 speed correction"] != "").sum() == pytest.approx(6 * 144, abs=15)
