"""Shapes that are any multiple of one curve: the ramp, the gust and the user's example."""

import numpy as np
from numba import njit

from analytics.events.shapes.fitting import Fit, dot
from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

# From the extreme operating gust of IEC 61400-1.
_GUST_COEFFICIENT = 0.37
#: The height of that gust's peak, in its middle, for a gust speed of 1.
GUST_PEAK = 2 * _GUST_COEFFICIENT


def scaled_fit(curve: Floats) -> Fit:
    """Return the fit of any multiple of a curve. Its one coefficient is the multiple."""
    centred = curve - curve.mean()

    def fit(windows: Floats) -> Floats:
        return _subtract_multiples(windows, centred)[:, None]

    return fit


def gust_curve(rows: int) -> Floats:
    """Return the extreme operating gust of IEC 61400-1, for a gust speed of 1 and as long as the window."""
    time = np.linspace(0, 1, rows)
    return -_GUST_COEFFICIENT * np.sin(3 * np.pi * time) * (1 - np.cos(2 * np.pi * time))


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _subtract_multiples(windows: Floats, curve: Floats) -> Floats:
    """Subtract the best multiple of the curve from each window, and return the multiples."""
    multiples = np.empty(len(windows))
    curve_squares = dot(curve, curve)
    for index in range(len(windows)):
        window = windows[index]
        multiple = dot(window, curve) / curve_squares
        multiples[index] = multiple
        for row in range(len(curve)):
            window[row] -= multiple * curve[row]
    return multiples
