"""Where a healthy sensor of a group would lie, and so each sensor's error.

The levels say only how sensors stand against each other. The baseline is taken on the day when they agree best, as
the median of the largest set that agrees then. On a mast it follows the height.
"""

from dataclasses import dataclass

import numpy as np

from analytics.health.witnesses.peers.ambiguity import Sides
from analytics.health.witnesses.peers.group import PeerGroup, pairs_at_different_heights
from analytics.maths.arrays import Floats, Mask

_LEAST_SENSORS_FOR_PROFILE = 4  # With fewer, one faulty sensor bends the line through them.
_SURELY_OFF_REFERENCE_DEGREES = 30.0  # Whole farms sit up to some 25° from a reanalysis.


@dataclass(frozen=True)
class Baseline:
    errors: Floats
    """For each sensor and day, how far above the baseline it reads, as a level."""
    level: float
    """The baseline among the group's relative readings."""
    looks_healthy: Mask
    """For each sensor and day: it is within the fault threshold of where it belongs."""
    shear_is_unknown: bool
    """The group has too few cups to tell shear from error, so each is judged by its own history alone."""
    even_split: Sides | None
    """Two equally large sets of sensors that disagree throughout."""


def find_baseline(group: PeerGroup, readings: Floats, off_reference: Floats | None) -> Baseline:
    """The baseline of a fit's relative readings.

    ``off_reference`` is each vane's median difference from the reference, which can decide between two sides.
    """
    scale = group.scale
    spans_heights = group.log_heights is not None and bool(pairs_at_different_heights(group.log_heights))
    has_profile = spans_heights and group.size >= _LEAST_SENSORS_FOR_PROFILE
    shear_is_unknown = spans_heights and not has_profile and not scale.is_circular

    day = 0 if shear_is_unknown else _day_of_best_agreement(group, readings)
    on_that_day = readings[:, day]
    if has_profile:
        from_height = _height_profile(group, on_that_day)
    elif shear_is_unknown:
        from_height = on_that_day
    else:
        from_height = np.zeros(group.size)
    without_height = scale.wrap(on_that_day - from_height)
    majority, even_split = _majority(group, without_height, off_reference)
    centre = float(scale.median(without_height[majority]))
    errors = scale.wrap(readings - (from_height + centre)[:, None])

    # Vanes should all agree. A cup's position gives it a level of its own, so only its change counts; and so it is for
    # vanes when nothing shows which side is right.
    should_agree = scale.is_circular and even_split is None
    off_by = errors if should_agree else scale.wrap(readings - on_that_day[:, None])
    level = centre + float(scale.median(from_height))
    return Baseline(errors, level, np.abs(off_by) < scale.fault, shear_is_unknown, even_split)


def _day_of_best_agreement(group: PeerGroup, readings: Floats) -> int:
    """The day with the least summed difference within pairs. A gross fault counts no more than a plain one."""
    sensors, peers = np.array(group.pairs).T
    apart = np.abs(group.scale.wrap(readings[sensors] - readings[peers]))
    return int(np.minimum(apart, 2 * group.scale.fault).sum(axis=0).argmin())


def _height_profile(group: PeerGroup, readings: Floats) -> Floats:
    """What height alone does to each sensor: a robust line in log height, by Theil and Sen's median of slopes."""
    log_heights = group.log_heights
    assert log_heights is not None
    slopes = [
        group.scale.wrap(readings[one] - readings[other]) / (log_heights[one] - log_heights[other])
        for one, other in pairs_at_different_heights(log_heights)
    ]
    return np.median(slopes) * (log_heights - log_heights.mean())


def _majority(group: PeerGroup, readings: Floats, off_reference: Floats | None) -> tuple[Mask, Sides | None]:
    """The largest set of sensors that agree; and the two sides, if another is as large and nothing decides."""
    scale = group.scale
    reach = scale.fault if scale.is_circular else 2 * scale.fault  # Position alone sets healthy cups apart.
    agrees_with = np.abs(scale.wrap(readings[:, None] - readings)) < reach
    largest = agrees_with[agrees_with.sum(axis=1).argmax()]
    rivals = [side for side in agrees_with if side.sum() == largest.sum() and not (side & largest).any()]
    if not rivals:
        return largest, None
    if off_reference is not None:
        sides = [largest, *rivals]
        distances = np.array([abs(float(scale.median(off_reference[side]))) for side in sides])
        nearest, next_nearest = np.sort(distances)[:2]
        if next_nearest - nearest > _SURELY_OFF_REFERENCE_DEGREES:
            return sides[int(distances.argmin())], None
    return largest, (tuple(np.flatnonzero(largest).tolist()), tuple(np.flatnonzero(rivals[0]).tolist()))
