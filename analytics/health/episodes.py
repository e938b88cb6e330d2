"""Reading one sensor's levels as a story: settled, changed, drifted, put right."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.health.findings import Severity, severity_of
from analytics.health.levels import PENALTY
from analytics.health.segments import Daily, Ramp, fit_ramp, stretches
from analytics.health.standing import Scale, Standing
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats

_BRIEF_DAYS, _SETTLED_DAYS, _MEMORY_DAYS, _SHORTEST_DRIFT_DAYS = 6.0, 14, 60, 21


@dataclass(frozen=True)
class Episode:
    """A range of days in which a sensor was off. Sizes are in the unit of the levels."""

    first: int
    last: int
    severity: Severity
    step: float | None
    ramp: Ramp | None = None


@dataclass(frozen=True)
class _Stretch:
    first: int
    last: int
    level: float
    ramp: Ramp | None = None


@dataclass(frozen=True)
class _Reading:
    """A stretch, how far it surely is from the peers, and its step from the sensor's earlier level."""

    stretch: _Stretch
    steady: float
    step: float | None
    moved: bool


class History:
    def __init__(self, daily: Daily, level: Floats, scale: Scale, allowance: float) -> None:
        self._daily, self._scale, self._allowance = daily, scale, allowance
        self._stretches = self._without_blips([_Stretch(a, b, float(level[a])) for a, b in stretches(level)])
        if not scale.is_circular:
            self._stretches = self._with_ramps(self._stretches)

    def _minus(self, level: float, other: float) -> float:
        return float(circular.difference(level, other)) if self._scale.is_circular else level - other

    def _weight(self, stretch: _Stretch) -> float:
        return float(self._daily.weights[stretch.first : stretch.last].sum())

    def _severity(self, change: float, allowance: float = 0.0) -> Severity | None:
        size = max(abs(self._scale.in_user_units(change)) - allowance, 0.0)
        return severity_of(size, self._scale.watch, self._scale.fault)

    def _without_blips(self, found: list[_Stretch]) -> list[_Stretch]:
        """A few odd days are weather unless the change is gross. They go to the nearer neighbour."""
        for place, stretch in enumerate(found):
            beside = [at for at in (place - 1, place + 1) if 0 <= at < len(found)]
            weight = self._weight(stretch)
            if not beside or weight >= _BRIEF_DAYS:
                continue
            nearest = min(beside, key=lambda at: abs(self._minus(found[at].level, stretch.level)))
            needed = self._scale.fault * (2 if weight < _BRIEF_DAYS / 3 else 1)
            if abs(self._minus(found[nearest].level, stretch.level)) < needed:
                low, high = sorted((place, nearest))
                joined = _Stretch(found[low].first, found[high].last, found[nearest].level)
                return self._without_blips([*found[:low], joined, *found[high + 1 :]])
        return found

    def _with_ramps(self, found: list[_Stretch]) -> list[_Stretch]:
        """Replace each staircase by a ramp, where that fits better and no single stair is abrupt."""
        result, place = found[:1], 1
        while place < len(found):
            end, sign = place, np.sign(found[place].level - found[place - 1].level)
            while end < len(found) and self._is_gentle(found, end, sign):
                end += 1
            ramp = self._ramp([result[-1], *found[place:end]]) if end > place and not result[-1].ramp else None
            if ramp:
                before = replace(result.pop(), last=max(ramp.first, 1), level=ramp.before)
                result += [before] if before.last > before.first else []
                result.append(_Stretch(max(before.last, before.first), found[end - 1].last, ramp.after, ramp))
            else:
                result += found[place : max(end, place + 1)]
            place = max(end, place + 1)
        return result

    def _is_gentle(self, found: list[_Stretch], place: int, sign: float) -> bool:
        rise, day = found[place].level - found[place - 1].level, found[place].first
        sides = (self._daily.values[max(day - 6, 0) : day], self._daily.values[day : day + 6])
        jump = sign * float(arrays.median(sides[1]) - arrays.median(sides[0]))
        return bool(np.sign(rise) == sign) and not jump > max(self._scale.fault, 4 * self._daily.scatter)

    def _ramp(self, stairs: list[_Stretch]) -> Ramp | None:
        ramp = fit_ramp(self._daily, stairs[0].first, stairs[-1].last, _SHORTEST_DRIFT_DAYS)
        if ramp is None or not self._severity(ramp.after - ramp.before, self._allowance):
            return None
        as_steps = sum(self._daily.cost(stair.level, slice(stair.first, stair.last)) for stair in stairs)
        # A ramp has one more free date than a step.
        return (
            ramp
            if ramp.cost + 1.25 * PENALTY < as_steps + PENALTY * (len(stairs) - 1) - self._doubt(stairs, ramp)
            else None
        )

    def _doubt(self, stairs: list[_Stretch], ramp: Ramp) -> float:
        """One stair that makes most of the rise is a step with some wobble beside it."""
        tallest = np.abs(np.diff([stair.level for stair in stairs])).max()
        return PENALTY * (len(stairs) - 2) if tallest > 0.7 * abs(ramp.after - ramp.before) else 0.0

    def episodes(self, standing: Standing) -> list[Episode]:
        home = self._home(standing)
        readings: list[_Reading] = []
        settled: list[_Stretch] = []
        for place, stretch in enumerate(self._stretches):
            steady = max(float(np.nan_to_num(self._over(standing.beyond_doubt, stretch))), 0.0)
            if place < home:
                steady = max(steady, abs(self._minus(stretch.level, self._stretches[home].level)))
            step = self._step(stretch, settled, readings[-1]) if settled else None
            moved = step is not None and self._severity(step, self._allowance) is not None
            if place >= home and not moved:
                settled.append(stretch)
            readings.append(_Reading(stretch, steady, step, moved))
        return [episode for group in self._grouped(readings) if (episode := self._episode(group))]

    def _over(self, values: Floats, stretch: _Stretch) -> float:
        return float(arrays.median(values[stretch.first : stretch.last]))

    def _home(self, standing: Standing) -> int:
        """The first stretch at the sensor's true level: not the very first if it began wrong and was repaired."""
        for place, stretch in enumerate(self._stretches):
            beyond = self._over(standing.beyond_peers, stretch)
            if not beyond >= self._scale.fault:
                is_repair = not beyond >= self._scale.watch and not stretch.ramp
                return (
                    place if is_repair and self._severity(self._minus(stretch.level, self._stretches[0].level)) else 0
                )
        return 0

    def _step(self, stretch: _Stretch, settled: list[_Stretch], previous: _Reading) -> float:
        """The change from the sensor's earlier level: its last healthy one, or a mild offset that it had kept."""
        latest = settled[-1]
        recent = [each for each in settled if each.last > latest.last - _MEMORY_DAYS]
        recent = [each for each in recent if not self._severity(self._minus(each.level, latest.level))]
        days = [each.last - max(each.first, latest.last - _MEMORY_DAYS) for each in recent]
        earlier = latest.level + np.average([self._minus(each.level, latest.level) for each in recent], weights=days)
        step = self._minus(stretch.level, float(earlier))
        before = previous.stretch
        if (
            previous.moved
            and self._severity(previous.step or 0) == "watch"
            and before.last - latest.last >= _SETTLED_DAYS
        ):
            jump = self._minus(stretch.level, before.level)
            nearest = min(abs(step), abs(self._minus(stretch.level, latest.level)))
            returned = nearest < max(0.4 * self._scale.watch, 0.25 * abs(previous.step or 0))
            if self._severity(jump, self._allowance) and not returned:
                settled.append(before)
                return jump
        return step

    def _grouped(self, readings: list[_Reading]) -> list[list[_Reading]]:
        """Stretches that differ only by wobble make one episode, so that a threshold does not chop it up."""
        groups: list[list[_Reading]] = []
        is_open = False
        for reading in readings:
            if is_open and self._continues(groups[-1], reading):
                groups[-1].append(reading)
            elif is_open := reading.moved or self._severity(reading.steady) is not None:
                groups.append([reading])
        return groups

    def _continues(self, group: list[_Reading], reading: _Reading) -> bool:
        opening, level = group[0], reading.stretch.level
        jump, whole = (abs(self._minus(level, other.stretch.level)) for other in (group[-1], opening))
        gross = 0.1 * abs(opening.step or 0)
        wobble = (not self._severity(jump) or jump < gross) and whole < max(self._scale.fault, gross)
        still_off = reading.moved if opening.moved else not reading.moved and reading.steady >= self._scale.watch / 2
        return wobble and still_off and not reading.stretch.ramp

    def _episode(self, group: list[_Reading]) -> Episode | None:
        opening = group[0]
        days = [reading.stretch.last - reading.stretch.first for reading in group]
        wobble = np.average([self._minus(r.stretch.level, opening.stretch.level) for r in group], weights=days)
        step = opening.step + float(wobble) if opening.moved and opening.step is not None else opening.step
        severities = (
            self._severity(float(np.average([reading.steady for reading in group], weights=days))),
            self._severity(step or 0, self._allowance) if opening.moved else None,
        )
        if not any(severities) and not opening.moved:
            return None
        severity: Severity = "fault" if "fault" in severities else "watch"
        return Episode(opening.stretch.first, group[-1].stretch.last, severity, step, opening.stretch.ramp)
