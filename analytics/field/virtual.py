"""Virtual sensors: the field at a turbine, its bias put back, and what its neighbours add.

A polynomial cannot hold a passing wake or gust that one turbine shares with the next. So each turbine's error, when
it is left out, is regressed on what the field leaves at its nearest neighbours, and on the rows before and after.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analytics.field import geometry, polynomial
from analytics.field.bias import Bias
from analytics.field.polynomial import Field, Model
from analytics.field.readings import Readings
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.work import in_threads

NEIGHBOURS = 4
_WIND_CLASSES = np.array([2.0, 3.5, 5, 7, 10, 14])  # m/s. The uncertainty is learnt for each.
_PRIOR_ROWS = 50
_MOST_DEGREES = 40.0  # A vane spinning in a calm must not steer the regression.


def miss(values: Floats, other: Floats, is_direction: bool) -> Floats:
    return circular.difference(values, other) if is_direction else values - other


@dataclass(frozen=True)
class Estimate:
    """One place through time."""

    place: int
    field: Floats
    """Without its bias."""
    inflation: Floats
    """The deviation of a reading about the field, over that of a reading alone."""
    hints: Floats
    """``[hint, time]``: the neighbours' residuals, then the field's change to the row before and after."""
    sectors: Ints
    wind: Floats


@dataclass(frozen=True)
class VirtualSensors:
    model: Model
    bias: Bias
    neighbours: Ints
    weights: Floats
    """``[place, hint]``."""
    deviations: Floats
    """``[place, wind class]``."""

    @classmethod
    def plain(cls, readings: Readings, model: Model, bias: Bias) -> Self:
        """With nothing learnt from the neighbours."""
        count = len(readings.points)
        neighbours = geometry.nearest(readings.points, readings.reporting, NEIGHBOURS)
        deviations = np.full((count, len(_WIND_CLASSES) + 1), np.nan)
        return cls(model, bias, neighbours, np.zeros((count, NEIGHBOURS + 2), dtype=np.float32), deviations)

    def field(self, readings: Readings, without: Ints | None = None) -> tuple[Field, Floats, Ints]:
        """The field, the readings without their bias, and the sectors; all as if these turbines were not there."""
        sectors = readings.sectors(without)
        level = self.bias.removed(readings.values, sectors)
        if without is not None:
            level[:, without] = np.nan
        subfarms = geometry.split(readings.points, self.model.subfarms)
        return polynomial.estimate(level, readings.points, subfarms, self.model, readings.is_direction), level, sectors

    def estimates(
        self, readings: Readings, places: Ints, *, left_out: bool, with_hints: bool = True
    ) -> Iterator[Estimate]:
        field, level, sectors = self.field(readings, places if left_out else None)
        is_direction = readings.is_direction
        near = np.setdiff1d(self.neighbours[places], -1) if with_hints else places[:0]
        residuals = miss(level.T[near], field.at(readings.points[near])[0], is_direction)
        values, variances = field.at(readings.points[places], with_variance=with_hints)
        for row, (place, own) in enumerate(zip(places.tolist(), values, strict=True)):
            hints = np.zeros((NEIGHBOURS + 2, len(own) * with_hints), dtype=np.float32)
            if with_hints:
                others = self.neighbours[place][self.neighbours[place] >= 0]
                hints[: len(others)] = residuals[np.searchsorted(near, others)]
                hints[-2, 1:] = miss(own[:-1], own[1:], is_direction)
                hints[-1, :-1] = -hints[-2, 1:]
                hints[np.isnan(hints)] = 0
                if is_direction:
                    np.clip(hints, -_MOST_DEGREES, _MOST_DEGREES, out=hints)
            yield Estimate(place, own, np.sqrt(1 + variances[row : row + 1].ravel()), hints, sectors, readings.wind)

    def value(self, estimate: Estimate, *, with_hints: bool = True) -> Floats:
        local = self.weights[estimate.place] @ estimate.hints if with_hints else 0
        return self.bias.restored(estimate.field + local, estimate.sectors, estimate.place)

    def deviation(self, estimate: Estimate) -> Floats:
        """Of the value from what a healthy sensor would have read."""
        return self.deviations[estimate.place, _class_of(estimate.wind)] * estimate.inflation

    def learnt(self, readings: Readings) -> Self:
        """The weights and the deviations, from leaving each turbine out."""
        is_direction = readings.is_direction
        sensors = replace(self, weights=self.weights.copy(), deviations=self.deviations.copy())

        def learn(estimate: Estimate) -> None:
            place, measured = estimate.place, readings.values[:, estimate.place]
            own_bias = self.bias.table[estimate.sectors, place]
            error = miss(measured - own_bias if is_direction else measured / own_bias, estimate.field, is_direction)
            if not (known := np.isfinite(error)).any():
                return
            hints = estimate.hints[:, known].astype(float)
            target = np.clip(error[known], -_MOST_DEGREES, _MOST_DEGREES) if is_direction else error[known]
            ridge = (_PRIOR_ROWS * np.mean(target**2) + 1e-9) * np.eye(len(hints))
            sensors.weights[place] = np.linalg.solve(hints @ hints.T + ridge, hints @ target)
            squares = (miss(measured, sensors.value(estimate), is_direction) / estimate.inflation)[known] ** 2
            classes, size = _class_of(estimate.wind[known]), sensors.deviations.shape[1]
            total, rows = np.bincount(classes, squares, size), np.bincount(classes, minlength=size)
            sensors.deviations[place] = np.sqrt((total + 10 * squares.mean()) / (rows + 10))

        folds = geometry.folds(readings.points, readings.reporting)
        in_threads(lambda fold: list(map(learn, self.estimates(readings, fold, left_out=True))), folds)
        # A place without history has no bias either, so the spread of the others' biases adds to its uncertainty.
        unknown = np.isnan(sensors.deviations[:, 0])
        if not unknown.all():
            spread = np.sqrt(np.average((self.bias.table - (not is_direction)) ** 2, weights=self.bias.rows + 1e-9))
            speeds = 1 if is_direction else np.r_[_WIND_CLASSES, 17] - 1
            sensors.deviations[unknown] = np.hypot(np.median(sensors.deviations[~unknown], axis=0), spread * speeds)
        return sensors


def _class_of(wind: Floats) -> Ints:
    return np.searchsorted(_WIND_CLASSES, wind)
