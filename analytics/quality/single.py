"""Rules that judge each channel by its own readings."""

import numpy as np

from analytics.clock import DAY, HOUR
from analytics.measurements import Channel, FlaggedPeriod, Measurements, Quantity
from analytics.quality.flatlines import stuck_cup, stuck_vane
from analytics.quality.options import Rule
from analytics.quality.record import Record

_POSSIBLE = {
    Quantity.SPEED_STD: (0, 20),
    Quantity.SPEED_MAX: (0, 120),
    Quantity.SPEED_MIN: (0, 75),
    Quantity.DIRECTION_STD: (0, 180),
    Quantity.TURBULENCE_INTENSITY: (0, 10),
    Quantity.TEMPERATURE: (-70, 60),
    Quantity.PRESSURE: (400, 1100),
    Quantity.HUMIDITY: (0, 105),
    Quantity.AIR_DENSITY: (0.5, 1.7),
}
_STORM_SPEED = 15.0
_LONGEST_SPIKE = 3


def flag_range(record: Record) -> None:
    limits = {**_POSSIBLE, Quantity.SPEED: (0, record.options.max_speed or np.inf)}
    for channel in record.measurements.channels:
        if channel.quantity in limits:
            low, high = limits[channel.quantity]
            values = record.measurements.series(channel)
            record.mark(channel, Rule.RANGE, (values < low) | (values > high))


def flag_jumps(record: Record) -> None:
    """On a roof, any jump. In the open a front is real, so only a jump that falls back and that no other cup saw."""
    is_roof = record.options.site_kind == "roof"
    for cup in record.cups:
        speed = record.values(cup)
        change = np.diff(speed)
        limit = (record.options.jump or 0) * np.maximum(np.fmin(speed[1:], speed[:-1]) / _STORM_SPEED, 1)
        jumps = (np.abs(change) > limit) & record.follows_on
        if len(record.cups) > 2:
            jumps &= ~(np.diff(record.wind) * np.sign(change) > np.abs(change) / 3)
        rows = np.flatnonzero(jumps).tolist()[::-1]
        flagged = np.zeros(len(speed), dtype=bool)
        while rows:
            row = rows.pop()
            if rows and rows[-1] - row <= _LONGEST_SPIKE and change[row] * change[rows[-1]] < 0:
                flagged[row + 1 : rows.pop() + 1] = True
            elif is_roof:
                flagged[row + 1] = True
        record.mark(cup, Rule.JUMP, flagged)


def flag_flat(record: Record) -> None:
    options = record.options
    calm_days = 7 if options.site_kind == "roof" else 1
    for cup in record.cups:
        rows = options.flat_rows or 0
        flat = stuck_cup(record.values(cup), record.wind, options.flat_band, rows, record.rows(DAY), calm_days)
        record.mark(cup, Rule.FLAT, flat)


def flag_stuck_vanes(record: Record) -> None:
    rows = max(record.rows(record.options.vane_hours * HOUR), 6)
    for vane in record.vanes:
        stuck = stuck_vane(record.values(vane), record.wind, rows, record.rows(DAY), from_nacelle=vane.from_nacelle)
        record.mark(vane, Rule.STUCK_VANE, stuck)


def flag_low_signal(record: Record) -> None:
    measurements, options = record.measurements, record.options
    floors = {Quantity.AVAILABILITY: options.min_availability, Quantity.SIGNAL_QUALITY: options.min_signal_quality}
    measured = {Quantity.SPEED, Quantity.DIRECTION, Quantity.VERTICAL_SPEED}
    for quantity, floor in floors.items():
        for signal in measurements.select(quantity):
            for channel in measurements.channels:
                same_gate = (channel.height_m, channel.instrument) == (signal.height_m, signal.instrument)
                if same_gate and channel.quantity in measured:
                    record.mark(channel, Rule.LOW_SIGNAL, measurements.series(signal) < floor)


def flag_periods(record: Record) -> None:
    time = record.measurements.time
    for period in record.options.periods:
        rows = np.asarray((time >= period.start) & (period.end is None or time <= period.end))
        for channel in channels_named(record.measurements, period):
            record.mark(channel, Rule.MANUAL, rows)


def channels_named(measurements: Measurements, period: FlaggedPeriod) -> list[Channel]:
    """An exact name wins, so that ``T1`` does not also take ``T10``."""
    wanted = period.sensor.strip().casefold()
    if wanted in {"", "all", "*"}:
        return list(measurements.channels)
    names = {c: {c.name.casefold(), c.sensor.casefold(), c.column.casefold()} for c in measurements.channels}
    exact = [channel for channel, own in names.items() if wanted in own]
    return exact or [
        channel
        for channel, own in names.items()
        if any(name.startswith(wanted) and not name[len(wanted) - 1 : len(wanted) + 1].isdigit() for name in own)
    ]
