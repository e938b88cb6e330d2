"""How two healthy sensors differ by wind sector, wind strength and hour: wakes, terrain and stability.

Each row falls in one class of each of those three *factors*. A pair's usual difference in a row is the sum of its
three classes' effects, and the row's weight is the product of their weights.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numba import njit

from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints

_SECTORS = 36  # A wake is some 20° wide, so sectors of 10° resolve it.
_STRENGTH_QUANTILES = (0.15, 0.3, 0.5, 0.7, 0.85, 0.95)  # The limits between the classes of wind strength.
_STRONGEST_LIGHT_CLASS = 3  # Wakes weaken as turbines near rated power, so stronger wind has sectors of its own.
_HOURS_IN_A_CLASS = 3
_FACTORS = 3
_CLASSES = 2 * (_SECTORS + 1)  # Of the factor with the most: each sector, or no direction, in light and strong wind.
_SECTOR_FACTOR = 0

_MOST_ROWS = 20_000  # Neighbouring rows say much the same, so a long record can be thinned.
_ROWS_FOR_MEDIANS = 1000
_LEAST_SPREAD = 0.1  # Keeps noiseless data from dividing by zero.
# The rest were tuned.
_PRIOR_ROWS = 10.0  # Each class starts with this many ordinary rows, so that a rare one gets hardly any effect.
_COMMON_CLASS_ROWS = 2 * _PRIOR_ROWS
_ROUNDS = 3
_EFFECT_CLIP_SPREADS = 3  # A row further off than this pulls its class's effect no harder.
_MISFIT_CLIP_SPREADS = 5
_MISFIT_FLOOR_DIVISOR = (
    20  # Each row's misfit gains a twentieth of the spread, so that no class gets an endless weight.
)
_WEIGHT_POWER = 3  # Above the 2 of inverse-variance weights: noisy conditions also err the same way for hours.
_SPREAD_BEFORE_LEARNING = 5.0
_SECTOR_RANGE_QUANTILES = (0.1, 0.9)


def classify_rows(site: SiteSignals, clean: CleanWind, direction: Floats) -> Ints:
    """Each row's class by sector, by wind strength and by hour, as three lines. ``direction`` is the site's."""
    # Sectors count from the prevailing direction, so that turning every vane alike changes nothing.
    prevailing = np.nan_to_num(circular.mean(direction[clean.windy]))
    sector = circular.sector_of(direction - prevailing, _SECTORS) + 1  # 0 is for rows without a direction.
    windy_speeds = np.nan_to_num(clean.site_speed[clean.windy])
    limits = np.quantile(windy_speeds, _STRENGTH_QUANTILES) if len(windy_speeds) else np.zeros(1)
    strength = np.searchsorted(limits, np.nan_to_num(clean.site_speed))
    sector_class = sector * 2 + (strength > _STRONGEST_LIGHT_CLASS)
    return np.array([sector_class, strength, site.time.hour // _HOURS_IN_A_CLASS], dtype=np.uint8)


@dataclass(frozen=True)
class Pattern:
    """A pair's usual difference, as levels. The defaults are for a pair of which nothing has been learnt."""

    effects: Floats = field(default_factory=lambda: np.zeros((_FACTORS, _CLASSES)))
    weights: Floats = field(default_factory=lambda: np.ones((_FACTORS, _CLASSES)))
    spread: float = _SPREAD_BEFORE_LEARNING
    """The robust standard deviation of the pair's rows."""
    sector_range: tuple[float, float] = (0.0, 0.0)
    """The effects of the sectors that are lowest and highest, but for a tenth at each end."""

    def for_rows(self, classes: Ints) -> tuple[Floats, Floats]:
        """The usual difference and the weight for each row."""
        return _look_up(self.effects, self.weights, np.ascontiguousarray(classes))


def learn_pattern(difference: Floats, classes: Ints, *, is_circular: bool) -> Pattern:
    """The pattern in a pair's difference by row, from which the sensors' own steps have been taken out."""
    rows = np.flatnonzero(np.isfinite(difference))
    if not len(rows):
        return Pattern()
    rows = rows[:: math.ceil(len(rows) / _MOST_ROWS)]
    residual = difference[rows]
    classes = classes.take(rows, axis=1)
    sample = slice(None, None, max(len(rows) // _ROWS_FOR_MEDIANS, 1))
    if is_circular:
        residual = circular.difference(residual, np.float32(circular.median(residual[sample])))
    residual = residual - np.float32(arrays.median(residual[sample]))
    spread = max(arrays.robust_spread(residual[sample]), _LEAST_SPREAD)

    effects, misfits = _backfit(residual.astype(np.float32), classes, spread)
    # The typical class has no effect, which leaves any constant offset in the daily differences.
    effects -= np.median(np.take_along_axis(effects, classes[:, sample], axis=1), axis=1, keepdims=True)
    is_common = np.bincount(classes[_SECTOR_FACTOR], minlength=_CLASSES) >= _COMMON_CLASS_ROWS
    sector_effects = effects[_SECTOR_FACTOR, is_common]
    low, high = np.quantile(sector_effects, _SECTOR_RANGE_QUANTILES) if is_common.any() else (0.0, 0.0)
    return Pattern(effects, misfits**-_WEIGHT_POWER, spread, (float(low), float(high)))


@njit(nogil=True, cache=True)
def _backfit(residual: Floats, classes: Ints, spread: float) -> tuple[Floats, Floats]:
    """Each class's effect, and its misfit as a multiple of the mean. It uses ``residual`` as its scratch space."""
    factors, rows = classes.shape
    counts = np.full((factors, _CLASSES), _PRIOR_ROWS)
    for row in range(rows):
        for factor in range(factors):
            counts[factor, classes[factor, row]] += 1

    # Each factor in turn takes the clipped mean, by class, of what the others have left.
    effects = np.zeros((factors, _CLASSES))
    clip = _EFFECT_CLIP_SPREADS * spread
    for turn in range(_ROUNDS * factors):
        factor = turn % factors
        means = np.zeros(_CLASSES)
        for row in range(rows):
            means[classes[factor, row]] += min(max(residual[row], -clip), clip)
        for index in range(_CLASSES):
            means[index] /= counts[factor, index]
            effects[factor, index] += means[index]
        for row in range(rows):
            residual[row] -= means[classes[factor, row]]

    # Likewise for the size of what is left, except that the factors multiply.
    misfits = np.ones((factors, _CLASSES))
    for row in range(rows):
        residual[row] = min(math.fabs(residual[row]), _MISFIT_CLIP_SPREADS * spread) + spread / _MISFIT_FLOOR_DIVISOR
    for factor in range(factors):
        sums = np.zeros(_CLASSES)
        total = 0.0
        for row in range(rows):
            sums[classes[factor, row]] += residual[row]
            total += residual[row]
        for index in range(_CLASSES):
            misfits[factor, index] = (sums[index] * rows / total + _PRIOR_ROWS) / counts[factor, index]
        for row in range(rows):
            residual[row] /= misfits[factor, classes[factor, row]]
    return effects, misfits


@njit(nogil=True, cache=True)
def _look_up(effects: Floats, weights: Floats, classes: Ints) -> tuple[Floats, Floats]:
    rows = classes.shape[1]
    row_effects = np.empty(rows, dtype=np.float32)
    row_weights = np.empty(rows, dtype=np.float32)
    for row in range(rows):
        sector = classes[0, row]
        strength = classes[1, row]
        hour = classes[2, row]
        row_effects[row] = effects[0, sector] + effects[1, strength] + effects[2, hour]
        row_weights[row] = weights[0, sector] * weights[1, strength] * weights[2, hour]
    return row_effects, row_weights
