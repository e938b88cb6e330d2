"""How the study of rooftop energy is called on a dataset."""

from analytics.rooftop import RooftopOptions, RooftopResult, estimate_rooftop
from analytics.work import Progress
from workspace.catalogue.study import Inputs

OPTIONS = RooftopOptions


def compute(inputs: Inputs, options: RooftopOptions, progress: Progress) -> RooftopResult:
    dataset = inputs.dataset
    return estimate_rooftop(
        inputs.measurements, options, reference=dataset.reference, layout=dataset.layout, progress=progress
    )
