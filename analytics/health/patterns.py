"""How two healthy sensors differ by wind sector, wind strength and hour: wakes, terrain and stability."""

import math
from dataclasses import dataclass, field

import numpy as np
from numba import njit

from analytics.health.wind import Wind
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints, Mask

_SECTORS = 36
_SHAPE = (3, 2 * (_SECTORS + 1))
_PRIOR_ROWS = 10.0
_MOST_ROWS = 20_000  # Neighbouring rows say much the same, so a long record can be thinned.
# Above the 2 of inverse-variance weights: noisy conditions also err the same way for hours.
_TRUST_POWER = 3


@dataclass(frozen=True)
class Conditions:
    steady: Mask
    classes: Ints
    """Three classes for each row: sector (apart for lighter and stronger wind), strength, and hour."""


def conditions(wind: Wind, speed: Floats, direction: Floats) -> Conditions:
    steady = wind.steady(speed)
    # Sectors count from the prevailing direction, so that turning every vane alike changes nothing.
    prevailing = np.nan_to_num(circular.mean(direction[steady]))
    sector = circular.sector_of(direction - prevailing, _SECTORS) + 1
    limits = np.nan_to_num([arrays.quantile(speed[steady], share) for share in (0.15, 0.3, 0.5, 0.7, 0.85, 0.95)])
    strength = np.searchsorted(limits, np.nan_to_num(speed))
    return Conditions(steady, np.array([sector * 2 + (strength > 3), strength, wind.time.hour // 3], dtype=np.uint8))


@dataclass(frozen=True)
class Pattern:
    """By class: effects that add up to the pair's usual difference, and factors that multiply to its weight."""

    effects: Floats = field(default_factory=lambda: np.zeros(_SHAPE))
    trust: Floats = field(default_factory=lambda: np.ones(_SHAPE))
    spread: float = 5.0
    sector_range: tuple[float, float] = (0.0, 0.0)
    """The effects of the sectors that are lowest and highest, but for a tenth at each end."""

    def along(self, classes: Ints) -> tuple[Floats, Floats]:
        """The effect and the weight for each row."""
        return _look_up(self.effects, self.trust, np.ascontiguousarray(classes))


def learn_pattern(difference: Floats, under: Conditions, *, is_circular: bool) -> Pattern:
    rows = np.flatnonzero(np.isfinite(difference))
    if not len(rows):
        return Pattern()
    rows = rows[:: -(-len(rows) // _MOST_ROWS)]
    residual, classes = difference[rows], under.classes.take(rows, axis=1)
    sample = slice(None, None, max(len(rows) // 1000, 1))
    if is_circular:
        residual = circular.difference(residual, np.float32(circular.median(residual[sample])))
    residual = residual - np.float32(arrays.median(residual[sample]))
    spread = max(arrays.robust_spread(residual[sample]), 0.1)
    effects, scales = _backfit(residual.astype(np.float32), classes, spread, _SHAPE[1])
    # The typical class has no effect, which leaves any standing offset in the daily differences.
    typical = np.median(np.take_along_axis(effects, classes[:, sample], axis=1), axis=1, keepdims=True)
    effects -= typical
    common = effects[0, np.bincount(classes[0], minlength=_SHAPE[1]) >= 2 * _PRIOR_ROWS]
    low, high = np.quantile(common, [0.1, 0.9]) if len(common) else (0.0, 0.0)
    return Pattern(effects, scales**-_TRUST_POWER, spread, (float(low), float(high)))


@njit(nogil=True, cache=True)
def _backfit(residual: Floats, classes: Ints, spread: float, size: int) -> tuple[Floats, Floats]:
    """Each kind of class in turn takes the clipped mean of what the others leave; then likewise for the misfit."""
    kinds, rows = classes.shape
    effects, scales, counts = (np.zeros((kinds, size)), np.ones((kinds, size)), np.full((kinds, size), _PRIOR_ROWS))
    for row in range(rows):
        for kind in range(kinds):
            counts[kind, classes[kind, row]] += 1
    for turn in range(3 * kinds):
        kind, sums = turn % kinds, np.zeros(size)
        for row in range(rows):
            sums[classes[kind, row]] += min(max(residual[row], -3 * spread), 3 * spread)
        for each in range(size):
            sums[each] /= counts[kind, each]
            effects[kind, each] += sums[each]
        for row in range(rows):
            residual[row] -= sums[classes[kind, row]]
    for row in range(rows):
        residual[row] = min(math.fabs(residual[row]), 5 * spread) + spread / 20
    for kind in range(kinds):
        sums, total = np.zeros(size), 0.0
        for row in range(rows):
            sums[classes[kind, row]] += residual[row]
            total += residual[row]
        for each in range(size):
            scales[kind, each] = (sums[each] * rows / total + _PRIOR_ROWS) / counts[kind, each]
        for row in range(rows):
            residual[row] /= scales[kind, classes[kind, row]]
    return effects, scales


@njit(nogil=True, cache=True)
def _look_up(effects: Floats, trust: Floats, classes: Ints) -> tuple[Floats, Floats]:
    effect, weight = (np.empty(classes.shape[1], dtype=np.float32), np.empty(classes.shape[1], dtype=np.float32))
    for row in range(classes.shape[1]):
        a, b, c = classes[0, row], classes[1, row], classes[2, row]
        effect[row] = effects[0, a] + effects[1, b] + effects[2, c]
        weight[row] = trust[0, a] * trust[1, b] * trust[2, c]
    return effect, weight
