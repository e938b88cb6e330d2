"""The paper's baseline: a filter of each turbine's own past, which knows nothing of the other turbines."""

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats


@njit(nogil=True, cache=True)
def predict_from_own_past(readings: Floats, noise: float, is_direction: bool) -> Floats:
    """Return each of ``readings[time, turbine]`` as a steady-state Kalman filter predicts it, one row ahead.

    ``noise`` is the variance of the wind's change from row to row, in multiples of a reading's.
    """
    variance = noise / 2 + np.sqrt(noise**2 + 4 * noise) / 2  # The paper's equation 9, for one turbine.
    gain = variance / (variance + 1)
    state = np.full(readings.shape[1], np.nan)
    predicted = np.empty_like(readings)
    for time in range(len(readings)):
        for turbine in range(len(state)):
            predicted[time, turbine] = state[turbine]
            reading = readings[time, turbine]
            if np.isnan(state[turbine]):
                state[turbine] = reading
            elif not np.isnan(reading):
                innovation = reading - state[turbine]
                if is_direction:
                    innovation -= 360.0 * np.rint(innovation / 360.0)
                state[turbine] += gain * innovation
    return predicted
