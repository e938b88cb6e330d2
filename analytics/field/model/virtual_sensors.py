"""Virtual sensors: the field at a turbine, plus what its neighbours add, with its bias put back.

A polynomial cannot hold a passing wake or gust that one turbine shares with the next. So each turbine's error, when
it is left out, is regressed on six predictors: the residuals (reading minus field) of its four nearest neighbours, and
the field's change to the row before and to the row after.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analytics.field.model import geometry
from analytics.field.model.bias import Bias
from analytics.field.model.polynomial import FieldModel, PolynomialField, filter_field
from analytics.field.readings import Readings, difference
from analytics.maths.arrays import Floats, Ints
from analytics.work import in_threads

#: The half-width of a 95% band, in standard deviations of a normal distribution.
BAND_95 = 1.96

# All of these are judgements; no fit to data is on record.
#: In a regular grid, a turbine has four nearest neighbours.
_NEIGHBOURS = 4
#: The regression's weights are drawn towards zero as if by this many rows, so that a short record cannot overfit.
_RIDGE_ROWS = 50
#: Predictors and errors of direction are cut off here, so that a vane spinning in a calm cannot steer the regression.
_MOST_DEGREES = 40.0
#: In m/s. The error of a speed grows with the wind and that of a direction falls, so each is learnt by speed class.
_SPEED_CLASS_EDGES = np.array([2.0, 3.5, 5, 7, 10, 14])
#: In m/s. A typical speed in each class.
_SPEED_OF_CLASS = np.array([1.0, 2.5, 4, 6, 9, 13, 16])
#: A turbine's overall error counts for this many rows in each class, so that a rare class stays close to it.
_CLASS_PRIOR_ROWS = 10

#: Keeps the regression solvable when every error is zero.
_LEAST_RIDGE = 1e-9
# The predictors that follow those of the neighbours.
_ROW_BEFORE = _NEIGHBOURS
_ROW_AFTER = _NEIGHBOURS + 1
_PREDICTORS = _NEIGHBOURS + 2


@dataclass(frozen=True)
class VirtualSensors:
    """All that has been learnt about one quantity, with which any turbine can be estimated from the others."""

    model: FieldModel
    bias: Bias
    neighbours: Ints
    """``[turbine, rank]``; -1 where there are too few."""
    weights: Floats
    """``[turbine, predictor]``."""
    deviations: Floats
    """``[turbine, speed class]``: the standard deviation of the error where the field is certain, in m/s or degrees."""


@dataclass(frozen=True)
class FieldAtTurbine:
    """The series that one turbine's virtual sensor is made from."""

    turbine: int
    field: Floats
    """In m/s or degrees, without the turbine's bias."""
    inflation: Floats
    """The factor by which the field's own uncertainty widens that of a reading."""
    predictors: Floats
    """``[predictor, time]``; 0 where one is missing."""
    sectors: Ints
    mean_speed: Floats
    """Of the farm, in m/s."""


@dataclass(frozen=True)
class FilterRun:
    """A field, and what it was filtered from."""

    field: PolynomialField
    unbiased: Floats
    """``[time, turbine]``: the readings without their bias."""
    sectors: Ints


def filter_readings(readings: Readings, model: FieldModel, bias: Bias, left_out: Ints | None = None) -> FilterRun:
    """Return the field of the unbiased readings. Turbines that are left out count neither for it nor for the sector."""
    sectors = readings.sectors(left_out)
    unbiased = bias.removed(readings.values, sectors)
    if left_out is not None:
        unbiased[:, left_out] = np.nan
    return FilterRun(filter_field(unbiased, readings.points, model, readings.is_direction), unbiased, sectors)


def fields_at_turbines(
    sensors: VirtualSensors, readings: Readings, turbines: Ints, *, leave_out: bool
) -> Iterator[FieldAtTurbine]:
    """Yield the field and the predictors at each of the turbines, with or without their own readings in the field."""
    run = filter_readings(readings, sensors.model, sensors.bias, turbines if leave_out else None)
    all_neighbours = np.setdiff1d(sensors.neighbours[turbines], -1)
    field_at_neighbours = run.field.at(readings.points[all_neighbours])
    residuals = difference(run.unbiased.T[all_neighbours], field_at_neighbours, readings.is_direction)

    fields, variances = run.field.with_variance_at(readings.points[turbines])
    for turbine, field, variance in zip(turbines.tolist(), fields, variances, strict=True):
        neighbours = sensors.neighbours[turbine]
        neighbour_residuals = residuals[np.searchsorted(all_neighbours, neighbours[neighbours >= 0])]
        yield FieldAtTurbine(
            turbine=turbine,
            field=field,
            inflation=np.sqrt(1 + variance),
            predictors=_predictors(field, neighbour_residuals, readings.is_direction),
            sectors=run.sectors,
            mean_speed=readings.mean_speed,
        )


def _predictors(field: Floats, neighbour_residuals: Floats, is_direction: bool) -> Floats:
    predictors = np.zeros((_PREDICTORS, len(field)), dtype=np.float32)
    predictors[: len(neighbour_residuals)] = neighbour_residuals
    predictors[_ROW_BEFORE, 1:] = difference(field[:-1], field[1:], is_direction)
    predictors[_ROW_AFTER, :-1] = -predictors[_ROW_BEFORE, 1:]
    predictors[np.isnan(predictors)] = 0
    if is_direction:
        np.clip(predictors, -_MOST_DEGREES, _MOST_DEGREES, out=predictors)
    return predictors


def estimate(sensors: VirtualSensors, local: FieldAtTurbine) -> Floats:
    """Return what the turbine's healthy sensor would read, in m/s or degrees. Directions are not yet within 0-360."""
    return _estimate_with(sensors.weights[local.turbine], sensors.bias, local)


def _estimate_with(weights: Floats, bias: Bias, local: FieldAtTurbine) -> Floats:
    return bias.restored_at(local.field + weights @ local.predictors, local.sectors, local.turbine)


def uncertainty(sensors: VirtualSensors, local: FieldAtTurbine) -> Floats:
    """Return the standard deviation of the estimate from what a healthy sensor would read, in m/s or degrees."""
    return sensors.deviations[local.turbine, _speed_class(local.mean_speed)] * local.inflation


def _speed_class(mean_speed: Floats) -> Ints:
    return np.searchsorted(_SPEED_CLASS_EDGES, mean_speed)


def learn_sensors(readings: Readings, sample: Readings, model: FieldModel, bias: Bias) -> VirtualSensors:
    """Return virtual sensors that are learnt by leaving each turbine out of ``sample``, a part of ``readings``.

    A turbine is a possible neighbour if it reports anywhere in ``readings``.
    """
    turbine_count = len(readings.points)
    unlearnt = VirtualSensors(
        model=model,
        bias=bias,
        neighbours=geometry.nearest_neighbours(readings.points, readings.reporting(), _NEIGHBOURS),
        weights=np.zeros((turbine_count, _PREDICTORS), dtype=np.float32),
        deviations=np.full((turbine_count, len(_SPEED_OF_CLASS)), np.nan),
    )
    weights = unlearnt.weights.copy()
    deviations = unlearnt.deviations.copy()

    def learn_fold(fold: Ints) -> None:
        # No two folds share a turbine, so the threads write to different rows.
        for local in fields_at_turbines(unlearnt, sample, fold, leave_out=True):
            learnt = _learn_turbine(local, sample.values[:, local.turbine], bias)
            if learnt is not None:
                weights[local.turbine], deviations[local.turbine] = learnt

    in_threads(learn_fold, geometry.folds(sample.points, sample.reporting()))
    return replace(unlearnt, weights=weights, deviations=_filled_deviations(deviations, bias))


def _learn_turbine(local: FieldAtTurbine, measured: Floats, bias: Bias) -> tuple[Floats, Floats] | None:
    """Return a left-out turbine's weights and its deviation in each speed class; None if nothing can be compared."""
    unbiased = bias.removed_at(measured, local.sectors, local.turbine)
    field_errors = difference(unbiased, local.field, bias.is_direction)
    is_known = np.isfinite(field_errors)
    if not is_known.any():
        return None

    target = field_errors[is_known]
    if bias.is_direction:
        target = np.clip(target, -_MOST_DEGREES, _MOST_DEGREES)
    predictors = local.predictors[:, is_known].astype(float)
    ridge = (_RIDGE_ROWS * np.mean(target**2) + _LEAST_RIDGE) * np.eye(_PREDICTORS)
    weights = np.linalg.solve(predictors @ predictors.T + ridge, predictors @ target).astype(np.float32)

    errors = difference(measured, _estimate_with(weights, bias, local), bias.is_direction)
    squares = (errors / local.inflation)[is_known] ** 2
    classes = _speed_class(local.mean_speed[is_known])
    square_sums = np.bincount(classes, squares, minlength=len(_SPEED_OF_CLASS))
    rows = np.bincount(classes, minlength=len(_SPEED_OF_CLASS))
    deviations = np.sqrt((square_sums + _CLASS_PRIOR_ROWS * squares.mean()) / (rows + _CLASS_PRIOR_ROWS))
    return weights, deviations


def _filled_deviations(deviations: Floats, bias: Bias) -> Floats:
    """Return the deviations, with those of turbines that have no history taken from the others.

    Such a turbine's bias is unknown too, so the spread of the others' biases adds to its uncertainty.
    """
    has_history = ~np.isnan(deviations[:, 0])
    if not has_history.any():
        return deviations
    # A bias of speed is a fraction of the speed.
    from_bias = bias.spread() if bias.is_direction else bias.spread() * _SPEED_OF_CLASS
    without_history = np.hypot(np.median(deviations[has_history], axis=0), from_bias)
    return np.where(has_history[:, None], deviations, without_history)
