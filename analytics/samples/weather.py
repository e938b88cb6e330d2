"""Simulated weather, and the making of a record from it, for the simulators to share."""

from dataclasses import replace

import numpy as np
import pandas as pd
import scipy  # Loads scipy.signal, which is slow to import, only when it is first used.

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity

SIMULATED_NOTE = "This data is simulated."

#: Series of a mast or lidar, keyed by name, quantity and height in metres.
Columns = dict[tuple[str, Quantity, float], Floats]

# The regional wind moves between two regimes. These are the mean (u, v) of the northerly one, in m/s, and what the
# south-westerly one adds to that.
_NORTHERLY_WIND = (-0.3, -5.5)
_CHANGE_TO_SOUTH_WESTERLY = (5.5, 10)
_REGIME_MEMORY_HOURS = 60
#: In standard deviations of the regime's noise. It makes the south-westerly blow about 60% of the time.
_SOUTH_WESTERLY_BIAS = 0.3
#: The higher this is, the less time the wind spends between the regimes.
_REGIME_SHARPNESS = 4
# Passing weather adds noise to each component, with this standard deviation in m/s.
_WEATHER_DEVIATION = 2.8
_WEATHER_MEMORY_HOURS = 24


def red_noise(random: np.random.Generator, shape: int | tuple[int, ...], memory_rows: float) -> Floats:
    """Return noise with mean 0 and variance 1 that wanders along the last axis.

    It is a first-order autoregressive process, whose correlation falls to 1/e over ``memory_rows``.
    """
    carried_over = np.exp(-1 / memory_rows)
    newly_added = np.sqrt(1 - carried_over**2)
    white_noise = random.standard_normal(shape)
    # The first value has no past to carry over, so it takes all of its variance from its own draw.
    white_noise[..., 0] /= newly_added
    return scipy.signal.lfilter([newly_added], [1, -carried_over], white_noise)


def regional_wind(random: np.random.Generator, rows: int, rows_per_hour: float) -> tuple[Floats, Floats]:
    """Return the speed (about 7 m/s) and direction of a wind that is south-westerly or northerly for days at a time."""
    regime_noise = red_noise(random, rows, _REGIME_MEMORY_HOURS * rows_per_hour)
    # This is near 1 in the south-westerly regime, and near 0 in the northerly.
    regime = 1 / (1 + np.exp(-_REGIME_SHARPNESS * (regime_noise + _SOUTH_WESTERLY_BIAS)))
    weather_u, weather_v = _WEATHER_DEVIATION * red_noise(random, (2, rows), _WEATHER_MEMORY_HOURS * rows_per_hour)
    northerly_u, northerly_v = _NORTHERLY_WIND
    change_u, change_v = _CHANGE_TO_SOUTH_WESTERLY
    u = weather_u + change_u * regime + northerly_u
    v = weather_v + change_v * regime + northerly_v
    return circular.from_components(u, v)


def daily_cycle(time: pd.DatetimeIndex, peak_hour: float) -> Floats:
    """Return a cosine of the hour of the day, which is 1 at ``peak_hour`` and -1 twelve hours later."""
    return np.cos((time.hour.to_numpy() - peak_hour) * np.pi / 12)


def mast_record(time: pd.DatetimeIndex, columns: Columns) -> Measurements:
    """Return a record in which each column is a sensor of its own, as on a mast."""
    channels = []
    values = {}
    for (name, quantity, height_m), series in columns.items():
        channels.append(Channel(name=name, sensor=name, column=name, quantity=quantity, height_m=float(height_m)))
        values[name] = series
    return Measurements(pd.DataFrame(values, time), tuple(channels))


def simulated_record(time: pd.DatetimeIndex, columns: Columns) -> Measurements:
    """Return the ``mast_record`` of the columns, with a note that it is simulated."""
    return replace(mast_record(time, columns), notes=(SIMULATED_NOTE,))
