"""The one data model: every reader produces it and every study starts from it."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import typical_step
from analytics.errors import InputError
from analytics.maths.arrays import Floats
from analytics.quantities import WIND as WIND
from analytics.quantities import Quantity as Quantity

#: The wind industry's usual averaging interval.
_STANDARD_STEP = pd.Timedelta(minutes=10)
_MOST_NAMES_IN_A_MESSAGE = 12


@dataclass(frozen=True, kw_only=True)
class Channel:
    """The description of one series: which quantity it is, from which sensor. ``Measurements`` holds its values.

    Attributes
    ----------
    name : str
        The label of its column in ``Measurements.values``, unique in its record.
    sensor : str
        The turbine's id or, on a mast, the name of the column that holds the sensor's mean.
    column : str
        The name of the column in the user's file.
    quantity : Quantity
        What it measures, which also sets its unit.
    height_m : float, optional
        Its height above the ground, in metres.
    instrument : str, optional
        Tells apart instruments that share a record, such as ``LiDAR`` and ``Mast``.
    from_nacelle : bool, default False
        True for a direction that is really the nacelle's position, because no wind direction was measured.
    latitude, longitude : float, optional
        Degrees north and degrees east, where the file gives them.
    """

    name: str
    sensor: str
    column: str
    quantity: Quantity
    height_m: float | None = None
    instrument: str = ""
    from_nacelle: bool = False
    latitude: float | None = None
    longitude: float | None = None


@dataclass(frozen=True, kw_only=True)
class FlaggedPeriod:
    """A period in which the user knows the readings to be bad. ``QualityOptions.periods`` takes these.

    Attributes
    ----------
    sensor : str
        A sensor, a column, the start of several columns' names (``Spd``), or ``All``.
    start : datetime
        The first time that is flagged, with its zone.
    end : datetime or None
        The last time that is flagged, or None while the period lasts.
    reason : str, optional
        The user's words for what was wrong.
    """

    sensor: str
    start: datetime
    end: datetime | None
    reason: str = ""

    def shifted(self, minutes: float) -> Self:
        """Move the period in time, to go with ``Measurements.shifted``.

        Parameters
        ----------
        minutes : float
            How much later it should be. A negative number moves it earlier.

        Returns
        -------
        FlaggedPeriod
            A copy with both ends moved.
        """
        shift = timedelta(minutes=minutes)
        end = None if self.end is None else self.end + shift
        return replace(self, start=self.start + shift, end=end)


@dataclass(frozen=True, eq=False)
class Measurements:
    """A record: channels on one time axis. ``analytics.io.read_measurements`` makes one from files.

    Attributes
    ----------
    values : pandas.DataFrame
        One float column for each channel, with NaN for missing. The index is sorted, unique and in UTC, and marks
        the start of each interval. It may have gaps.
    channels : tuple of Channel
        What each column is.
    notes : tuple of str
        Sentences for the user on what was found in the data or done to it.
    assumptions : tuple of str
        Sentences on what the files did not settle, and what was taken instead.
    flags : pandas.DataFrame or None
        None until ``analytics.quality.flag`` sets it to a table shaped like ``values``, with one bit for each rule.

    Examples
    --------
    >>> time = pd.date_range("2020-01-01", periods=3, freq="10min", tz="UTC")
    >>> cup = Channel(name="Spd80m", sensor="Spd80m", column="Spd80m", quantity=Quantity.SPEED, height_m=80)
    >>> mast = Measurements(pd.DataFrame({"Spd80m": [5.0, 6.5, 7.0]}, time), (cup,))
    >>> mast.between(time[1], None).series(mast.named("spd80m")).tolist()
    [6.5, 7.0]
    """

    values: pd.DataFrame
    channels: tuple[Channel, ...]
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    flags: pd.DataFrame | None = None

    @property
    def time(self) -> pd.DatetimeIndex:
        """The start of each row's interval, in UTC."""
        return self.values.index

    @cached_property
    def step(self) -> pd.Timedelta:
        """The usual time between rows. A lone row counts as ten minutes."""
        return typical_step(self.time) or _STANDARD_STEP

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """The start of the first interval and the end of the last."""
        return self.time[0], self.time[-1] + self.step

    @property
    def span_in_words(self) -> str:
        """The span's dates in UTC, such as ``from 9 to 15 June 2015``."""
        return wording.period(*self.span)

    def named(self, name: str, quantity: Quantity | None = None) -> Channel:
        """Find the channel that a user means by a name.

        Parameters
        ----------
        name : str
            A channel's name, column or sensor, tried in that order and in any letter case.
        quantity : Quantity, optional
            Look only among the channels of this quantity.

        Returns
        -------
        Channel
            The one channel that matches.

        Raises
        ------
        InputError
            If none matches, or several do.
        """
        candidates = self.select(quantity) if quantity else self.channels
        for attribute in ("name", "column", "sensor"):
            matches = [channel for channel in candidates if getattr(channel, attribute).casefold() == name.casefold()]
            if len(matches) == 1:
                return matches[0]
            if matches:
                names = wording.listed(f"'{channel.name}'" for channel in matches)
                raise InputError(f"'{name}' could mean {len(matches)} channels.", f"Choose among {names}.")
        names = wording.listed((repr(channel.name) for channel in candidates), _MOST_NAMES_IN_A_MESSAGE)
        raise InputError(
            f"There is no {quantity or 'channel'} called '{name}'.",
            f"The data has {names or 'none'}. A column that was not recognised needs a role first: "
            "use Review on the data page, or --column.",
        )

    def select(self, quantity: Quantity) -> list[Channel]:
        """List the channels of one quantity.

        Parameters
        ----------
        quantity : Quantity
            What they measure.

        Returns
        -------
        list of Channel
            In the order of the file; empty if there are none.
        """
        return [channel for channel in self.channels if channel.quantity == quantity]

    def own(self, channel: Channel, quantity: Quantity) -> Channel | None:
        """Find another quantity from the same sensor, such as a cup's standard deviation or a turbine's power.

        Parameters
        ----------
        channel : Channel
            Any channel of the sensor.
        quantity : Quantity
            The quantity wanted.

        Returns
        -------
        Channel or None
            None if the sensor does not have it. Of several, the one that ``nearest`` prefers.
        """
        same_sensor = [other for other in self.select(quantity) if other.sensor == channel.sensor]
        return _closest(channel, same_sensor)

    def nearest(self, channel: Channel, quantity: Quantity) -> Channel | None:
        """Find the channel of a quantity that best goes with another channel, such as the vane for a cup.

        Parameters
        ----------
        channel : Channel
            The channel to find a partner for.
        quantity : Quantity
            The quantity wanted.

        Returns
        -------
        Channel or None
            The same sensor counts first, then the same instrument, then the closest height. None if there is none.
        """
        return _closest(channel, self.select(quantity))

    def series(self, channel: Channel, *, without: int = 0) -> Floats:
        """Get a channel's values.

        Parameters
        ----------
        channel : Channel
            One of ``channels``.
        without : analytics.quality.Rule, optional
            Rules, joined with ``|``, whose flagged values should be left out. It has no effect until flags are set.

        Returns
        -------
        numpy.ndarray
            One value for each row, in the quantity's unit; NaN where it is missing or left out. Do not write to it.
        """
        values = self.values[channel.name].to_numpy()
        if self.flags is None or not without:
            return values
        left_out = self.flags[channel.name].to_numpy() & int(without)
        return np.where(left_out, np.nan, values)

    def between(self, start: pd.Timestamp | None, end: pd.Timestamp | None) -> Self:
        """Cut the record to a period.

        Parameters
        ----------
        start, end : pandas.Timestamp or None
            The first time to keep and the first to leave out, with their zone. None leaves that side uncut.

        Returns
        -------
        Measurements
            The rows in the period, with their flags.

        Raises
        ------
        InputError
            If the period holds no row.
        """
        first_row = 0 if start is None else self.time.searchsorted(start)
        end_row = len(self.time) if end is None else self.time.searchsorted(end)
        if first_row >= end_row:
            raise InputError(
                f"There is no data in the chosen period: the record runs {self.span_in_words}.",
                "Choose a period inside it.",
            )
        flags = None if self.flags is None else self.flags.iloc[first_row:end_row]
        return replace(self, values=self.values.iloc[first_row:end_row], flags=flags)

    def shifted(self, minutes: float) -> Self:
        """Move every timestamp, to correct a logger's clock.

        Parameters
        ----------
        minutes : float
            How much later the timestamps should be. A negative number moves them earlier.

        Returns
        -------
        Measurements
            The same values and flags at the new times, with a note that says so. For 0, the record itself.
        """
        if not minutes:
            return self
        time = self.time + pd.Timedelta(minutes=minutes)
        note = f"Timestamps were moved {abs(minutes):g} minutes {'later' if minutes > 0 else 'earlier'}."
        flags = None if self.flags is None else self.flags.set_axis(time)
        return replace(self, values=self.values.set_axis(time), flags=flags, notes=(*self.notes, note))


def _closest(channel: Channel, candidates: list[Channel]) -> Channel | None:
    """Return the candidate that best goes with a channel: by sensor, then by instrument, then by height."""

    def remoteness(other: Channel) -> tuple[bool, bool, float]:
        height_difference = abs((other.height_m or 0.0) - (channel.height_m or 0.0))
        return other.sensor != channel.sensor, other.instrument != channel.instrument, height_difference

    return min(candidates, key=remoteness, default=None)
