"""How the study of the wind field is called on a dataset. It builds on the health study."""

from analytics.field import FieldOptions, FieldResult, estimate_field
from analytics.health import HealthOptions, fault_mask
from analytics.work import Progress, part_of
from workspace.catalogue import HEALTH
from workspace.catalogue.study import Inputs

OPTIONS = FieldOptions

#: The share of the progress bar that the health study gets.
_HEALTH_SHARE = 0.6


def compute(inputs: Inputs, options: FieldOptions, progress: Progress) -> FieldResult:
    """Return the wind field, without the readings that the health study finds faulty unless the options keep them."""
    faulty = None
    if not options.keep_faulty:
        health_options = HealthOptions(timezone=options.timezone)
        health = HEALTH.run(inputs, health_options, part_of(progress, 0.0, _HEALTH_SHARE))
        faulty = fault_mask(inputs.measurements, health.findings)
    field_progress = part_of(progress, _HEALTH_SHARE, 1.0)
    return estimate_field(
        inputs.measurements, options, layout=inputs.dataset.layout, faulty=faulty, progress=field_progress
    )
