"""Deciding which sensors made each step.

The pairs show only that some sensors stepped against the others, and the fit may have put the step on either side.
The larger side is taken to have stayed. Where the sides are equally large, other evidence decides, or nothing does.

A side's *move* is the step that the fit gave it. Taking that move off every sensor makes this side the one that stayed.
"""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from analytics.health.changes.scale import Scale
from analytics.health.changes.segmentation import daily_scatter
from analytics.health.witnesses.peers.ambiguity import AmbiguousStep
from analytics.health.witnesses.peers.levels import Levels
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask

_MEDIAN_TO_MEAN_ERROR = 1.25  # The standard error of a median over that of a mean, for normal data.
# The rest were tuned.
_BRIDGED_DAYS = 1  # Steps with no more than this between them are one event, dated a little differently.
_ACTIVE_DAYS = 7  # A sensor has a say in an event if it has data within this many days on both sides.
_WOBBLE_SCATTERS = 1.5  # Moves that differ by less than this many daily scatters are the same move;
_SAME_MOVE_SHARE = 0.25  # and so are those that differ by less than this share of the event's size.
_BACK_DIVISOR = 3  # A sensor is back where it began if it is within a third of the event's size of that.
_REFERENCE_DAYS = 90  # The most that are compared with the reference, on each side of the event.
_LEAST_REFERENCE_DAYS = 3
_LEAST_REFERENCE_SCATTER = 0.5
_REFERENCE_ERRORS = 3  # The reference decides only an event of more than this many of its standard errors,
_REFERENCE_MISS_SHARE = 0.4  # and only if it lies within this share of the event's size of one side.


@dataclass(frozen=True)
class Attribution:
    levels: Levels
    ambiguous_steps: list[AmbiguousStep]
    has_moved_steps: bool
    """Whether any step went to the other side, so that the levels are worth refitting."""


@dataclass(frozen=True)
class _Event:
    """Steps on nearly the same day."""

    day_before: int
    day_after: int
    """The first day on which all of them have happened."""
    active: Ints
    """The sensors that have data on both sides."""


def attribute_steps(levels: Levels, against_reference: Floats | None) -> Attribution:
    """The levels with each step put on the sensors that most likely made it, and the steps that stay in doubt."""
    scale = levels.group.scale
    voted = [levels.voted_by_day(sensor) for sensor in range(levels.group.size)]
    wobble = _WOBBLE_SCATTERS * float(np.median([series.scatter for series in voted]))
    daily = levels.daily.copy()
    ambiguous_steps: list[AmbiguousStep] = []
    has_moved_steps = False
    for event in _events(levels.daily, np.array([series.has_value for series in voted])):
        moves = scale.wrap(daily[event.active, event.day_after] - daily[event.active, event.day_before])
        sides, tolerance = _largest_sides(moves, wobble, scale)
        if not sides:
            continue
        is_even = len(sides) > 1
        decided = _break_tie(sides, event, daily, against_reference, scale) if is_even else sides[0]
        staying_move = sides[0] if decided is None else decided
        steps = scale.wrap(moves - staying_move)
        stayed = np.abs(steps) <= tolerance

        first_day = event.day_before + 1
        moved_sensors = tuple(event.active[~stayed].tolist())
        if decided is None:
            size = float(scale.median(steps[~stayed]))
            ambiguous_steps.append(AmbiguousStep(first_day, moved_sensors, tuple(event.active[stayed].tolist()), size))
        elif is_even:
            ambiguous_steps += _remainder(ambiguous_steps, moved_sensors, event, daily, scale)

        if abs(staying_move) > tolerance:
            daily[:, first_day:] -= staying_move
            # Between the event's first and last step, the sensors that stayed must not show a blip.
            unmoved = event.active[np.abs(steps) <= wobble]
            daily[unmoved, first_day : event.day_after] = daily[unmoved, event.day_before, None]
            has_moved_steps = True
    return Attribution(replace(levels, daily=daily), ambiguous_steps, has_moved_steps)


def _events(daily: Floats, has_value: Mask) -> list[_Event]:
    is_day_before_a_step = (daily[:, 1:] != daily[:, :-1]).any(axis=0)
    events = []
    for day_before, day_after in arrays.runs(is_day_before_a_step, bridge=_BRIDGED_DAYS):
        has_data_before = has_value[:, max(day_before + 1 - _ACTIVE_DAYS, 0) : day_before + 1].any(axis=1)
        has_data_after = has_value[:, day_after : day_after + _ACTIVE_DAYS].any(axis=1)
        events.append(_Event(day_before, day_after, np.flatnonzero(has_data_before & has_data_after)))
    return events


def _largest_sides(moves: Floats, wobble: float, scale: Scale) -> tuple[list[float], float]:
    """The move of each of the largest sides, the smallest move first; and by how much moves within a side may differ.

    There are no sides if all sensors moved alike.
    """
    apart = np.abs(scale.wrap(moves[:, None] - moves))
    # Between just two sensors, the fit has already judged that the step is more than wobble.
    tolerance = max(wobble if len(moves) > 2 else 0.0, _SAME_MOVE_SHARE * apart.max(initial=0))
    moved_alike = apart <= tolerance
    if moved_alike.all():
        return [], tolerance
    side_sizes = moved_alike.sum(axis=1)
    move_of_side = {
        tuple(side): float(scale.median(moves[side])) for side in moved_alike[side_sizes == side_sizes.max()]
    }
    smallest, *others = sorted(move_of_side.values(), key=abs)
    return [smallest, *(move for move in others if abs(scale.minus(move, smallest)) > tolerance)], tolerance


def _break_tie(
    sides: list[float], event: _Event, daily: Floats, against_reference: Floats | None, scale: Scale
) -> float | None:
    """The move of the side that stayed; None if nothing shows which did.

    If one account leaves every sensor where it began, a fault has ended. Failing that, the reference may decide.
    """
    event_size = min(abs(scale.minus(one, other)) for one, other in combinations(sides, 2))
    since_start = daily[event.active, event.day_after] - daily[event.active, 0]
    restoring = [move for move in sides if (np.abs(scale.wrap(since_start - move)) < event_size / _BACK_DIVISOR).all()]
    if len(restoring) == 1:
        return restoring[0]
    if against_reference is None:
        return None
    return _side_by_reference(sides, event_size, event, daily, against_reference, scale)


def _side_by_reference(
    sides: list[float], event_size: float, event: _Event, daily: Floats, against_reference: Floats, scale: Scale
) -> float | None:
    """The move of the side that stayed against the reference; None if the reference is too noisy to show that."""
    # Were the levels right, what they leave of the sensors' difference from the reference would not change.
    unexplained = scale.median(scale.wrap(against_reference[event.active] - daily[event.active]), axis=0)
    later_steps = np.abs(scale.wrap(np.diff(daily[event.active, event.day_after :]))).max(axis=0, initial=0)
    days_to_large_steps = np.flatnonzero(later_steps > event_size / 2) + 1
    days_after = min([_REFERENCE_DAYS, *days_to_large_steps])
    before = unexplained[max(event.day_before + 1 - _REFERENCE_DAYS, 0) : event.day_before + 1]
    after = unexplained[event.day_after : event.day_after + days_after]
    before = before[np.isfinite(before)]
    after = after[np.isfinite(after)]
    if min(len(before), len(after)) < _LEAST_REFERENCE_DAYS:
        return None

    false_move = -float(scale.wrap(scale.median(after) - scale.median(before)))
    scatter = daily_scatter(unexplained, _LEAST_REFERENCE_SCATTER, is_circular=scale.is_circular)
    standard_error = _MEDIAN_TO_MEAN_ERROR * scatter * np.sqrt(1 / len(before) + 1 / len(after))
    nearest = min(sides, key=lambda move: abs(scale.minus(move, false_move)))
    is_clear = event_size > _REFERENCE_ERRORS * standard_error
    is_near = abs(scale.minus(nearest, false_move)) < _REFERENCE_MISS_SHARE * event_size
    return nearest if is_clear and is_near else None


def _remainder(
    earlier_steps: list[AmbiguousStep], returned: tuple[int, ...], event: _Event, daily: Floats, scale: Scale
) -> list[AmbiguousStep]:
    """If it was in doubt who left, it is as much in doubt who has not come all the way back."""
    for step in reversed(earlier_steps):
        if step.moved == returned:
            apart = daily[step.moved[0]] - daily[step.stayed[0]]
            remainder = scale.minus(apart[event.day_after], apart[step.day - 1])
            is_mostly_back = abs(remainder) < abs(step.size) / 2
            return [replace(step, day=event.day_before + 1, size=remainder)] if is_mostly_back else []
    return []
