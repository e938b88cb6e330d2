"""Daily differences between pairs of sensors, with the effects of wakes and terrain taken out."""

from dataclasses import dataclass

import numpy as np

from analytics.clock import HOUR
from analytics.health.changes.daily_means import robust_daily_means
from analytics.health.witnesses.peers.group import Pair, PeerGroup
from analytics.health.witnesses.peers.patterns import Pattern, learn_pattern
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.work import in_threads

# All of these were tuned.
_LEAST_WIND_IN_A_DAY = 3 * HOUR
_LEAST_ROWS_IN_A_DAY = 3
_ROW_REACH_SPREADS = 1.5  # A row further than this from its day's mean pulls no harder.
# A day has weight 1 if its rows weigh as much as this quantile of all days'. More rows help less than their number
# says, since one day's errors have much in common: so the weight is capped, and raised to a power below 1.
_ORDINARY_DAY_QUANTILE = 0.6
_MOST_DAY_WEIGHT = 2.0
_DAY_WEIGHT_POWER = 0.75
_PARKED_DAY_WEIGHT = 0.1  # A parked turbine's vane strays by some 10°, so it counts only where the error is gross.

_ALL_ROWS = slice(None)


@dataclass(frozen=True)
class PairDifferences:
    """The differences within a group, as levels. ``daily`` and ``weights`` hold each pair in both orders."""

    group: PeerGroup
    classes: Ints
    """The conditions of each row, from ``classify_rows``."""
    patterns: dict[Pair, Pattern]
    daily: dict[Pair, Floats]
    """The first sensor minus the second; NaN on days with too little wind."""
    weights: dict[Pair, Floats]

    def by_row(self, sensor: int, peer: int, rows: slice) -> tuple[Floats, Floats]:
        """For each row, a sensor minus its peer less their pattern, and the weight that this deserves."""
        if sensor > peer:
            difference, weights = self.by_row(peer, sensor, rows)
            return -difference, weights
        return _less_pattern(self.group, (sensor, peer), self.patterns[sensor, peer], self.classes, rows)

    def sector_reach(self, sensor: int) -> tuple[float, float]:
        """How far below, and how far above, its usual difference from a peer a sensor reads in some sectors."""
        reaches = []
        for peer in self.group.peers[sensor]:
            if sensor < peer:
                lowest, highest = self.patterns[sensor, peer].sector_range
                reaches.append((-lowest, highest))
            else:
                lowest, highest = self.patterns[peer, sensor].sector_range
                reaches.append((highest, -lowest))
        below, above = np.median(reaches, axis=0)
        return float(below), float(above)


def measure_pairs(group: PeerGroup, classes: Ints, levels: Floats | None) -> PairDifferences:
    """Every pair's daily difference. Given each sensor's level by day, the pair's pattern is learnt and taken out."""
    return _with_pairs_measured(PairDifferences(group, classes, {}, {}, {}), group.pairs, levels)


def measure_again(differences: PairDifferences, levels: Floats, sensors: set[int]) -> PairDifferences:
    """The same differences, with the pairs of these sensors learnt again from better levels."""
    pairs = [pair for pair in differences.group.pairs if sensors & set(pair)]
    return _with_pairs_measured(differences, pairs, levels)


def _with_pairs_measured(earlier: PairDifferences, pairs: list[Pair], levels: Floats | None) -> PairDifferences:
    group = earlier.group

    def measure(pair: Pair) -> tuple[Pattern, Floats, Floats]:
        pattern = Pattern() if levels is None else _pattern_of(group, pair, earlier.classes, levels)
        return pattern, *_daily_difference(group, pair, pattern, earlier.classes)

    patterns = dict(earlier.patterns)
    daily = dict(earlier.daily)
    weights = dict(earlier.weights)
    for (sensor, peer), (pattern, difference, day_weights) in zip(pairs, in_threads(measure, pairs), strict=True):
        patterns[sensor, peer] = pattern
        daily[sensor, peer] = difference
        daily[peer, sensor] = -difference
        weights[sensor, peer] = day_weights
        weights[peer, sensor] = day_weights
    return PairDifferences(group, earlier.classes, patterns, daily, weights)


def _difference_in_wind(group: PeerGroup, pair: Pair, rows: slice) -> Floats:
    sensor, peer = pair
    difference = group.readings[sensor, rows] - group.readings[peer, rows]
    return np.where(group.clean.windy[rows], difference, np.float32("nan"))


def _less_pattern(group: PeerGroup, pair: Pair, pattern: Pattern, classes: Ints, rows: slice) -> tuple[Floats, Floats]:
    usual, weights = pattern.for_rows(classes[:, rows])
    return group.scale.wrap(_difference_in_wind(group, pair, rows) - usual), weights


def _either_is_parked(group: PeerGroup, pair: Pair) -> Mask:
    return group.parked(pair[0]) | group.parked(pair[1])


def _without(difference: Floats, rows: Mask) -> Floats:
    return np.where(rows, np.float32("nan"), difference) if rows.any() else difference


def _pattern_of(group: PeerGroup, pair: Pair, classes: Ints, levels: Floats) -> Pattern:
    sensor, peer = pair
    from_levels = np.repeat((levels[sensor] - levels[peer]).astype(np.float32), np.diff(group.site.day_edges))
    while_running = _without(_difference_in_wind(group, pair, _ALL_ROWS), _either_is_parked(group, pair))
    return learn_pattern(while_running - from_levels, classes, is_circular=group.scale.is_circular)


def _daily_difference(group: PeerGroup, pair: Pair, pattern: Pattern, classes: Ints) -> tuple[Floats, Floats]:
    """A pair's difference and its weight, by day: NaN and 0 on days with too few rows."""
    day_edges = group.site.day_edges
    is_circular = group.scale.is_circular
    least_rows = max(group.site.rows_in(_LEAST_WIND_IN_A_DAY), _LEAST_ROWS_IN_A_DAY)
    reach = _ROW_REACH_SPREADS * pattern.spread
    parked = _either_is_parked(group, pair)
    difference, row_weights = _less_pattern(group, pair, pattern, classes, _ALL_ROWS)

    running = robust_daily_means(_without(difference, parked), row_weights, day_edges, reach, is_circular=is_circular)
    has_enough = running.rows >= least_rows
    ordinary_weight = np.fmax(arrays.quantile(running.weight[has_enough], _ORDINARY_DAY_QUANTILE), 1e-9)
    weights = np.minimum(running.weight / ordinary_weight, _MOST_DAY_WEIGHT) ** _DAY_WEIGHT_POWER
    daily = running.mean
    if is_circular and parked.any():
        also_parked = robust_daily_means(difference, row_weights, day_edges, reach, is_circular=True)
        daily = np.where(has_enough, daily, also_parked.mean)
        weights = np.where(has_enough, weights, _PARKED_DAY_WEIGHT)
        has_enough |= also_parked.rows >= least_rows
    return np.where(has_enough, daily, np.nan), np.where(has_enough, weights, 0.0)
