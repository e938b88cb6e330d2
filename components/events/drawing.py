"""The colours and axes that the figures of the event search share."""

import math
from collections.abc import Sequence

import numpy as np

from analytics.clock import MINUTE
from analytics.events.preparation.plan import Search
from analytics.events.preparation.series import Track
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from components.common import theme

DATA_COLOUR = theme.SERIES[0]
FIT_COLOUR = theme.SERIES[4]

_LONGEST_AXIS_TITLE = 22
# In degrees. An axis takes the finest of these steps that it spans fewer than five times.
_COMPASS_STEPS = (2, 5, 10, 20, 45, 90)
_WIDEST_COMPASS_STEP = 180
_MOST_COMPASS_STEPS = 5
# About the width of a small plot in pixels.
_MOST_POINTS_IN_SMALL_PLOT = 400


def axis_title(track: Track, beside: Sequence[Track] = ()) -> str:
    """Return the track's quantity, or its name where the quantity would not tell it from the tracks beside it.

    The quantity is preferred because channels' names are often too long for an axis.
    """
    tracks_of_quantity = sum(other.quantity == track.quantity for other in beside)
    if track.quantity != Quantity.OTHER and tracks_of_quantity < 2:
        return theme.quantity_title(track.quantity)
    name_and_unit = track.quantity.labelled(track.name).removesuffix(" (fraction)")
    return theme.text(name_and_unit, _LONGEST_AXIS_TITLE)


def compass_ticks(directions: Floats) -> dict[str, object]:
    """Return an axis's ticks for directions that run on past north, labelled from 0 to 360."""
    low = np.nanmin(directions)
    high = np.nanmax(directions)
    fitting_steps = (step for step in _COMPASS_STEPS if (high - low) / step < _MOST_COMPASS_STEPS)
    step = next(fitting_steps, _WIDEST_COMPASS_STEP)
    ticks = np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step
    return {"tickvals": ticks, "ticktext": [f"{tick % 360:g}" for tick in ticks]}


def window_minutes(search: Search) -> Floats:
    """Return the minutes from a window's start to each of its rows."""
    return np.arange(search.window_rows) * (search.series.step / MINUTE)


def rows_for_small_plot(search: Search) -> slice:
    """Return the rows of a window to draw in a small plot: all of them, or of a long window every nth."""
    return slice(None, None, math.ceil(search.window_rows / _MOST_POINTS_IN_SMALL_PLOT))
