"""Each sensor's status, and what it rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.health.detections import ClockDoubt, EvenSplit
from analytics.health.findings import Detection, Status
from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.witness import Witness
from analytics.maths import arrays
from analytics.measurements import WIND, Quantity

MOST_URGENT_FIRST: tuple[Status, ...] = ("fault", "watch", "unknown", "ok")

#: Why a sensor may be wrong without the data showing it.
Doubt = ClockDoubt | EvenSplit


@dataclass(frozen=True)
class Healthy:
    """It was compared with other sensors or with its own power, and nothing was found."""

    steady_gain_percent: float | None
    """How far above its peers its speed always is, if that passes the watch threshold."""
    by_own_power_alone: bool = False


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
    status_now: Status
    grounds: Grounds
    rows_used: int
    rows_missing: int
    rows_flagged: int


def sensor_statuses(
    site: SiteSignals,
    clean: CleanWind,
    detections: Sequence[Detection],
    doubts: Mapping[str, Doubt],
    testimony: Testimony,
) -> tuple[SensorStatus, ...]:
    """Every sensor's status, the most urgent first. ``detections`` are in order of urgency."""
    lasting = [detection for detection in detections if detection.end is None]
    lasting_doubts = {name: doubt for name, doubt in doubts.items() if doubt.end is None}
    statuses = []
    for index, sensor in enumerate(site.sensors):
        status, grounds = _judge(site, index, detections, doubts, testimony)
        status_now, _ = _judge(site, index, lasting, lasting_doubts, testimony)
        quantity = Quantity.SPEED if Quantity.SPEED in sensor.channels else Quantity.DIRECTION
        used = int(np.isfinite(clean.of(quantity)[index]).sum())
        recorded = int(site.signals[quantity].recorded[index].sum())
        statuses.append(
            SensorStatus(
                index=index,
                name=sensor.name,
                status=status,
                status_now=status_now,
                grounds=grounds,
                rows_used=used,
                rows_missing=len(site.time) - recorded,
                rows_flagged=max(recorded - used, 0),
            )
        )

    rank_of = {id(detection): rank for rank, detection in enumerate(detections) if detection.sensor}
    return tuple(
        sorted(
            statuses, key=lambda sensor: (MOST_URGENT_FIRST.index(sensor.status), rank_of.get(id(sensor.grounds), 0))
        )
    )


def _judge(
    site: SiteSignals, index: int, detections: Sequence[Detection], doubts: Mapping[str, Doubt], testimony: Testimony
) -> tuple[Status, Grounds]:
    name = site.sensors[index].name
    its_detections = [detection for detection in detections if detection.sensor == name]
    for detection in its_detections:
        if detection.severity == "fault":
            return "fault", detection
    if name in doubts:  # A doubt outweighs a watch: the sensor may be far worse than that.
        return "unknown", doubts[name]
    if its_detections:
        return "watch", its_detections[0]
    if index in testimony.vanes.residuals or index in testimony.cups.residuals:
        return "ok", Healthy(_steady_gain(index, testimony.cups))
    if index in testimony.own_power.residuals:
        return "ok", Healthy(None, by_own_power_alone=True)
    return "unknown", _not_judged(site, index)


def _steady_gain(sensor: int, cups: Witness) -> float | None:
    if sensor not in cups.residuals:
        return None
    usual = float(arrays.median(cups.residuals[sensor].level))
    return usual if abs(usual) >= cups.scale.watch else None


def _not_judged(site: SiteSignals, sensor: int) -> NotJudged:
    quantities = site.sensors[sensor].channels
    if not any(np.isfinite(site.signals[quantity].values[sensor]).any() for quantity in quantities):
        return NotJudged("values")
    if all(len(site.sensors_with(quantity)) < 2 for quantity in quantities):
        return NotJudged("peers")
    return NotJudged("days")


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
