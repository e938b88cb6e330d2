"""The channels to search, on a regular time axis of one minute or slower, and the windows that are whole."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import MINUTE
from analytics.errors import InputError
from analytics.events.options import EventOptions
from analytics.maths import arrays, circular, resample
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality.flagging import best_covered
from analytics.quality.options import FALSE_READING

_MOST_CHANNELS, _MOST_ROWS = 6, 30_000_000
_LEAST_STUCK_ROWS = 6
_TI = Quantity.TURBULENCE_INTENSITY


@dataclass(frozen=True)
class Track:
    name: str
    quantity: Quantity
    values: Floats

    @cached_property
    def spread(self) -> float:
        """The whole record's standard deviation; for a direction, about its mean."""
        present = self.values[np.isfinite(self.values)]
        if self.quantity.is_circular:
            return float(
                np.sqrt(
                    np.mean(
                        circular.difference(
                            present, np.nan_to_num(circular.mean(present[:: len(present) // 50_000 + 1]))
                        )
                        ** 2
                    )
                )
            )
        return float(present.std(ddof=1))


@dataclass(frozen=True)
class Series:
    time: pd.DatetimeIndex
    step: pd.Timedelta
    tracks: tuple[Track, ...]
    """Missing together, in every row that is left out."""
    speed: Floats
    direction: Floats
    """The wind that goes with the tracks, for the filters."""
    notes: tuple[str, ...]

    def whole_windows(self, rows: int) -> Ints:
        """The first row of each window that has no gap."""
        return np.flatnonzero(_counts(np.isfinite(self.tracks[0].values), rows) == rows)

    def is_stuck(self, starts: Ints, rows: int) -> np.ndarray:
        """Whether a wind sensor holds one value for half the window, or another channel for all of it."""
        stuck = np.zeros(len(starts), dtype=bool)
        for track in self.tracks:
            is_wind = track.quantity.is_wind or track.quantity == _TI
            steps = min(max(rows // 2, _LEAST_STUCK_ROWS), rows) - 1 if is_wind else rows - 1
            still = _counts(np.diff(track.values) == 0, steps) == steps
            stuck |= _counts(still, rows - steps)[starts] > 0
        return stuck


def _counts(mask: np.ndarray, rows: int) -> Ints:
    """How often the mask holds in the window that starts at each row."""
    total = np.r_[0, np.cumsum(mask)]
    return total[rows:] - total[: max(len(total) - rows, 0)]


def prepare(measurements: Measurements, options: EventOptions) -> Series:
    own_step = measurements.step
    step = max(own_step, MINUTE)
    if (measurements.time[-1] - measurements.time[0]) / step > _MOST_ROWS:
        raise InputError(f"The record runs {measurements.span_in_words}, which is too long.", "Choose a period.")
    bins = resample.regular_bins(measurements.time, own_step, step)

    def binned(channel: Channel | None) -> Floats:
        if channel is None:
            return np.full(len(bins.time), np.nan)
        values = measurements.series(channel, without=FALSE_READING)
        means = (bins.mean_direction if channel.quantity.is_circular else bins.mean)(values)
        if own_step < step:
            means[np.bincount(bins.of_row, np.isfinite(values)) < step / own_step / 2] = np.nan
        return means

    channels, with_turbulence = _channels(measurements, options)
    cup = next((c for c in channels if c.quantity == Quantity.SPEED), measurements.nearest(channels[0], Quantity.SPEED))
    vane = next(
        (c for c in channels if c.quantity.is_circular), measurements.nearest(cup or channels[0], Quantity.DIRECTION)
    )
    tracks = {channel: Track(channel.name, channel.quantity, binned(channel)) for channel in channels}
    speed, direction = (tracks[c].values if c in tracks else binned(c) for c in (cup, vane))
    found, notes = list(tracks.values()), []
    if own_step < step:
        notes.append(
            f"Rows {wording.duration(own_step)} apart were averaged to 1 minute, where half or more were there."
        )
    if cup and with_turbulence:
        given, deviation = (_own(measurements, cup, quantity) for quantity in (_TI, Quantity.SPEED_STD))
        if own_step <= step / 4:
            squares = bins.mean(measurements.series(cup, without=FALSE_READING) ** 2)
            found.append(
                Track("Turbulence intensity", _TI, arrays.divide(np.sqrt(np.maximum(squares - speed**2, 0)), speed))
            )
        elif given:
            found.append(Track(given.name, _TI, binned(given)))
        elif deviation:
            found.append(Track("Turbulence intensity", _TI, arrays.divide(binned(deviation), speed)))

    found, dropped = _informative(found, np.count_nonzero(speed >= options.calm_speed) / 2 if with_turbulence else 0)
    notes += [f"{wording.listed(dropped)}: left out, as constant or mostly missing."] * bool(dropped)
    complete = np.all([np.isfinite(track.values) for track in found], axis=0)
    kept = complete & ~(speed < options.calm_speed)
    with_data = np.count_nonzero(np.bincount(bins.of_row))
    notes.append(
        f"Searched {wording.listed((track.name for track in found), _MOST_CHANNELS)} in {kept.sum():,} rows. Left out: "
        f"{with_data - complete.sum():,} that are incomplete or flagged, and {(complete & ~kept).sum():,} under "
        f"{options.calm_speed:g} m/s."
    )
    masked = tuple(Track(track.name, track.quantity, np.where(kept, track.values, np.nan)) for track in found)
    return Series(bins.time, step, masked, speed, direction, tuple(notes))


def _own(measurements: Measurements, cup: Channel, quantity: Quantity) -> Channel | None:
    """The cup's own, or one that is at its height and belongs to no other cup."""
    found = measurements.nearest(cup, quantity)
    if found is None or found.sensor == cup.sensor:
        return found
    is_taken = any(other.sensor == found.sensor for other in measurements.select(Quantity.SPEED))
    return None if is_taken or found.height_m not in {None, cup.height_m} else found


def _channels(measurements: Measurements, options: EventOptions) -> tuple[list[Channel], bool]:
    """The channels, and whether they are a sensor's usual ones, to which turbulence is added."""
    names, cups = list(dict.fromkeys(options.channels)), measurements.select(Quantity.SPEED)
    if len(names) > _MOST_CHANNELS:
        raise InputError("There are too many channels.", f"Choose up to {_MOST_CHANNELS}.")
    turbines = [cup for cup in cups if names == [cup.sensor] != [cup.name]]
    if names and not turbines:
        return list(dict.fromkeys(measurements.named(name) for name in names)), False
    if not cups:
        return measurements.select(Quantity.DIRECTION)[:1] or list(measurements.channels[:1]), False
    cup = max(best_covered(measurements, turbines or cups), key=lambda each: each.height_m or 0)
    vane = measurements.nearest(cup, Quantity.DIRECTION)
    return [cup, *([vane] if vane else [])], True


def _informative(tracks: list[Track], least: float) -> tuple[list[Track], list[str]]:
    """A constant channel would give every window a total variation of zero, and a sparse one leave none whole."""
    kept = [
        track
        for track in tracks
        if np.isfinite(track.values).sum() > max(least, 1) and np.nanmax(track.values) - np.nanmin(track.values) > 1e-9
    ]
    if not kept:
        raise InputError(
            f"{wording.listed(track.name for track in tracks)}: constant, missing or flagged throughout.",
            "Choose other channels, or check the flags on the data page.",
        )
    return kept, [track.name for track in tracks if not any(track is other for other in kept)]
