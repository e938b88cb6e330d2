"""Known faults to put into measurements, real or simulated."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.clock import MINUTE
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity

#: These are faults of the logger, and so hit every channel of a sensor.
_LOGGER_FAULTS = {"clock_offset", "gap"}


def with_fault(
    measurements: Measurements,
    sensor: str,
    kind: str,
    size: float = 0.0,
    *,
    start: pd.Timestamp | str | None = None,
    end: pd.Timestamp | str | None = None,
    quantity: Quantity | None = None,
    seed: int = 0,
) -> Measurements:
    """Put a fault into a copy of a record. The kinds are those that the health study reports, except icing.

    Parameters
    ----------
    measurements : Measurements
        The record, real or simulated. It is not changed.
    sensor : str
        The sensor that gets the fault, exactly as ``Channel.sensor`` has it.
    kind : str
        One of these:

        - ``direction_offset``: the direction reads ``size`` degrees further clockwise.
        - ``speed_gain``: the speed reads ``size`` percent higher.
        - ``speed_drift``: the speed's error grows evenly from nothing to ``size`` percent, and stops at ``end``.
        - ``stuck``: the first reading of the period is held.
        - ``noisy``: normal noise is added, whose standard deviation is ``size`` in the channel's unit.
        - ``clock_offset``: the sensor's clock is ``size`` minutes ahead, rounded to whole rows.
        - ``gap``: the sensor reports nothing.
    size : float, default 0
        How large the fault is, as ``kind`` says. An offset, gain or drift may be negative.
    start, end : pandas.Timestamp or str, optional
        The first time with the fault, and the first without it; UTC unless they name a zone. By default, the fault
        runs from the start of the record to its end.
    quantity : Quantity, optional
        What the fault hits. By default, that is the direction for ``direction_offset``, and otherwise the speed.
        ``clock_offset`` and ``gap`` always hit all of the sensor's channels.
    seed : int, default 0
        The seed of the noise, for ``noisy``.

    Returns
    -------
    Measurements
        The record with the fault, and without quality flags.

    Raises
    ------
    ValueError
        If the sensor has no such channel, or the kind is unknown.

    Examples
    --------
    >>> from analytics.samples import simulate_farm
    >>> sound = simulate_farm(turbines=2, rows=4).measurements
    >>> faulty = with_fault(sound, "T01", "speed_gain", -10, start="2016-11-01 00:20")
    >>> (faulty.values["T01 speed"] / sound.values["T01 speed"]).round(2).tolist()
    [1.0, 1.0, 0.9, 0.9]
    """
    rows = _rows_between(measurements.time, start, end)
    table = measurements.values.copy()
    for channel in _channels_hit(measurements, sensor, kind, quantity):
        values = table[channel.name].to_numpy(copy=True)
        values[rows] = _faulty_readings(values, rows, kind, size, step=measurements.step, seed=seed)
        if channel.quantity.is_circular:
            values = circular.normalise(values)
        elif channel.quantity == Quantity.SPEED:
            values = np.maximum(values, 0)
        table[channel.name] = values
    return replace(measurements, values=table, flags=None)


def _rows_between(time: pd.DatetimeIndex, start: pd.Timestamp | str | None, end: pd.Timestamp | str | None) -> slice:
    first_row = 0 if start is None else int(time.searchsorted(pd.to_datetime(start, utc=True)))
    end_row = len(time) if end is None else int(time.searchsorted(pd.to_datetime(end, utc=True)))
    return slice(first_row, end_row)


def _channels_hit(measurements: Measurements, sensor: str, kind: str, quantity: Quantity | None) -> list[Channel]:
    if quantity is None:
        quantity = Quantity.DIRECTION if kind == "direction_offset" else Quantity.SPEED
    channels = [channel for channel in measurements.channels if channel.sensor == sensor]
    if kind not in _LOGGER_FAULTS:
        channels = [channel for channel in channels if channel.quantity == quantity]
    if not channels:
        raise ValueError(f"{sensor} has no {quantity}")
    return channels


def _faulty_readings(values: Floats, rows: slice, kind: str, size: float, *, step: pd.Timedelta, seed: int) -> Floats:
    """Return what a sensor with the fault reads in these rows of its series."""
    sound = values[rows]
    match kind:
        case "direction_offset":
            return sound + size
        case "speed_gain":
            return sound * (1 + size / 100)
        case "speed_drift":
            return sound * (1 + np.linspace(0, size / 100, len(sound)))
        case "stuck":
            first_reading = sound[np.isfinite(sound)][0]
            return np.full_like(sound, first_reading)
        case "noisy":
            return sound + np.random.default_rng(seed).normal(0, size, len(sound))
        case "clock_offset":
            rows_ahead = round(size * MINUTE / step)
            return arrays.shifted(values, rows_ahead)[rows]
        case "gap":
            return np.full_like(sound, np.nan)
        case _:
            raise ValueError(f"Unknown kind of fault: {kind}")
