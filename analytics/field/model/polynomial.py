"""One quantity's field through time: a polynomial of position for each sub-farm, blended by distance."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.field.model import geometry
from analytics.field.model.kalman import run_filter
from analytics.maths.arrays import Floats, Mask
from analytics.work import FAST_MATH

_FORMS = ("a uniform field", "a plane", "a curved field")
#: A singular value of the regressors under this leaves a coefficient undetermined.
_RANK_TOLERANCE = 1e-6


@dataclass(frozen=True, kw_only=True)
class FieldModel:
    """The form of a field and the settings of its filter. `FieldOptions` explains them; the names are JSON keys."""

    degree: int = 0
    level_noise: float = 1.0
    slope_noise: float = 1e-3
    subfarms: int = 1
    is_steady: bool = False

    @property
    def in_words(self) -> str:
        """The model as a phrase, for the page and the terminal."""
        form = f"{_FORMS[self.degree]} (degree {self.degree})"
        if self.subfarms > 1:
            form += f" in each of {self.subfarms} sub-farms"
        noise = f"a noise of {self.level_noise:g} for the level"
        if self.degree > 0:
            noise += f" and {self.slope_noise:g} for the slopes"
        return f"{form}, with {noise}"

    @property
    def noise(self) -> Floats:
        """The process noise of each coefficient: the diagonal of Q."""
        slope_count = geometry.coefficient_count(self.degree) - 1
        return np.array([self.level_noise] + [self.slope_noise] * slope_count)


@dataclass(frozen=True)
class PolynomialField:
    """The filtered coefficients of every sub-farm at every time."""

    model: FieldModel
    is_direction: bool
    subfarms: list[geometry.SubFarm]
    states: Floats
    """``[sub-farm, time, coefficient]``, for positions relative to the sub-farm's centre."""
    covariances: Floats
    """``[sub-farm, time, coefficient, coefficient]``, in multiples of a reading's variance."""
    has_readings: Mask
    """``[sub-farm, time]``: whether any of the sub-farm's turbines reported."""

    def at(self, points: Floats, rows: slice = slice(None)) -> Floats:
        """Return the field in m/s or degrees, as ``[point, time]``; NaN when no turbine reported."""
        values, _ = self._evaluated(points, rows, with_variance=False)
        return values

    def with_variance_at(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the field as `at` does, and its variance in multiples of a reading's."""
        return self._evaluated(points, slice(None), with_variance=True)

    def _evaluated(self, points: Floats, rows: slice, *, with_variance: bool) -> tuple[Floats, Floats]:
        states = np.ascontiguousarray(self.states[:, rows])
        covariances = np.ascontiguousarray(self.covariances[:, rows])
        has_readings = np.ascontiguousarray(self.has_readings[:, rows])
        centres = np.array([subfarm.centre for subfarm in self.subfarms])
        terms = geometry.regressors(points - centres[:, None], self.model.degree)
        weights = geometry.blend_weights(self.subfarms, points)

        time_count = states.shape[1]
        values = np.empty((len(points), time_count), dtype=np.float32)
        variances = np.empty((len(points) if with_variance else 0, time_count), dtype=np.float32)
        _blend(states, covariances, has_readings, terms, weights, self.is_direction, values, variances)
        return values, variances


def filter_field(readings: Floats, points: Floats, model: FieldModel, is_direction: bool) -> PolynomialField:
    """Return the field from ``readings[time, turbine]`` at the points. Turbines that never report take no part."""
    subfarms = geometry.split_into_subfarms(points, model.subfarms)
    reporting = np.flatnonzero(np.isfinite(readings).any(axis=0))
    states = []
    covariances = []
    has_readings = []
    for subfarm in subfarms:
        members = np.intersect1d(subfarm.members, reporting)
        # A sub-farm of all turbines needs no copy of the readings.
        member_readings = readings if len(members) == len(points) else np.take(readings, members, axis=1)
        terms = geometry.regressors(points[members] - subfarm.centre, model.degree)
        is_steady = model.is_steady and _has_steady_state(terms)
        subfarm_states, subfarm_covariances = run_filter(
            member_readings, terms, model.noise, is_direction=is_direction, is_steady=is_steady
        )
        states.append(subfarm_states)
        covariances.append(subfarm_covariances)
        has_readings.append(np.isfinite(member_readings).any(axis=1))
    return PolynomialField(
        model, is_direction, subfarms, np.array(states), np.array(covariances), np.array(has_readings)
    )


def _has_steady_state(terms: Floats) -> bool:
    """Return whether the turbines determine every coefficient. If not, some variance grows for ever."""
    turbine_count, coefficient_count = terms.shape
    return turbine_count > 0 and bool(np.linalg.matrix_rank(terms, _RANK_TOLERANCE) == coefficient_count)


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _blend(
    states: Floats,
    covariances: Floats,
    has_readings: Mask,
    terms: Floats,
    weights: Floats,
    is_direction: bool,
    values: Floats,
    variances: Floats,
) -> None:
    """Fill ``values[point, time]`` with the weighted mean of the sub-farms' polynomials.

    ``terms`` is ``[sub-farm, point, coefficient]``. ``variances`` is filled likewise, unless it has no rows.
    """
    subfarm_count, time_count, size = states.shape
    with_variance = len(variances) > 0
    for point in range(len(values)):
        near = np.flatnonzero(weights[point])
        for time in range(time_count):
            # Values are averaged as offsets from the first, so that directions either side of north average rightly.
            first_value = 0.0
            offset_sum = 0.0
            variance_sum = 0.0
            weight_sum = 0.0
            # If none of the near sub-farms has a reading, a second attempt counts all sub-farms alike.
            for attempt in range(2):
                counts_all = attempt == 1
                for index in range(subfarm_count if counts_all else len(near)):
                    subfarm = index if counts_all else near[index]
                    if not has_readings[subfarm, time]:
                        continue
                    weight = 1.0 if counts_all else weights[point, subfarm]
                    value = 0.0
                    for i in range(size):
                        value += states[subfarm, time, i] * terms[subfarm, point, i]
                        if with_variance:
                            for j in range(size):
                                product = terms[subfarm, point, i] * terms[subfarm, point, j]
                                variance_sum += weight * product * covariances[subfarm, time, i, j]
                    if weight_sum == 0:
                        first_value = value
                    offset = value - first_value
                    offset_sum += weight * (offset - 360.0 * np.rint(offset / 360.0) if is_direction else offset)
                    weight_sum += weight
                if weight_sum:
                    break
            mean = first_value + offset_sum / weight_sum if weight_sum else np.nan
            values[point, time] = mean - 360.0 * np.floor(mean / 360.0) if is_direction else mean
            if with_variance:
                variances[point, time] = variance_sum / weight_sum if weight_sum else np.nan
