"""How the study of vertical profiles is called on a dataset."""

from analytics.profiles import ProfileOptions, ProfileResult, cluster_profiles
from analytics.work import Progress
from workspace.catalogue.study import Inputs

OPTIONS = ProfileOptions


def compute(inputs: Inputs, options: ProfileOptions, progress: Progress) -> ProfileResult:
    return cluster_profiles(inputs.measurements, options, layout=inputs.dataset.layout, progress=progress)
