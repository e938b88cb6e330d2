"""The wind field study: tune on the first half, score on the second, then learn from all of it."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.field import geometry, tuning
from analytics.field.bias import Bias
from analytics.field.options import FieldOptions
from analytics.field.polynomial import Field, Model
from analytics.field.readings import Farm, Readings, gather
from analytics.field.result import Estimated, FieldResult
from analytics.field.virtual import VirtualSensors
from analytics.layout import Layout
from analytics.measurements import Measurements
from analytics.quality.flagging import ensure_flags
from analytics.work import Progress, no_progress, part_of

_LEARNING_VALUES, _SCORING_VALUES = 450_000, 600_000  # A larger farm learns, and is scored, on a sample of its time.
_LEAST_TO_A_SUBFARM = 2


def estimate_field(
    measurements: Measurements,
    options: FieldOptions | None = None,
    *,
    layout: Layout | None = None,
    faulty: pd.DataFrame | None = None,
    progress: Progress = no_progress,
) -> FieldResult:
    """The wind across a farm. ``faulty`` has a column for any channel, which is True at the times to leave out."""
    options = options or FieldOptions()
    progress(0.0, "Gathering the readings")
    farm = gather(ensure_flags(measurements), layout, faulty, options)
    with_data = np.flatnonzero(np.any([np.isfinite(own.values).any(axis=1) for own in farm.readings.values()], axis=0))
    middle, estimated = int(with_data[len(with_data) // 2]), {}
    for place, (quantity, readings) in enumerate(farm.readings.items()):
        share = part_of(progress, 0.1 + 0.45 * place, 0.55 + 0.45 * place)
        refusals = _refusals(farm, readings.points[readings.reporting], options)
        degrees = [options.degree] if options.degree is not None else [d for d in range(3) if d not in refusals]
        share(0.0, f"Tuning the field of {quantity}")
        early = readings.rows(slice(middle))
        bias = Bias.learn(early)
        model, trials = tuning.tune(early, bias, degrees, options)
        share(0.3, f"Validating the field of {quantity}")
        tuned = VirtualSensors.plain(readings, model, bias).learnt(tuning.stretches(early, _LEARNING_VALUES))
        scores = tuning.score(
            tuning.stretches(readings.rows(slice(middle, None)), _SCORING_VALUES), tuned, farm.scale_m
        )
        share(0.8, f"Estimating the field of {quantity}")
        estimated[quantity] = Estimated(*_from_all(readings, model), trials, scores, refusals)
    return FieldResult(farm, estimated, farm.time[middle], options)


def _from_all(readings: Readings, model: Model) -> tuple[VirtualSensors, Field]:
    plain = VirtualSensors.plain(readings, model, Bias.learn(readings))
    with ThreadPoolExecutor(1) as beside:  # The field needs nothing that the sensors learn.
        field = beside.submit(plain.field, readings)
        return plain.learnt(tuning.stretches(readings, _LEARNING_VALUES)), field.result()[0]


def _refusals(farm: Farm, points: np.ndarray, options: FieldOptions) -> dict[int, str]:
    whys = {
        degree: "there is no layout" if farm.metres is None else geometry.why_not(points, degree) for degree in (1, 2)
    }
    if why := whys.get(options.degree or 0):
        raise InputError(
            f"The layout cannot carry degree {options.degree}: {why}.", "Use a lower one, or leave it open."
        )
    most = 1 if farm.metres is None else max(len(points) // _LEAST_TO_A_SUBFARM, 1)
    if (options.subfarms or 1) > most:
        raise InputError(f"This farm does not split into {options.subfarms} sub-farms.", f"Use up to {most}.")
    return {degree: why for degree, why in whys.items() if why}
