"""Simulated weather for the simulators to share."""

import numpy as np
import pandas as pd
import scipy

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity


def red_noise(random: np.random.Generator, shape: int | tuple[int, ...], memory_rows: float) -> Floats:
    """Noise of unit variance along the last axis that forgets over ``memory_rows``."""
    kept = np.exp(-1 / memory_rows)
    white = random.standard_normal(shape)
    white[..., 0] /= np.sqrt(1 - kept**2)
    return scipy.signal.lfilter([np.sqrt(1 - kept**2)], [1, -kept], white)


def regional_wind(random: np.random.Generator, rows: int, rows_per_hour: float) -> tuple[Floats, Floats]:
    """Speed and direction of about 7 m/s that swing between a south-westerly and a northerly regime."""
    regime = 1 / (1 + np.exp(-4 * (red_noise(random, rows, 60 * rows_per_hour) + 0.3)))
    u, v = 2.8 * red_noise(random, (2, rows), 24 * rows_per_hour)
    return circular.from_components(u + 5.5 * regime - 0.3, v + 10 * regime - 5.5)


def simulated_record(time: pd.DatetimeIndex, columns: dict[tuple[str, Quantity, float], Floats]) -> Measurements:
    """From columns keyed by name, quantity and height."""
    channels = tuple(
        Channel(name=name, sensor=name, column=name, quantity=quantity, height_m=float(height))
        for name, quantity, height in columns
    )
    values = pd.DataFrame({name: series for (name, *_), series in columns.items()}, time)
    return Measurements(values, channels, notes=("This data is simulated.",))
