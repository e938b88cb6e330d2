"""An event's own rows with the fitted shape. The scan keeps no curves, so the shape is fitted again."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.events.preparation.plan import Search
from analytics.events.preparation.series import Track
from analytics.events.ranking.events import Event
from analytics.events.scanning.scan import shape_of_search
from analytics.events.scanning.windows import cut_windows
from analytics.events.shapes.fitting import Fit
from analytics.maths import circular
from analytics.maths.arrays import Floats


@dataclass(frozen=True)
class Excerpt:
    """The rows of one event, in the tracks' units. Directions run on past north without a jump."""

    first_row: int
    """Its index in the series."""
    values: Floats
    """As ``[track, row]``."""
    fitted_shape: Floats


def cut_excerpts(search: Search, events: Sequence[Event]) -> list[Excerpt]:
    """Return each event's excerpt. Asking for several at once prepares the shape only once."""
    fit = shape_of_search(search).fit
    return [_cut_excerpt(search, event, fit) for event in events]


def excerpt_table(search: Search, event: Event) -> pd.DataFrame:
    """Return an event's rows as a table: the time, each track, and the fitted shape."""
    (excerpt,) = cut_excerpts(search, [event])
    table = {"time": pd.date_range(event.start, periods=search.window_rows, freq=search.series.step)}
    for track, values in zip(search.series.tracks, excerpt.values, strict=True):
        table[track.quantity.labelled(track.name)] = _in_compass_range(track, values)
    fitted_track = search.fitted_track
    heading = fitted_track.quantity.labelled(f"{fitted_track.name} fitted")
    table[heading] = _in_compass_range(fitted_track, excerpt.fitted_shape)
    return pd.DataFrame(table)


def _cut_excerpt(search: Search, event: Event, fit: Fit) -> Excerpt:
    first_row = search.series.time.get_loc(event.start)
    centred = cut_windows(search, np.array([first_row]))[:, 0]
    # The fit leaves its residuals in the windows that it is given.
    residuals = centred[[search.fitted_index]]
    fit(residuals)

    removed_means = [
        _in_compass_range(track, track.values[first_row] - track_window[0])
        for track, track_window in zip(search.series.tracks, centred, strict=True)
    ]
    values = centred + np.array(removed_means)[:, None]
    return Excerpt(first_row, values, values[search.fitted_index] - residuals[0])


def _in_compass_range(track: Track, values: Floats) -> Floats:
    """Return a direction's values between 0 and 360, and those of any other track as they are."""
    return circular.normalise(values) if track.quantity.is_circular else values
