"""A farm's healthy readings, on a regular time axis, with the turbines' places."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import MINUTE
from analytics.errors import InputError
from analytics.field.options import FieldOptions
from analytics.layout import Layout
from analytics.maths import arrays, circular, resample
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import WIND, Measurements, Quantity
from analytics.quality.options import FALSE_READING
from analytics.work import in_threads

SECTORS = 36
_LEAST_ROWS, _MOST_VALUES = 48, 200_000_000


@dataclass(frozen=True)
class Readings:
    """Of one quantity: ``values[time, place]``, missing where not healthy."""

    values: Floats
    is_direction: bool
    points: Floats
    """Centred, and scaled to a spread of 1."""
    vanes: Floats
    """The directions, for the sector."""
    vane_sums: Floats
    """The summed unit vectors of those at each time."""
    wind: Floats
    """The farm's mean speed."""

    def rows(self, rows: Ints | slice) -> Self:
        return replace(self, **{name: getattr(self, name)[rows] for name in ("values", "vanes", "vane_sums", "wind")})

    @property
    def reporting(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.values).any(axis=0))

    def sectors(self, without: Ints | None = None) -> Ints:
        """The farm's sector at each time, not counting these turbines; -1 where there is no direction."""
        sums = self.vane_sums if without is None else self.vane_sums - unit_sums(self.vanes[:, without])
        known = np.hypot(*sums.T) > 1e-3
        return np.where(known, circular.sector_of(np.degrees(np.arctan2(*sums.T)), SECTORS), -1)


def unit_sums(directions: Floats) -> Floats:
    radians = np.radians(directions)
    return np.column_stack([np.nansum(part(radians), axis=1, dtype=float) for part in (np.sin, np.cos)])


@dataclass(frozen=True)
class Farm:
    time: pd.DatetimeIndex
    step: pd.Timedelta
    names: tuple[str, ...]
    """The sensors, then the layout's places that have none."""
    metres: Floats | None
    """None without a layout."""
    scale_m: float
    readings: dict[Quantity, Readings]
    """For each quantity that two or more sensors have."""
    rejected: dict[Quantity, Floats]
    """The readings that were flagged, faulty or excluded."""
    measures: dict[Quantity, Mask]
    """Which places have a sensor for it."""
    notes: tuple[str, ...]

    def scaled(self, metres: Floats) -> Floats:
        assert self.metres is not None
        return (metres - self.metres.mean(axis=0)) / self.scale_m


def gather(
    measurements: Measurements, layout: Layout | None, faulty: pd.DataFrame | None, options: FieldOptions
) -> Farm:
    sensors = list(dict.fromkeys(c.sensor for c in measurements.channels if c.quantity.is_wind))
    names, metres, notes = _places(sensors, layout)
    excluded = _excluded(options.exclude, sensors)
    step = max(measurements.step, MINUTE)
    if ((measurements.time[-1] - measurements.time[0]) / step) * len(names) > _MOST_VALUES:
        raise InputError(f"The record runs {measurements.span_in_words}, which is too much.", "Choose a period.")
    bins = resample.regular_bins(measurements.time, measurements.step, step)
    if len(bins.time) < _LEAST_ROWS:
        raise InputError(
            f"There is too little data: {wording.counted(len(bins.time), 'row')}.",
            f"Tuning and validating take at least {_LEAST_ROWS}.",
        )

    healthy, rejected, measures = {}, {}, {}

    def sort_readings(quantity: Quantity) -> None:
        good, bad = np.full((2, len(names), len(bins.time)), np.nan, dtype=np.float32)
        channels = {channel.sensor: channel for channel in measurements.select(quantity)[::-1]}
        binned = bins.mean_direction if quantity.is_circular else bins.mean
        for place, name in enumerate(names):
            if channel := channels.get(name):
                values = measurements.series(channel, without=FALSE_READING)
                if faulty is not None and not options.keep_faulty and channel.name in faulty:
                    values = np.where(faulty[channel.name].reindex(measurements.time, fill_value=False), np.nan, values)
                good[place] = np.nan if name in excluded else binned(values)
                bad[place] = np.where(np.isnan(good[place]), binned(measurements.series(channel)), np.nan)
        healthy[quantity], rejected[quantity] = np.ascontiguousarray(good.T), bad.T
        measures[quantity] = np.array([name in channels for name in names], dtype=bool)

    in_threads(sort_readings, WIND)
    vanes = healthy[Quantity.DIRECTION]
    vanes[healthy[Quantity.SPEED] == 0] = np.nan

    centred = np.zeros((len(names), 2)) if metres is None else metres - metres.mean(axis=0)
    scale = max(float(np.sqrt((centred**2).sum(axis=1).mean())), 1.0) if names else 1.0
    shared = centred / scale, vanes, unit_sums(vanes), arrays.mean(healthy[Quantity.SPEED])
    readings = {q: Readings(healthy[q], q.is_circular, *shared) for q in WIND}
    readings = {quantity: own for quantity, own in readings.items() if (np.isfinite(own.values).sum(axis=1) > 1).any()}
    if not readings:
        raise InputError(
            "A wind field needs healthy readings from two or more turbines at the same times.",
            "Upload the other turbines' data, or replace fewer sensors.",
        )
    for quantity, own in readings.items():
        notes.append(
            f"{quantity.capitalize()}: {np.isfinite(own.values).sum():,} readings of "
            f"{wording.counted(len(own.reporting), 'sensor')} used; {np.isfinite(rejected[quantity]).sum():,} left out "
            "as flagged, faulty or replaced."
        )
    return Farm(bins.time, step, tuple(names), metres, scale, readings, rejected, measures, tuple(notes))


def _places(sensors: list[str], layout: Layout | None) -> tuple[list[str], Floats | None, list[str]]:
    placed = [name for name in sensors if layout and np.isfinite(layout.metres([name])).all()]
    if layout is None:
        return sensors, None, []
    if len(placed) < min(2, len(sensors)):
        raise InputError(
            "The layout's names do not match the data's.",
            f"It has {wording.listed(p.name for p in layout.positions)}; the data has {wording.listed(sensors)}.",
        )
    known = {name.casefold() for name in sensors}
    spare = [p.name for p in layout.positions if p.name.casefold() not in known]
    names = placed + [name for name, at in zip(spare, layout.metres(spare), strict=True) if np.isfinite(at).all()]
    notes = []
    if unplaced := [name for name in sensors if name not in placed]:
        notes.append(f"Left out, for want of a position in the layout: {wording.listed(unplaced)}.")
    if len(names) > len(placed):
        notes.append(f"Estimated without any readings of their own: {wording.listed(names[len(placed) :])}.")
    return names, layout.metres(names), notes


def _excluded(wanted: tuple[str, ...], sensors: list[str]) -> set[str]:
    known = {name.casefold(): name for name in sensors}
    for name in wanted:
        if name.casefold() not in known:
            raise InputError(f"There is no sensor called '{name}'.", f"The data has {wording.listed(sensors, 12)}.")
    return {known[name.casefold()] for name in wanted}
