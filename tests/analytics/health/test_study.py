"""The whole study on a simulated farm."""

from dataclasses import replace

import numpy as np
import pytest

from analytics import Quantity
from analytics.clock import DAY
from analytics.export import strict_json
from analytics.health import HealthOptions, corrected
from analytics.samples import with_fault
from tests.analytics.health.farm import END, FARM, HEALTHY, START, status, study


@pytest.mark.parametrize(
    ("kind", "size", "quantity", "severity", "step"),
    [
        ("direction_offset", -7, None, "watch", -7),
        ("direction_offset", 179, None, "fault", 179),
        ("speed_gain", 4.5, None, "watch", 4.5),
        ("speed_gain", -20, None, "fault", -20),
        ("clock_offset", -180, None, "fault", -180),
        ("stuck", 0, Quantity.SPEED, "fault", None),
        ("stuck", 0, Quantity.DIRECTION, "fault", None),
        ("gap", 0, None, "watch", None),
    ],
)
def test_each_kind_gives_one_finding_with_its_period_and_size(kind, size, quantity, severity, step):
    (finding,) = study(with_fault(HEALTHY, "T03", kind, size, start=START, end=END, quantity=quantity)).findings
    assert (finding.sensor, finding.kind, finding.severity) == ("T03", kind, severity)
    assert max(abs(finding.start - START), abs(finding.end - END)) < 1.5 * DAY
    assert finding.step == pytest.approx(step, abs=1)
    assert finding.evidence
    assert finding.action


def test_thresholds_are_editable():
    measurements = with_fault(HEALTHY, "T03", "direction_offset", 3.5, start=START)
    assert status(study(measurements)) == {}
    assert status(study(measurements, HealthOptions(watch_degrees=2, fault_degrees=3))) == {"T03": "fault"}


@pytest.mark.parametrize("rows", [1, 2, 30, 300])
def test_too_few_rows_are_unknown_with_the_reason(rows):
    result = study(HEALTHY.between(None, HEALTHY.time[rows]), reference=FARM.reference)
    assert set(status(result).values()) == {"unknown"}
    assert "Too little data" in result.headline
    assert strict_json(result.to_dict())


@pytest.mark.parametrize("seed", [*range(12), 111])
def test_any_mess_gives_a_verdict_and_its_evidence(seed):
    random = np.random.default_rng(seed)
    rows = random.choice([40, 700, 2500])
    values = HEALTHY.values.iloc[: rows * 3 : random.choice([1, 3, 18])].copy()
    for name in values:
        first, last = sorted(random.choice([0, len(values), *random.integers(len(values), size=2)], 2))
        part = values[name].to_numpy(copy=True)[first:last]
        spoilt = [part, part, np.nan, 0.0, 7.0, random.permutation(part), part * 0.5, 300.0, part.round(-1)]
        values.loc[values.index[first:last], name] = spoilt[random.integers(len(spoilt))]
    channels = [channel for channel in HEALTHY.channels if random.random() < 0.7] or HEALTHY.channels[:1]
    on_mast = random.choice([0, 0.5, 1])
    channels = [
        replace(c, sensor=c.name, column=c.name, height_m=random.choice([40, 60, 80]))
        if random.random() < on_mast
        else c
        for c in channels
    ]
    measurements = replace(HEALTHY, values=values[[c.name for c in channels]], channels=tuple(channels))
    result = study(measurements, reference=FARM.reference[: random.integers(2)])
    assert {sensor.name for sensor in result.sensors} == {channel.sensor for channel in channels}
    assert "nan" not in strict_json(result.to_dict()).lower().split()
    assert len(corrected(measurements, result.findings)) == len(values)
    for finding in result.findings[:2]:
        assert finding.end is None or finding.start < finding.end
        assert result.focus(finding.sensor or result.sensors[0].name, finding.start, finding.end).start >= finding.start
