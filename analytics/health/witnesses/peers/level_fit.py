"""Fitting a group's levels to its pairs' differences.

A difference does not say which of the two sensors moved. The fit looks for the fewest steps that explain all pairs:
it takes the clearest step first, then lets every sensor answer to the others in turn.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytics.health.witnesses.peers.ambiguity import AmbiguousStep
from analytics.health.witnesses.peers.attribution import attribute_steps
from analytics.health.witnesses.peers.levels import Levels
from analytics.health.witnesses.peers.pairs import PairDifferences
from analytics.maths.arrays import Floats

_MOST_REFITS_PER_SENSOR = 8  # Ends a fit in which sensors keep answering each other.
_LEAST_SAVING = 1.0  # Of Huber's loss. A refit that saves less only moves a level by a trifle.


@dataclass(frozen=True)
class LevelFit:
    levels: Levels
    offsets: Floats
    """For each sensor, the constant that makes its level comparable with the others'."""
    ambiguous_steps: list[AmbiguousStep]

    @property
    def relative_readings(self) -> Floats:
        """For each sensor and day, how high it reads, less an unknown amount that is the same for all sensors."""
        return self.levels.daily + self.offsets[:, None]


class _Refit(NamedTuple):
    gain: float
    """How much closer it brings the sensor to each of its peers; 0 if it is not worth making."""
    level: Floats


def fit_levels(
    differences: PairDifferences, start: Floats, penalty: float, against_reference: Floats | None
) -> LevelFit:
    """The levels that explain the differences, improved from those in ``start``, with this penalty for each step.

    ``against_reference`` is each sensor's daily difference from the reference, for where the sensors split evenly.
    """
    levels = _refit_until_settled(Levels.starting_from(differences, start), penalty)
    attribution = attribute_steps(levels, against_reference)
    if attribution.has_moved_steps:
        attribution = attribute_steps(_refit_until_settled(attribution.levels, penalty), against_reference)
    levels = attribution.levels.rebased(differences.group.pairs)
    return LevelFit(levels, _constant_offsets(levels), attribution.ambiguous_steps)


def _refit_until_settled(levels: Levels, penalty: float) -> Levels:
    """Refit the sensor that gains the most, again and again, until none gains."""
    group = levels.group
    refits = {sensor: _refit(levels, sensor, penalty) for sensor in range(group.size)}
    for _ in range(_MOST_REFITS_PER_SENSOR * group.size):
        best = max(refits, key=lambda sensor: refits[sensor].gain)
        if refits[best].gain <= 0:
            break
        levels = levels.with_level(best, refits[best].level)
        for sensor in (best, *group.peers[best]):
            refits[sensor] = _refit(levels, sensor, penalty)
    return levels


def _refit(levels: Levels, sensor: int, penalty: float) -> _Refit:
    """The best level for one sensor while its peers' stay as they are."""
    voted = levels.voted_by_day(sensor)
    old = levels.daily[sensor]
    new = voted.fit_steps(penalty)
    # Moving all days alike saves nothing, because the pairs' bases would take it up again.
    old_cost = voted.cost(old + voted.best_shift(old))
    saving = old_cost - voted.cost(new) + penalty * (_count_steps(old) - _count_steps(new))
    if saving < _LEAST_SAVING:
        return _Refit(0.0, old)
    # A step shows in the sensor's peers too, but only for the sensor that made it does a refit mend every pair.
    peers = levels.group.peers[sensor]
    closer = 0.0
    for peer in peers:
        closer += _misfit(levels, sensor, peer, old)
        closer -= _misfit(levels, sensor, peer, new)
    return _Refit(max(closer / len(peers), 1e-6), new)


def _misfit(levels: Levels, sensor: int, peer: int, level: Floats) -> float:
    """The weighted sum over days of what a pair's difference leaves unexplained, if the sensor has this level."""
    scale = levels.group.scale
    unexplained = levels.differences.daily[sensor, peer] - level + levels.daily[peer]
    size = np.abs(scale.wrap(unexplained - scale.median(unexplained)))
    return float(np.nansum(levels.differences.weights[sensor, peer] * size))


def _count_steps(level: Floats) -> int:
    return int(np.count_nonzero(np.diff(level)))


def _constant_offsets(levels: Levels) -> Floats:
    """An offset for each sensor, such that the offsets' differences match the pairs' bases by least squares."""
    group = levels.group
    # A first guess along one chain of pairs leaves only small misfits, which no longer wrap round the circle.
    guess = np.zeros(group.size)
    for sensor in range(1, group.size):
        earlier_peer = min(group.peers[sensor])
        guess[sensor] = guess[earlier_peer] + levels.bases[sensor, earlier_peer]
    misfits = [levels.bases[sensor, peer] - guess[sensor] + guess[peer] for sensor, peer in group.pairs]
    design = np.zeros((len(group.pairs), group.size))
    for line, (sensor, peer) in enumerate(group.pairs):
        design[line, sensor] = 1
        design[line, peer] = -1
    return guess + np.linalg.lstsq(design, group.scale.wrap(np.array(misfits)))[0]
