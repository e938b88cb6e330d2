"""One quantity's field through time: a filter for each sub-farm, blended."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.field import geometry
from analytics.field.kalman import run_filter
from analytics.maths.arrays import Floats, Mask
from analytics.work import FAST_MATH


@dataclass(frozen=True, kw_only=True)
class Model:
    degree: int = 0
    level_noise: float = 1.0
    slope_noise: float = 1e-3
    subfarms: int = 1
    is_steady: bool = False

    @property
    def in_words(self) -> str:
        form = ("a uniform field", "a plane", "a curved field")[self.degree]
        parts = f" in each of {self.subfarms} sub-farms" if self.subfarms > 1 else ""
        slopes = f" and {self.slope_noise:g} for the slopes" if self.degree else ""
        return f"{form} (degree {self.degree}){parts}, with a noise of {self.level_noise:g} for the level{slopes}"

    @property
    def noise(self) -> Floats:
        return np.array([self.level_noise, *[self.slope_noise] * ((self.degree + 1) * (self.degree + 2) // 2 - 1)])


@dataclass(frozen=True)
class Field:
    model: Model
    is_direction: bool
    subfarms: list[geometry.SubFarm]
    states: Floats
    """``[sub-farm, time, coefficient]``, for positions about each sub-farm's centre."""
    covariances: Floats
    informed: Mask
    """Whether any of a sub-farm's turbines reported."""

    def at(self, points: Floats, rows: slice = slice(None), *, with_variance: bool = False) -> tuple[Floats, Floats]:
        """``[point, time]`` of the field, and of its variance if asked for. Missing when no turbine reported."""
        states = np.ascontiguousarray(self.states[:, rows])
        terms = geometry.regressors(points - np.array([[each.centre] for each in self.subfarms]), self.model.degree)
        values = np.empty((len(points), states.shape[1]), dtype=np.float32)
        variances = np.empty((len(points) * with_variance, states.shape[1]), dtype=np.float32)
        weights = geometry.blend(self.subfarms, points)
        covariances, informed = (
            np.ascontiguousarray(self.covariances[:, rows]),
            np.ascontiguousarray(self.informed[:, rows]),
        )
        _evaluate(states, covariances, informed, terms, weights, self.is_direction, values, variances)
        return values, variances


def estimate(
    readings: Floats, points: Floats, subfarms: list[geometry.SubFarm], model: Model, is_direction: bool
) -> Field:
    """From ``readings[time, turbine]`` of turbines at the points. Those that never report take no part."""
    reporting, filtered, informed = np.flatnonzero(np.isfinite(readings).any(axis=0)), [], []
    for subfarm in subfarms:
        members = np.intersect1d(subfarm.members, reporting)
        terms = geometry.regressors(points[members] - subfarm.centre, model.degree)
        # The steady state exists only where the turbines pin every coefficient down.
        is_steady = model.is_steady and len(members) > 0 and np.linalg.matrix_rank(terms, 1e-6) == terms.shape[1]
        own = readings if len(members) == len(points) else np.take(readings, members, axis=1)
        filtered.append(run_filter(own, terms, model.noise, is_direction=is_direction, is_steady=is_steady))
        informed.append(np.isfinite(own).any(axis=1))
    states, covariances = map(np.array, zip(*filtered, strict=True))
    return Field(model, is_direction, subfarms, states, covariances, np.array(informed))


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _evaluate(
    states: Floats,
    covariances: Floats,
    informed: Mask,
    terms: Floats,
    weights: Floats,
    is_direction: bool,
    values: Floats,
    variances: Floats,
) -> None:
    size = states.shape[2]
    for point in range(len(values)):
        near, everywhere = np.flatnonzero(weights[point]), np.arange(len(states))
        for time in range(states.shape[1]):
            first = total = spread = weight_sum = 0.0
            for attempt in range(2):  # If the near sub-farms are all silent, the others count alike.
                for place in range(len(everywhere) if attempt else len(near)):
                    subfarm = place if attempt else near[place]
                    if not informed[subfarm, time]:
                        continue
                    weight, value = 1.0 if attempt else weights[point, subfarm], 0.0
                    for one in range(size):
                        value += states[subfarm, time, one] * terms[subfarm, point, one]
                        for other in range(size if len(variances) else 0):
                            product = terms[subfarm, point, one] * terms[subfarm, point, other]
                            spread += weight * product * covariances[subfarm, time, one, other]
                    if weight_sum == 0:
                        first = value
                    value -= first
                    total += weight * (value - 360.0 * np.rint(value / 360.0) if is_direction else value)
                    weight_sum += weight
                if weight_sum:
                    break
            value = first + total / weight_sum if weight_sum else np.nan
            values[point, time] = value - 360.0 * np.floor(value / 360.0) if is_direction else value
            if len(variances):
                variances[point, time] = spread / weight_sum if weight_sum else np.nan
