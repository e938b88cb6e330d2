"""The one data model: every reader produces it and every study starts from it."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import StrEnum
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import typical_step
from analytics.errors import InputError
from analytics.maths.arrays import Floats


class Quantity(StrEnum):
    """What a channel measures."""

    SPEED = "speed"
    SPEED_STD = "speed_std"
    SPEED_MAX = "speed_max"
    SPEED_MIN = "speed_min"
    DIRECTION = "direction"
    DIRECTION_STD = "direction_std"
    NACELLE_POSITION = "nacelle_position"
    TURBULENCE_INTENSITY = "turbulence_intensity"
    VERTICAL_SPEED = "vertical_speed"
    TEMPERATURE = "temperature"
    PRESSURE = "pressure"
    HUMIDITY = "humidity"
    AIR_DENSITY = "air_density"
    POWER = "power"
    AVAILABILITY = "availability"
    SIGNAL_QUALITY = "signal_quality"
    OTHER = "other"

    @property
    def unit(self) -> str:
        """The unit that the library holds this quantity in."""
        return _UNITS.get(self, "")

    def labelled(self, name: str) -> str:
        """A name with this unit after it, unless it has that already."""
        return name if not self.unit or f"({self.unit})" in name else f"{name} ({self.unit})"

    @property
    def is_wind(self) -> bool:
        """The mean speed or direction, as opposed to a statistic of it or anything else."""
        return self in WIND

    @property
    def is_circular(self) -> bool:
        return self in {Quantity.DIRECTION, Quantity.NACELLE_POSITION}


WIND = (Quantity.SPEED, Quantity.DIRECTION)
_UNITS = {
    Quantity.SPEED: "m/s",
    Quantity.SPEED_STD: "m/s",
    Quantity.SPEED_MAX: "m/s",
    Quantity.SPEED_MIN: "m/s",
    Quantity.VERTICAL_SPEED: "m/s",
    Quantity.DIRECTION: "°",
    Quantity.DIRECTION_STD: "°",
    Quantity.NACELLE_POSITION: "°",
    Quantity.TURBULENCE_INTENSITY: "fraction",
    Quantity.TEMPERATURE: "°C",
    Quantity.PRESSURE: "hPa",
    Quantity.HUMIDITY: "%",
    Quantity.AIR_DENSITY: "kg/m³",
    Quantity.POWER: "kW",
    Quantity.AVAILABILITY: "%",
    Quantity.SIGNAL_QUALITY: "%",
}


@dataclass(frozen=True, kw_only=True)
class Channel:
    """One series: a quantity from a sensor."""

    name: str
    """Unique in its record, and the label of its column in ``Measurements.values``."""
    sensor: str
    """The turbine id or, on a mast, the column of the mean."""
    column: str
    """The column in the user's file."""
    quantity: Quantity
    height_m: float | None = None
    instrument: str = ""
    """Tells apart instruments that share a record, such as ``LiDAR`` and ``Mast``."""
    from_nacelle: bool = False
    """This direction is the nacelle's position, for want of a measured wind direction."""
    latitude: float | None = None
    longitude: float | None = None


@dataclass(frozen=True, kw_only=True)
class FlaggedPeriod:
    """A period that the user knows to be bad, both ends included. ``end`` is None while it lasts."""

    sensor: str
    """A sensor, a column, the start of several columns' names (``Spd``), or ``All``."""
    start: datetime
    end: datetime | None
    reason: str = ""

    def shifted(self, minutes: float) -> Self:
        later = timedelta(minutes=minutes)
        return replace(self, start=self.start + later, end=self.end and self.end + later)


@dataclass(frozen=True, eq=False)
class Measurements:
    """Channels on one time axis.

    ``values`` has a sorted, unique UTC index that marks the start of each interval, one float column
    per channel, and NaN for missing. ``flags`` is None until ``analytics.quality.flag`` sets it to a table
    of the same shape, with one bit per quality rule.
    """

    values: pd.DataFrame
    channels: tuple[Channel, ...]
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    """What the files did not settle, and what was taken instead."""
    flags: pd.DataFrame | None = None

    @property
    def time(self) -> pd.DatetimeIndex:
        return self.values.index

    @cached_property
    def step(self) -> pd.Timedelta:
        """The usual time between rows. A lone row counts as ten minutes, the industry's standard."""
        return typical_step(self.time) or pd.Timedelta(minutes=10)

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """From the start of the first interval to the end of the last."""
        return self.time[0], self.time[-1] + self.step

    @property
    def span_in_words(self) -> str:
        return wording.period(*self.span)

    def named(self, name: str, quantity: Quantity | None = None) -> Channel:
        """The one channel with this name, column or sensor, in any letter case."""
        candidates = self.select(quantity) if quantity else self.channels
        for part in ("name", "column", "sensor"):
            found = [channel for channel in candidates if getattr(channel, part).casefold() == name.casefold()]
            if len(found) == 1:
                return found[0]
            if found:
                names = wording.listed(f"'{channel.name}'" for channel in found)
                raise InputError(f"'{name}' could mean {len(found)} channels.", f"Choose among {names}.")
        raise InputError(
            f"There is no {quantity or 'channel'} called '{name}'.",
            f"The data has {wording.listed((f'{c.name!r}' for c in candidates), 12) or 'none'}. A column that was not "
            "recognised needs a role first: use Review on the data page, or --column.",
        )

    def select(self, quantity: Quantity) -> list[Channel]:
        """The channels of one quantity, in the order of the file."""
        return [channel for channel in self.channels if channel.quantity == quantity]

    def own(self, channel: Channel, quantity: Quantity) -> Channel | None:
        """The channel of this quantity from the same sensor, such as a cup's deviation."""
        return _closest(channel, [c for c in self.select(quantity) if c.sensor == channel.sensor])

    def nearest(self, channel: Channel, quantity: Quantity) -> Channel | None:
        """The channel of this quantity that best goes with another: its own, or the closest in height."""
        return _closest(channel, self.select(quantity))

    def series(self, channel: Channel, *, without: int = 0) -> Floats:
        """A channel's values, missing wherever one of the quality flags in ``without`` is set."""
        values = self.values[channel.name].to_numpy()
        if self.flags is None or not without:
            return values
        return np.where(self.flags[channel.name].to_numpy() & int(without), np.nan, values)

    def between(self, start: pd.Timestamp | None, end: pd.Timestamp | None) -> Self:
        """The rows from ``start`` up to, and not including, ``end``."""
        first = 0 if start is None else self.time.searchsorted(start)
        last = len(self.time) if end is None else self.time.searchsorted(end)
        if first >= last:
            raise InputError(
                f"There is no data in the chosen period: the record runs {self.span_in_words}.",
                "Choose a period inside it.",
            )
        flags = None if self.flags is None else self.flags.iloc[first:last]
        return replace(self, values=self.values.iloc[first:last], flags=flags)

    def shifted(self, minutes: float) -> Self:
        """The same record with every timestamp moved later."""
        if not minutes:
            return self
        time = self.time + pd.Timedelta(minutes=minutes)
        note = f"Timestamps were moved {abs(minutes):g} minutes {'later' if minutes > 0 else 'earlier'}."
        flags = None if self.flags is None else self.flags.set_axis(time)
        return replace(self, values=self.values.set_axis(time), flags=flags, notes=(*self.notes, note))


def _closest(channel: Channel, candidates: list[Channel]) -> Channel | None:
    def remoteness(other: Channel) -> tuple[bool, bool, float]:
        apart = abs((other.height_m or 0.0) - (channel.height_m or 0.0))
        return other.sensor != channel.sensor, other.instrument != channel.instrument, apart

    return min(candidates, key=remoteness, default=None)
