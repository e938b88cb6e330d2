"""Summing findings up: their order, each sensor's status, and the answer in a sentence."""

from collections.abc import Sequence

import numpy as np

from analytics import wording
from analytics.health import phrases
from analytics.health.findings import Finding, SensorHealth, Status, Verdicts
from analytics.health.offsets import LEAST_DAYS, Deviation
from analytics.health.options import HealthOptions
from analytics.health.wind import Wind
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

_ONGOING_WEIGHT = 2  # What is still wrong comes before a past error of up to twice its size.
_STATUS_ORDER: tuple[Status, ...] = ("fault", "watch", "unknown", "ok")


def ranked(findings: Sequence[Finding], options: HealthOptions) -> tuple[Finding, ...]:
    """Sensors before the site, faults before watches, and within those the grossest first."""
    threshold = {"direction_offset": options.fault_degrees, "clock_offset": 60.0, "noisy": 100.0}

    def urgency(finding: Finding) -> tuple[object, ...]:
        size = max(abs(finding.size or 0), abs(finding.step or 0)) / threshold.get(finding.kind, options.fault_percent)
        grossness = np.inf if finding.size is None and finding.severity == "fault" else size
        grossness *= _ONGOING_WEIGHT if finding.end is None else 1
        return not finding.concerns, finding.severity != "fault", -round(grossness, 2), finding.start

    return tuple(sorted(findings, key=urgency))


def statuses(wind: Wind, findings: Sequence[Finding], verdicts: Verdicts) -> dict[str, tuple[Status, str]]:
    """Each sensor's status and the reason for it, the most urgent first. ``findings`` are ranked."""
    result: dict[str, tuple[Status, str]] = {}
    for finding in findings:
        doubted = finding.sensor in verdicts.doubts and finding.severity == "watch"
        if finding.sensor is not None and not doubted:
            result.setdefault(finding.sensor, (finding.severity, finding.message))
    for place, sensor in enumerate(wind.sensors):
        if sensor.name in verdicts.doubts:
            result.setdefault(sensor.name, ("unknown", verdicts.doubts[sensor.name]))
        elif sensor.name in verdicts.judged:
            result.setdefault(sensor.name, ("ok", "Agrees with its peers and with its own history."))
        else:
            result.setdefault(sensor.name, ("unknown", _why_unjudged(wind, place)))
    return dict(sorted(result.items(), key=lambda item: _STATUS_ORDER.index(item[1][0])))


def _why_unjudged(wind: Wind, place: int) -> str:
    quantities = wind.sensors[place].channels
    if not any(np.isfinite(wind.signals[quantity].values[place]).any() for quantity in quantities):
        return "It has no usable values."
    if all(len(wind.having(quantity)) < 2 for quantity in quantities):
        return "There is no other sensor to compare it with; it is not stuck and has no long gap."
    return f"Too little data: it takes {LEAST_DAYS} days with wind that it shares with another sensor."


def sensor_table(
    wind: Wind,
    status: dict[str, tuple[Status, str]],
    scores: Floats,
    speed: dict[str, Deviation],
    options: HealthOptions,
) -> tuple[SensorHealth, ...]:
    places = {sensor.name: place for place, sensor in enumerate(wind.sensors)}
    table = []
    for name, (state, reason) in status.items():
        place = places[name]
        signal = wind.signals[next(iter(sorted(wind.sensors[place].channels, reverse=True)))]
        used, recorded = int(np.isfinite(signal.clean[place]).sum()), int(signal.recorded[place].sum())
        level = speed[name].level if name in speed else np.zeros(1)
        usual = float(np.median(level[np.isfinite(level)])) if np.isfinite(level).any() else 0.0
        if state == "ok" and abs(usual) >= options.watch_percent:
            reason = (
                f"Steady. Its speed is {phrases.amount(usual, Quantity.SPEED)} {'above' if usual > 0 else 'below'} "
                "its peers' throughout, which its position can explain."
            )
        table.append(
            SensorHealth(
                name=name,
                status=state,
                reason=reason,
                mpdf_score=None if np.isnan(scores[place]) else float(scores[place]),
                rows_used=used,
                rows_missing=len(wind.time) - recorded,
                rows_flagged=max(recorded - used, 0),
            )
        )
    return tuple(table)


def most_trusted(
    wind: Wind, status: dict[str, tuple[Status, str]], deviations: Sequence[dict[str, Deviation]]
) -> tuple[str, ...]:
    """Healthy first; then those with both a cup and a vane of their own, full data, and close to their peers."""
    if all(len(wind.having(quantity)) < 2 for quantity in wind.signals):
        return ()

    def doubt(place: int) -> tuple[object, ...]:
        sensor = wind.sensors[place]
        coverage = np.mean([np.isfinite(wind.signals[q].values[place]).mean() for q in sensor.channels])
        off = sum(np.abs(np.nan_to_num(own[sensor.name].level)).mean() for own in deviations if sensor.name in own)
        return (
            -_STATUS_ORDER.index(status[sensor.name][0]),
            Quantity.SPEED not in sensor.channels,
            -round(coverage, 1),
            off,
        )

    return tuple(wind.sensors[place].name for place in sorted(range(len(wind.sensors)), key=doubt))


def headline(status: dict[str, tuple[Status, str]]) -> str:
    named = {state: [name for name, (own, _) in status.items() if own == state] for state in _STATUS_ORDER}
    of_all = f"of {wording.counted(len(status), 'sensor')}"
    if faulty := named["fault"]:
        return (
            f"{len(faulty)} {of_all} {'shows a fault' if len(faulty) == 1 else 'show faults'}: "
            f"{wording.listed(faulty)}."
        )
    if watched := named["watch"]:
        return f"No faults, but {len(watched)} {of_all} to watch: {wording.listed(watched)}."
    if not named["ok"]:
        reason = next(iter(status.values()))[1]
        return reason if "cannot tell" in reason else f"The data cannot tell. {reason}"
    if unknown := named["unknown"]:
        return f"No faults found, but {len(unknown)} {of_all} could not be judged: {wording.listed(unknown)}."
    return f"All {len(status)} sensors look healthy."
