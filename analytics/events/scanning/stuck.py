"""Windows in which a sensor has stopped. Their total variation is zero, so they would pass for the steadiest wind."""

from collections.abc import Sequence

import numpy as np

from analytics.events.preparation.series import Track, count_in_windows
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import Quantity

# These two are judgements, not fitted to data.
# In a short window, a few equal readings in a row can be chance.
_FEWEST_STUCK_ROWS = 6
# Under this share of its median variance in a window (1% of the deviation), a wind sensor only jitters.
_JITTER_SHARE_OF_VARIANCE = 1e-4
# The median is taken from a sample of up to this many windows, to save time.
_WINDOWS_FOR_MEDIAN = 5000


def holds_one_value(tracks: Sequence[Track], starts: Ints, window_rows: int) -> Mask:
    """Return the windows in which a wind sensor holds one value for half the rows, or another channel for all."""
    is_stuck = np.zeros(len(starts), dtype=bool)
    for track in tracks:
        run_rows = window_rows
        if track.quantity.is_wind or track.quantity == Quantity.TURBULENCE_INTENSITY:
            run_rows = min(max(window_rows // 2, _FEWEST_STUCK_ROWS), window_rows)
        run_steps = run_rows - 1
        starts_a_run = count_in_windows(np.diff(track.values) == 0, run_steps) == run_steps
        # A run lies wholly inside a window if it starts in one of the window's first rows.
        runs_inside = count_in_windows(starts_a_run, window_rows - run_steps)
        is_stuck |= runs_inside[starts] > 0
    return is_stuck


def only_jitters(tracks: Sequence[Track], variances: Sequence[Floats]) -> Mask:
    """Return the windows in which a wind sensor barely moves, given each track's variance in each window.

    If that would be all of them, none is returned, so that something is left to search.
    """
    is_moving = np.ones(len(variances[0]), dtype=bool)
    for track, variance in zip(tracks, variances, strict=True):
        if track.quantity.is_wind:
            sample = variance[:: len(variance) // _WINDOWS_FOR_MEDIAN + 1]
            is_moving &= variance >= _JITTER_SHARE_OF_VARIANCE * np.median(sample)
    if not is_moving.any():
        return np.zeros_like(is_moving)
    return ~is_moving
