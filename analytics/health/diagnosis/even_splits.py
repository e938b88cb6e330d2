"""Two sets of sensors that differ, where the data cannot tell which is wrong. Each is one finding of the whole site."""

from analytics.clock import DAY
from analytics.health.detections import EvenSplit
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.witness import Disagreement, Witness

_SAME_STEP = 2 * DAY  # One step is dated up to this differently for different sensors. Tuned on La Haute Borne.


def even_splits_of(site: SiteSignals, witness: Witness) -> list[EvenSplit]:
    """A witness's disagreements, each once and the gravest first: a step that still lasts, then the larger."""
    by_gravity = sorted(
        witness.disagreements, key=lambda found: (not found.has_stepped, found.end is not None, -abs(found.size))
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
