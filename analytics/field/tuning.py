"""Choosing the model by leaving turbines out, and scoring it on later data against the baselines."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.field import geometry
from analytics.field.bias import Bias
from analytics.field.kalman import own_filters
from analytics.field.options import FieldOptions
from analytics.field.polynomial import Model
from analytics.field.readings import Readings, unit_sums
from analytics.field.virtual import VirtualSensors, miss
from analytics.maths.arrays import Floats, Ints
from analytics.work import in_threads

_LEVEL_NOISES, _SLOPE_NOISES = (0.003, 0.03, 0.3, 3.0, 30.0), (1e-4, 0.01, 0.3)
_TURBINES_TO_A_SUBFARM = 16
_WORTH_IT = 0.99  # A richer model must lower the error to this share.
_TUNING_VALUES, _TUNING_FOLDS = 200_000, 4
_PAPER_NOISE = {False: (2e-3, 2e-9), True: (1e-3, 1e-9)}  # Of the level, and of the slopes for each m².
METHODS = {
    "kalman": "Virtual sensor",
    "farm_mean": "Mean of the other turbines",
    "field_only": "Field and bias, without neighbours",
    "paper_settings": "Field with the paper's settings",
    "own_filter": "Own filter (needs the sensor itself)",
}


@dataclass(frozen=True)
class Trial:
    model: Model
    rmse: float


@dataclass(frozen=True)
class Scores:
    squares: dict[str, Floats]
    """For each method, each turbine's mean squared error."""
    rows: Ints
    within_band: float
    """The share of errors inside the 95% band."""

    def rmse(self, method: str) -> float:
        scored = self.rows > 0
        return (
            float(np.sqrt(np.average(self.squares[method][scored], weights=self.rows[scored])))
            if scored.any()
            else np.nan
        )


def stretches(readings: Readings, values: int) -> Readings:
    """About this many values, in a dozen unbroken stretches of time."""
    rows, count = readings.values.shape
    length = max(values // count // 12, 100)
    if 12 * length >= rows:
        return readings
    return readings.rows((np.linspace(0, rows - length, 12).astype(int)[:, None] + np.arange(length)).ravel())


def tune(readings: Readings, bias: Bias, degrees: list[int], options: FieldOptions) -> tuple[Model, list[Trial]]:
    """The level's noise first, then each richer form at that noise."""
    sample = stretches(readings, _TUNING_VALUES)
    folds = geometry.folds(sample.points, sample.reporting)
    folds = folds[:_TUNING_FOLDS] if len(sample.reporting) > len(folds) else folds
    sensors = VirtualSensors.plain(sample, Model(), bias)

    def trial(model: Model) -> Trial:
        own = replace(sensors, model=model)
        errors = [
            miss(sample.values[:, each.place], own.value(each, with_hints=False), sample.is_direction)
            for fold in folds
            for each in own.estimates(sample, fold, left_out=True, with_hints=False)
        ]
        known = np.isfinite(errors)
        return Trial(model, float(np.sqrt(np.mean(np.array(errors)[known] ** 2))) if known.any() else np.nan)

    def error(each: Trial) -> float:
        return each.rmse if np.isfinite(each.rmse) else np.inf

    slopes = [options.slope_noise] if options.slope_noise else _SLOPE_NOISES
    parts = len(readings.reporting) // _TURBINES_TO_A_SUBFARM if readings.points.any() else 1
    splits = [options.subfarms] if options.subfarms else sorted({1, max(parts, 1)})
    first = Model(
        degree=degrees[0],
        slope_noise=slopes[len(slopes) // 2],
        subfarms=splits[0],
        is_steady=options.filter == "steady",
    )
    levels = [options.level_noise] if options.level_noise else _LEVEL_NOISES
    trials = in_threads(trial, [replace(first, level_noise=noise) for noise in levels])
    best = min(trials[::-1], key=error)
    for subfarms in splits:
        for degree in degrees:
            if subfarms > 1 and degree == 2 and len(degrees) > 1:
                continue  # Sub-farms already bend the field.
            form = replace(best.model, degree=degree, subfarms=subfarms)
            models = [replace(form, slope_noise=noise) for noise in slopes] if degree else [form]
            found = in_threads(trial, [model for model in models if model not in [each.model for each in trials]])
            trials += found
            margin = 1 if (degree, subfarms) == (best.model.degree, best.model.subfarms) else _WORTH_IT
            if found and error(rival := min(found, key=error)) < margin * error(best):
                best = rival
    return best.model, trials


def paper_model(readings: Readings, scale_m: float) -> Model:
    level, slope = _PAPER_NOISE[readings.is_direction]
    carries_a_plane = geometry.why_not(readings.points[readings.reporting], 1) is None
    return Model(degree=int(carries_a_plane), level_noise=level, slope_noise=slope * scale_m**2)


def score(readings: Readings, sensors: VirtualSensors, scale_m: float) -> Scores:
    """Each turbine predicted without its own readings. All methods are scored on the same rows."""
    values, is_direction, count = readings.values, readings.is_direction, len(readings.points)
    paper = replace(sensors, model=paper_model(readings, scale_m), bias=Bias.none(readings))
    own = own_filters(values, paper.model.level_noise, is_direction)
    present = np.isfinite(values).sum(axis=1)
    total = unit_sums(values) if is_direction else np.nansum(values, axis=1, dtype=float)
    squares, rows, inside = (
        {method: np.full(count, np.nan) for method in METHODS},
        np.zeros(count, int),
        np.zeros(count),
    )

    def score_fold(fold: Ints) -> None:
        tuned = sensors.estimates(readings, fold, left_out=True)
        for estimate, untuned in zip(
            tuned, paper.estimates(readings, fold, left_out=True, with_hints=False), strict=True
        ):
            place = estimate.place
            measured = values[:, place].copy()
            if is_direction:
                mean = np.degrees(np.arctan2(*(total - unit_sums(measured[:, None])).T))
            else:
                mean = (total - measured) / np.maximum(present - 1, 1)
            predictions = (
                sensors.value(estimate),
                mean,
                sensors.value(estimate, with_hints=False),
                untuned.field,
                own[:, place],
            )
            errors = [miss(measured, predicted, is_direction) for predicted in predictions]
            if (known := np.isfinite(errors[0])).any():
                for method, error in zip(METHODS, errors, strict=True):
                    squares[method][place] = np.mean(np.nan_to_num(error[known]) ** 2)
                rows[place], inside[place] = (
                    known.sum(),
                    (np.abs(errors[0]) <= 1.96 * sensors.deviation(estimate)).sum(),
                )

    in_threads(score_fold, geometry.folds(readings.points, readings.reporting))
    return Scores(squares, rows, float(inside.sum() / rows.sum()) if rows.any() else np.nan)
