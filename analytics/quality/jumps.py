"""The jump rule: a speed that changes too much from one row to the next."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from analytics.maths.arrays import Floats, Mask
from analytics.quality.context import RuleContext, SuspectRows

# These are judgements, not fitted to data.
#: Gusts grow with the wind, so above this speed, in m/s, the limit on a jump grows in proportion.
_STORM_SPEED = 15.0
#: A jump that falls back within this many rows is a spike. A change of weather lasts longer.
_LONGEST_SPIKE_ROWS = 3
#: Rows more than this many steps apart have a gap between them, across which any change is believable.
_GAP_STEPS = 1.5
#: With fewer cups than this, one cup's spike moves the site's wind too, and would vouch for itself.
_LEAST_CUPS_TO_CONFIRM = 3
#: A jump is real if it is under this many times the change, the same way, in the site's wind.
_MOST_TIMES_SITE_CHANGE = 3


def find_jumps(context: RuleContext) -> Iterator[SuspectRows]:
    """Yield each cup's spikes and, on a roof, its other jumps too. A jump that the other cups saw does not count.

    In the open, a speed that jumps and stays is a passing front, and so is real.
    """
    time = context.measurements.time
    is_consecutive = np.asarray(time[1:] - time[:-1] <= _GAP_STEPS * context.measurements.step)
    spikes_only = context.options.site_kind != "roof"
    for cup in context.cups:
        speed = context.values(cup)
        change = np.diff(speed)
        lower_speed = np.fmin(speed[1:], speed[:-1])
        limit = (context.options.jump or 0) * np.maximum(lower_speed / _STORM_SPEED, 1)
        is_jump = (np.abs(change) > limit) & is_consecutive
        if len(context.cups) >= _LEAST_CUPS_TO_CONFIRM:
            is_jump &= ~_is_seen_across_site(change, context.site_wind)
        yield SuspectRows(cup, _rows_after_jumps(change, is_jump, spikes_only=spikes_only))


def _is_seen_across_site(change: Floats, site_wind: Floats) -> Mask:
    """Return, for each change in a cup's speed, whether the site's wind made a good part of the same change."""
    site_change_same_way = np.diff(site_wind) * np.sign(change)
    return site_change_same_way > np.abs(change) / _MOST_TIMES_SITE_CHANGE


def _rows_after_jumps(change: Floats, is_jump: Mask, *, spikes_only: bool) -> Mask:
    """Return the rows between a jump and its fall back and, unless ``spikes_only``, the row after any other jump.

    ``change[row]`` and ``is_jump[row]`` are about the step from ``row`` to the next.
    """
    flagged = np.zeros(len(change) + 1, dtype=bool)
    jumps = deque(np.flatnonzero(is_jump).tolist())
    while jumps:
        jump = jumps.popleft()
        another_follows_soon = len(jumps) > 0 and jumps[0] - jump <= _LONGEST_SPIKE_ROWS
        if another_follows_soon and change[jump] * change[jumps[0]] < 0:
            fall_back = jumps.popleft()
            flagged[jump + 1 : fall_back + 1] = True
        elif not spikes_only:
            flagged[jump + 1] = True
    return flagged
