"""The studies, each as a function of a dataset. Page, command line and report all run them from here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from analytics.events import EventOptions, search_events
from analytics.field import FieldOptions, FieldResult, estimate_field
from analytics.health import HealthOptions, HealthResult, assess_health, fault_mask
from analytics.io.dataset import Dataset
from analytics.measurements import Measurements
from analytics.options import StudyOptions
from analytics.profiles import ProfileOptions, cluster_profiles
from analytics.reference import overlaps
from analytics.rooftop import RooftopOptions, estimate_rooftop
from analytics.work import Progress, no_progress, part_of


@dataclass(frozen=True)
class Inputs:
    measurements: Measurements
    """Flagged, and cut to the period."""
    dataset: Dataset
    remember: Callable[[tuple[object, ...], Callable[[], Any]], Any] = lambda _, make: make()
    """Lets a study that builds on another share that one's cached result."""


@dataclass(frozen=True)
class Study:
    key: str
    options: type[StudyOptions]
    compute: Callable[[Inputs, Any, Progress], Any]

    def run(self, inputs: Inputs, options: StudyOptions, progress: Progress = no_progress) -> Any:
        slow = options.slow_part()
        result = inputs.remember((self.key, slow), lambda: self.compute(inputs, slow, progress))
        return result if slow == options else result.revised(options)


def _health(inputs: Inputs, options: HealthOptions, progress: Progress) -> HealthResult:
    measurements, dataset = inputs.measurements, inputs.dataset
    reference = [node for node in dataset.reference if overlaps(node.measurements, measurements)]
    result = assess_health(measurements, options, reference=reference, layout=dataset.layout, progress=progress)
    if dataset.reference and not reference:
        result = replace(result, notes=("The site's reference does not overlap this period.", *result.notes))
    return result


def _field(inputs: Inputs, options: FieldOptions, progress: Progress) -> FieldResult:
    faulty = None
    if not options.keep_faulty:
        health = HEALTH.run(inputs, HealthOptions(timezone=options.timezone), part_of(progress, 0.0, 0.6))
        faulty = fault_mask(inputs.measurements, health.findings)
    share = part_of(progress, 0.6, 1.0)
    return estimate_field(inputs.measurements, options, layout=inputs.dataset.layout, faulty=faulty, progress=share)


HEALTH = Study("health", HealthOptions, _health)
PROFILES = Study(
    "profiles",
    ProfileOptions,
    lambda inputs, options, progress: cluster_profiles(
        inputs.measurements, options, layout=inputs.dataset.layout, progress=progress
    ),
)
ROOFTOP = Study(
    "rooftop",
    RooftopOptions,
    lambda inputs, options, progress: estimate_rooftop(
        inputs.measurements,
        options,
        reference=inputs.dataset.reference,
        layout=inputs.dataset.layout,
        progress=progress,
    ),
)
EVENTS = Study(
    "events",
    EventOptions,
    lambda inputs, options, progress: search_events(inputs.measurements, options, progress=progress),
)
FIELD = Study("field", FieldOptions, _field)
STUDIES = {study.key: study for study in (HEALTH, PROFILES, ROOFTOP, EVENTS, FIELD)}
