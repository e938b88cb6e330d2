"""The study on simulated farms, where the truth is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics import Quantity
from analytics.clock import DAY
from analytics.export import strict_json
from analytics.health import HealthOptions, assess_health, corrected
from analytics.maths import circular
from analytics.samples import simulate_farm, simulate_roof, with_fault
from tests.tables import only, utc

FARM = simulate_farm(5, 17_280, seed=1)
HEALTHY = FARM.measurements
START, END = utc("2016-12-20 09:00"), utc("2017-01-25 15:00")


def study(measurements, options=None, **site):
    return assess_health(measurements, options, layout=FARM.layout, **site)


def status(result):
    return {sensor.name: sensor.status for sensor in result.sensors if sensor.status != "ok"}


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


@pytest.mark.parametrize(("turbines", "seed"), [(4, 2), (9, 1), (60, 0)])
def test_wakes_and_terrain_are_no_faults(turbines, seed):
    farm = simulate_farm(turbines, 13_000, seed=seed)
    assert assess_health(farm.measurements, reference=farm.reference).findings == ()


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


@pytest.mark.parametrize(("quantity", "size"), [(Quantity.SPEED, 1.5), (Quantity.DIRECTION, 15)])
def test_noise(quantity, size):
    (finding,) = study(with_fault(HEALTHY, "T03", "noisy", size, start=START, quantity=quantity)).findings
    assert (finding.kind, finding.severity, finding.end, finding.quantities) == ("noisy", "fault", None, (quantity,))


def test_a_gain_from_the_start_is_found_when_wakes_cannot_explain_it():
    (finding,) = study(with_fault(HEALTHY, "T02", "speed_gain", -20)).findings
    assert (finding.sensor, finding.kind, finding.step, finding.end) == ("T02", "speed_gain", None, None)


def test_a_drift_is_not_a_staircase_of_gains():
    (finding,) = study(with_fault(HEALTHY, "T02", "speed_drift", -9, start="2016-12-01")).findings
    assert (finding.kind, finding.end, finding.step) == ("speed_drift", None, pytest.approx(-9, abs=1))


def test_a_dead_cup_is_stuck_and_not_a_gain():
    (finding,) = study(with_fault(HEALTHY, "T02", "speed_gain", -99, start=START)).findings
    assert (finding.kind, "dead" in finding.message) == ("stuck", True)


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


def test_thresholds_are_editable():
    measurements = with_fault(HEALTHY, "T03", "direction_offset", 3.5, start=START)
    assert status(study(measurements)) == {}
    assert status(study(measurements, HealthOptions(watch_degrees=2, fault_degrees=3))) == {"T03": "fault"}


def turned(measurements, degrees):
    for channel in measurements.select(Quantity.DIRECTION):
        measurements = with_fault(measurements, channel.sensor, "direction_offset", degrees)
    return measurements


@pytest.mark.parametrize("degrees", [37, 180])
def test_turning_every_vane_changes_nothing(degrees):
    measurements = with_fault(
        with_fault(HEALTHY, "T03", "direction_offset", 20, start=START), "T01", "speed_gain", 8, start=END
    )
    plain, rotated = study(measurements), study(turned(measurements, degrees))
    assert [(f.sensor, f.kind, f.start) for f in rotated.findings] == [
        (f.sensor, f.kind, f.start) for f in plain.findings
    ]
    assert [f.size for f in rotated.findings] == pytest.approx([f.size for f in plain.findings], abs=0.02)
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
    ("kind", "size"), [("direction_offset", 25), ("speed_gain", 15), ("speed_drift", -10), ("clock_offset", 180)]
)
def test_two_sensors_cannot_tell_who_is_wrong(kind, size):
    result = study(with_fault(only(HEALTHY, "T01", "T02"), "T02", kind, size, start=START))
    assert status(result) == {"T01": "unknown", "T02": "unknown"}
    assert "which is" in result.sensors[0].reason


@pytest.mark.parametrize("turned", [("T01", "T02"), ("T03", "T04")])
def test_an_even_split_stays_in_doubt_when_it_partly_comes_back(turned):
    farm, back = only(HEALTHY, "T01", "T02", "T03", "T04"), START + 15 * DAY
    for name in turned:
        farm = with_fault(farm, name, "direction_offset", 120, start=START, end=back)
        farm = with_fault(farm, name, "direction_offset", 20, start=back)
    result = study(farm)
    assert [(f.sensor, round(abs(f.size), -1), f.end is None) for f in result.findings] == [
        (None, 120, False),
        (None, 20, True),
    ]


@pytest.mark.parametrize("sensor", ["T01", "T02"])
def test_a_reference_breaks_the_tie(sensor):
    pair = with_fault(only(HEALTHY, "T01", "T02"), sensor, "direction_offset", 25, start=START)
    assert status(study(pair, reference=FARM.reference)) == {sensor: "fault"}


@pytest.mark.parametrize("rows", [1, 2, 30, 300])
def test_too_few_rows_are_unknown_with_the_reason(rows):
    result = study(HEALTHY.between(None, HEALTHY.time[rows]), reference=FARM.reference)
    assert set(status(result).values()) == {"unknown"}
    assert "Too little data" in result.headline
    assert strict_json(result.to_dict())


def test_one_sensor_is_unknown_but_can_be_stuck():
    assert status(study(only(HEALTHY, "T01"))) == {"T01": "unknown"}
    assert status(study(with_fault(only(HEALTHY, "T01"), "T01", "stuck", start=START))) == {"T01": "fault"}


def test_without_a_reference_a_mast_or_the_consensus_stands_in():
    assert "consensus" in study(HEALTHY).notes[0]
    channels = tuple(replace(c, sensor="Met mast") if c.sensor == "T05" else c for c in HEALTHY.channels)
    assert "the met mast Met mast stands in" in study(replace(HEALTHY, channels=channels)).notes[0]


@pytest.mark.parametrize(
    ("quantity", "kind", "size"), [(Quantity.SPEED, "speed_gain", 12), (Quantity.DIRECTION, "direction_offset", 20)]
)
def test_one_quantity_alone_is_enough(quantity, kind, size):
    channels = tuple(HEALTHY.select(quantity))
    measurements = replace(HEALTHY, values=HEALTHY.values[[c.name for c in channels]], channels=channels)
    result = study(with_fault(measurements, "T04", kind, size, start=START), reference=FARM.reference)
    assert status(result) == {"T04": "fault"}


def test_hourly_data_with_an_empty_sensor_and_a_stray_row():
    values = with_fault(HEALTHY, "T03", "direction_offset", 20, start=START).values.iloc[::6].copy()
    values[["T05 speed", "T05 direction"]] = np.nan
    values = pd.concat([values.iloc[:1].set_axis([utc("1970-01-01")]), values])
    result = study(replace(HEALTHY, values=values))
    assert status(result) == {"T03": "fault", "T05": "unknown"}
    assert any("three years" in note for note in result.notes)


def test_a_frozen_logger_is_the_sites_fault_and_no_sensors():
    values = HEALTHY.values.ffill()
    values.iloc[5000:5500] = values.iloc[5000].to_numpy()
    (finding,) = study(replace(HEALTHY, values=values)).findings
    assert (finding.sensor, finding.kind) == (None, "stuck")


def test_focus_narrows_the_evidence_to_a_period():
    result = study(with_fault(HEALTHY, "T03", "direction_offset", 40, start=START, end=END))
    assert result.focus("T03", START, END).scan.misalignment == pytest.approx(40, abs=1.5)
    assert result.focus("T03", END, None, against="T05").scan.misalignment == pytest.approx(0, abs=1.5)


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
    inside, truth = slice(START + DAY, END - DAY), HEALTHY.values
    assert np.nanmax(np.abs(circular.difference(table["T01 direction (°)"], truth["T01 direction"]))[inside]) < 1.5
    for sensor in ("T02", "T03", "T05"):
        assert (table[f"{sensor} speed (m/s)"] / truth[f"{sensor} speed"] - 1)[inside].abs().max() < 0.012
    assert table["T04 speed (m/s)"][inside].isna().all()
    for channel in measurements.channels:
        new, old, marks = (
            table[f"{channel.name} {part}"] for part in (f"({channel.quantity.unit})", "as measured", "correction")
        )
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


def test_a_16_point_vane_on_a_7_minute_logger_is_not_stuck():
    assert assess_health(simulate_roof(1, 1, measured_days=120).measurements).findings == ()
