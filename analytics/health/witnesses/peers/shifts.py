"""From a group's fitted levels to what the witness says: each sensor's residual, its shifts, and any disagreements."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytics.health.changes.excursions import Excursion, find_excursions
from analytics.health.changes.onset import onset_row
from analytics.health.changes.segmentation import DailySeries
from analytics.health.changes.stretches import find_stretches
from analytics.health.findings import Period
from analytics.health.witnesses.peers.allowances import PeerOffset, offset_from_peers, seasonal_allowance
from analytics.health.witnesses.peers.ambiguity import AmbiguousStep, Sides, large_steps
from analytics.health.witnesses.peers.baseline import Baseline
from analytics.health.witnesses.peers.group import PeerGroup
from analytics.health.witnesses.peers.level_fit import LevelFit
from analytics.health.witnesses.peers.levels import Levels
from analytics.health.witnesses.witness import Disagreement, Residual, Shift, Subject, Witness
from analytics.maths import arrays
from analytics.maths.arrays import Mask

#: The days with wind that a sensor must share with a peer to be judged. A judgement: fewer may all be one weather.
LEAST_DAYS = 5
# How far position alone sets a healthy sensor from its peers, as a standard deviation. The cups of La Haute Borne and
# Kelmarsh lie up to 10% from their peers.
_NATURAL_DEGREES = 3.0
_NATURAL_PERCENT = 5.0


@dataclass(frozen=True)
class _History:
    """One sensor through time."""

    voted: DailySeries
    offset: PeerOffset
    excursions: list[Excursion]


def read_levels(fit: LevelFit, baseline: Baseline, *, has_reference: bool, step_allowance: float = 0.0) -> Witness:
    """What one group's levels show. Its sensors go by their indices in the site.

    A step must pass the threshold by ``step_allowance``, in degrees or percent.
    """
    levels = fit.levels
    group = levels.group
    voted = [levels.voted_by_day(sensor) for sensor in range(group.size)]
    histories = _histories(levels, baseline, voted, step_allowance)
    ambiguous_steps = large_steps(fit.ambiguous_steps, partial(_is_large, group))

    residuals: dict[Subject, Residual] = {}
    shifts = []
    disagreements = []
    for sensor, history in histories.items():
        residuals[group.members[sensor]] = _residual(levels, sensor, history)
        for excursion in history.excursions:
            sides: Sides | None
            if group.size == 2 and not has_reference:
                sides = ((sensor,), (1 - sensor,))
            else:
                sides = _sides_in_doubt(levels, sensor, excursion, ambiguous_steps)
            if sides:
                disagreements += _disagreement(levels, baseline, sides, sensor, history.voted, excursion)
            else:
                shifts.append(_shift(levels, baseline, sensor, history, excursion))

    if baseline.even_split and len(histories) > 1:
        sensor = baseline.even_split[0][0]
        throughout = Excursion(0, group.site.days, "watch", step=None)
        disagreements += _disagreement(levels, baseline, baseline.even_split, sensor, voted[sensor], throughout)
    return Witness(
        name="peers", scale=group.scale, residuals=residuals, shifts=tuple(shifts), disagreements=tuple(disagreements)
    )


def _histories(
    levels: Levels, baseline: Baseline, voted: list[DailySeries], step_allowance: float
) -> dict[int, _History]:
    """The history of each sensor that has enough days."""
    group = levels.group
    has_value = np.array([series.has_value for series in voted])
    has_begun = np.cumsum(has_value, axis=1) > 0
    has_more = np.cumsum(has_value[:, ::-1], axis=1)[:, ::-1] > 0
    allowances = [step_allowance + seasonal_allowance(group, sensor) for sensor in range(group.size)]
    stretches = {
        sensor: find_stretches(series, levels.daily[sensor], group.scale, allowances[sensor])
        for sensor, series in enumerate(voted)
        if series.has_value.sum() >= LEAST_DAYS
    }

    def against(is_healthy: Mask) -> dict[int, _History]:
        histories = {}
        in_service = is_healthy & has_begun & has_more
        for sensor, its_stretches in stretches.items():
            offset = offset_from_peers(levels.differences, baseline, sensor, in_service)
            excursions = find_excursions(its_stretches, offset.excess, group.scale, allowances[sensor])
            histories[sensor] = _History(voted[sensor], offset, excursions)
        return histories

    # The second round measures sizes against only those peers that the first found healthy.
    first_round = against(baseline.looks_healthy)
    return against(_healthy_days(group, first_round))


def _healthy_days(group: PeerGroup, histories: dict[int, _History]) -> Mask:
    """For each sensor and day, whether it is fit to measure others against. A vane that is only mildly off still is."""
    is_healthy = np.ones((group.size, group.site.days), dtype=bool)
    for sensor, history in histories.items():
        for excursion in history.excursions:
            is_mild = excursion.severity == "watch" and not excursion.has_stepped(group.scale)
            if not (group.scale.is_circular and is_mild):
                is_healthy[sensor, excursion.days] = False
    return is_healthy


def _is_large(group: PeerGroup, step: AmbiguousStep) -> bool:
    return abs(group.scale.size(step.size)) >= group.scale.watch + seasonal_allowance(group, step.moved[0])


def _sides_in_doubt(levels: Levels, sensor: int, excursion: Excursion, steps: list[AmbiguousStep]) -> Sides | None:
    """If an excursion may as well be the doing of other sensors: this one's side, and theirs."""
    scale = levels.group.scale
    level = levels.daily[sensor]
    jump = scale.minus(level[excursion.first_day], level[max(excursion.first_day - 1, 0)])
    began_abruptly = not excursion.ramp and (excursion.has_stepped(scale) or abs(jump) >= scale.fault)
    for step in steps:
        if step.may_explain(sensor, excursion.first_day, excursion.end_day, began_abruptly=began_abruptly):
            return step.sides(sensor)
    return None


def _residual(levels: Levels, sensor: int, history: _History) -> Residual:
    group = levels.group
    voted = history.voted
    is_used = group.clean.windy & np.isfinite(group.readings[sensor]) & ~group.parked(sensor)
    history_series = voted
    history_levels = levels.daily[sensor]
    if group.size == 2:
        # Between two sensors, the fit may have put a step on either. Each one's history shows all of them.
        history_series = replace(voted, values=voted.minus(levels.daily[1 - sensor]))
        history_levels = group.scale.wrap(history_levels - levels.daily[1 - sensor])
    return Residual(
        daily=group.scale.sizes(history.offset.size + voted.minus(levels.daily[sensor])),
        uncertainty=voted.uncertainty,
        rows_left_out=group.site.count_by_day(~is_used),
        level=group.scale.sizes(np.where(voted.has_value, history.offset.size, np.nan)),
        history=history_series,
        history_levels=history_levels,
        natural_deviation=_NATURAL_DEGREES if group.scale.is_circular else _NATURAL_PERCENT,
    )


def _period(levels: Levels, sensor: int, voted: DailySeries, excursion: Excursion) -> Period:
    """An excursion's start and end, to the row. A drift has no sharp start, so it begins with its first day."""
    site = levels.group.site

    def row_of_step(day: int) -> int:
        by_row = partial(levels.voted_by_row, sensor)
        return onset_row(site, levels.group.scale, levels.daily[sensor], voted.has_value, day, by_row)

    first_row = site.day_edges[excursion.first_day] if excursion.ramp else row_of_step(excursion.first_day)
    return site.period(first_row, row_of_step(excursion.end_day))


def _shift(levels: Levels, baseline: Baseline, sensor: int, history: _History, excursion: Excursion) -> Shift:
    group = levels.group
    scale = group.scale
    start, end = _period(levels, sensor, history.voted, excursion)
    level = scale.median(history.offset.size[excursion.days])
    if np.isnan(level):  # It had no healthy peer on any of these days.
        level = baseline.errors[sensor, excursion.first_day]
    step = None if excursion.step is None else scale.size(excursion.step)
    return Shift(
        subject=group.members[sensor],
        start=start,
        end=end,
        severity=excursion.severity,
        size=scale.size(float(level)),
        step=step,
        ramp_end=group.site.time[group.site.day_edges[excursion.ramp.last_day]] if excursion.ramp else None,
        first_day=excursion.first_day,
        end_day=excursion.end_day,
        has_stepped=step is not None and abs(step) >= scale.watch,
        days_with_evidence=int(history.voted.has_value[excursion.days].sum()),
    )


def _disagreement(
    levels: Levels, baseline: Baseline, sides: Sides, sensor: int, voted: DailySeries, excursion: Excursion
) -> list[Disagreement]:
    """A sensor's excursion as a disagreement between two sides; none if it is under the watch threshold."""
    group = levels.group
    scale = group.scale
    one_side, other_side = sides
    has_stepped = excursion.has_stepped(scale)
    level = excursion.step or 0.0
    if not has_stepped:
        # Without a step of its own, it covers the longest part of the excursion in which the difference holds.
        apart = scale.wrap(baseline.errors[sensor, excursion.days] - baseline.errors[other_side[0], excursion.days])
        runs = [
            run for value in np.unique(apart) for run in arrays.runs(np.abs(scale.wrap(apart - value)) < scale.watch)
        ]
        first, end = max(runs, key=lambda run: run[1] - run[0])
        level = float(scale.median(apart[first:end]))
        excursion = replace(excursion, first_day=excursion.first_day + first, end_day=excursion.first_day + end)
        if not abs(scale.size(level)) >= scale.watch:
            return []
    start, end_time = _period(levels, sensor, voted, excursion)
    return [
        Disagreement(
            one_side=tuple(group.members[member] for member in one_side),
            other_side=tuple(group.members[member] for member in other_side),
            start=start,
            end=end_time,
            size=scale.size(level),
            has_stepped=has_stepped,
        )
    ]
