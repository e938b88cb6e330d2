"""Direction offsets, speed gains and drifts: from a group's levels to findings."""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import HOUR
from analytics.health import disagreements, phrases, ties
from analytics.health.disagreements import Disagreement
from analytics.health.episodes import Episode, History
from analytics.health.findings import Finding, Kind, Verdicts
from analytics.health.levels import Levels
from analytics.health.segments import loss
from analytics.health.standing import Field, Scale, Standing
from analytics.health.ties import Tie
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Quantity

LEAST_DAYS = 5
_ONSET_DAYS = 6
_INDEPENDENT_AFTER = 3 * HOUR  # Rows closer than this share their errors, and count as one.
_Sides = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Deviation:
    """One sensor minus its healthy peers by day, in degrees or percent, and the level fitted to that."""

    daily: Floats
    level: Floats


class Judge:
    """Turns one group's levels into findings."""

    def __init__(self, levels: Levels, field: Field, scale: Scale) -> None:
        self._levels, self._field, self._scale = levels, field, scale
        self._wind = levels.pairs.wind
        self._quantity = Quantity.DIRECTION if scale.is_circular else Quantity.SPEED
        self._sensors = [self._wind.sensors[member] for member in levels.pairs.members]
        self._daily = field.daily
        self._ties = ties.that_matter(levels.ties, self._is_large)

    def _is_large(self, tie: Tie) -> bool:
        return abs(self._scale.in_user_units(tie.size)) >= self._scale.watch + self._field.shear_allowance(tie.moved[0])

    def _sides(self, sensor: int, episode: Episode) -> _Sides | None:
        """If the episode may as well be the doing of other sensors: this one's side, and theirs."""
        if len(self._sensors) == 2 and not self._levels.has_reference:
            return (sensor,), (1 - sensor,)
        level = self._levels.level[sensor]
        jump = float(self._levels.pairs.wrap(level[episode.first] - level[max(episode.first - 1, 0)]))
        is_abrupt = not episode.ramp and (abs(episode.step or 0) >= self._scale.watch or abs(jump) >= self._scale.fault)
        clouding = (tie for tie in self._ties if tie.clouds(sensor, episode.first, episode.last, is_abrupt=is_abrupt))
        return next((tie.sides(sensor) for tie in clouding), None)

    def judge(self, verdicts: Verdicts) -> dict[str, Deviation]:
        field = self._field
        judged = [i for i, daily in enumerate(self._daily) if np.isfinite(daily.values).sum() >= LEAST_DAYS]
        histories = {
            i: History(self._daily[i], self._levels.level[i], self._scale, field.shear_allowance(i)) for i in judged
        }
        healthy = field.healthy
        in_service = (np.cumsum(field.seen, axis=1) > 0) & (np.cumsum(field.seen[:, ::-1], axis=1) > 0)[:, ::-1]
        # The second round measures sizes against only those peers that the first found healthy.
        for _ in range(2):
            standings = {i: field.standing(i, healthy & in_service) for i in judged}
            episodes = {i: histories[i].episodes(standings[i]) for i in judged}
            healthy = self._without(episodes)
        deviations, unsure = {}, []
        for i in judged:
            name = self._sensors[i].name
            verdicts.judged.add(name)
            for episode in episodes[i]:
                if sides := self._sides(i, episode):
                    unsure += self._disagreement(sides, i, episode)
                else:
                    verdicts.findings.append(self._finding(i, episode, standings[i]))
            convert = self._scale.all_in_user_units
            daily = standings[i].size + self._daily[i].minus(self._levels.level[i])
            deviations[name] = Deviation(convert(daily), convert(np.where(field.seen[i], standings[i].size, np.nan)))
        if field.camps and len(judged) > 1:
            camps = tuple(tuple(np.flatnonzero(camp).tolist()) for camp in field.camps)
            unsure += self._disagreement(camps, camps[0][0], Episode(0, len(self._levels.level[0]), "watch", None))
        disagreements.report(unsure, self._wind.zone, verdicts)
        return deviations

    def _without(self, episodes: dict[int, list[Episode]]) -> Mask:
        healthy = np.ones_like(self._field.healthy)
        for sensor, own in episodes.items():
            for episode in own:
                has_moved = abs(episode.step or 0) >= self._scale.watch
                if has_moved or episode.severity == "fault" or not self._scale.is_circular:
                    healthy[sensor, episode.first : episode.last] = False
        return healthy

    def _finding(self, sensor: int, episode: Episode, standing: Standing) -> Finding:
        scale, days = self._scale, slice(episode.first, episode.last)
        start, end = self._period(sensor, episode)
        level = self._levels.typical(standing.size[days])
        if np.isnan(level):
            level = self._field.error[sensor, episode.first]
        size = scale.in_user_units(float(level))
        step = None if episode.step is None else scale.in_user_units(episode.step)
        kind: Kind = "direction_offset" if scale.is_circular else "speed_drift" if episode.ramp else "speed_gain"
        described = phrases.Offset(
            sensor=self._sensors[sensor],
            kind=kind,
            size=size,
            step=step,
            period=wording.period(start, end, self._wind.zone),
            is_ongoing=end is None,
            from_the_start=episode.first == 0,
            agrees_with_peers=abs(size) < scale.watch,
            is_small_step=step is None or abs(step) < scale.watch,
            days=int(self._field.seen[sensor, days].sum()),
            scatter=self._daily[sensor].scatter,
        )
        return Finding(
            sensor=self._sensors[sensor].name,
            kind=kind,
            severity=episode.severity,
            start=start,
            end=end,
            size=size,
            step=step,
            # A turbine's speed should keep what its position gives it; a direction should match its peers.
            correction=size if scale.is_circular or described.is_small_step else step,
            ramp_end=self._wind.time[self._wind.day_edges[episode.ramp.last]] if episode.ramp else None,
            message=described.message(),
            evidence=described.evidence(),
            action=described.action(),
            quantities=(self._quantity,),
        )

    def _period(self, sensor: int, episode: Episode) -> tuple[pd.Timestamp, pd.Timestamp | None]:
        first_row = self._wind.day_edges[episode.first] if episode.ramp else self._onset(sensor, episode.first)
        return self._wind.period(first_row, self._onset(sensor, episode.last))

    def _onset(self, sensor: int, day: int) -> int:
        """The row at which a level changed, from the rows of the days around it."""
        levels, pairs, edges = self._levels, self._levels.pairs, self._wind.day_edges
        own = levels.level[sensor]
        if day in (0, len(own)) or own[day] == own[day - 1]:
            return int(edges[day])
        before, after = own[day - 1], own[day]
        last_seen = np.flatnonzero(self._field.seen[sensor, :day])[-1:].tolist() or [day]
        first = max(min(day - _ONSET_DAYS, *last_seen), 0, *(np.flatnonzero(own[:day] != before)[-1:] + 2))
        last = min(day + _ONSET_DAYS, len(own), *(np.flatnonzero(own[day:] != after)[:1] + day - 1))
        rows = slice(int(edges[min(first, day - 1)]), int(edges[max(last, day + 1)]))
        days = self._wind.day_of_row[rows]
        peers = pairs.peers[sensor]
        differences, trusts = zip(*(pairs.rows(sensor, k, rows) for k in peers), strict=True)
        each = [levels.vote(sensor, k, difference, days) for k, difference in zip(peers, differences, strict=True)]
        votes, trust = levels.typical(np.array(each), axis=0), np.mean(trusts, axis=0)
        spread = np.fmax(arrays.robust_spread(pairs.wrap(votes - own[days])), 0.1)
        favours_before = trust * (loss(pairs.wrap(votes - after) / spread) - loss(pairs.wrap(votes - before) / spread))
        support = np.r_[0.0, np.cumsum(np.nan_to_num(favours_before))]
        # The median of the likelihood, not its peak: across a calm or a gap the change could be anywhere.
        likelihood = np.cumsum(np.exp((support - support.max()) / self._wind.rows(_INDEPENDENT_AFTER)))
        return int(rows.start + np.searchsorted(likelihood, likelihood[-1] / 2))

    def _disagreement(self, sides: _Sides, sensor: int, episode: Episode) -> list[Disagreement]:
        """Without a step of its own, it covers the longest stretch of the episode with one difference."""
        size, has_moved = episode.step or 0.0, abs(episode.step or 0) >= self._scale.watch
        if not has_moved:
            wrap, error = self._levels.pairs.wrap, self._field.error[:, episode.first : episode.last]
            apart = wrap(error[sensor] - error[sides[1][0]])
            alike = (arrays.runs(np.abs(wrap(apart - level)) < self._scale.watch) for level in np.unique(apart))
            first, last = max(chain.from_iterable(alike), key=lambda run: run[1] - run[0])
            size = float(self._levels.typical(apart[first:last]))
            episode = replace(episode, first=episode.first + first, last=episode.first + last)
        one, other = (tuple(self._sensors[i].name for i in side) for side in sides)
        period, size = self._period(sensor, episode), self._scale.in_user_units(size)
        found = Disagreement(one, other, self._quantity, *period, size, has_moved)
        return [found] if has_moved or abs(size) >= self._scale.watch else []
