"""Each sensor's level through time, from the differences between pairs.

A difference does not say which of the two sensors moved. The fit looks for the fewest changes that
explain all pairs: it takes the clearest change first, then lets every sensor answer to the others in turn.
"""

from dataclasses import replace
from itertools import combinations

import numpy as np

from analytics.health.pairs import Pairs
from analytics.health.segments import Daily, scatter_of
from analytics.health.ties import Tie
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats

#: What a change of level must save, in units of half a day's variance. Weather lingers, so it is high.
PENALTY = 10.0
_SCATTER_FLOOR = {True: 0.5, False: 0.35}  # degrees; percent
_STEEPEST_SLOPE = 30.0  # A day whose shear exponent is 0.3 from the usual.
_SAME_EVENT_DAYS, _ACTIVE_DAYS = 2, 7
_ALIKE_SHARE = 0.25
_REFERENCE_DAYS = 90


class Levels:
    """``level[i, day]`` and ``offset[i]`` add up to sensor i's reading, less what all sensors share."""

    def __init__(self, pairs: Pairs, log_heights: Floats | None) -> None:
        self.pairs, self._log_heights = pairs, log_heights
        self.level = np.zeros((len(pairs.members), len(pairs.wind.day_edges) - 1))
        self.offset = np.zeros(len(pairs.members))
        self.ties: list[Tie] = []
        self.has_reference = False
        self._base: dict[tuple[int, int], float] = {}
        self._scatter: dict[tuple[int, int], float] = {}
        self._reach = 1.0

    def typical(self, values: Floats, axis: int = -1) -> Floats:
        if self.pairs.is_circular:
            return circular.difference(circular.median(values, axis))
        return arrays.median(values, axis)

    def residual(self, sensor: int) -> Daily:
        """What the sensor's level would have to be each day, given its peers' levels."""
        pairs, peers = self.pairs, self.pairs.peers[sensor]
        votes = np.array([self.vote(sensor, k, pairs.daily[sensor, k], slice(None)) for k in peers])
        if self._log_heights is not None:
            votes = self._at_own_height(votes, self._log_heights[peers] - self._log_heights[sensor])
        weights = np.array([pairs.weights[sensor, k] for k in peers])
        values = self._pooled(votes, weights / np.array([self._scatter[sensor, k] for k in peers])[:, None] ** 2)
        weight = np.nan_to_num(arrays.mean(np.where(weights > 0, weights, np.nan), axis=0))
        scatter = scatter_of(values, _SCATTER_FLOOR[pairs.is_circular], weights=weight, is_circular=pairs.is_circular)
        return Daily(values, weight, scatter, pairs.is_circular)

    def _pooled(self, votes: Floats, weights: Floats) -> Floats:
        """A weighted mean of the votes that lie near their median."""
        middle = self.typical(votes, axis=0)
        apart = self.pairs.wrap(votes - middle)
        # Equal shares at most keep one peer from deciding alone, and hiding its own fault in another's level.
        weights = np.minimum(weights, np.nan_to_num(arrays.quantile(weights, 0.75, axis=0)))
        weights = np.where(
            np.isfinite(apart), weights / np.maximum(np.abs(np.nan_to_num(apart)) / self._reach, 1) ** 3, 0
        )
        return middle + np.nan_to_num(arrays.divide(np.nansum(weights * apart, axis=0), weights.sum(axis=0)))

    def vote(self, sensor: int, peer: int, difference: Floats, days: slice | np.ndarray) -> Floats:
        """The sensor's level according to one peer."""
        return self.pairs.wrap(difference - self._base[sensor, peer] + self.level[peer, days])

    def _at_own_height(self, votes: Floats, above: Floats) -> Floats:
        """Take out each day's shear or veer, as the peers see it among themselves."""
        spans = height_spans(above)
        if len(above) < 3 or not spans:
            return votes
        slopes = np.array([self.pairs.wrap(votes[a] - votes[b]) / (above[a] - above[b]) for a, b in spans])
        # Two peers alone, or a slope that no weather gives, would pass a peer's error on enlarged.
        slope = np.where(np.isfinite(votes).sum(axis=0) >= 3, np.nan_to_num(arrays.median(slopes, axis=0)), 0.0)
        return votes - above[:, None] * np.clip(slope, -_STEEPEST_SLOPE, _STEEPEST_SLOPE)

    def fit(self, penalty: float, against_reference: Floats | None) -> None:
        """``against_reference`` is each sensor's daily difference from an outside reference, to break ties."""
        is_circular, self.has_reference = self.pairs.is_circular, against_reference is not None
        for i, k in self.pairs.links:
            scatter = scatter_of(self.pairs.daily[i, k], _SCATTER_FLOOR[is_circular], is_circular=is_circular)
            self._scatter[i, k] = self._scatter[k, i] = scatter
        self._reach = 2 * float(np.median(list(self._scatter.values())))
        self._rebase(self.pairs.links)
        self._settle(penalty)
        if self._choose_who_moved(against_reference):
            self._settle(penalty)
            self._choose_who_moved(against_reference)
        self._rebase(self.pairs.links)
        self._solve_offsets()

    def _rebase(self, links: list[tuple[int, int]]) -> None:
        for i, k in links:
            base = float(np.nan_to_num(self.typical(self.pairs.daily[i, k] - self.level[i] + self.level[k])))
            self._base[i, k], self._base[k, i] = base, -base

    def _settle(self, penalty: float) -> None:
        proposals = {sensor: self._propose(sensor, penalty) for sensor in range(len(self.level))}
        for _ in range(8 * len(self.level)):
            sensor = max(proposals, key=lambda each: proposals[each][0])
            gain, level = proposals[sensor]
            if gain <= 0:
                break
            self.level[sensor] = level
            self._rebase([(sensor, peer) for peer in self.pairs.peers[sensor]])
            for touched in (sensor, *self.pairs.peers[sensor]):
                proposals[touched] = self._propose(touched, penalty)

    def _propose(self, sensor: int, penalty: float) -> tuple[float, Floats]:
        """The best levels for one sensor, and how much closer they bring it to each of its peers."""
        daily, old = self.residual(sensor), self.level[sensor]
        new = daily.fit_levels(penalty)
        # Moving all days alike changes nothing: the pairs' bases take it up again.
        saved = daily.cost(old + daily.centre(old)) - daily.cost(new) + penalty * (_changes(old) - _changes(new))
        if saved < 1.0:
            return 0.0, old
        closer = 0.0
        for peer in self.pairs.peers[sensor]:
            for level, sign in ((old, 1), (new, -1)):
                apart = self.pairs.daily[sensor, peer] - level + self.level[peer]
                misfit = np.abs(self.pairs.wrap(apart - self.typical(apart)))
                closer += sign * float(np.nansum(self.pairs.weights[sensor, peer] * misfit))
        return max(closer / len(self.pairs.peers[sensor]), 1e-6), new

    def _choose_who_moved(self, against_reference: Floats | None) -> bool:
        """Where most sensors seem to move together, it was the rest that moved. Returns whether any changed."""
        self.ties, changed = [], False
        residuals = [self.residual(sensor) for sensor in range(len(self.level))]
        seen = np.isfinite([daily.values for daily in residuals])
        wobble = 1.5 * float(np.median([daily.scatter for daily in residuals]))
        change_days = (self.level[:, 1:] != self.level[:, :-1]).any(axis=0)
        for first, last in arrays.runs(change_days, bridge=_SAME_EVENT_DAYS - 1):
            day = first + 1
            active = np.flatnonzero(
                seen[:, max(day - _ACTIVE_DAYS, 0) : day].any(axis=1) & seen[:, last : last + _ACTIVE_DAYS].any(axis=1)
            )
            moves = self.pairs.wrap(self.level[active, last] - self.level[active, first])
            unlike = np.abs(self.pairs.wrap(moves[:, None] - moves))
            # Two sensors that move by nearly the same amount are as good a witness as two that stay.
            tolerance = max(wobble * (len(active) > 2), _ALIKE_SHARE * unlike.max(initial=0))
            together = unlike <= tolerance
            if len(active) < 2 or together.all():
                continue
            sizes = together.sum(axis=1)
            sides = {tuple(row): float(self.typical(moves[row])) for row in together[sizes == sizes.max()]}
            shifts = sorted(sides.values(), key=abs)
            shifts = [shifts[0], *(s for s in shifts[1:] if abs(self.pairs.wrap(s - shifts[0])) > tolerance)]
            shift = shifts[0] if len(shifts) == 1 else self._break_tie(shifts, active, first, last, against_reference)
            if shift is None:
                shift = shifts[0]
                stayed = np.abs(self.pairs.wrap(moves - shift)) <= tolerance
                size = float(self.typical(self.pairs.wrap(moves[~stayed] - shift)))
                self.ties.append(Tie(day, tuple(active[~stayed].tolist()), tuple(active[stayed].tolist()), size))
            elif len(shifts) > 1:
                self.ties += self._left_over(active[np.abs(self.pairs.wrap(moves - shift)) > tolerance], day, last)
            if abs(shift) > tolerance:
                self.level[:, day:] -= shift
                still = active[np.abs(self.pairs.wrap(moves - shift)) <= wobble]
                self.level[still, day:last] = self.level[still, first, None]
                changed = True
        return changed

    def _left_over(self, returned: np.ndarray, day: int, after: int) -> list[Tie]:
        """If it was in doubt who left, it is as much in doubt who has not come all the way back."""
        for tie in self.ties[::-1]:
            if tie.moved == tuple(returned.tolist()):
                apart = self.level[tie.moved[0]] - self.level[tie.stayed[0]]
                left = float(self.pairs.wrap(apart[after] - apart[tie.day - 1]))
                return [replace(tie, day=day, size=left)] if abs(left) < abs(tie.size) / 2 else []
        return []

    def _break_tie(
        self, shifts: list[float], active: np.ndarray, before: int, after: int, against_reference: Floats | None
    ) -> float | None:
        """Prefer the account in which sensors return to where they began, then the one the reference supports."""
        wrap = self.pairs.wrap
        apart = min(abs(float(wrap(a - b))) for a, b in combinations(shifts, 2))
        from_home = self.level[active, after] - self.level[active, 0]
        at_home = [int((np.abs(wrap(from_home - shift)) < apart / 3).sum()) for shift in shifts]
        if max(at_home) == len(active) and at_home.count(len(active)) == 1:
            return shifts[int(np.argmax(at_home))]
        if against_reference is None:
            return None
        shared = self.typical(wrap(against_reference[active] - self.level[active]), axis=0)
        later_changes = np.flatnonzero(
            np.abs(wrap(np.diff(self.level[active, after:]))).max(axis=0, initial=0) > apart / 2
        )
        end = after + min([_REFERENCE_DAYS, *(later_changes[:1] + 1)])
        sides = [
            side[np.isfinite(side)]
            for side in (shared[max(before + 1 - _REFERENCE_DAYS, 0) : before + 1], shared[after:end])
        ]
        if min(map(len, sides)) < 3:
            return None
        # Had the levels been right, what all sensors share against the reference would not have moved.
        implied = -float(wrap(self.typical(sides[1]) - self.typical(sides[0])))
        scatter = scatter_of(shared, 0.5, is_circular=self.pairs.is_circular)
        error = 1.25 * scatter * np.sqrt(sum(1 / len(side) for side in sides))
        misses = [abs(float(wrap(shift - implied))) for shift in shifts]
        return shifts[int(np.argmin(misses))] if apart > 3 * error and min(misses) < 0.4 * apart else None

    def _solve_offsets(self) -> None:
        """Standing offsets that agree with every pair's, by least squares."""
        offset = np.zeros(len(self.level))
        for sensor in range(1, len(offset)):
            known = min(self.pairs.peers[sensor])  # Members are ordered so that each links to an earlier one.
            offset[sensor] = offset[known] + self._base[sensor, known]
        links = np.array(self.pairs.links)
        misfit = self.pairs.wrap(np.array([self._base[i, k] - offset[i] + offset[k] for i, k in self.pairs.links]))
        design = np.zeros((len(links), len(offset)))
        design[np.arange(len(links)), links[:, 0]], design[np.arange(len(links)), links[:, 1]] = 1, -1
        self.offset = offset + np.linalg.lstsq(design, misfit)[0]


def _changes(level: Floats) -> int:
    return int(np.count_nonzero(np.diff(level)))


def height_spans(log_heights: Floats) -> list[tuple[int, int]]:
    """The pairs of sensors far enough apart in height to show shear."""
    pairs = combinations(range(len(log_heights)), 2)
    return [(a, b) for a, b in pairs if abs(log_heights[a] - log_heights[b]) > 0.05]
