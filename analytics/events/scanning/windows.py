"""Windows cut out of the tracks as the rows of a matrix, each less its mean.

Each window is worked out from its own values, so no rounding builds up along a record.
"""

import numpy as np
from numba import njit

from analytics.events.preparation.plan import Search
from analytics.events.preparation.series import Track
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints, Mask, divide
from analytics.work import FAST_MATH

# In degrees. A vane whose path covers more has wandered, as in light wind, and not turned. The value is a judgement.
_WIDEST_TURN = 270.0
# Where a window's unit vectors add up to less, they cancel but for rounding, and there is no mean direction.
_SHORTEST_RESULTANT = 1e-6


class WindowCutter:
    """Cuts the windows that start at some rows, in rising order, out of one track."""

    def __init__(self, track: Track, starts: Ints, window_rows: int) -> None:
        stretch = track.values[starts[0] : starts[-1] + window_rows]
        self._starts = starts - starts[0]
        self._values = stretch
        #: For a direction, each window's mean in degrees. Otherwise None.
        self.mean_directions: Floats | None = None
        if track.quantity.is_circular:
            self._values = circular.unwrapped(stretch)
            self.mean_directions = window_mean_directions(stretch, self._starts, window_rows)

    def fill(self, selection: slice, windows: Floats) -> None:
        """Write a selection of the windows into ``[window, row]``, each less its mean."""
        if self.mean_directions is None:
            _fill_linear(self._values, self._starts[selection], windows)
        else:
            centres = np.nan_to_num(self.mean_directions[selection])
            _fill_circular(self._values, self._starts[selection], centres, windows)


def cut_windows(search: Search, starts: Ints) -> Floats:
    """Return the windows that start at these rows, in rising order, as ``[track, window, row]`` less their means."""
    tracks = search.series.tracks
    windows = np.empty((len(tracks), len(starts), search.window_rows))
    for track, track_windows in zip(tracks, windows, strict=True):
        WindowCutter(track, starts, search.window_rows).fill(slice(None), track_windows)
    return windows


def cut_example(search: Search) -> Floats | None:
    """Return the fitted track's values in the example, less their mean; None if the search has no example."""
    if search.example_start is None:
        return None
    return cut_windows(search, np.array([search.example_start]))[search.fitted_index, 0]


def window_means(values: Floats, starts: Ints, window_rows: int) -> Floats:
    """Return the mean of the values that are present in each window; NaN where there are none."""
    sums = _window_sums(np.nan_to_num(values), starts, window_rows)
    counts = _window_sums(np.isfinite(values), starts, window_rows)
    return divide(sums, counts)


def window_mean_directions(direction: Floats, starts: Ints, window_rows: int) -> Floats:
    """Return the direction of each window's mean unit vector, in degrees; NaN where there is none."""
    radians = np.radians(direction)
    east = _window_sums(np.nan_to_num(np.sin(radians)), starts, window_rows)
    north = _window_sums(np.nan_to_num(np.cos(radians)), starts, window_rows)
    has_mean = np.hypot(east, north) > _SHORTEST_RESULTANT
    return np.where(has_mean, np.degrees(np.arctan2(east, north)) % 360, np.nan)


def _window_sums(values: Floats | Mask, starts: Ints, window_rows: int) -> Floats:
    running_sum = np.r_[0, np.cumsum(values)]
    return running_sum[starts + window_rows] - running_sum[starts]


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _fill_linear(values: Floats, starts: Ints, windows: Floats) -> None:
    """Fill each window with its values less their mean."""
    rows = windows.shape[1]
    for index, start in enumerate(starts):
        source = values[start : start + rows]
        window = windows[index]
        mean = 0.0
        for row in range(rows):
            mean += source[row]
        mean /= rows
        for row in range(rows):
            window[row] = source[row] - mean


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _fill_circular(unwrapped: Floats, starts: Ints, centres: Floats, windows: Floats) -> None:
    """Fill each window with the degrees clockwise from its mean direction, less their mean.

    Where the vane's path covers up to three quarters of the circle, it is followed from row to row, so that a wide
    turn stays whole. Otherwise each reading is taken the shorter way round from the mean direction.
    """
    rows = windows.shape[1]
    for index, start in enumerate(starts):
        source = unwrapped[start : start + rows]
        window = windows[index]
        centre = centres[index]
        # The unwrapped direction may be any number of whole turns from the centre.
        centre += 360.0 * np.rint((source[0] - centre) / 360.0)
        total = 0.0
        far_rows = 0
        for row in range(rows):
            window[row] = source[row] - centre
            total += window[row]
            far_rows += abs(window[row]) > _WIDEST_TURN / 2
        # Without a far row the path cannot be too wide, which saves looking for its ends.
        if far_rows and source.max() - source.min() > _WIDEST_TURN:
            total = 0.0
            for row in range(rows):
                window[row] -= 360.0 * np.floor(window[row] / 360.0 + 0.5)
                total += window[row]
        mean = total / rows
        for row in range(rows):
            window[row] -= mean
