"""The sensors of a site on one regular time axis, which every check works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY, MINUTE
from analytics.errors import InputError
from analytics.layout import Layout
from analytics.maths import arrays, resample
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import WIND, Channel, Measurements, Quantity
from analytics.quality import Rule

# Flat lines and spikes stay in: they are what the study has to diagnose.
_UNUSABLE = Rule.RANGE | Rule.LOW_SIGNAL | Rule.MANUAL
_FINEST_STEP = 10 * MINUTE
_STEADY_WIND = 3.5
_LONGEST_HOLE = 3 * 365 * DAY
_MOST_CELLS = 150_000_000


@dataclass(frozen=True)
class Sensor:
    """A turbine, with a cup and a vane, or one cup or vane on a mast."""

    name: str
    channels: dict[Quantity, Channel]
    height_m: float | None
    position: Floats

    @property
    def is_turbine(self) -> bool:
        return any(channel.sensor != channel.column and not channel.height_m for channel in self.channels.values()) or (
            len(self.channels) == 2
        )

    @property
    def family(self) -> str:
        """Sensors are compared within a family first: turbines, or one mast or lidar."""
        return "" if self.is_turbine else f"on {next(iter(self.channels.values())).instrument.casefold()}"


@dataclass(frozen=True)
class Signal:
    """One quantity from every sensor, a row each. Sensors without it are all missing."""

    recorded: Mask
    """There is a value, though perhaps an impossible or flagged one."""
    possible: Mask
    values: Floats
    """As the sensors read, faults included."""
    clean: Floats
    """What is left to compare. Each check blanks or mends what it has explained."""
    flags: Ints


@dataclass(frozen=True)
class Wind:
    time: pd.DatetimeIndex
    step: pd.Timedelta
    sensors: tuple[Sensor, ...]
    signals: dict[Quantity, Signal]
    idle: Mask
    """The turbine produced nothing. A parked rotor changes the flow at its nacelle."""
    zone: str
    notes: tuple[str, ...]

    def rows(self, span: pd.Timedelta) -> int:
        return max(round(span / self.step), 1)

    def having(self, quantity: Quantity) -> list[int]:
        return [place for place, sensor in enumerate(self.sensors) if quantity in sensor.channels]

    def period(self, first: int, last: int) -> tuple[pd.Timestamp, pd.Timestamp | None]:
        """Start and end of a range of rows; no end if it reaches that of the data."""
        return self.time[min(first, len(self.time) - 1)], self.time[last] if last < len(self.time) else None

    @cached_property
    def day_edges(self) -> Ints:
        """The first row of each day, and the number of rows."""
        days = pd.date_range(self.time[0].normalize() + DAY, self.time[-1], freq="D")
        return np.r_[0, self.time.searchsorted(days), len(self.time)]

    @cached_property
    def day_of_row(self) -> Ints:
        return np.repeat(np.arange(len(self.day_edges) - 1), np.diff(self.day_edges))

    def site_speed(self) -> Floats:
        return arrays.median(self.signals[Quantity.SPEED].clean, axis=0)

    def steady(self, speed: Floats) -> Mask:
        """Rows with enough wind for sensors to agree; all rows at a site without cups."""
        if np.isnan(speed).all():
            return np.ones(len(speed), dtype=bool)
        return speed >= np.clip(arrays.median(speed), 1.0, _STEADY_WIND)


def gather(measurements: Measurements, layout: Layout | None, zone: str) -> Wind:
    notes: list[str] = []
    measurements = _without_strays(measurements, notes)
    sensors = _sensors(measurements, layout)
    if not sensors:
        raise InputError("There is no wind speed or direction to check.", "Give the wind columns their roles.")
    step = max(measurements.step, _FINEST_STEP)
    if step > DAY / 4:
        raise InputError(
            f"The data has one row every {wording.duration(step)}, too few to compare sensors.",
            "Use 10-minute or hourly data.",
        )
    if (measurements.time[-1] - measurements.time[0]) / step * len(sensors) > _MOST_CELLS:
        raise InputError("The record is too long for this many sensors.", "Choose a shorter period.")
    if step > measurements.step:
        notes.append(f"Rows {wording.duration(measurements.step)} apart were averaged over {wording.duration(step)}.")
    if layout and (absent := [s.name for s in sensors if s.is_turbine and np.isnan(s.position).any()]):
        notes.append(f"The layout has no position for {wording.listed(absent)}.")
    bins = resample.regular_bins(measurements.time, measurements.step, step)
    signals = {quantity: _signal(measurements, sensors, quantity, bins) for quantity in WIND}
    idle = np.array([_idle(measurements, sensor, bins) for sensor in sensors])
    return Wind(bins.time, step, sensors, signals, idle, zone, tuple(notes))


def _without_strays(measurements: Measurements, notes: list[str]) -> Measurements:
    """A logger that has lost its clock writes a few rows decades away."""
    time = measurements.time
    edges = np.r_[0, np.flatnonzero(time[1:] - time[:-1] > _LONGEST_HOLE) + 1, len(time)]
    largest = int(np.diff(edges).argmax())
    first, last = edges[largest], edges[largest + 1]
    if strays := len(time) - (last - first):
        notes.append(f"Left out {wording.counted(strays, 'row')} more than three years from the rest.")
        return measurements.between(time[first], time[last] if last < len(time) else None)
    return measurements


def _sensors(measurements: Measurements, layout: Layout | None) -> tuple[Sensor, ...]:
    channels: dict[str, dict[Quantity, Channel]] = {}
    for channel in measurements.channels:
        if channel.quantity in WIND:
            channels.setdefault(channel.sensor, {}).setdefault(channel.quantity, channel)
    layout = layout or Layout(())
    sensors = []
    for (name, own), position in zip(channels.items(), layout.metres(list(channels)), strict=True):
        placed = layout.find(name)
        height = next(iter(own.values())).height_m or (placed.hub_height_m if placed else None)
        sensors.append(Sensor(name, own, height, position))
    return tuple(sensors)


def _signal(measurements: Measurements, sensors: tuple[Sensor, ...], quantity: Quantity, bins: resample.Bins) -> Signal:
    assert measurements.flags is not None
    shape = (len(sensors), len(bins.time))
    values, flags = np.full(shape, np.nan, dtype=np.float32), np.zeros(shape, dtype=np.uint8)
    recorded, possible = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)
    average = bins.mean_direction if quantity.is_circular else bins.mean
    for place, sensor in enumerate(sensors):
        if channel := sensor.channels.get(quantity):
            own = measurements.flags[channel.name].to_numpy()
            values[place] = average(measurements.series(channel, without=_UNUSABLE))
            recorded[place, bins.of_row[np.isfinite(measurements.series(channel))]] = True
            possible[place, bins.of_row[np.isfinite(measurements.series(channel, without=Rule.RANGE))]] = True
            np.bitwise_or.at(flags[place], bins.of_row[own > 0], own[own > 0])
    return Signal(recorded, possible, values, values.copy(), flags)


def _idle(measurements: Measurements, sensor: Sensor, bins: resample.Bins) -> Mask:
    power = measurements.own(next(iter(sensor.channels.values())), Quantity.POWER)
    idle = bins.mean(measurements.series(power)) <= 0 if power else np.zeros(len(bins.time), dtype=bool)
    # A power signal that is nearly always zero says nothing about the rotor.
    return idle if idle.mean() < 0.8 else np.zeros_like(idle)
