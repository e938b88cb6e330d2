"""Reading the screens and the witnesses together."""

from dataclasses import dataclass

from analytics.health.diagnosis.causes.naming import name_causes
from analytics.health.diagnosis.even_splits import even_splits
from analytics.health.diagnosis.ranking import most_urgent_first
from analytics.health.diagnosis.shared_north import shared_direction_errors
from analytics.health.diagnosis.status import Doubt, SensorStatus, most_trusted_first, sensor_statuses
from analytics.health.findings import Detection
from analytics.health.options import HealthOptions
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony


@dataclass(frozen=True)
class Verdict:
    """All that the study concludes, as numbers."""

    detections: tuple[Detection, ...]
    """The most urgent first."""
    sensors: tuple[SensorStatus, ...]
    """The most urgent first."""
    trusted: tuple[str, ...]
    """The sensors from the most to the least fit to compare others with."""


def diagnose(site: SiteSignals, screening: Screening, testimony: Testimony, options: HealthOptions) -> Verdict:
    """What is wrong with the site, why, and how each sensor stands."""
    of_sensors = name_causes(site, screening, testimony)
    splits = even_splits(site, testimony, of_sensors)
    doubts: dict[str, Doubt] = {doubt.sensor: doubt for doubt in screening.clock_doubts}
    for split in splits:
        for name in split.suspects:
            doubts.setdefault(name, split)
    of_site = [*shared_direction_errors(site, testimony), *screening.site_clock_offsets]
    detections = most_urgent_first([*screening.detections, *of_sensors, *splits, *of_site], options)
    sensors = sensor_statuses(site, screening.clean, detections, doubts, testimony)
    return Verdict(detections, sensors, most_trusted_first(site, sensors, (testimony.vanes, testimony.cups)))
