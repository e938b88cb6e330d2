"""The change in a daily series between two given sets of days, and how well it is known."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analytics.health.changes.segmentation import MAD_TO_DEVIATION, DailySeries
from analytics.maths import arrays, circular
from analytics.maths.arrays import Mask

# Days are not independent, so a mean of them is less certain than their number says: its error is this many times that
# of independent days, and never falls below this share of one day's scatter. Both were tuned on La Haute Borne, so
# that contrasts across days when nothing happened scatter as they say.
_DEPENDENCE_FACTOR = 1.5
_SLOW_SHARE = 0.3
_LEAST_DAYS = 2
_FORTNIGHT = 14
_LEAST_CHANGES = 24  # With fewer, one real step would pass for wander.


@dataclass(frozen=True)
class Estimate:
    """A level and its standard deviation."""

    value: float
    deviation: float


def contrast(series: DailySeries, during: Mask, baseline: Mask, seasonal_deviation: float = 0.0) -> Estimate | None:
    """The series' level on the days in ``during`` less that on the days in ``baseline``; None if either has too few."""
    during = during & series.has_value
    baseline = baseline & series.has_value
    if min(during.sum(), baseline.sum()) < _LEAST_DAYS:
        return None
    change = _level(series, during) - _level(series, baseline)
    if series.is_circular:
        change = float(circular.difference(change))
    if_independent = 1 / series.weights[during].sum() + 1 / series.weights[baseline].sum()
    in_scatters = math.sqrt(_DEPENDENCE_FACTOR**2 * if_independent + _SLOW_SHARE**2)
    return Estimate(change, math.hypot(series.scatter * in_scatters, seasonal_deviation))


def wander(several: Iterable[DailySeries]) -> float:
    """How much such series change in four weeks when nothing happens, as a standard deviation; 0 if they are too short.

    It is measured between the medians of fortnights, and robustly, so that the few real steps hardly count.
    """
    changes = [np.zeros(0)]
    for series in several:
        fortnights = series.values[: len(series.values) // _FORTNIGHT * _FORTNIGHT].reshape(-1, _FORTNIGHT)
        levels = np.where(np.isfinite(fortnights).sum(axis=1) >= _FORTNIGHT / 2, arrays.median(fortnights), np.nan)
        changes.append(np.abs(levels[2:] - levels[:-2]))
    sizes = np.concatenate(changes)
    return MAD_TO_DEVIATION * float(arrays.median(sizes)) if np.isfinite(sizes).sum() >= _LEAST_CHANGES else 0.0


def _level(series: DailySeries, days: Mask) -> float:
    values = series.values[days]
    median = float(circular.median(values) if series.is_circular else arrays.median(values))
    return median + series.best_shift(median, days)
