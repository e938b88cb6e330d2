"""Two sets of sensors that differ, where the data cannot tell which is wrong. Each is one finding of the whole site."""

from collections.abc import Sequence

from analytics.clock import DAY
from analytics.health.detections import EvenSplit
from analytics.health.findings import Detection
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.witness import Disagreement, Witness
from analytics.maths import arrays

_SAME_STEP = 2 * DAY  # One step is dated up to this differently for different sensors. Tuned on La Haute Borne.


def even_splits(site: SiteSignals, testimony: Testimony, of_sensors: Sequence[Detection]) -> list[EvenSplit]:
    """The disagreements between vanes, and those between cups that the turbines' own power does not settle."""
    of_cups = [
        disagreement
        for disagreement in testimony.cups.disagreements
        if not _is_settled_by_power(site, testimony, disagreement, of_sensors)
    ]
    return [
        *_distinct(site, testimony.vanes, testimony.vanes.disagreements),
        *_distinct(site, testimony.cups, of_cups),
    ]


def _is_settled_by_power(
    site: SiteSignals, testimony: Testimony, disagreement: Disagreement, of_sensors: Sequence[Detection]
) -> bool:
    """Whether one side's cup has a finding for that time, or the power shows that the wind itself differed."""
    names = {site.sensors[sensor].name for sensor in (*disagreement.one_side, *disagreement.other_side)}
    rows = site.rows_between(disagreement.start, disagreement.end)
    for detection in of_sensors:
        its_rows = site.rows_between(detection.start, detection.end)
        is_covered = min(rows.stop, its_rows.stop) - max(rows.start, its_rows.start) > (rows.stop - rows.start) / 2
        if detection.sensor in names and detection.cause == "anemometer" and is_covered:
            return True

    residuals = testimony.own_power.residuals
    one = residuals.get(disagreement.one_side[0])
    other = residuals.get(disagreement.other_side[0])
    if one is None or other is None or rows.stop <= rows.start:
        return False
    # What the seasons do to a cup against its own power drops out of the difference between two turbines.
    apart = one.daily - other.daily
    first_day = site.day_of_row[rows.start]
    by_own_power = arrays.median(apart[first_day : site.day_of_row[rows.stop - 1] + 1])
    if disagreement.has_stepped:
        by_own_power = by_own_power - arrays.median(apart[:first_day])
    return bool(abs(by_own_power) < abs(disagreement.size) / 2)


def _distinct(site: SiteSignals, witness: Witness, disagreements: Sequence[Disagreement]) -> list[EvenSplit]:
    """Each disagreement once, the gravest first: a step that still lasts, then the larger."""
    by_gravity = sorted(
        disagreements, key=lambda found: (not found.has_stepped, found.end is not None, -abs(found.size))
    )
    distinct: list[Disagreement] = []
    for disagreement in by_gravity:
        if not any(_repeats(disagreement, graver) for graver in distinct):
            distinct.append(disagreement)
    return [_even_split(site, witness, disagreement) for disagreement in distinct]


def _repeats(disagreement: Disagreement, graver: Disagreement) -> bool:
    """Whether the two are one, as seen from different sensors of either side."""
    if {disagreement.one_side, disagreement.other_side} != {graver.one_side, graver.other_side}:
        return False
    if disagreement.has_stepped:
        return abs(disagreement.start - graver.start) <= _SAME_STEP
    ends = [end for end in (disagreement.end, graver.end) if end]
    return not ends or min(ends) - max(disagreement.start, graver.start) > _SAME_STEP


def _even_split(site: SiteSignals, witness: Witness, disagreement: Disagreement) -> EvenSplit:
    one_side = tuple(site.sensors[sensor].name for sensor in disagreement.one_side)
    other_side = tuple(site.sensors[sensor].name for sensor in disagreement.other_side)
    return EvenSplit(
        sensor=None,
        kind="direction_offset" if witness.scale.is_circular else "speed_gain",
        start=disagreement.start,
        end=disagreement.end,
        quantities=(witness.scale.quantity,),
        size=disagreement.size,
        suspects=(*one_side, *other_side),
        one_side=one_side,
        other_side=other_side,
        has_stepped=disagreement.has_stepped,
    )
