"""Fitting a drift: a level, then a straight ramp, then another level."""

from dataclasses import dataclass

import numpy as np

from analytics.health.changes.segmentation import DailySeries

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

    candidates = np.unique(np.linspace(first_day, end_day - 1, _CANDIDATE_DAYS).round().astype(int))
    start_grid, end_grid = np.meshgrid(candidates, candidates)
    is_long_enough = end_grid - start_grid >= shortest_days - 1
    starts = start_grid[is_long_enough]
    ends = end_grid[is_long_enough]
    # One line for each candidate ramp: how far it has risen on each day, from 0 to 1.
    shapes = np.clip((np.arange(first_day, end_day) - starts[:, None]) / (ends - starts)[:, None], 0, 1)

    values = np.nan_to_num(series.values[span])
    pull = weights
    for _ in range(_REFINEMENTS):
        # Weighted least squares of the values on every shape at once. The best explains the most variance.
        pull = pull / pull.sum()
        centred = shapes - (shapes @ pull)[:, None]
        covariance = centred @ (pull * values)
        variance = np.maximum(centred**2 @ pull, 1e-12)
        best = int((covariance**2 / variance).argmax())
        rise = covariance[best] / variance[best]
        before = pull @ (values - rise * shapes[best])
        fitted = before + rise * shapes[best]
        pull = series.huber_weights(weights, values - fitted)
    return Ramp(int(starts[best]), int(ends[best]), before, before + rise, series.cost(fitted, span))
