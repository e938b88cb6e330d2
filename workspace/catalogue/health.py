"""How the health study is called on a dataset."""

from dataclasses import replace

from analytics.health import HealthOptions, HealthResult, assess_health
from analytics.reference import overlaps
from analytics.work import Progress
from workspace.catalogue.study import Inputs

OPTIONS = HealthOptions


def compute(inputs: Inputs, options: HealthOptions, progress: Progress) -> HealthResult:
    """Return the sensors' health. A reference that misses the period is left out with a note, not refused."""
    measurements = inputs.measurements
    dataset = inputs.dataset
    reference = [node for node in dataset.reference if overlaps(node.measurements, measurements)]
    result = assess_health(measurements, options, reference=reference, layout=dataset.layout, progress=progress)
    if dataset.reference and not reference:
        result = replace(result, notes=("The site's reference does not overlap this period.", *result.notes))
    return result
