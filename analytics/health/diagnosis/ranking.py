"""The order in which findings are shown."""

import math
from collections.abc import Iterable

import pandas as pd

from analytics.clock import MINUTE
from analytics.health.findings import Detection
from analytics.health.options import HealthOptions
from analytics.health.screening import clocks, noise

_ONGOING_WEIGHT = 2  # What is still wrong comes before a past error of up to twice its size.


def most_urgent_first(detections: Iterable[Detection], options: HealthOptions) -> tuple[Detection, ...]:
    """What is losing energy now comes first, the costliest on top.

    Then come sensors before the site, faults before watches, and within those the grossest and then the earliest.
    """

    def urgency(detection: Detection) -> tuple[float, bool, bool, float, pd.Timestamp]:
        grossness = round(_grossness(detection, options), 2)
        losing = detection.lost_energy.mwh_per_year if detection.lost_energy and detection.end is None else 0.0
        return -losing, not detection.concerns, detection.severity != "fault", -grossness, detection.start

    return tuple(sorted(detections, key=urgency))


def _grossness(detection: Detection, options: HealthOptions) -> float:
    """Its size or step in fault thresholds, so that kinds can be compared. A sensor that is out tops them all."""
    if detection.size is None and detection.severity == "fault":
        return math.inf
    fault_thresholds = {
        "direction_offset": options.fault_degrees,
        "clock_offset": clocks.FAULT_FROM / MINUTE,
        "noisy": noise.FAULT_PERCENT,
    }
    largest = max(abs(detection.size or 0), abs(detection.step or 0))
    grossness = largest / fault_thresholds.get(detection.kind, options.fault_percent)
    return grossness * _ONGOING_WEIGHT if detection.end is None else grossness
