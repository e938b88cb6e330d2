"""The slow part of the search: the shape fitted to every window, and what is left over."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import MINUTE, parse_period
from analytics.errors import InputError
from analytics.events import windows
from analytics.events.options import EventOptions
from analytics.events.series import Series, Track
from analytics.events.shapes import Shape, shape_named
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.work import Progress, in_threads

_LEAST_ROWS, _MOST_ROWS = 8, 10_000
_DEFAULT_MINUTES, _DEFAULT_ROWS = 120, 36
_EVERY_STEP_UP_TO = 360  # Rows. Longer windows move on by more than one row.
_VALUES_AT_ONCE, _BLOCKS_PER_TASK = 50_000, 48  # Small enough to stay in the processor's cache.
_FROZEN = 1e-4  # Of a wind channel's usual variance in a window: less is a stuck sensor that jitters.


@dataclass(frozen=True)
class Search:
    """What is looked for, and where."""

    series: Series
    shape: str
    rows: int
    target: int
    """The track that the shape is fitted to."""
    example: int | None
    """The first row of the example."""

    @property
    def track(self) -> Track:
        return self.series.tracks[self.target]

    def cutters(self, starts: Ints) -> list["_Cutter"]:
        """One for each track, over the stretch that these windows cover."""
        stretch = slice(starts[0], starts[-1] + self.rows)
        return [
            _Cutter(Track(t.name, t.quantity, t.values[stretch]), starts - starts[0], self.rows)
            for t in self.series.tracks
        ]

    def blocks(self, starts: Ints) -> Floats:
        """``[track, window, row]``, each less its mean."""
        return _cut(self.cutters(starts), slice(None), np.empty((len(self.series.tracks), len(starts), self.rows)))

    def fitter(self) -> Shape:
        example = None if self.example is None else self.blocks(np.array([self.example]))[self.target, 0]
        if example is not None and not example.any():
            raise InputError(f"{self.track.name} does not change in the example.", "Search for steady wind instead.")
        return shape_named(self.shape, self.rows, self.series.step / MINUTE, example)


@dataclass(frozen=True)
class _Cutter:
    track: Track
    starts: Ints
    rows: int

    @cached_property
    def centres(self) -> Floats:
        return windows.mean_directions(self.track.values, self.starts, self.rows)

    @cached_property
    def _unwrapped(self) -> Floats:
        return circular.unwrapped(self.track.values)

    def fill(self, part: slice, block: Floats) -> None:
        if self.track.quantity.is_circular:
            windows.fill_circular(self._unwrapped, self.starts[part], np.nan_to_num(self.centres[part]), block)
        else:
            windows.fill_linear(self.track.values, self.starts[part], block)


def _cut(cutters: list[_Cutter], part: slice, blocks: Floats) -> Floats:
    for cutter, block in zip(cutters, blocks, strict=True):
        cutter.fill(part, block)
    return blocks


@dataclass(frozen=True)
class Scan:
    """A value for each window that was searched."""

    search: Search
    starts: Ints
    total_variation: Floats
    """Without the outliers, if they are removed."""
    with_outliers: Floats
    outliers: Floats
    residual: Floats
    signal: Floats
    """Standard deviations, in the target's unit: of what the shape leaves, and of the shape."""
    parameters: dict[str, Floats]
    mean_speed: Floats
    mean_direction: Floats
    notes: tuple[str, ...]


def plan(series: Series, options: EventOptions) -> Search:
    suits = [place for place, t in enumerate(series.tracks) if t.quantity.is_circular == (options.shape == "turn")]
    if not suits and options.shape == "turn":
        raise InputError("A turn needs a wind direction that changes.", "Choose channels that include one.")
    target = suits[0] if suits and options.shape != "like" else 0
    example = None
    if options.shape == "like":
        example, rows = _example(series, options)
    elif options.window:
        rows = round(options.window * MINUTE / series.step)
    else:
        rows = max(round(_DEFAULT_MINUTES * MINUTE / series.step), _DEFAULT_ROWS)
        while rows >= 2 * _LEAST_ROWS and not len(series.whole_windows(rows)):
            rows //= 2
    if not _LEAST_ROWS <= rows <= _MOST_ROWS:
        step = series.step / MINUTE
        raise InputError(
            f"The window holds {wording.counted(rows, 'row')}, {wording.duration(series.step)} apart.",
            f"Use {_LEAST_ROWS * step:,.0f} to {_MOST_ROWS * step:,.0f} minutes.",
        )
    return Search(series, options.shape, rows, target, example)


def _example(series: Series, options: EventOptions) -> tuple[int, int]:
    period = parse_period(options.like_from, options.like_to, options.timezone)
    if None in period:
        raise InputError(
            "There is no example to look for.",
            "Choose another shape and select a stretch of the timeline, or give the example's start and end.",
        )
    first, last = series.time.as_unit("us").searchsorted(pd.DatetimeIndex(period).as_unit("us"))
    if first == last or np.isnan(series.tracks[0].values[first:last]).any():
        raise InputError("The example has a gap, a flagged value or a calm.", "Select a stretch without one.")
    return int(first), int(last - first)


def scan(search: Search, options: EventOptions, progress: Progress) -> Scan:
    series, rows, tracks = search.series, search.rows, search.series.tracks
    stride = -(-rows // _EVERY_STEP_UP_TO)
    whole = series.whole_windows(rows)[::stride]
    starts = whole[~series.is_stuck(whole, rows)] if len(whole) else whole
    if not len(starts):
        why = "has a channel that is stuck" if len(whole) else "has a gap, a flagged value or a calm"
        raise InputError(
            f"Every window of {wording.duration(rows * series.step)} {why}.", "Use a shorter window, or other channels."
        )
    shape, spreads = search.fitter(), np.array([track.spread for track in tracks])
    at_once, distance = max(_VALUES_AT_ONCE // rows, 1), options.outlier_distance * options.remove_outliers

    def scan_part(first: int) -> Floats:
        progress(first / len(starts), "Fitting the windows")
        own = starts[first : first + at_once * _BLOCKS_PER_TASK]
        stretch = slice(own[0], own[-1] + rows)
        cutters = search.cutters(own)
        found, blocks = [], np.empty((0, 0, 0))
        for at in range(0, len(own), at_once):
            count = min(at_once, len(own) - at)
            blocks = blocks if blocks.shape[1] == count else np.empty((len(tracks), count, rows))
            target = _cut(cutters, slice(at, at + count), blocks)[search.target]
            before = np.vecdot(target, target) / (rows - 1)
            coefficients, table = shape.fit(target), np.empty((3 + len(tracks), count))
            windows.total_variations(blocks, spreads, distance, table)
            found.append(np.vstack([table, before, coefficients.T]))
        vane = next((cutter for cutter in cutters if cutter.track.quantity.is_circular), None)
        direction = vane.centres if vane else windows.mean_directions(series.direction[stretch], own - own[0], rows)
        return np.vstack([np.hstack(found), windows.means(series.speed[stretch], own - own[0], rows), direction])

    table = np.hstack(in_threads(scan_part, range(0, len(starts), at_once * _BLOCKS_PER_TASK)))
    if not (alive := _is_alive(table, search)).all():
        starts, table = starts[alive], table[:, alive]
    notes = [f"Windows start {wording.duration(stride * series.step)} apart."] * (stride > 1)
    if stuck := len(whole) - len(starts):
        notes.append(f"{wording.counted(stuck, 'window')} with a stuck channel left out.")
    left, before = table[3 + search.target], table[3 + len(tracks)]
    return Scan(
        search=search,
        starts=starts,
        total_variation=table[1].copy(),
        with_outliers=table[0].copy(),
        outliers=table[2].astype(np.float32),
        residual=np.sqrt(left * (rows - 1) / rows),
        signal=np.sqrt(np.maximum(before - left, 0) * (rows - 1) / rows),
        parameters=shape.parameters(table[4 + len(tracks) : -2].T),
        mean_speed=table[-2].copy(),
        mean_direction=table[-1].copy(),
        notes=tuple(notes),
    )


def _is_alive(table: Floats, search: Search) -> np.ndarray:
    tracks = search.series.tracks
    variances = [table[3 + (len(tracks) if place == search.target else place)] for place in range(len(tracks))]
    alive = np.ones(table.shape[1], dtype=bool)
    for track, own in zip(tracks, variances, strict=True):
        if track.quantity.is_wind:
            alive &= own >= _FROZEN * np.median(own[:: len(own) // 5000 + 1])
    return alive if alive.any() else ~alive
