"""A level for each sensor and day, and what its peers say that it should be.

The model of a pair's daily difference is: the first sensor's level, minus the second's, plus the pair's *base*, which
is constant. So each peer casts a *vote* for a sensor's level: their difference, less the base, plus the peer's level.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analytics.health.changes.segmentation import DailySeries, daily_scatter
from analytics.health.witnesses.peers.group import Pair, PeerGroup, pairs_at_different_heights
from analytics.health.witnesses.peers.pairs import PairDifferences
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

# Twins on one mast can agree so closely that a trifle would look like a step. Tuned.
_LEAST_SCATTER_DEGREES = 0.5
_LEAST_SCATTER_PERCENT = 0.35
# A vote further from the median than this many of the pairs' typical scatter loses weight, by this power. Tuned.
_VOTE_REACH_SCATTERS = 2
_OUTLYING_VOTE_POWER = 3
_VOTE_WEIGHT_CAP_QUANTILE = 0.75  # Keeps one peer from deciding alone, and hiding its own fault in another's level.
_LEAST_PEERS_FOR_SHEAR = 3  # A line through two peers would pass either one's error on, enlarged.
_STEEPEST_SLOPE = 30.0  # Levels for each unit of log height: a day whose shear exponent is 0.3 from the usual.


@dataclass(frozen=True)
class Levels:
    """A group's levels with the pairs' bases and scatters that go with them. Each pair is held in both orders."""

    differences: PairDifferences
    daily: Floats
    """For each sensor and day. Only its changes have a meaning, as the bases take up any constant."""
    bases: dict[Pair, float]
    scatters: dict[Pair, float]
    vote_reach: float

    @classmethod
    def starting_from(cls, differences: PairDifferences, daily: Floats) -> Self:
        """These levels, with the bases that fit them best."""
        group = differences.group
        scatters = {}
        for sensor, peer in group.pairs:
            scatter = _scatter(group, differences.daily[sensor, peer])
            scatters[sensor, peer] = scatter
            scatters[peer, sensor] = scatter
        vote_reach = _VOTE_REACH_SCATTERS * float(np.median(list(scatters.values())))
        return cls(differences, daily, {}, scatters, vote_reach).rebased(group.pairs)

    @property
    def group(self) -> PeerGroup:
        return self.differences.group

    def rebased(self, pairs: list[Pair]) -> Self:
        """A copy in which these pairs' bases are the median of what the levels leave unexplained."""
        bases = dict(self.bases)
        for sensor, peer in pairs:
            unexplained = self.differences.daily[sensor, peer] - self.daily[sensor] + self.daily[peer]
            base = float(np.nan_to_num(self.group.scale.median(unexplained)))
            bases[sensor, peer] = base
            bases[peer, sensor] = -base
        return replace(self, bases=bases)

    def with_level(self, sensor: int, level: Floats) -> Self:
        """A copy with another level for one sensor, and its pairs rebased."""
        daily = self.daily.copy()
        daily[sensor] = level
        return replace(self, daily=daily).rebased([(sensor, peer) for peer in self.group.peers[sensor]])

    def voted_by_day(self, sensor: int) -> DailySeries:
        """What a sensor's level would have to be on each day, given its peers' levels."""
        group = self.group
        peers = group.peers[sensor]
        votes = np.array([self._vote(sensor, peer, self.differences.daily[sensor, peer]) for peer in peers])
        if group.log_heights is not None:
            votes = self._without_shear(votes, group.log_heights[peers] - group.log_heights[sensor])
        day_weights = np.array([self.differences.weights[sensor, peer] for peer in peers])
        scatters = np.array([self.scatters[sensor, peer] for peer in peers])
        values = self._pooled(votes, day_weights / scatters[:, None] ** 2)
        weights = np.nan_to_num(arrays.mean(np.where(day_weights > 0, day_weights, np.nan), axis=0))
        return DailySeries(values, weights, _scatter(group, values, weights), group.scale.is_circular)

    def voted_by_row(self, sensor: int, rows: slice) -> tuple[Floats, Floats]:
        """For each of these rows, the median of the peers' votes for a sensor's level, and the row's weight."""
        days = self.group.site.day_of_row[rows]
        votes = []
        weights = []
        for peer in self.group.peers[sensor]:
            difference, row_weights = self.differences.by_row(sensor, peer, rows)
            votes.append(self._vote(sensor, peer, difference, days))
            weights.append(row_weights)
        return self.group.scale.median(np.array(votes), axis=0), np.mean(weights, axis=0)

    def _vote(self, sensor: int, peer: int, difference: Floats, days: slice | Ints = slice(None)) -> Floats:
        return self.group.scale.wrap(difference - self.bases[sensor, peer] + self.daily[peer, days])

    def _pooled(self, votes: Floats, weights: Floats) -> Floats:
        """By day, a weighted mean of the votes in which those far from their median count for little."""
        median = self.group.scale.median(votes, axis=0)
        from_median = self.group.scale.wrap(votes - median)
        weights = np.minimum(weights, np.nan_to_num(arrays.quantile(weights, _VOTE_WEIGHT_CAP_QUANTILE, axis=0)))
        reaches_away = np.maximum(np.abs(np.nan_to_num(from_median)) / self.vote_reach, 1)
        weights = np.where(np.isfinite(from_median), weights / reaches_away**_OUTLYING_VOTE_POWER, 0)
        return median + np.nan_to_num(arrays.divide(np.nansum(weights * from_median, axis=0), weights.sum(axis=0)))

    def _without_shear(self, votes: Floats, log_height_above: Floats) -> Floats:
        """The votes with each day's shear or veer taken out, as the peers see it among themselves."""
        pairs = pairs_at_different_heights(log_height_above)
        if len(votes) < _LEAST_PEERS_FOR_SHEAR or not pairs:
            return votes
        slopes = [
            self.group.scale.wrap(votes[one] - votes[other]) / (log_height_above[one] - log_height_above[other])
            for one, other in pairs
        ]
        has_enough_peers = np.isfinite(votes).sum(axis=0) >= _LEAST_PEERS_FOR_SHEAR
        slope = np.where(has_enough_peers, np.nan_to_num(arrays.median(np.array(slopes), axis=0)), 0.0)
        return votes - log_height_above[:, None] * np.clip(slope, -_STEEPEST_SLOPE, _STEEPEST_SLOPE)


def _scatter(group: PeerGroup, daily: Floats, weights: Floats | None = None) -> float:
    floor = _LEAST_SCATTER_DEGREES if group.scale.is_circular else _LEAST_SCATTER_PERCENT
    return daily_scatter(daily, floor, weights=weights, is_circular=group.scale.is_circular)
