"""The channels to search, on a regular time axis of one minute or slower."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import MINUTE
from analytics.errors import InputError
from analytics.events.options import EventOptions
from analytics.events.preparation.channels import choose_channels, companion_of_cup
from analytics.maths import arrays, circular, resample
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality.options import FALSE_READING

# Hamilton averages to minutes too, which smooths out the noise of cups and vanes.
_SHORTEST_STEP = MINUTE
# The values below are judgements, not fitted to data.
# 57 years of minutes. It keeps a wrong date from making a time axis that fills the memory.
_MOST_ROWS = 30_000_000
# Turbulence is worked out from the readings within a minute where there are at least this many.
_FEWEST_READINGS_FOR_TURBULENCE = 4
# A track whose values differ by no more than this differs only by rounding.
_CONSTANT_RANGE = 1e-9
# The mean direction of a long record is taken from a sample of up to this many rows, to save time.
_ROWS_FOR_MEAN_DIRECTION = 50_000


@dataclass(frozen=True)
class Track:
    """One channel's values on the time axis of the search, in its quantity's unit."""

    name: str
    quantity: Quantity
    values: Floats


@dataclass(frozen=True, kw_only=True)
class Series:
    """The tracks to search, and what was left out to make them."""

    time: pd.DatetimeIndex
    step: pd.Timedelta
    tracks: tuple[Track, ...]
    """A row that is left out is missing in all of them."""
    speed: Floats
    """The wind that goes with the tracks, for the filters, in m/s."""
    direction: Floats
    """In degrees."""
    logger_step: pd.Timedelta
    """The step of the measurements. If it is under ``step``, they were averaged."""
    dropped_tracks: tuple[str, ...]
    """The names of those that were constant or mostly missing."""
    searched_rows: int
    incomplete_rows: int
    """Those with some data, but with a value that is missing or flagged."""
    calm_rows: int


def prepare_series(measurements: Measurements, options: EventOptions) -> Series:
    """Return the chosen channels as tracks, without the rows that are incomplete, flagged or calm."""
    step = max(measurements.step, _SHORTEST_STEP)
    if (measurements.time[-1] - measurements.time[0]) / step > _MOST_ROWS:
        raise InputError(f"The record runs {measurements.span_in_words}, which is too long.", "Choose a period.")
    bins = resample.regular_bins(measurements.time, measurements.step, step)

    channels = choose_channels(measurements, options.channels)
    # The cup and the vane are usually among the searched channels, and are then binned only once.
    needed = dict.fromkeys([*channels.searched, channels.cup, channels.vane])
    binned = {channel: _bin_channel(measurements, channel, bins) for channel in needed}
    speed = binned[channels.cup]
    candidates = [Track(channel.name, channel.quantity, binned[channel]) for channel in channels.searched]

    rows_to_exceed = 1.0
    if channels.cup and channels.is_default_wind:
        turbulence = _turbulence_track(measurements, channels.cup, speed, bins)
        if turbulence:
            candidates.append(turbulence)
        # A vane or a turbulence that the user did not ask for may not cost half of the rows with wind.
        rows_to_exceed = max(np.count_nonzero(speed >= options.calm_speed) / 2, rows_to_exceed)
    tracks, dropped = _drop_uninformative(candidates, rows_to_exceed)

    is_complete = np.all([np.isfinite(track.values) for track in tracks], axis=0)
    # Where no speed is known, the row is not taken for a calm.
    is_calm = speed < options.calm_speed
    is_searched = is_complete & ~is_calm
    rows_with_data = np.count_nonzero(np.bincount(bins.of_row))
    return Series(
        time=bins.time,
        step=step,
        tracks=tuple(replace(track, values=np.where(is_searched, track.values, np.nan)) for track in tracks),
        speed=speed,
        direction=binned[channels.vane],
        logger_step=measurements.step,
        dropped_tracks=tuple(dropped),
        searched_rows=int(is_searched.sum()),
        incomplete_rows=int(rows_with_data - is_complete.sum()),
        calm_rows=int((is_complete & is_calm).sum()),
    )


def record_spread(track: Track) -> float:
    """Return a track's standard deviation over the whole record; for a direction, about its mean direction."""
    present = track.values[np.isfinite(track.values)]
    if not track.quantity.is_circular:
        return float(present.std(ddof=1))
    sample = present[:: len(present) // _ROWS_FOR_MEAN_DIRECTION + 1]
    mean_direction = np.nan_to_num(circular.mean(sample))
    return float(np.sqrt(np.mean(circular.difference(present, mean_direction) ** 2)))


def whole_window_starts(series: Series, window_rows: int) -> Ints:
    """Return the first row of each window that has no gap."""
    rows_present = count_in_windows(np.isfinite(series.tracks[0].values), window_rows)
    return np.flatnonzero(rows_present == window_rows)


def count_in_windows(mask: Mask, window_rows: int) -> Ints:
    """Return how often the mask holds in the window that starts at each row."""
    running_count = np.r_[0, np.cumsum(mask)]
    window_count = max(len(running_count) - window_rows, 0)
    return running_count[window_rows:] - running_count[:window_count]


def _bin_channel(measurements: Measurements, channel: Channel | None, bins: resample.Bins) -> Floats:
    """Return a channel's unflagged mean in each bin. It is missing where under half of the bin's readings are there."""
    if channel is None:
        return np.full(len(bins.time), np.nan)
    values = measurements.series(channel, without=FALSE_READING)
    means = bins.mean_direction(values) if channel.quantity.is_circular else bins.mean(values)
    if measurements.step < bins.step:
        readings = np.bincount(bins.of_row, np.isfinite(values))
        readings_in_full_bin = bins.step / measurements.step
        means[readings < readings_in_full_bin / 2] = np.nan
    return means


def _turbulence_track(measurements: Measurements, cup: Channel, speed: Floats, bins: resample.Bins) -> Track | None:
    """Return the cup's turbulence intensity: from fast readings, or as logged, or from the logged deviation."""
    quantity = Quantity.TURBULENCE_INTENSITY
    if measurements.step <= bins.step / _FEWEST_READINGS_FOR_TURBULENCE:
        mean_square = bins.mean(measurements.series(cup, without=FALSE_READING) ** 2)
        deviation = np.sqrt(np.maximum(mean_square - speed**2, 0))
        return Track("Turbulence intensity", quantity, arrays.divide(deviation, speed))

    logged_intensity = companion_of_cup(measurements, cup, quantity)
    if logged_intensity:
        return Track(logged_intensity.name, quantity, _bin_channel(measurements, logged_intensity, bins))

    logged_deviation = companion_of_cup(measurements, cup, Quantity.SPEED_STD)
    if logged_deviation:
        deviation = _bin_channel(measurements, logged_deviation, bins)
        return Track("Turbulence intensity", quantity, arrays.divide(deviation, speed))
    return None


def _drop_uninformative(tracks: list[Track], rows_to_exceed: float) -> tuple[list[Track], list[str]]:
    """Return the tracks that change and have enough values, and the names of the others.

    A constant track would give every window a total variation of zero, and a sparse one would leave no window whole.
    """
    kept = []
    dropped = []
    for track in tracks:
        has_enough_values = np.isfinite(track.values).sum() > rows_to_exceed
        if has_enough_values and np.nanmax(track.values) - np.nanmin(track.values) > _CONSTANT_RANGE:
            kept.append(track)
        else:
            dropped.append(track.name)
    if not kept:
        raise InputError(
            f"{wording.listed(dropped)}: constant, missing or flagged throughout.",
            "Choose other channels, or check the flags on the data page.",
        )
    return kept, dropped
