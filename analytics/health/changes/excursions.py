"""Picking out the periods in which a sensor was off, from the stretches of its level.

A stretch is off if the sensor stepped away from its own earlier level, or if it lies further from what it is compared
with than a healthy sensor would. Successive stretches that are off by much the same amount make one excursion.
"""

from dataclasses import dataclass

import numpy as np

from analytics.health.changes.drift import Ramp
from analytics.health.changes.scale import Scale
from analytics.health.changes.stretches import Stretch
from analytics.health.findings import Severity
from analytics.maths import arrays
from analytics.maths.arrays import Floats

# All of these were tuned.
_BASELINE_DAYS = 60  # A step is measured from the healthy levels of this many days, so seasons do not add up to one.
_ACCEPTED_AFTER_DAYS = 14  # A mild offset that lasted this long is the level from which a further step is measured.
_SETTLED_DAYS = 7
# A sensor has come back if it is nearer to its healthy level than this share of the watch threshold, or than this
# share of the step that took it away.
_BACK_SHARE_OF_WATCH = 0.4
_BACK_SHARE_OF_STEP = 0.25
_WOBBLE_SHARE_OF_STEP = 0.1  # A gross fault's size wanders in proportion: 170° and 160° are one fault.
_STILL_OFF_SHARE_OF_WATCH = 0.5  # Once begun, an excursion lasts down to this, so a threshold does not chop it up.


@dataclass(frozen=True)
class Excursion:
    """A half-open range of days in which a sensor was off."""

    first_day: int
    end_day: int
    severity: Severity
    step: float | None
    """The change from the sensor's earlier level, as a level; None if there is no earlier one."""
    ramp: Ramp | None = None

    @property
    def days(self) -> slice:
        return slice(self.first_day, self.end_day)

    def has_stepped(self, scale: Scale) -> bool:
        """Whether its step reaches the watch threshold."""
        return abs(self.step or 0) >= scale.watch


@dataclass(frozen=True)
class Excess:
    """By day, how far a sensor lies from what it is compared with, as a level. Positive means too far."""

    over_allowance: Floats
    """Beyond what position, height and the spread of healthy sensors can explain."""
    over_all_peers: Floats
    """Beyond the furthest healthy sensor on its side."""


@dataclass(frozen=True)
class _AssessedStretch:
    stretch: Stretch
    excess: float
    """How far it is surely off without regard to any step; 0 if it is not."""
    step: float | None
    has_stepped: bool


def find_excursions(stretches: list[Stretch], excess: Excess, scale: Scale, allowance: float) -> list[Excursion]:
    """A sensor's excursions, in order. ``allowance`` is the step, in degrees or percent, that seasons can make."""
    assessed = _assess(stretches, excess, scale, allowance)
    excursions = (_as_excursion(run, scale, allowance) for run in _runs_that_are_off(assessed, scale, allowance))
    return [excursion for excursion in excursions if excursion]


def _assess(stretches: list[Stretch], excess: Excess, scale: Scale, allowance: float) -> list[_AssessedStretch]:
    """Each stretch's excess, and its step from the healthy stretches before it."""
    first_healthy = _first_healthy(stretches, excess, scale)
    healthy: list[Stretch] = []
    assessed: list[_AssessedStretch] = []
    last_full_step = None
    for index, stretch in enumerate(stretches):
        off_by = max(float(np.nan_to_num(arrays.median(excess.over_allowance[stretch.days]))), 0.0)
        if index < first_healthy:
            off_by = max(off_by, abs(scale.minus(stretch.level, stretches[first_healthy].level)))

        step = None
        if healthy:
            step = scale.minus(stretch.level, _recent_level(healthy, scale))
            previous = assessed[-1]
            if _steps_on_from(previous, stretch, step, healthy[-1], scale, allowance):
                healthy.append(previous.stretch)
                step = scale.minus(stretch.level, previous.stretch.level)
            elif scale.is_circular and not scale.severity(step, allowance):
                step = _jump_from_healthy(previous, stretch, scale, allowance) or step
        has_stepped = step is not None and scale.severity(step, allowance) is not None
        if has_stepped:
            last_full_step = step
        elif step is not None and assessed[-1].has_stepped and not scale.is_circular:
            has_stepped = _has_not_come_back(step, last_full_step or 0.0, scale)

        if index >= first_healthy and not has_stepped:
            healthy.append(stretch)
        assessed.append(_AssessedStretch(stretch, off_by, step, has_stepped))
    return assessed


def _jump_from_healthy(previous: _AssessedStretch, stretch: Stretch, scale: Scale, allowance: float) -> float | None:
    """The jump from a settled healthy stretch just before, if that passes a threshold.

    A vane's small steps are real and stay, so the mean of its last weeks can hide a part of the next one.
    """
    is_settled = previous.stretch.end_day - previous.stretch.first_day >= _SETTLED_DAYS
    jump = scale.minus(stretch.level, previous.stretch.level)
    return jump if is_settled and not previous.has_stepped and scale.severity(jump, allowance) else None


def _has_not_come_back(step: float, full_step: float, scale: Scale) -> bool:
    """Whether a cup that had stepped away has only wobbled, and is still nearer to there than to its old level."""
    return abs(step - full_step) < min(abs(step), scale.watch)


def _first_healthy(stretches: list[Stretch], excess: Excess, scale: Scale) -> int:
    """The index of the first stretch at the sensor's true level: 0, unless it began wrong and was repaired.

    It began wrong if it lay a fault threshold beyond all its peers, and then stepped to among them.
    """
    for index, stretch in enumerate(stretches):
        beyond_peers = float(arrays.median(excess.over_all_peers[stretch.days]))
        if beyond_peers >= scale.fault:
            continue
        is_still_outside = beyond_peers >= scale.watch
        has_changed = scale.severity(scale.minus(stretch.level, stretches[0].level)) is not None
        is_repair = has_changed and not is_still_outside and not stretch.ramp
        return index if is_repair else 0
    return 0


def _recent_level(healthy: list[Stretch], scale: Scale) -> float:
    """The mean level over the last healthy days, without any stretch that is unlike the latest."""
    latest = healthy[-1]
    since_day = latest.end_day - _BASELINE_DAYS
    differences = []
    days = []
    for stretch in healthy:
        difference = scale.minus(stretch.level, latest.level)
        if stretch.end_day > since_day and not scale.severity(difference):
            differences.append(difference)
            days.append(stretch.end_day - max(stretch.first_day, since_day))
    return float(latest.level + np.average(differences, weights=days))


def _steps_on_from(
    previous: _AssessedStretch, stretch: Stretch, step: float, last_healthy: Stretch, scale: Scale, allowance: float
) -> bool:
    """Whether a stretch is a new step from a mild offset that the sensor had kept, and no return from that."""
    previous_step = previous.step or 0
    was_mild = previous.has_stepped and scale.severity(previous_step) == "watch"
    had_lasted = previous.stretch.end_day - last_healthy.end_day >= _ACCEPTED_AFTER_DAYS
    if not (scale.accepts_mild_offsets and was_mild and had_lasted):
        return False
    from_healthy = min(abs(step), abs(scale.minus(stretch.level, last_healthy.level)))
    has_come_back = from_healthy < max(_BACK_SHARE_OF_WATCH * scale.watch, _BACK_SHARE_OF_STEP * abs(previous_step))
    jump = scale.minus(stretch.level, previous.stretch.level)
    return scale.severity(jump, allowance) is not None and not has_come_back


def _runs_that_are_off(
    assessed: list[_AssessedStretch], scale: Scale, allowance: float
) -> list[list[_AssessedStretch]]:
    """The stretches that are off, with successive ones together if they differ only by wobble."""
    runs: list[list[_AssessedStretch]] = []
    is_in_a_run = False
    for current in assessed:
        if is_in_a_run and _continues(runs[-1], current, scale, allowance):
            runs[-1].append(current)
            continue
        is_in_a_run = current.has_stepped or scale.severity(current.excess) is not None
        if is_in_a_run:
            runs.append([current])
    return runs


def _continues(run: list[_AssessedStretch], current: _AssessedStretch, scale: Scale, allowance: float) -> bool:
    """Whether a stretch is the same fault as the run before it."""
    opening = run[0]
    from_previous = abs(scale.minus(current.stretch.level, run[-1].stretch.level))
    from_opening = abs(scale.minus(current.stretch.level, opening.stretch.level))
    wobble = _WOBBLE_SHARE_OF_STEP * abs(opening.step or 0)
    is_near_previous = not scale.severity(from_previous, allowance) or from_previous < wobble
    is_near_opening = from_opening < max(scale.fault, wobble)
    if opening.has_stepped:
        is_still_off = current.has_stepped
    else:
        is_still_off = not current.has_stepped and current.excess >= _STILL_OFF_SHARE_OF_WATCH * scale.watch
    return is_near_previous and is_near_opening and is_still_off and not current.stretch.ramp


def _as_excursion(run: list[_AssessedStretch], scale: Scale, allowance: float) -> Excursion | None:
    """A run's mean step and its severity; None if it has no step and is on average under the watch threshold."""
    opening = run[0]
    days = [part.stretch.end_day - part.stretch.first_day for part in run]
    severities = [scale.severity(float(np.average([part.excess for part in run], weights=days)))]
    step = opening.step
    if opening.has_stepped and step is not None:
        from_opening = [scale.minus(part.stretch.level, opening.stretch.level) for part in run]
        step += float(np.average(from_opening, weights=days))
        severities.append(scale.severity(step, allowance))
    elif not any(severities):
        return None
    severity: Severity = "fault" if "fault" in severities else "watch"
    return Excursion(opening.stretch.first_day, run[-1].stretch.end_day, severity, step, opening.stretch.ramp)
