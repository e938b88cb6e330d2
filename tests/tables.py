"""Small simulated tables and records for tests."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics import Channel, Measurements, Quantity


def utc(text):
    """Return the moment that a text names, in UTC."""
    return pd.Timestamp(text, tz="UTC")


def wind_csv(
    start="2020-01-01", rows=6, header="time,speed (m/s),direction", step="10min", form="%Y-%m-%d %H:%M", base=5
):
    """Return the text of a CSV file, with its times in the format ``form``.

    Speeds count up from ``base`` in tenths and directions from 100 in ones. Both start again after 50 rows.
    """
    lines = [header]
    for row, moment in enumerate(pd.date_range(start, periods=rows, freq=step)):
        count = row % 50
        lines.append(f"{moment:{form}},{base + count / 10:.1f},{100 + count}")
    return "\n".join(lines) + "\n"


def record(step="10min", **columns):
    """Return measurements from 1 January 2020 on.

    Each keyword is a column, given as ``(quantity, values)`` or ``(quantity, values, height_m)``. A column named
    ``x_std`` belongs to the sensor ``x``.
    """
    channels = []
    values_by_name = {}
    for name, (quantity, values, *height_m) in columns.items():
        channels.append(
            Channel(
                name=name,
                sensor=name.removesuffix("_std"),
                column=name,
                quantity=Quantity(quantity),
                height_m=height_m[0] if height_m else None,
            )
        )
        values_by_name[name] = np.asarray(values, dtype=float)
    table = pd.DataFrame(values_by_name)
    time = pd.date_range("2020-01-01", periods=len(table), freq=step, tz="UTC")
    return Measurements(table.set_axis(time), tuple(channels))


def only(measurements, *sensors):
    """Return the measurements of these sensors alone, without flags."""
    channels = tuple(channel for channel in measurements.channels if channel.sensor in sensors)
    values = measurements.values[[channel.name for channel in channels]]
    return replace(measurements, values=values, channels=channels, flags=None)


def values_of(measurements, quantity="speed", place=0):
    """Return the values of one channel of a quantity. ``place`` is its index among those channels."""
    channels = measurements.select(Quantity(quantity))
    return measurements.series(channels[place])


def remarks(measurements):
    """Return all assumptions and notes as one text, to search in."""
    return " ".join(measurements.assumptions + measurements.notes)
