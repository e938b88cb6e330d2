"""The search for the model that best predicts turbines that are left out: degree, sub-farms and noise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from analytics.field.model import geometry
from analytics.field.model.bias import Bias
from analytics.field.model.polynomial import FieldModel
from analytics.field.model.virtual_sensors import filter_readings
from analytics.field.options import FieldOptions
from analytics.field.readings import Readings, difference
from analytics.field.tuning.sampling import sample_stretches
from analytics.maths.arrays import Ints
from analytics.work import in_threads

# All of these are judgements; no fit to data is on record.
#: The noises that are tried. They run from about the paper's, which smooth heavily, to following each row closely.
_LEVEL_NOISES = (0.003, 0.03, 0.3, 3.0, 30.0)
_SLOPE_NOISES = (1e-4, 0.01, 0.3)
#: Sub-farms are tried at about this many turbines each.
_TURBINES_TO_A_SUBFARM = 16
#: A richer model must lower the error to this share, so that chance does not choose it.
_WORTH_A_RICHER_MODEL = 0.99
#: To keep the search quick, it sees about this many readings and, in a large farm, this many folds.
_SEARCH_VALUES = 200_000
_SEARCH_FOLDS = 4


@dataclass(frozen=True)
class Trial:
    """A model that was tried."""

    model: FieldModel
    rmse: float
    """At the turbines that were left out, in m/s or degrees; NaN if there was nothing to compare."""


def search_model(
    readings: Readings, bias: Bias, degrees: list[int], options: FieldOptions
) -> tuple[FieldModel, list[Trial]]:
    """Return the best model, and all that were tried. What the options fix is not varied.

    The noise of the level is chosen first, with the simplest form. Each richer form is then tried at that noise.
    """
    sample = sample_stretches(readings, _SEARCH_VALUES)
    folds = _search_folds(sample)
    level_noises: Sequence[float] = [options.level_noise] if options.level_noise else _LEVEL_NOISES
    slope_noises: Sequence[float] = [options.slope_noise] if options.slope_noise else _SLOPE_NOISES
    subfarm_counts = [options.subfarms] if options.subfarms else _subfarm_counts(readings)

    def try_models(models: list[FieldModel]) -> list[Trial]:
        return in_threads(lambda model: _try_model(model, sample, bias, folds), models)

    simplest = FieldModel(
        degree=degrees[0],
        slope_noise=slope_noises[len(slope_noises) // 2],
        subfarms=subfarm_counts[0],
        is_steady=options.filter == "steady",
    )
    trials = try_models([replace(simplest, level_noise=noise) for noise in level_noises])
    best = min(reversed(trials), key=_error)  # A tie goes to the larger noise.

    for subfarms, degree in product(subfarm_counts, degrees):
        if subfarms > 1 and degree == 2 and len(degrees) > 1:
            continue  # Sub-farms already bend the field.
        form = replace(best.model, degree=degree, subfarms=subfarms)
        # A uniform field has no slopes to tune.
        candidates = [form] if degree == 0 else [replace(form, slope_noise=noise) for noise in slope_noises]
        tried = [trial.model for trial in trials]
        new_trials = try_models([model for model in candidates if model not in tried])
        if not new_trials:
            continue
        trials += new_trials
        rival = min(new_trials, key=_error)
        margin = 1 if form == best.model else _WORTH_A_RICHER_MODEL
        if _error(rival) < margin * _error(best):
            best = rival
    return best.model, trials


def _search_folds(sample: Readings) -> list[Ints]:
    """Return every fold of a small farm, or the first few where each holds several turbines."""
    reporting = sample.reporting()
    folds = geometry.folds(sample.points, reporting)
    return folds[:_SEARCH_FOLDS] if len(reporting) > len(folds) else folds


def _subfarm_counts(readings: Readings) -> list[int]:
    """Return the numbers of sub-farms to try: one, and for a large farm with a layout also several."""
    has_layout = readings.points.any()
    count = len(readings.reporting()) // _TURBINES_TO_A_SUBFARM
    return [1, count] if has_layout and count > 1 else [1]


def _try_model(model: FieldModel, readings: Readings, bias: Bias, folds: list[Ints]) -> Trial:
    """Score the field with each turbine's bias. The neighbours' part is left aside, since it would take learning."""
    errors_by_turbine = []
    for fold in folds:
        run = filter_readings(readings, model, bias, fold)
        for turbine, field in zip(fold.tolist(), run.field.at(readings.points[fold]), strict=True):
            predicted = bias.restored_at(field, run.sectors, turbine)
            errors_by_turbine.append(difference(readings.values[:, turbine], predicted, readings.is_direction))
    errors = np.array(errors_by_turbine)
    errors = errors[np.isfinite(errors)]
    return Trial(model, float(np.sqrt(np.mean(errors**2))) if len(errors) else np.nan)


def _error(trial: Trial) -> float:
    """Return the error to rank a trial by, which puts one without a score last."""
    return trial.rmse if np.isfinite(trial.rmse) else np.inf
