"""The wave: a sin(ωt) + b cos(ωt), with t in rows from the window's middle and ω in radians for each row."""

import numpy as np
from numba import njit

from analytics.events.shapes.fitting import Fit, dot, standardised
from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

# What counts as a wave. These are judgements: under one cycle is a trend, and a very short period is turbulence.
_FEWEST_CYCLES = 1.0
_MOST_CYCLES = 30
_FEWEST_ROWS_PER_CYCLE = 4

# How the frequency is sought. The origin of these is not recorded; benchmarks/events.py checks the fits against a far
# denser search.
# Trial frequencies for each further cycle in the window.
_TRIALS_PER_CYCLE = 12
# Each refinement tries a frequency to either side, at the trials' spacing divided by one of these.
_COARSE_DIVISOR = 2
_FINE_DIVISOR = 16
# It then moves by at most this many times that distance.
_LONGEST_MOVE = 1.5


def cycle_range(rows: int) -> tuple[float, float]:
    """Return the fewest and the most cycles in a window that count as a wave."""
    return _FEWEST_CYCLES, min(rows / _FEWEST_ROWS_PER_CYCLE, _MOST_CYCLES)


def wave_fit(rows: int) -> Fit:
    """Return the fit of a wave to windows of this length. Its coefficients are a, b and ω."""
    fewest, most = cycle_range(rows)
    trial_count = int(_TRIALS_PER_CYCLE * (most - fewest)) + 2
    frequencies = np.linspace(fewest, most, trial_count) * 2 * np.pi / rows
    phases = np.outer(frequencies, np.arange(rows) - (rows - 1) / 2)
    # As [row, curve]: all the sines, then all the cosines. Single precision is enough to pick the best.
    trial_curves = np.vstack([standardised(np.sin(phases)), standardised(np.cos(phases))]).T.astype(np.float32)

    def fit(windows: Floats) -> Floats:
        matches = windows.astype(np.float32) @ trial_curves
        return _subtract_waves(windows, matches, frequencies)

    return fit


def wave_parameters(coefficients: Floats, rows: int, step_minutes: float) -> dict[str, Floats]:
    """Return each wave's amplitude, its period in minutes, and its phase at the window's start in degrees."""
    sine_amplitude, cosine_amplitude, frequency = coefficients.T
    phase_at_middle = np.arctan2(cosine_amplitude, sine_amplitude)
    return {
        "amplitude": np.hypot(sine_amplitude, cosine_amplitude),
        "period_minutes": 2 * np.pi / frequency * step_minutes,
        "phase_degrees": np.degrees(phase_at_middle - frequency * (rows - 1) / 2) % 360,
    }


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _fit_at_frequency(window: Floats, frequency: float, sine: Floats, cosine: Floats) -> tuple[float, float, float]:
    """Return the sum of squares explained, a and b. ``sine`` and ``cosine`` are filled with the centred curves."""
    rows = len(window)
    # The phase at the first row. As two statements, this compiles to code that rounds differently in the last bits.
    sin_phase, cos_phase = np.sin(-frequency * (rows - 1) / 2), np.cos(frequency * (rows - 1) / 2)
    sin_step = np.sin(frequency)
    cos_step = np.cos(frequency)
    cosine_mean = 0.0
    for row in range(rows):
        sine[row] = sin_phase
        cosine[row] = cos_phase
        cosine_mean += cos_phase / rows
        # Rotating by one step is far quicker than a new sine and cosine.
        sin_phase, cos_phase = sin_phase * cos_step + cos_phase * sin_step, cos_phase * cos_step - sin_phase * sin_step
    # The sine is odd about the middle, so its mean is zero already.
    cosine -= cosine_mean
    along_sine = dot(window, sine)
    along_cosine = dot(window, cosine)
    sine_amplitude = along_sine / dot(sine, sine)
    cosine_amplitude = along_cosine / dot(cosine, cosine)
    return sine_amplitude * along_sine + cosine_amplitude * along_cosine, sine_amplitude, cosine_amplitude


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _subtract_waves(windows: Floats, matches: Floats, frequencies: Floats) -> Floats:
    """Subtract the best wave from each window, and return a, b and ω for each."""
    trial_count = len(frequencies)
    spacing = frequencies[1] - frequencies[0]
    coefficients = np.empty((len(windows), 3))
    explained = np.empty(trial_count, np.float32)
    sine = np.empty(windows.shape[1])
    cosine = np.empty(windows.shape[1])
    for index in range(len(windows)):
        window = windows[index]
        # About the middle, a sine and a cosine are orthogonal, so what they explain adds up.
        for trial in range(trial_count):
            explained[trial] = matches[index, trial] ** 2 + matches[index, trial_count + trial] ** 2
        frequency = frequencies[explained.argmax()]

        # Twice, move to the top of a parabola through three frequencies.
        for distance in (spacing / _COARSE_DIVISOR, spacing / _FINE_DIVISOR):
            below = _fit_at_frequency(window, frequency - distance, sine, cosine)[0]
            above = _fit_at_frequency(window, frequency + distance, sine, cosine)[0]
            curvature = below + above - 2 * _fit_at_frequency(window, frequency, sine, cosine)[0]
            if curvature < 0:
                to_top = (below - above) / (2 * curvature)
                frequency += distance * min(max(to_top, -_LONGEST_MOVE), _LONGEST_MOVE)
            frequency = min(max(frequency, frequencies[0]), frequencies[-1])

        _, sine_amplitude, cosine_amplitude = _fit_at_frequency(window, frequency, sine, cosine)
        for row in range(len(window)):
            window[row] -= sine_amplitude * sine[row] + cosine_amplitude * cosine[row]
        coefficients[index] = sine_amplitude, cosine_amplitude, frequency
    return coefficients
