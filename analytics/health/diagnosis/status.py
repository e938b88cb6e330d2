"""Each sensor's status, and what it rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.health.detections import ClockDoubt, EvenSplit
from analytics.health.findings import Detection, Status
from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.health.witnesses.witness import Witness
from analytics.measurements import WIND, Quantity

MOST_URGENT_FIRST: tuple[Status, ...] = ("fault", "watch", "unknown", "ok")

#: Why a sensor may be wrong without the data showing it.
Doubt = ClockDoubt | EvenSplit


@dataclass(frozen=True)
class Healthy:
    """It was compared with other sensors, and nothing was found."""

    steady_gain_percent: float | None
    """How far above its peers its speed always is, if that passes the watch threshold."""


@dataclass(frozen=True)
class NotJudged:
    """No witness could compare it with anything."""

    lacks: Literal["values", "peers", "days"]


Grounds = Detection | Doubt | Healthy | NotJudged


@dataclass(frozen=True, kw_only=True)
class SensorStatus:
    """A ``SensorHealth`` as numbers."""

    index: int
    name: str
    status: Status
    grounds: Grounds
    rows_used: int
    rows_missing: int
    rows_flagged: int


def sensor_statuses(
    site: SiteSignals,
    clean: CleanWind,
    detections: Sequence[Detection],
    doubts: Mapping[str, Doubt],
    witnesses: Sequence[Witness],
) -> tuple[SensorStatus, ...]:
    """Every sensor's status, the most urgent first. ``detections`` are in order of urgency."""
    index_of = {sensor.name: index for index, sensor in enumerate(site.sensors)}
    judgements: dict[str, tuple[Status, Grounds]] = {}
    for detection in detections:
        # A doubt outweighs a watch: the sensor may be far worse than that.
        is_outweighed = detection.sensor in doubts and detection.severity == "watch"
        if detection.sensor is not None and not is_outweighed:
            judgements.setdefault(detection.sensor, (detection.severity, detection))
    for name, index in index_of.items():
        if name in judgements:
            continue
        if name in doubts:
            judgements[name] = ("unknown", doubts[name])
        elif any(index in witness.residuals for witness in witnesses):
            judgements[name] = ("ok", Healthy(_steady_gain(index, witnesses)))
        else:
            judgements[name] = ("unknown", _not_judged(site, index))

    statuses = [_with_rows(site, clean, index_of[name], *judgement) for name, judgement in judgements.items()]
    return tuple(sorted(statuses, key=lambda sensor: MOST_URGENT_FIRST.index(sensor.status)))


def _steady_gain(sensor: int, witnesses: Sequence[Witness]) -> float | None:
    for witness in witnesses:
        if (witness.name, witness.scale.quantity) != ("peers", Quantity.SPEED) or sensor not in witness.residuals:
            continue
        level = witness.residuals[sensor].level
        known = level[np.isfinite(level)]
        if len(known) and abs(np.median(known)) >= witness.scale.watch:
            return float(np.median(known))
    return None


def _not_judged(site: SiteSignals, sensor: int) -> NotJudged:
    quantities = site.sensors[sensor].channels
    if not any(np.isfinite(site.signals[quantity].values[sensor]).any() for quantity in quantities):
        return NotJudged("values")
    if all(len(site.sensors_with(quantity)) < 2 for quantity in quantities):
        return NotJudged("peers")
    return NotJudged("days")


def _with_rows(site: SiteSignals, clean: CleanWind, index: int, status: Status, grounds: Grounds) -> SensorStatus:
    sensor = site.sensors[index]
    quantity = Quantity.SPEED if Quantity.SPEED in sensor.channels else Quantity.DIRECTION
    used = int(np.isfinite(clean.of(quantity)[index]).sum())
    recorded = int(site.signals[quantity].recorded[index].sum())
    return SensorStatus(
        index=index,
        name=sensor.name,
        status=status,
        grounds=grounds,
        rows_used=used,
        rows_missing=len(site.time) - recorded,
        rows_flagged=max(recorded - used, 0),
    )


def most_trusted_first(
    site: SiteSignals, statuses: Sequence[SensorStatus], witnesses: Sequence[Witness]
) -> tuple[str, ...]:
    """The sensors by how fit they are to compare others with; none where there is nothing to compare.

    Healthy ones come first; then those with a cup of their own, with full data, and close to their peers.
    """
    if all(len(site.sensors_with(quantity)) < 2 for quantity in WIND):
        return ()

    def unfitness(sensor: SensorStatus) -> tuple[int, bool, float, float, int]:
        quantities = site.sensors[sensor.index].channels
        coverage = np.mean([np.isfinite(site.signals[quantity].values[sensor.index]).mean() for quantity in quantities])
        residuals = [witness.residuals[sensor.index] for witness in witnesses if sensor.index in witness.residuals]
        off_by = sum(np.abs(np.nan_to_num(residual.level)).mean() for residual in residuals)
        urgency = -MOST_URGENT_FIRST.index(sensor.status)
        return urgency, Quantity.SPEED not in quantities, -float(round(coverage, 1)), off_by, sensor.index

    return tuple(sensor.name for sensor in sorted(statuses, key=unfitness))
