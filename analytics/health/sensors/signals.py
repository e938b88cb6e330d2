"""The sensors of a site on one regular time axis.

Every table here has a row for each sensor and a column for each time step. A time step is called a row, as in the
user's file, and a sensor is known by its index in ``SiteSignals.sensors``. The tables are read-only: a stage that
leaves readings out returns a new ``CleanWind``.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from analytics.clock import DAY
from analytics.health.findings import Period
from analytics.health.sensors.operation import Turbine
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import Channel, Quantity
from analytics.quality import Rule

# Below a turbine's usual cut-in speed, vanes wander and cups lag, so healthy sensors disagree.
_LEAST_WIND_M_S = 3.5
# A sheltered site seldom has that much. There the windier half of the rows is used, but never a calm.
_CALM_M_S = 1.0
_ICE_BELOW_CELSIUS = 2.0  # A nacelle's thermometer reads a little above the air at the blade tips.


@dataclass(frozen=True)
class Sensor:
    """A turbine, with a cup and a vane, or one cup or vane on a mast."""

    name: str
    channels: dict[Quantity, Channel]
    height_m: float | None
    position: Floats
    """Metres east and north; NaN without a layout."""
    rotor_diameter_m: float | None = None

    @property
    def is_turbine(self) -> bool:
        """Whether it has both a cup and a vane, or else a name of its own and no stated height."""
        has_cup_and_vane = len(self.channels) == 2
        return has_cup_and_vane or any(
            channel.sensor != channel.column and not channel.height_m for channel in self.channels.values()
        )

    @property
    def family(self) -> str:
        """A key that is the same for all turbines, and for all sensors of one mast or lidar."""
        if self.is_turbine:
            return ""
        instrument = next(iter(self.channels.values())).instrument
        return f"on {instrument.casefold()}"

    def column_of(self, quantities: tuple[Quantity, ...]) -> str | None:
        """The file's column for a single quantity; None for several."""
        return self.channels[quantities[0]].column if len(quantities) == 1 else None

    def is_nacelle_position(self, quantity: Quantity) -> bool:
        """Whether the nacelle's position stands in for this quantity, for want of a measured direction."""
        return self.channels[quantity].from_nacelle


@dataclass(frozen=True)
class Signal:
    """One quantity from every sensor. A sensor that does not measure it is missing throughout."""

    recorded: Mask
    """The file has a value, though perhaps an impossible or flagged one."""
    possible: Mask
    """The file has a value within the quantity's physical range."""
    values: Floats
    """In m/s or degrees, as the sensors read, faults included."""
    flags: Ints
    """The bits of the quality rules."""

    def __post_init__(self) -> None:
        for table in (self.recorded, self.possible, self.values, self.flags):
            table.setflags(write=False)

    def flagged(self, rules: Rule, sensors: int | slice = slice(None)) -> Mask:
        """Where any of these quality rules is set, for one sensor or for all."""
        return (self.flags[sensors] & rules.value) > 0


@dataclass(frozen=True)
class SecondSensor:
    """A further cup or vane on a turbine's nacelle, beside the main one."""

    turbine: int
    channel: Channel
    values: Floats
    """In m/s or degrees, without what the quality rules found impossible or iced."""


@dataclass(frozen=True)
class SiteSignals:
    """All that the study knows of a site before it has judged anything."""

    time: pd.DatetimeIndex
    step: pd.Timedelta
    sensors: tuple[Sensor, ...]
    signals: dict[Quantity, Signal]
    parked: Mask
    """The turbine produced nothing. A parked rotor changes the flow at its nacelle."""
    turbines: dict[int, Turbine]
    """The operation of each sensor that has a working power signal."""
    second_sensors: tuple[SecondSensor, ...]
    temperature: Floats
    """For each row, in °C; NaN where it is not known."""
    air_density: Floats
    """For each row, in kg/m³."""
    recorded_step: pd.Timedelta
    """Of the measurements. If it is shorter than ``step``, they were averaged."""
    stray_rows: int
    """Rows that were left out because their timestamps lie years from the rest."""
    missing_from_layout: tuple[str, ...]

    def rows_in(self, duration: pd.Timedelta) -> int:
        """The number of rows that a duration covers, and at least one."""
        return max(round(duration / self.step), 1)

    def sensors_with(self, quantity: Quantity) -> list[int]:
        """The indices of the sensors that measure a quantity."""
        return [index for index, sensor in enumerate(self.sensors) if quantity in sensor.channels]

    def period(self, first_row: int, end_row: int) -> Period:
        """The start and end of a half-open range of rows; no end if it reaches that of the data."""
        start = self.time[min(first_row, len(self.time) - 1)]
        end = self.time[end_row] if end_row < len(self.time) else None
        return start, end

    def rows_between(self, start: pd.Timestamp, end: pd.Timestamp | None) -> slice:
        """The rows of a period."""
        end_row = len(self.time) if end is None else int(self.time.searchsorted(end))
        return slice(int(self.time.searchsorted(start)), end_row)

    def rows_of_days(self, first_day: int, end_day: int) -> slice:
        """The rows of a half-open range of days."""
        return slice(int(self.day_edges[first_day]), int(self.day_edges[end_day]))

    def period_of_days(self, first_day: int, end_day: int) -> Period:
        """The start and end of a half-open range of days."""
        return self.period(self.day_edges[first_day], self.day_edges[end_day])

    def count_by_day(self, rows: Mask) -> Ints:
        """How many of each day's rows are set, in one sensor's mask."""
        return np.bincount(self.day_of_row[rows], minlength=self.days)

    @cached_property
    def is_freezing(self) -> Mask:
        """The rows in which ice can form or linger."""
        return self.temperature < _ICE_BELOW_CELSIUS

    @cached_property
    def is_silent(self) -> Mask:
        """The rows in which no sensor recorded a speed or a direction."""
        return ~np.any([signal.recorded.any(axis=0) for signal in self.signals.values()], axis=0)

    @cached_property
    def day_edges(self) -> Ints:
        """The first row of each UTC day, and then the number of rows."""
        midnights = pd.date_range(self.time[0].normalize() + DAY, self.time[-1], freq="D")
        return np.r_[0, self.time.searchsorted(midnights), len(self.time)]

    @property
    def days(self) -> int:
        """The number of days that the record touches."""
        return len(self.day_edges) - 1

    @cached_property
    def day_of_row(self) -> Ints:
        """For each row, the index of its day."""
        return np.repeat(np.arange(self.days), np.diff(self.day_edges))


@dataclass(frozen=True)
class CleanWind:
    """The readings that are fit to compare: speeds in m/s, directions in degrees, and NaN for the rest."""

    speed: Floats
    direction: Floats

    def __post_init__(self) -> None:
        self.speed.setflags(write=False)
        self.direction.setflags(write=False)

    def of(self, quantity: Quantity) -> Floats:
        """The speeds or the directions."""
        return self.speed if quantity == Quantity.SPEED else self.direction

    def without(self, quantity: Quantity, unfit: Mask) -> Self:
        """A copy in which these readings of one quantity are missing."""
        kept = np.where(unfit, np.float32("nan"), self.of(quantity))
        if quantity == Quantity.SPEED:
            return replace(self, speed=kept)
        return replace(self, direction=kept)

    @cached_property
    def site_speed(self) -> Floats:
        """For each row, the median of the cups in m/s."""
        return arrays.median(self.speed, axis=0)

    @cached_property
    def windy(self) -> Mask:
        """The rows with enough wind for healthy sensors to agree; all rows at a site without cups."""
        if np.isnan(self.site_speed).all():
            return np.ones(len(self.site_speed), dtype=bool)
        return self.site_speed >= np.clip(arrays.median(self.site_speed), _CALM_M_S, _LEAST_WIND_M_S)
