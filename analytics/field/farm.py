"""From measurements to a farm: its turbines' positions, and their healthy readings on a regular time axis."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.clock import MINUTE
from analytics.errors import InputError
from analytics.field.options import FieldOptions
from analytics.field.readings import Readings, unit_vector_sums
from analytics.layout import Layout
from analytics.maths import arrays, resample
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import WIND, Measurements, Quantity
from analytics.quality.options import FALSE_READING
from analytics.wording import counted, listed
from analytics.work import in_threads

#: Half the rows tune the model and half score it. This is eight hours of ten-minute data, and is a judgement.
_LEAST_ROWS = 48
#: Rows times turbines. At this limit, one table of readings takes 800 MB.
_MOST_VALUES = 200_000_000
#: Keeps turbines that all stand on one spot, as they do without a layout, from being scaled by zero.
_LEAST_SCALE_M = 1.0


@dataclass(frozen=True, kw_only=True)
class Farm:
    """All that the wind field is estimated from."""

    time: pd.DatetimeIndex
    """Without gaps, in steps of at least a minute."""
    step: pd.Timedelta
    names: tuple[str, ...]
    """Of the turbines: first those in the data, then those that are only in the layout."""
    only_in_layout: tuple[str, ...]
    """These have no readings, but get estimates."""
    only_in_data: tuple[str, ...]
    """These have no position in the layout, so they are left out, and are not among ``names``."""
    metres: Floats | None
    """``[turbine, east and north]``; None without a layout."""
    scale_m: float
    """The turbines' root mean square distance from their middle."""
    readings: dict[Quantity, Readings]
    """For each quantity that two or more turbines have at some time."""
    rejected: dict[Quantity, Floats]
    """``[time, turbine]``: the readings that were flagged, faulty or excluded."""
    has_sensor: dict[Quantity, Mask]
    """For each turbine, whether it measures the quantity."""

    def index_of(self, name: str) -> int:
        """Return a turbine's column in the readings, or raise an ``InputError``."""
        if name not in self.names:
            raise InputError(f"There is no turbine called '{name}'.", f"Use {listed(self.names, 12)}.")
        return self.names.index(name)

    def scaled(self, metres: Floats) -> Floats:
        """Return positions in the layout's metres as the model's points. Without a layout, all are the same."""
        if self.metres is None:
            return np.zeros(metres.shape)
        return (metres - self.metres.mean(axis=0)) / self.scale_m

    def gets_series(self, quantity: Quantity) -> Mask:
        """Return the turbines that get a repaired series of the quantity.

        With a layout, all do. Without one, the sensors may be a mast's, and nobody wants a direction for a cup.
        """
        return self.has_sensor[quantity] | (self.metres is not None)


@dataclass(frozen=True)
class _ScreenedReadings:
    """One quantity's readings as ``[time, turbine]``, each in either the healthy table or the rejected one."""

    healthy: Floats
    rejected: Floats
    has_sensor: Mask


def gather_farm(
    measurements: Measurements, layout: Layout | None, faulty: pd.DataFrame | None, options: FieldOptions
) -> Farm:
    """Return the farm, with its flagged, faulty and excluded readings set apart."""
    sensors = list(dict.fromkeys(channel.sensor for channel in measurements.channels if channel.quantity.is_wind))
    names = sensors if layout is None else _names_with_position(sensors, layout)
    metres = None if layout is None else layout.metres(names)
    excluded = _excluded_sensors(options.exclude, sensors)
    step = max(measurements.step, MINUTE)
    bins = _time_bins(measurements, step, len(names))
    faulty_to_leave_out = None if options.keep_faulty else faulty

    def screen(quantity: Quantity) -> _ScreenedReadings:
        return _screen(measurements, quantity, names, bins, faulty_to_leave_out, excluded)

    screened = dict(zip(WIND, in_threads(screen, WIND), strict=True))
    points, scale_m = _scaled_points(metres, len(names))
    return Farm(
        time=bins.time,
        step=step,
        names=tuple(names),
        only_in_layout=tuple(name for name in names if name not in sensors),
        only_in_data=tuple(name for name in sensors if name not in names),
        metres=metres,
        scale_m=scale_m,
        readings=_usable_readings(screened[Quantity.SPEED].healthy, screened[Quantity.DIRECTION].healthy, points),
        rejected={quantity: screened[quantity].rejected for quantity in WIND},
        has_sensor={quantity: screened[quantity].has_sensor for quantity in WIND},
    )


def _names_with_position(sensors: list[str], layout: Layout) -> list[str]:
    """Return the sensors that the layout has a position for, then its other positions."""

    def has_position(name: str) -> bool:
        return bool(np.isfinite(layout.metres([name])).all())

    layout_names = [position.name for position in layout.positions]
    sensors_with_position = [name for name in sensors if has_position(name)]
    if len(sensors_with_position) < min(2, len(sensors)):
        raise InputError(
            "The layout's names do not match the data's.",
            f"It has {listed(layout_names)}; the data has {listed(sensors)}.",
        )
    folded_sensors = {name.casefold() for name in sensors}
    only_in_layout = [name for name in layout_names if name.casefold() not in folded_sensors and has_position(name)]
    return sensors_with_position + only_in_layout


def _excluded_sensors(wanted: tuple[str, ...], sensors: list[str]) -> set[str]:
    """Return the wanted sensors, spelt as in the data."""
    by_folded_name = {name.casefold(): name for name in sensors}
    for name in wanted:
        if name.casefold() not in by_folded_name:
            raise InputError(f"There is no sensor called '{name}'.", f"The data has {listed(sensors, 12)}.")
    return {by_folded_name[name.casefold()] for name in wanted}


def _time_bins(measurements: Measurements, step: pd.Timedelta, turbine_count: int) -> resample.Bins:
    """Return the regular time axis, or raise an ``InputError`` if it would be too long or too short."""
    row_count = (measurements.time[-1] - measurements.time[0]) / step
    if row_count * turbine_count > _MOST_VALUES:
        raise InputError(f"The record runs {measurements.span_in_words}, which is too much.", "Choose a period.")
    bins = resample.regular_bins(measurements.time, measurements.step, step)
    if len(bins.time) < _LEAST_ROWS:
        raise InputError(
            f"There is too little data: {counted(len(bins.time), 'row')}.",
            f"Tuning and validating take at least {_LEAST_ROWS}.",
        )
    return bins


def _screen(
    measurements: Measurements,
    quantity: Quantity,
    names: list[str],
    bins: resample.Bins,
    faulty: pd.DataFrame | None,
    excluded: set[str],
) -> _ScreenedReadings:
    # Of a sensor's several channels of one quantity, the first counts.
    channels = {channel.sensor: channel for channel in reversed(measurements.select(quantity))}
    bin_means = bins.mean_direction if quantity.is_circular else bins.mean
    healthy = np.full((len(names), len(bins.time)), np.nan, dtype=np.float32)
    rejected = np.full_like(healthy, np.nan)
    for turbine, name in enumerate(names):
        if name not in channels:
            continue
        channel = channels[name]
        if name not in excluded:
            values = measurements.series(channel, without=FALSE_READING)
            if faulty is not None and channel.name in faulty:
                is_faulty = faulty[channel.name].reindex(measurements.time, fill_value=False)
                values = np.where(is_faulty, np.nan, values)
            healthy[turbine] = bin_means(values)
        as_recorded = bin_means(measurements.series(channel))
        rejected[turbine] = np.where(np.isnan(healthy[turbine]), as_recorded, np.nan)
    has_sensor = np.array([name in channels for name in names], dtype=bool)
    return _ScreenedReadings(np.ascontiguousarray(healthy.T), rejected.T, has_sensor)


def _scaled_points(metres: Floats | None, turbine_count: int) -> tuple[Floats, float]:
    """Return the positions centred and scaled to a root mean square distance of 1, and that scale in m."""
    if metres is None or turbine_count == 0:
        return np.zeros((turbine_count, 2)), _LEAST_SCALE_M
    centred = metres - metres.mean(axis=0)
    scale_m = max(float(np.sqrt((centred**2).sum(axis=1).mean())), _LEAST_SCALE_M)
    return centred / scale_m, scale_m


def _usable_readings(speeds: Floats, directions: Floats, points: Floats) -> dict[Quantity, Readings]:
    """Return the readings of each quantity that two or more turbines have at some time."""
    directions = np.where(speeds == 0, np.nan, directions)  # A calm has no direction.
    direction_sums = unit_vector_sums(directions)
    mean_speed = arrays.mean(speeds)

    readings = {}
    for quantity, values in ((Quantity.SPEED, speeds), (Quantity.DIRECTION, directions)):
        turbines_at_once = np.isfinite(values).sum(axis=1)
        if (turbines_at_once > 1).any():
            readings[quantity] = Readings(values, quantity.is_circular, points, directions, direction_sums, mean_speed)
    if not readings:
        raise InputError(
            "A wind field needs healthy readings from two or more turbines at the same times.",
            "Upload the other turbines' data, or replace fewer sensors.",
        )
    return readings
