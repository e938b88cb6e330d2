"""The turn: amplitude × arctan((t − centre) / time scale), with t in rows from the window's start.

The centre lies inside the window, and the time scale is at most the window's length. The fit works with the logarithm
of the time scale, called ``log_scale``.
"""

import numpy as np
from numba import njit

from analytics.events.shapes.fitting import Fit, dot, standardised
from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

# In rows: the time scale of an arctangent that is all but a step.
_SHORTEST_SCALE = 0.5
# In longer windows than this, the shortest time scale grows with the window, which bounds the number of trial curves.
_ROWS_AT_FULL_DETAIL = 240

# How the best curve is sought. The origin of these is not recorded; benchmarks/events.py checks the fits against a far
# denser search.
# The trial time scales are at most this factor apart.
_SCALE_RATIO = 1.6
_MOST_STEPS = 12
# A step that makes the fit worse is tried again, shorter by this factor.
_STEP_SHRINK = 3
# The refinement stops once a step changes the residual sum of squares by under this share.
_SETTLED_SHARE = 2e-4

# These only absorb rounding, or keep a divisor above zero.
_AT_LIMIT = 1e-9
_TINY_SQUARES = 1e-18
_TINY_DETERMINANT = 1e-30

# A turn's duration is that of its middle 80%, because an arctangent never quite ends.
_DURATION_FROM_SHARE = 0.1
_DURATION_TO_SHARE = 0.9


def turn_fit(rows: int) -> Fit:
    """Return the fit of a turn to windows of this length. Its coefficients are amplitude, centre and log_scale."""
    shortest_scale = _SHORTEST_SCALE * max(rows / _ROWS_AT_FULL_DETAIL, 1)
    trials = _trial_parameters(rows, shortest_scale)
    centres = trials[:, :1]
    scales = np.exp(trials[:, 1:])
    # As [row, curve]. Single precision is enough to pick the best.
    trial_curves = standardised(np.arctan((np.arange(rows) - centres) / scales)).T.astype(np.float32)

    def fit(windows: Floats) -> Floats:
        matches = windows.astype(np.float32) @ trial_curves
        best_trial = np.abs(matches, out=matches).argmax(axis=1)
        return _subtract_turns(windows, trials[best_trial], np.log(shortest_scale))

    return fit


def turn_parameters(coefficients: Floats, rows: int, step_minutes: float) -> dict[str, Floats]:
    """Return the degrees that each turn covers across the window, its duration, and the minutes to its centre."""
    amplitude, centre, log_scale = coefficients.T
    scale = np.exp(log_scale)
    angle_at_start = np.arctan(-centre / scale)
    angle_at_end = np.arctan((rows - 1 - centre) / scale)
    angle_covered = angle_at_end - angle_at_start
    # In time scales from the centre.
    begins = np.tan(angle_at_start + _DURATION_FROM_SHARE * angle_covered)
    ends = np.tan(angle_at_start + _DURATION_TO_SHARE * angle_covered)
    return {
        "degrees_turned": amplitude * angle_covered,
        "duration_minutes": scale * (ends - begins) * step_minutes,
        "centre_minutes": centre * step_minutes,
    }


def _trial_parameters(rows: int, shortest_scale: float) -> Floats:
    """Return a row of centre and log_scale for each trial curve. Sharper turns get their centres closer together."""
    scale_count = int(np.log(rows / shortest_scale) / np.log(_SCALE_RATIO)) + 2
    trials = []
    for scale in np.geomspace(shortest_scale, rows, scale_count):
        widest_spacing = max(scale / 2, shortest_scale)
        # Even the slowest turn is tried at four centres.
        centre_count = int((rows - 1) / widest_spacing) + 4
        trials += [(centre, np.log(scale)) for centre in np.linspace(0, rows - 1, centre_count)]
    return np.array(trials)


@njit(nogil=True, cache=True, fastmath=True, inline="always", error_model="numpy")
def _arctan(x: float) -> float:
    """Return the arctangent within 2e-8 (Abramowitz and Stegun 4.4.49).

    Unlike the library's, it runs on several values at once.
    """
    size = abs(x)
    # The polynomial holds up to 1. Past that, arctan(x) is π/2 − arctan(1/x).
    z = min(size, 1.0) / max(size, 1.0)
    z2 = z * z
    tail = 0.1065626393 + z2 * (-0.0752896400 + z2 * (0.0429096138 + z2 * (-0.0161657367 + z2 * 0.0028662257)))
    angle = z * (1 + z2 * (-0.3333314528 + z2 * (0.1999355085 + z2 * (-0.1420889944 + z2 * tail))))
    return np.copysign(angle if size <= 1 else np.pi / 2 - angle, x)


@njit(nogil=True, cache=True, fastmath=True, error_model="numpy")
def _fit_amplitude(window: Floats, centre: float, log_scale: float, curves: Floats) -> tuple[float, float]:
    """Return the sum of squares that this turn explains, and its amplitude.

    The three rows of ``curves`` are filled with the arctangent and its derivatives by centre and by log_scale, each
    less its mean.
    """
    rows = len(window)
    rate = np.exp(-log_scale)
    arctangent = curves[0]
    by_centre = curves[1]
    by_scale = curves[2]
    for row in range(rows):
        x = (row - centre) * rate
        slope = -1 / (1 + x * x)
        arctangent[row] = _arctan(x)
        by_centre[row] = slope * rate
        by_scale[row] = slope * x
    for index in range(3):
        curve = curves[index]
        total = 0.0
        for row in range(rows):
            total += curve[row]
        for row in range(rows):
            curve[row] -= total / rows
    along_arctangent = dot(window, arctangent)
    amplitude = along_arctangent / dot(arctangent, arctangent)
    return amplitude * along_arctangent, amplitude


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _gauss_newton_steps(window: Floats, curves: Floats, amplitude: float) -> tuple[float, float, float, float]:
    """Return the steps in centre and log_scale if both may move, and then each one's step if it moves alone."""
    arctangent = curves[0]
    by_centre = curves[1]
    by_scale = curves[2]
    squares = dot(arctangent, arctangent)
    centre_overlap = dot(arctangent, by_centre)
    scale_overlap = dot(arctangent, by_scale)
    # The normal equations, less what a change of amplitude would take up: a symmetric 2 × 2 matrix and its right side.
    centre_centre = dot(by_centre, by_centre) - centre_overlap**2 / squares + _TINY_SQUARES
    centre_scale = dot(by_centre, by_scale) - centre_overlap * scale_overlap / squares
    scale_scale = dot(by_scale, by_scale) - scale_overlap**2 / squares + _TINY_SQUARES
    centre_pull = dot(window, by_centre) / amplitude - centre_overlap
    scale_pull = dot(window, by_scale) / amplitude - scale_overlap
    determinant = max(centre_centre * scale_scale - centre_scale * centre_scale, _TINY_DETERMINANT)
    return (
        (scale_scale * centre_pull - centre_scale * scale_pull) / determinant,
        (centre_centre * scale_pull - centre_scale * centre_pull) / determinant,
        centre_pull / centre_centre,
        scale_pull / scale_scale,
    )


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _subtract_turns(windows: Floats, best_trials: Floats, least_log_scale: float) -> Floats:
    """Refine each window's best trial curve and subtract it. Return amplitude, centre and log_scale for each."""
    rows = windows.shape[1]
    coefficients = np.empty((len(windows), 3))
    curves = np.empty((3, rows))
    next_curves = np.empty((3, rows))
    for index in range(len(windows)):
        window = windows[index]
        centre = best_trials[index, 0]
        log_scale = best_trials[index, 1]
        window_squares = dot(window, window)
        explained, amplitude = _fit_amplitude(window, centre, log_scale, curves)
        step_share = 1.0
        # A flat window has no turn to refine.
        most_steps = _MOST_STEPS if amplitude != 0 else 0
        for _ in range(most_steps):
            centre_step, scale_step, centre_step_alone, scale_step_alone = _gauss_newton_steps(
                window, curves, amplitude
            )
            # A parameter that pushes against its limit stays there, and the other moves alone.
            if (centre <= 0 and centre_step < 0) or (centre >= rows - 1 and centre_step > 0):
                centre_step = 0.0
                scale_step = scale_step_alone
            elif (log_scale <= least_log_scale + _AT_LIMIT and scale_step < 0) or (
                log_scale >= np.log(rows) - _AT_LIMIT and scale_step > 0
            ):
                centre_step = centre_step_alone
                scale_step = 0.0
            next_centre = min(max(centre + step_share * centre_step, 0.0), rows - 1.0)
            next_log_scale = min(max(log_scale + step_share * scale_step, least_log_scale), np.log(rows))
            next_explained, next_amplitude = _fit_amplitude(window, next_centre, next_log_scale, next_curves)
            gain = next_explained - explained
            if gain > 0:
                centre = next_centre
                log_scale = next_log_scale
                explained = next_explained
                amplitude = next_amplitude
                curves, next_curves = next_curves, curves
            else:
                step_share /= _STEP_SHRINK
            if abs(gain) <= _SETTLED_SHARE * (window_squares - explained):
                break
        for row in range(rows):
            window[row] -= amplitude * curves[0, row]
        coefficients[index] = amplitude, centre, log_scale
    return coefficients
