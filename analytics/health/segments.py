"""Cutting a noisy daily series into level stretches, or finding the ramp that explains it better."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numba import njit

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints

_HUBER = 1.5


@njit(nogil=True, cache=True)
def cheapest_path(costs: Floats, penalty: float) -> Ints:
    """The state at each step that minimises the summed costs plus a penalty for each change (Viterbi)."""
    steps, states = costs.shape
    total = np.zeros(states)
    stayed = np.empty((steps, states), dtype=np.bool_)
    best_before = np.empty(steps, dtype=np.int64)
    best = 0
    for step in range(steps):
        best_before[step] = best
        switch = total[best] + penalty
        best = 0
        for state in range(states):
            stayed[step, state] = total[state] < switch
            total[state] = min(total[state], switch) + costs[step, state]
            if total[state] < total[best]:
                best = state
    path = np.empty(steps, dtype=np.int64)
    for step in range(steps - 1, -1, -1):
        path[step] = best
        if not stayed[step, best]:
            best = best_before[step]
    return path


def loss(residual: Floats) -> Floats:
    """Huber's loss: quadratic for ordinary days, linear for odd ones, so that those cannot make a level."""
    size = np.abs(residual)
    capped = np.minimum(size, _HUBER)
    return capped * (size - capped / 2)


def stretches(levels: np.ndarray) -> list[tuple[int, int]]:
    """The half-open ranges over which an array keeps its value."""
    return list(pairwise([0, *(np.flatnonzero(levels[1:] != levels[:-1]) + 1).tolist(), len(levels)]))


@dataclass(frozen=True)
class Daily:
    """A daily series, missing on days without evidence, and the scatter of an ordinary day."""

    values: Floats
    weights: Floats
    scatter: float
    is_circular: bool = False

    def minus(self, levels: Floats | float, days: slice = slice(None)) -> Floats:
        difference = self.values[days] - levels
        return circular.difference(difference) if self.is_circular else difference

    def cost(self, levels: Floats | float, days: slice = slice(None)) -> float:
        return float(np.nansum(self.weights[days] * loss(self.minus(levels, days) / self.scatter)))

    def centre(self, levels: Floats | float, days: slice = slice(None)) -> float:
        """The small shift of the levels that lowers their cost the most."""
        residual = self.minus(levels, days)
        present = np.isfinite(residual)
        residual, weights, shift = residual[present], self.weights[days][present], 0.0
        for _ in range(4 if present.any() else 0):
            pull = weights / np.maximum(np.abs(residual - shift) / (_HUBER * self.scatter), 1)
            shift = float(pull @ residual / pull.sum())
        return shift

    def fit_levels(self, penalty: float) -> Floats:
        """The best piecewise-constant fit. A level holds until the first day of evidence against it."""
        days = np.flatnonzero(np.isfinite(self.values))
        if not len(days):
            return np.zeros(len(self.values))
        values, weights = self.values[days], self.weights[days]
        grain = self.scatter / 3
        states = np.unique(np.round(values / grain)) * grain
        apart = values[:, None] - states
        apart = circular.difference(apart) if self.is_circular else apart
        path = cheapest_path(weights[:, None] * loss(apart / self.scatter), float(penalty))
        levels = np.empty(len(self.values))
        for first, last in stretches(path):
            level = states[path[first]]
            levels[days[first] if first else 0 :] = level + self.centre(level, slice(days[first], days[last - 1] + 1))
        return levels


def scatter_of(values: Floats, floor: float, *, weights: Floats | None = None, is_circular: bool = False) -> float:
    """The spread of a day of weight 1 about its level, from changes over three days, which steps hardly touch."""
    present = np.isfinite(values)
    values, variance = (values[present], 1 / weights[present] if weights is not None else np.ones(present.sum()))
    lag = 3 if len(values) > 20 else 1
    changes = values[lag:] - values[:-lag]
    sizes = np.abs(circular.difference(changes) if is_circular else changes)
    return float(np.fmax(1.4826 * arrays.median(sizes / np.sqrt(variance[lag:] + variance[:-lag])), floor))


@dataclass(frozen=True)
class Ramp:
    first: int
    last: int
    before: float
    after: float
    cost: float


def fit_ramp(daily: Daily, first: int, last: int, shortest: int) -> Ramp | None:
    """The best level, straight ramp, level within a range of days."""
    span = slice(first, last)
    days = np.arange(first, last)
    values = daily.values[span]
    weights = np.where(np.isfinite(values), daily.weights[span], 0.0)
    if last - first < shortest or np.count_nonzero(weights) < shortest / 2:
        return None
    knots = np.unique(np.linspace(first, last - 1, 70).round().astype(int))
    starts, ends = (grid.ravel() for grid in np.meshgrid(knots, knots))
    starts, ends = starts[ends - starts >= shortest - 1], ends[ends - starts >= shortest - 1]
    shapes = np.clip((days - starts[:, None]) / (ends - starts)[:, None], 0, 1)
    values, pull, best = np.nan_to_num(values), weights, None
    for _ in range(3):
        pull = pull / pull.sum()
        centred = shapes - (shapes @ pull)[:, None]
        covariance, variance = centred @ (pull * values), np.maximum(centred**2 @ pull, 1e-12)
        place = int((covariance**2 / variance).argmax())
        rise = covariance[place] / variance[place]
        before = pull @ (values - rise * shapes[place])
        fitted = before + rise * shapes[place]
        best = Ramp(int(starts[place]), int(ends[place]), before, before + rise, daily.cost(fitted, span))
        pull = weights / np.maximum(np.abs(values - fitted) / (_HUBER * daily.scatter), 1)
    return best
