"""Tidying a fitted level into stretches: brief blips are absorbed, and a staircase becomes a drift."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.health.changes.drift import Ramp, fit_ramp
from analytics.health.changes.scale import Scale
from analytics.health.changes.segmentation import STEP_PENALTY, DailySeries, constant_runs
from analytics.maths import arrays
from analytics.maths.arrays import Floats

# One weather system can hold a healthy sensor off its level for most of a week. So a stretch with less evidence than
# this, in ordinary days, must step by the fault threshold to count; and one with very little, by twice that. Tuned.
_BRIEF_DAYS = 6.0
_VERY_BRIEF_DAYS = 2.0
# A stair is abrupt, and so no part of a drift, if the medians of this many days on either side of it differ by more
# than the fault threshold and by more than this many daily scatters. Tuned.
_DAYS_BESIDE_A_STAIR = 6
_ABRUPT_SCATTERS = 4
_RAMP_PENALTY = 1.25 * STEP_PENALTY  # A ramp has one more free date than a step. Tuned.
_DOMINANT_STAIR_SHARE = 0.7  # One stair that makes this much of the rise is a step with some wobble beside it. Tuned.


@dataclass(frozen=True)
class Stretch:
    """A half-open range of days at one level or, with a ramp, on the way to it."""

    first_day: int
    end_day: int
    level: float
    ramp: Ramp | None = None

    @property
    def days(self) -> slice:
        return slice(self.first_day, self.end_day)


def find_stretches(series: DailySeries, levels: Floats, scale: Scale, allowance: float) -> list[Stretch]:
    """The stretches of the levels that were fitted to a series, in order. Only speeds are searched for drifts.

    ``allowance`` is the change, in degrees or percent, that the seasons alone can make.
    """
    stretches = [Stretch(first, end, float(levels[first])) for first, end in constant_runs(levels)]
    stretches = _without_blips(stretches, series, scale)
    return stretches if scale.is_circular else _with_drifts(stretches, series, scale, allowance)


def _without_blips(stretches: list[Stretch], series: DailySeries, scale: Scale) -> list[Stretch]:
    """Each brief stretch that is no gross change joins the neighbour whose level is nearer."""
    for index, stretch in enumerate(stretches):
        neighbours = [other for other in (index - 1, index + 1) if 0 <= other < len(stretches)]
        evidence_days = float(series.weights[stretch.days].sum())
        if not neighbours or evidence_days >= _BRIEF_DAYS:
            continue
        distances = {other: abs(scale.minus(stretches[other].level, stretch.level)) for other in neighbours}
        nearest = min(distances, key=distances.__getitem__)
        gross = 2 * scale.fault if evidence_days < _VERY_BRIEF_DAYS else scale.fault
        if distances[nearest] < gross:
            earlier, later = sorted((index, nearest))
            joined = Stretch(stretches[earlier].first_day, stretches[later].end_day, stretches[nearest].level)
            return _without_blips([*stretches[:earlier], joined, *stretches[later + 1 :]], series, scale)
    return stretches


def _with_drifts(stretches: list[Stretch], series: DailySeries, scale: Scale, allowance: float) -> list[Stretch]:
    """Each staircase of gentle steps in one direction becomes a ramp, where that fits better."""
    result = stretches[:1]
    first = 1
    while first < len(stretches):
        stairs = _staircase(stretches, first, series, scale)
        foot = result[-1]
        ramp = None
        if stairs and not foot.ramp:
            ramp = _better_ramp([foot, *stairs], series, scale, allowance)
        if ramp:
            shortened_foot = replace(result.pop(), end_day=max(ramp.first_day, 1), level=ramp.before)
            if shortened_foot.end_day > foot.first_day:
                result.append(shortened_foot)
            result.append(Stretch(max(shortened_foot.end_day, foot.first_day), stairs[-1].end_day, ramp.after, ramp))
        else:
            result += stairs or [stretches[first]]
        first += max(len(stairs), 1)
    return result


def _staircase(stretches: list[Stretch], first: int, series: DailySeries, scale: Scale) -> list[Stretch]:
    """The stretches from ``first`` on that each go gently further the same way; none if the first is abrupt."""
    way = np.sign(stretches[first].level - stretches[first - 1].level)
    stairs = []
    for index in range(first, len(stretches)):
        stair = stretches[index]
        days_before = series.values[max(stair.first_day - _DAYS_BESIDE_A_STAIR, 0) : stair.first_day]
        days_after = series.values[stair.first_day : stair.first_day + _DAYS_BESIDE_A_STAIR]
        jump = way * float(arrays.median(days_after) - arrays.median(days_before))
        is_abrupt = jump > max(scale.fault, _ABRUPT_SCATTERS * series.scatter)
        if is_abrupt or np.sign(stair.level - stretches[index - 1].level) != way:
            break
        stairs.append(stair)
    return stairs


def _better_ramp(stairs: list[Stretch], series: DailySeries, scale: Scale, allowance: float) -> Ramp | None:
    """The ramp through a staircase, if it rises enough to matter and costs less than the stairs do."""
    ramp = fit_ramp(series, stairs[0].first_day, stairs[-1].end_day, scale.shortest_drift_days)
    if ramp is None or not scale.severity(ramp.after - ramp.before, allowance):
        return None
    tallest_stair = np.abs(np.diff([stair.level for stair in stairs])).max()
    is_one_step = tallest_stair > _DOMINANT_STAIR_SHARE * abs(ramp.after - ramp.before)
    steps_to_pay_for = 1 if is_one_step else len(stairs) - 1
    cost_of_stairs = sum(series.cost(stair.level, stair.days) for stair in stairs) + STEP_PENALTY * steps_to_pay_for
    return ramp if ramp.cost + _RAMP_PENALTY < cost_of_stairs else None
