"""Known faults to put into measurements, real or simulated."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.clock import MINUTE
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity
from analytics.samples.output import Operation, highest_steady_power

#: These are faults of the logger, and so hit every channel of a sensor.
_LOGGER_FAULTS = {"clock_offset", "gap"}
#: These change how a turbine runs, and so hit its power, pitch and rotor speed together.
_TURBINE_FAULTS = {"power_loss", "vane", "curtailed", "parked"}
#: A rotor that stands askew makes the cosine of that angle to this exponent times the power, as FLORIS has it (1.88).
_YAW_LOSS_EXPONENT = 1.9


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
    column: str | None = None,
    rated_power_kw: float | None = None,
) -> Measurements:
    """Put a fault into a copy of a record, or a curtailment or a stop, which look like one.

    Parameters
    ----------
    measurements : Measurements
        The record, real or simulated. It is not changed.
    sensor : str
        The sensor that gets the fault, exactly as ``Channel.sensor`` has it.
    kind : str
        One of these:

        - ``direction_offset``: the direction reads ``size`` degrees further clockwise, and the power stays as it is.
          On a turbine, that is an error in its north calibration.
        - ``speed_gain``: the speed reads ``size`` percent higher.
        - ``speed_drift``: the speed's error grows evenly from nothing to ``size`` percent, and stops at ``end``.
        - ``stuck``: the first reading of the period is held.
        - ``noisy``: normal noise is added, whose standard deviation is ``size`` in the channel's unit.
        - ``clock_offset``: the sensor's clock is ``size`` minutes ahead, rounded to whole rows.
        - ``gap``: the sensor reports nothing.
        - ``power_loss``: the power at partial load changes by ``size`` percent, so a loss is negative. The loss
          fades above the knee of the power curve, and in wind well above rated the turbine still reaches rated power.
        - ``vane``: the direction and the nacelle's position read ``size`` degrees further clockwise, and the rotor
          stands askew by as much. That is a ``power_loss`` by the factor cos(size) ** 1.9. The vane's angle to the
          nacelle stays as it is, because the controller zeroes it.
        - ``curtailed``: the power is capped at ``size`` percent of the rated power, and the blades pitch to shed it.
        - ``parked``: the turbine stands still, with its blades feathered.

        The last four need the turbine's power. They move its pitch and rotor speed too, where it has them, and leave
        its cups and its neighbours as they are.
    size : float, default 0
        How large the fault is, as ``kind`` says. An offset, gain or drift may be negative.
    start, end : pandas.Timestamp or str, optional
        The first time with the fault, and the first without it; UTC unless they name a zone. By default, the fault
        runs from the start of the record to its end.
    quantity : Quantity, optional
        What the fault hits. By default, that is the direction for ``direction_offset``, and otherwise the speed.
        ``clock_offset`` and ``gap`` hit all of the sensor's channels, unless ``column`` names one.
    seed : int, default 0
        The seed of the noise, for ``noisy``.
    column : str, optional
        Hit only the channel with this ``Channel.column`` or ``Channel.name``, such as one of two cups. By default,
        every channel of the quantity is hit. The last four kinds take neither this nor ``quantity``.
    rated_power_kw : float, optional
        The rated power, for the last four kinds. By default it is the highest that the turbine holds in the record,
        so give it for a record without strong wind.

    Returns
    -------
    Measurements
        The record with the fault, and without quality flags.

    Raises
    ------
    ValueError
        If the sensor has no such channel, the kind is unknown, or the size is impossible for the kind.

    Examples
    --------
    >>> from analytics.samples import simulate_farm
    >>> sound = simulate_farm(turbines=2, rows=4).measurements
    >>> faulty = with_fault(sound, "T01", "speed_gain", -10, start="2016-11-01 00:20")
    >>> (faulty.values["T01 speed"] / sound.values["T01 speed"]).round(2).tolist()
    [1.0, 1.0, 0.9, 0.9]
    """
    rows = _rows_between(measurements.time, start, end)
    if kind in _TURBINE_FAULTS:
        if quantity is not None or column is not None:
            raise ValueError(f"{kind} hits the whole turbine: leave out quantity and column")
        return _with_turbine_fault(measurements, sensor, kind, size, rows, rated_power_kw)
    table = measurements.values.copy()
    for channel in _channels_hit(measurements, sensor, kind, quantity, column):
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


def _channels_hit(
    measurements: Measurements, sensor: str, kind: str, quantity: Quantity | None, column: str | None
) -> list[Channel]:
    channels = [channel for channel in measurements.channels if channel.sensor == sensor]
    if column is not None:
        named = [channel for channel in channels if column in (channel.column, channel.name)]
        if not named:
            columns = ", ".join(channel.column for channel in channels) or "none"
            raise ValueError(f"{sensor} has no column {column}. It has: {columns}")
        return named
    if quantity is None:
        quantity = Quantity.DIRECTION if kind == "direction_offset" else Quantity.SPEED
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


def _with_turbine_fault(
    measurements: Measurements, sensor: str, kind: str, size: float, rows: slice, rated_power_kw: float | None
) -> Measurements:
    """Return a copy of the record in which the turbine runs differently in these rows."""
    channels = [channel for channel in measurements.channels if channel.sensor == sensor]
    # Where a turbine logs a quantity twice, its first channel stands for both.
    sound = {channel.quantity: measurements.values[channel.name].to_numpy() for channel in reversed(channels)}
    if Quantity.POWER not in sound:
        raise ValueError(f"{sensor} has no power, which {kind} needs")
    not_logged = np.full(len(measurements.time), np.nan)
    operation = Operation(
        speed=sound.get(Quantity.SPEED, not_logged),
        power=sound[Quantity.POWER],
        pitch=sound.get(Quantity.PITCH, not_logged),
        rotor_speed=sound.get(Quantity.ROTOR_SPEED, not_logged),
        rated_power_kw=rated_power_kw or highest_steady_power(sound[Quantity.POWER]),
    )
    faulty = _faulty_operation(operation, kind, size)

    table = measurements.values.copy()
    for channel in channels:
        values = table[channel.name].to_numpy(copy=True)
        if kind == "vane" and channel.quantity.is_circular:
            values[rows] = circular.normalise(values[rows] + size)
        elif channel.quantity in faulty:
            values[rows] = _moved_alike(values, sound[channel.quantity], faulty[channel.quantity], channel)[rows]
        table[channel.name] = values
    return replace(measurements, values=table, flags=None)


def _moved_alike(values: Floats, sound: Floats, faulty: Floats, channel: Channel) -> Floats:
    """Return a channel's values, changed as the turbine's first channel of that quantity is from sound to faulty."""
    if channel.quantity == Quantity.PITCH:
        return values + np.nan_to_num(faulty - sound)
    # A generator turns many times as fast as its rotor, so speeds and powers change in proportion.
    factor = np.nan_to_num(faulty / np.where(sound == 0, np.nan, sound), nan=1)
    return values * factor


def _faulty_operation(operation: Operation, kind: str, size: float) -> dict[Quantity, Floats]:
    match kind:
        case "power_loss":
            if size <= -100:
                raise ValueError(f"A power_loss of {size:g}% leaves no power: use the kind parked")
            return operation.weakened(1 + size / 100)
        case "vane":
            if abs(size) >= 90:
                raise ValueError(f"A rotor {size:g}° askew makes no power: give a vane a size between -90 and 90")
            return operation.weakened(np.cos(np.radians(size)) ** _YAW_LOSS_EXPONENT)
        case "curtailed":
            if not 0 < size <= 100:
                raise ValueError(
                    f"curtailed takes the cap in percent of rated power, over 0 and up to 100: not {size:g}"
                )
            return operation.capped(size / 100)
        case _:
            return operation.parked()
