"""The plan of a search: how long a window is, and which track the shape is fitted to."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import MINUTE, parse_period
from analytics.errors import InputError
from analytics.events.options import EventOptions
from analytics.events.preparation.series import Series, Track, whole_window_starts

# The longer of Hamilton's two windows.
_DEFAULT_WINDOW = 120 * MINUTE
# The values below are judgements, not fitted to data.
# Six hours of 10-minute data, where two hours would hold too few rows to show a shape.
_FEWEST_ROWS_BY_DEFAULT = 36
# A wave or a turn has four unknowns with its mean, so a window needs some more rows than that.
_FEWEST_ROWS = 8
# About a week of minutes. It bounds the memory that a family of trial curves takes.
_MOST_ROWS = 10_000


@dataclass(frozen=True, kw_only=True)
class Search:
    """What is looked for, and where."""

    series: Series
    shape: str
    window_rows: int
    fitted_index: int
    """The index of the track that the shape is fitted to."""
    example_start: int | None
    """The first row of the example, where the shape is ``like``."""

    @property
    def fitted_track(self) -> Track:
        return self.series.tracks[self.fitted_index]

    @property
    def window_length(self) -> pd.Timedelta:
        return self.window_rows * self.series.step


def plan_search(series: Series, options: EventOptions) -> Search:
    """Return the search that the options ask for, if the series allows it."""
    fitted_index = _track_to_fit(series, options.shape)
    example_start = None
    if options.shape == "like":
        example_start, window_rows = _locate_example(series, options)
    elif options.window:
        window_rows = round(options.window * MINUTE / series.step)
    else:
        window_rows = _default_window_rows(series)

    if not _FEWEST_ROWS <= window_rows <= _MOST_ROWS:
        step_minutes = series.step / MINUTE
        raise InputError(
            f"The window holds {wording.counted(window_rows, 'row')}, {wording.duration(series.step)} apart.",
            f"Use {_FEWEST_ROWS * step_minutes:,.0f} to {_MOST_ROWS * step_minutes:,.0f} minutes.",
        )
    return Search(
        series=series,
        shape=options.shape,
        window_rows=window_rows,
        fitted_index=fitted_index,
        example_start=example_start,
    )


def _track_to_fit(series: Series, shape: str) -> int:
    """Return the index of the first track that suits the shape.

    An example suits any track, and a turn needs a direction. The other shapes take a direction only for want of
    anything else.
    """
    if shape == "like":
        return 0
    wants_direction = shape == "turn"
    for index, track in enumerate(series.tracks):
        if track.quantity.is_circular == wants_direction:
            return index
    if wants_direction:
        raise InputError("A turn needs a wind direction that changes.", "Choose channels that include one.")
    return 0


def _default_window_rows(series: Series) -> int:
    """Return the default length in rows, halved until a window fits between the gaps."""
    window_rows = max(round(_DEFAULT_WINDOW / series.step), _FEWEST_ROWS_BY_DEFAULT)
    while window_rows >= 2 * _FEWEST_ROWS and not len(whole_window_starts(series, window_rows)):
        window_rows //= 2
    return window_rows


def _locate_example(series: Series, options: EventOptions) -> tuple[int, int]:
    """Return the example's first row, and its number of rows."""
    period = parse_period(options.like_from, options.like_to, options.timezone)
    if None in period:
        raise InputError(
            "There is no example to look for.",
            "Choose another shape and select a stretch of the timeline, or give the example's start and end.",
        )
    start, stop = series.time.as_unit("us").searchsorted(pd.DatetimeIndex(period).as_unit("us"))
    if start == stop or np.isnan(series.tracks[0].values[start:stop]).any():
        raise InputError("The example has a gap, a flagged value or a calm.", "Select a stretch without one.")
    return int(start), int(stop - start)
