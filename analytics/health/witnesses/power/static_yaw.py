"""Power against the vane's angle to the nacelle, after the static yaw analysis of OpenOA.

A rotor gives the most when it faces the wind, so the peak should lie where the vane reads zero. This is evidence only
and decides nothing. The nacelle's cup can change with the angle too, and the method has not been checked here on a
real turbine whose misalignment is known.
"""

from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats

_WIDEST_DEGREES = 20  # A yaw controller seldom leaves a larger mean angle.
_BIN_DEGREES = 2
_LEAST_ROWS_IN_A_BIN = 30
_LEAST_BINS = 5
_CLIP_PERCENT = 40  # Keeps a few odd rows from moving a bin's mean.


@dataclass(frozen=True)
class YawCurve:
    angles: Floats
    """The middle of each bin of the vane's angle, in degrees."""
    power_percent: Floats
    """The mean power at a given wind speed, above that of all rows."""
    rows: Floats
    peak_degrees: float | None
    """The top of a parabola through the bins; None if it has no top among them."""


def yaw_curve(vane_angle: Floats, power_percent: Floats) -> YawCurve | None:
    """``power_percent`` is each row's power above the turbine's curve. None if too few angles occur."""
    used = (np.abs(vane_angle) <= _WIDEST_DEGREES) & np.isfinite(power_percent)
    bins = np.rint((vane_angle[used] + _WIDEST_DEGREES) / _BIN_DEGREES).astype(int)
    above_usual = np.clip(power_percent[used] - arrays.median(power_percent[used]), -_CLIP_PERCENT, _CLIP_PERCENT)
    rows = np.bincount(bins)
    filled = np.flatnonzero(rows >= _LEAST_ROWS_IN_A_BIN)
    if len(filled) < _LEAST_BINS:
        return None
    angles = filled * float(_BIN_DEGREES) - _WIDEST_DEGREES
    means = np.bincount(bins, above_usual)[filled] / rows[filled]
    curvature, slope, _ = np.polyfit(angles, means, 2, w=np.sqrt(rows[filled]))
    peak = float(-slope / (2 * curvature)) if curvature < 0 else np.nan
    return YawCurve(angles, means, rows[filled].astype(float), peak if angles[0] <= peak <= angles[-1] else None)
