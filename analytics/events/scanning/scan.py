"""The scan: the shape fitted to every window, and what is left over."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytics import wording
from analytics.clock import MINUTE
from analytics.errors import InputError
from analytics.events.options import EventOptions
from analytics.events.preparation.plan import Search
from analytics.events.preparation.series import record_spread, whole_window_starts
from analytics.events.scanning import stuck
from analytics.events.scanning.total_variation import measure_variation
from analytics.events.scanning.windows import WindowCutter, cut_example, window_mean_directions, window_means
from analytics.events.shapes.catalogue import ShapeModel, shape_named
from analytics.maths.arrays import Floats, Ints
from analytics.work import Progress, in_threads

# A window of up to this many rows starts at every row. Longer ones start further apart, so that they take no longer to
# scan. The value is a judgement.
_LONGEST_WINDOW_AT_EVERY_ROW = 360
# A batch of windows is small enough to stay in the processor's cache. A task, for one thread, is a run of batches.
_VALUES_PER_BATCH = 50_000
_BATCHES_PER_TASK = 48


@dataclass(frozen=True, kw_only=True)
class Scan:
    """All that the slow part of the search finds. Each array has a value for each window that was searched."""

    search: Search
    spreads: tuple[float, ...]
    """Each track's standard deviation over the whole record, in its unit."""
    stride: int
    """The rows from the start of one window to that of the next."""
    stuck_windows: int
    """How many whole windows were left out for a stuck channel."""
    starts: Ints
    """The first row of each window."""
    total_variation: Floats
    """Without the outliers, if they are removed."""
    total_variation_with_outliers: Floats
    outliers: Floats
    """The number of rows that were removed."""
    residual: Floats
    """The root mean square of what the shape leaves, in the fitted track's unit."""
    shape_deviation: Floats
    """The standard deviation of the fitted shape itself, in the same unit."""
    parameters: dict[str, Floats]
    mean_speed: Floats
    """In m/s."""
    mean_direction: Floats
    """In degrees."""

    @property
    def size(self) -> Floats | None:
        """The shape's first parameter, with its sign. Steady wind has none."""
        return next(iter(self.parameters.values()), None)


class _WindowFits(NamedTuple):
    """What is found for a run of windows. The last axis of each array is the window."""

    total_variation: Floats
    total_variation_with_outliers: Floats
    outliers: Floats
    variances: Floats
    """Of each track, once the shape is subtracted from the fitted one."""
    variance_before_fit: Floats
    """Of the fitted track."""
    coefficients: Floats
    mean_speed: Floats
    mean_direction: Floats


def scan_windows(search: Search, options: EventOptions, progress: Progress) -> Scan:
    """Return the fit and the total variation of every window that has no gap and no stuck channel."""
    tracks = search.series.tracks
    rows = search.window_rows
    stride = math.ceil(rows / _LONGEST_WINDOW_AT_EVERY_ROW)
    whole_starts = whole_window_starts(search.series, rows)[::stride]
    starts = _without_stuck_windows(search, whole_starts)

    shape = shape_of_search(search)
    spreads = tuple(record_spread(track) for track in tracks)
    outlier_distance = options.outlier_distance if options.remove_outliers else 0.0
    windows_per_task = _windows_per_batch(rows) * _BATCHES_PER_TASK

    def run_task(first: int) -> _WindowFits:
        progress(first / len(starts), "Fitting the windows")
        task_starts = starts[first : first + windows_per_task]
        return _fit_windows(search, shape, task_starts, np.array(spreads), outlier_distance)

    fits = _joined(in_threads(run_task, range(0, len(starts), windows_per_task)))

    # A clean fit also leaves little variance, so the fitted track is judged as it was measured.
    measured_variances = list(fits.variances)
    measured_variances[search.fitted_index] = fits.variance_before_fit
    is_jitter = stuck.only_jitters(tracks, measured_variances)
    if is_jitter.any():
        starts = starts[~is_jitter]
        fits = _WindowFits(*(values[..., ~is_jitter] for values in fits))

    residual_variance = fits.variances[search.fitted_index]
    shape_variance = np.maximum(fits.variance_before_fit - residual_variance, 0)
    return Scan(
        search=search,
        spreads=spreads,
        stride=stride,
        stuck_windows=len(whole_starts) - len(starts),
        starts=starts,
        total_variation=fits.total_variation,
        total_variation_with_outliers=fits.total_variation_with_outliers,
        outliers=fits.outliers.astype(np.float32),
        # The variances are over rows − 1, and a root mean square is over all rows.
        residual=np.sqrt(residual_variance * (rows - 1) / rows),
        shape_deviation=np.sqrt(shape_variance * (rows - 1) / rows),
        parameters=shape.parameters(fits.coefficients.T),
        mean_speed=fits.mean_speed,
        mean_direction=fits.mean_direction,
    )


def shape_of_search(search: Search) -> ShapeModel:
    """Return the shape that a search fits, ready for its windows."""
    example = cut_example(search)
    if example is not None and not example.any():
        raise InputError(
            f"{search.fitted_track.name} does not change in the example.", "Search for steady wind instead."
        )
    return shape_named(search.shape, search.window_rows, search.series.step / MINUTE, example)


def _without_stuck_windows(search: Search, whole_starts: Ints) -> Ints:
    """Return the starts of the windows in which no channel holds one value. There must be some."""
    every_window = f"Every window of {wording.duration(search.window_length)}"
    remedy = "Use a shorter window, or other channels."
    if not len(whole_starts):
        raise InputError(f"{every_window} has a gap, a flagged value or a calm.", remedy)
    is_stuck = stuck.holds_one_value(search.series.tracks, whole_starts, search.window_rows)
    if is_stuck.all():
        raise InputError(f"{every_window} has a channel that is stuck.", remedy)
    return whole_starts[~is_stuck]


def _windows_per_batch(window_rows: int) -> int:
    return max(_VALUES_PER_BATCH // window_rows, 1)


def _fit_windows(
    search: Search, shape: ShapeModel, starts: Ints, spreads: Floats, outlier_distance: float
) -> _WindowFits:
    """Return the fits of the windows that start at these rows, working through them a batch at a time."""
    rows = search.window_rows
    cutters = [WindowCutter(track, starts, rows) for track in search.series.tracks]
    mean_speed, mean_direction = _mean_wind(search, starts, cutters)
    batch_size = _windows_per_batch(rows)

    batches = []
    windows = np.empty((0, 0, 0))
    for first in range(0, len(starts), batch_size):
        window_count = min(batch_size, len(starts) - first)
        selection = slice(first, first + window_count)
        # All batches of one size share a buffer.
        if windows.shape[1] != window_count:
            windows = np.empty((len(cutters), window_count, rows))
        for cutter, track_windows in zip(cutters, windows, strict=True):
            cutter.fill(selection, track_windows)

        fitted_windows = windows[search.fitted_index]
        variance_before_fit = np.vecdot(fitted_windows, fitted_windows) / (rows - 1)
        # The fit leaves its residuals in the buffer, so the variation is of what the shape does not explain.
        coefficients = shape.fit(fitted_windows)
        variation = measure_variation(windows, spreads, outlier_distance)
        batches.append(
            _WindowFits(
                total_variation=variation.without_outliers,
                total_variation_with_outliers=variation.with_outliers,
                outliers=variation.outlier_count,
                variances=variation.variances,
                variance_before_fit=variance_before_fit,
                coefficients=coefficients.T,
                mean_speed=mean_speed[selection],
                mean_direction=mean_direction[selection],
            )
        )
    return _joined(batches)


def _mean_wind(search: Search, starts: Ints, cutters: Sequence[WindowCutter]) -> tuple[Floats, Floats]:
    """Return each window's mean speed in m/s, and its mean direction in degrees."""
    rows = search.window_rows
    stretch = slice(starts[0], starts[-1] + rows)
    starts_in_stretch = starts - starts[0]
    speed = window_means(search.series.speed[stretch], starts_in_stretch, rows)
    # If a direction is searched, its cutter has the means already.
    for cutter in cutters:
        if cutter.mean_directions is not None:
            return speed, cutter.mean_directions
    return speed, window_mean_directions(search.series.direction[stretch], starts_in_stretch, rows)


def _joined(runs: Sequence[_WindowFits]) -> _WindowFits:
    """Return consecutive runs of windows as one."""
    return _WindowFits(*(np.concatenate(pieces, axis=-1) for pieces in zip(*runs, strict=True)))
