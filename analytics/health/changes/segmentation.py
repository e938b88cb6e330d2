"""Fitting a level that changes in steps to a noisy daily series."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numba import njit

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints, Mask

#: What a step must save to be worth having, in Huber's loss, where a day one scatter off costs 0.5. Independent days
#: would need about 6 (the log of a year's days). Weather lingers, so it is higher. Tuned.
STEP_PENALTY = 10.0
#: Where Huber's loss turns from quadratic to linear, in daily scatters. A textbook value.
HUBER_LIMIT = 1.5
_CANDIDATES_PER_SCATTER = 3  # Candidate levels lie this close; the chosen ones are then refined.
_REFINEMENTS = 4
MAD_TO_DEVIATION = 1.4826  # For normal data.
_SCATTER_LAG_DAYS = 3  # Successive days share their weather, and would make the scatter look too small.
_SHORT_SERIES_DAYS = 20  # A series this short has too few days to skip any.


@njit(nogil=True, cache=True)
def cheapest_path(costs: Floats, penalty: float) -> Ints:
    """The state at each step that minimises the summed ``costs[step, state]`` plus a penalty for each change.

    This is Viterbi's algorithm. As every change costs the same, only the cheapest state is worth changing from.
    """
    steps, states = costs.shape
    total = np.zeros(states)
    stayed = np.empty((steps, states), dtype=np.bool_)
    cheapest_before = np.empty(steps, dtype=np.int64)
    cheapest = 0
    for step in range(steps):
        cheapest_before[step] = cheapest
        total_after_change = total[cheapest] + penalty
        cheapest = 0
        for state in range(states):
            stayed[step, state] = total[state] < total_after_change
            total[state] = min(total[state], total_after_change) + costs[step, state]
            if total[state] < total[cheapest]:
                cheapest = state
    path = np.empty(steps, dtype=np.int64)
    for step in range(steps - 1, -1, -1):
        path[step] = cheapest
        if not stayed[step, cheapest]:
            cheapest = cheapest_before[step]
    return path


def huber_loss(residual: Floats) -> Floats:
    """Quadratic for ordinary days and linear for odd ones, so that a few odd days cannot make a level."""
    size = np.abs(residual)
    capped = np.minimum(size, HUBER_LIMIT)
    return capped * (size - capped / 2)


def constant_runs(levels: Floats | Ints) -> list[tuple[int, int]]:
    """The half-open ranges over which an array keeps its value."""
    changes = np.flatnonzero(levels[1:] != levels[:-1]) + 1
    return list(pairwise([0, *changes.tolist(), len(levels)]))


def runs_between_steps(levels: Floats, least_step: float, *, is_circular: bool) -> list[tuple[int, int]]:
    """The half-open ranges between the steps of at least this size. Smaller steps do not end a range."""
    runs: list[tuple[int, int]] = []
    for first, end in constant_runs(levels):
        step = levels[first] - levels[first - 1]
        if is_circular:
            step = circular.difference(step)
        if runs and abs(step) < least_step:
            runs[-1] = (runs[-1][0], end)
        else:
            runs.append((first, end))
    return runs


@dataclass(frozen=True)
class DailySeries:
    """One value a day, missing on days without evidence."""

    values: Floats
    weights: Floats
    """About 1 for an ordinary day. A day's variance is the scatter squared, over its weight."""
    scatter: float
    """The standard deviation of an ordinary day about its level."""
    is_circular: bool = False

    @property
    def has_value(self) -> Mask:
        return np.isfinite(self.values)

    @property
    def uncertainty(self) -> Floats:
        """Each day's standard deviation; NaN on days without evidence."""
        return arrays.divide(np.where(self.has_value, self.scatter, np.nan), np.sqrt(self.weights))

    def minus(self, levels: Floats | float, days: slice | Mask = slice(None)) -> Floats:
        """The values of these days less their levels."""
        difference = self.values[days] - levels
        return circular.difference(difference) if self.is_circular else difference

    def cost(self, levels: Floats | float, days: slice = slice(None)) -> float:
        """How badly the levels fit these days, as their summed weighted loss."""
        return float(np.nansum(self.weights[days] * huber_loss(self.minus(levels, days) / self.scatter)))

    def best_shift(self, levels: Floats | float, days: slice | Mask = slice(None)) -> float:
        """The small amount to add to all the levels that lowers their cost the most."""
        residual = self.minus(levels, days)
        present = np.isfinite(residual)
        if not present.any():
            return 0.0
        residual = residual[present]
        weights = self.weights[days][present]
        shift = 0.0
        for _ in range(_REFINEMENTS):
            pull = self.huber_weights(weights, residual - shift)
            shift = float(pull @ residual / pull.sum())
        return shift

    def huber_weights(self, weights: Floats, residual: Floats) -> Floats:
        """The weights with which a round of least squares moves towards the least Huber's loss."""
        return weights / np.maximum(np.abs(residual) / (HUBER_LIMIT * self.scatter), 1)

    def fit_steps(self, penalty: float) -> Floats:
        """For each day, the level of the best fit in steps. Across a gap, a level holds until the next value."""
        days = np.flatnonzero(self.has_value)
        if not len(days):
            return np.zeros(len(self.values))
        values = self.values[days]
        spacing = self.scatter / _CANDIDATES_PER_SCATTER
        candidates = np.unique(np.round(values / spacing)) * spacing
        apart = values[:, None] - candidates
        misfit = circular.difference(apart) if self.is_circular else apart
        path = cheapest_path(self.weights[days][:, None] * huber_loss(misfit / self.scatter), float(penalty))

        levels = np.empty(len(self.values))
        for first, end in constant_runs(path):
            candidate = candidates[path[first]]
            refined = candidate + self.best_shift(candidate, slice(days[first], days[end - 1] + 1))
            first_day = days[first] if first else 0
            levels[first_day:] = refined
        return levels


def daily_scatter(values: Floats, floor: float, *, weights: Floats | None = None, is_circular: bool = False) -> float:
    """The standard deviation of a day of weight 1 about its level, and at least ``floor``.

    It is measured from the changes between nearby days, of which a step in the level touches only a few.
    """
    present = np.isfinite(values)
    values = values[present]
    variances = np.ones(len(values)) if weights is None else 1 / weights[present]
    lag = _SCATTER_LAG_DAYS if len(values) > _SHORT_SERIES_DAYS else 1
    changes = values[lag:] - values[:-lag]
    sizes = np.abs(circular.difference(changes) if is_circular else changes)
    per_unit_weight = sizes / np.sqrt(variances[lag:] + variances[:-lag])
    return float(np.fmax(MAD_TO_DEVIATION * arrays.median(per_unit_weight), floor))
