"""Reading the screens and the witnesses together."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytics.health.diagnosis.even_splits import even_splits_of
from analytics.health.diagnosis.offsets import offsets_of
from analytics.health.diagnosis.ranking import most_urgent_first
from analytics.health.diagnosis.status import Doubt, SensorStatus, most_trusted_first, sensor_statuses
from analytics.health.findings import Detection
from analytics.health.options import HealthOptions
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.witness import Witness


@dataclass(frozen=True)
class Verdict:
    """All that the study concludes, as numbers."""

    detections: tuple[Detection, ...]
    """The most urgent first."""
    sensors: tuple[SensorStatus, ...]
    """The most urgent first."""
    trusted: tuple[str, ...]
    """The sensors from the most to the least fit to compare others with."""


def diagnose(site: SiteSignals, screening: Screening, witnesses: Sequence[Witness], options: HealthOptions) -> Verdict:
    """What is wrong with the site, and how each sensor stands."""
    found: list[Detection] = list(screening.detections)
    doubts: dict[str, Doubt] = {doubt.sensor: doubt for doubt in screening.clock_doubts}
    for witness in witnesses:
        even_splits = even_splits_of(site, witness)
        found += [*offsets_of(site, witness), *even_splits]
        for split in even_splits:
            for name in split.suspects:
                doubts.setdefault(name, split)
    detections = most_urgent_first([*found, *screening.site_clock_offsets], options)
    sensors = sensor_statuses(site, screening.clean, detections, doubts, witnesses)
    return Verdict(detections, sensors, most_trusted_first(site, sensors, witnesses))
