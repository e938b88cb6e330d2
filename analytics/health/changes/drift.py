"""Fitting a drift: a level, then a straight ramp, then another level."""

from dataclasses import dataclass

import numpy as np

from analytics.health.changes.segmentation import DailySeries
from analytics.maths.arrays import Floats, Ints

_CANDIDATE_DAYS = 70  # The ramp may begin and end on this many evenly spaced days, which bounds the work.
_REFINEMENTS = 3


@dataclass(frozen=True)
class Ramp:
    """The level is ``before`` up to ``first_day``, and ``after`` from ``last_day`` on."""

    first_day: int
    last_day: int
    before: float
    after: float
    cost: float


def fit_ramp(series: DailySeries, first_day: int, end_day: int, shortest_days: int) -> Ramp | None:
    """The ramp with the least cost in a half-open range of days; None if the range has too few days."""
    span = slice(first_day, end_day)
    weights = np.where(series.has_value[span], series.weights[span], 0.0)
    if end_day - first_day < shortest_days or np.count_nonzero(weights) < shortest_days / 2:
        return None

    candidates = np.unique(np.linspace(first_day, end_day - 1, _CANDIDATE_DAYS).round().astype(int)) - first_day
    start_grid, end_grid = np.meshgrid(candidates, candidates)
    is_long_enough = end_grid - start_grid >= shortest_days - 1
    starts = start_grid[is_long_enough]
    ends = end_grid[is_long_enough]

    days = np.arange(end_day - first_day)
    values = np.nan_to_num(series.values[span])
    pull = weights
    for _ in range(_REFINEMENTS):
        # Weighted least squares of the values on every candidate at once. The best explains the most variance.
        pull = pull / pull.sum()
        mean_shape = _weighted_sums(pull, starts, ends, power=1)
        variance = np.maximum(_weighted_sums(pull, starts, ends, power=2) - mean_shape**2, 1e-12)
        covariance = _weighted_sums(pull * (values - pull @ values), starts, ends, power=1)
        best = int((covariance**2 / variance).argmax())
        shape = np.clip((days - starts[best]) / (ends[best] - starts[best]), 0, 1)
        rise = covariance[best] / variance[best]
        before = pull @ (values - rise * shape)
        fitted = before + rise * shape
        pull = series.huber_weights(weights, values - fitted)
    cost = series.cost(fitted, span)
    return Ramp(first_day + int(starts[best]), first_day + int(ends[best]), before, before + rise, cost)


def _weighted_sums(weights: Floats, starts: Ints, ends: Ints, power: int) -> Floats:
    """For each candidate, the weighted sum over days of its shape to the first or second power.

    The shape is 0 up to its start and 1 from its end, and straight between. Running sums give every candidate's total
    without a pass over the days.
    """
    days = np.arange(len(weights))
    running = np.cumsum([weights, weights * days, weights * days**2], axis=1)
    count, first_moment, second_moment = running[:, ends] - running[:, starts]
    if power == 1:
        on_the_ramp = first_moment - starts * count
    else:
        on_the_ramp = second_moment - 2 * starts * first_moment + starts**2 * count
    return on_the_ramp / (ends - starts) ** power + running[0, -1] - running[0, ends]
