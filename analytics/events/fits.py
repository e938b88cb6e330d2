"""Least-squares fits of shapes to windows that have had their mean removed.

A fit takes its shape out of the windows, which leaves the residuals, and gives its coefficients, a row for each
window. Waves and turns are first matched against a dense family of curves in one matrix product, which finds the
right basin. Gauss-Newton steps then go to its floor.
"""

from collections.abc import Callable

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

Fit = Callable[[Floats], Floats]
_PER_CYCLE, _MOST_CYCLES, _SHORTEST_PERIOD = 12, 30, 4
_SHARPEST = 0.5  # Rows. The time scale of an arctangent that is all but a step.
_STEPS, _SETTLED = 12, 2e-4


def _unit(curves: Floats) -> Floats:
    centred = curves - curves.mean(axis=-1, keepdims=True)
    return centred / np.linalg.norm(centred, axis=-1, keepdims=True)


def scaled(form: Floats) -> Fit:
    """Any multiple of one curve. Coefficient: the multiple."""
    centred = form - form.mean()
    return lambda windows: _take_multiple(windows, centred)[:, None]


def gust_form(rows: int) -> Floats:
    """The extreme operating gust of IEC 61400-1, for a gust speed of 1, lasting the window."""
    time = np.linspace(0, 1, rows)
    return -0.37 * np.sin(3 * np.pi * time) * (1 - np.cos(2 * np.pi * time))


def wave_cycles(rows: int) -> tuple[float, float]:
    """The fewest and most cycles in a window that count as a wave."""
    return 1.0, min(rows / _SHORTEST_PERIOD, _MOST_CYCLES)


def wave(rows: int) -> Fit:
    """a sin(ωt) + b cos(ωt), with t in rows from the window's middle. Coefficients: a, b, ω."""
    least, most = wave_cycles(rows)
    speeds = np.linspace(least, most, int(_PER_CYCLE * (most - least)) + 2) * 2 * np.pi / rows
    phases = np.outer(speeds, np.arange(rows) - (rows - 1) / 2)
    # About the middle, a sine and a cosine are orthogonal, so their shares of the variance add.
    family = np.vstack([_unit(np.sin(phases)), _unit(np.cos(phases))]).T.astype(np.float32)
    return lambda windows: _take_waves(windows, windows.astype(np.float32) @ family, speeds)


def turn(rows: int) -> Fit:
    """a arctan((t − t0) / τ), with t0 inside the window and τ at most its length. Coefficients: a, t0, ln τ."""
    sharpest = _SHARPEST * max(rows / 240, 1)
    scales = np.geomspace(sharpest, rows, int(np.log(rows / sharpest) / np.log(1.6)) + 2)
    grid = np.array(
        [
            (middle, np.log(scale))
            for scale in scales
            for middle in np.linspace(0, rows - 1, int((rows - 1) / max(scale / 2, sharpest)) + 4)
        ]
    )
    family = _unit(np.arctan((np.arange(rows) - grid[:, :1]) / np.exp(grid[:, 1:]))).T.astype(np.float32)

    def fit(windows: Floats) -> Floats:
        matches = windows.astype(np.float32) @ family
        return _take_turns(windows, grid[np.abs(matches, out=matches).argmax(axis=1)], np.log(sharpest))

    return fit


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for row in range(len(one)):
        total += one[row] * other[row]
    return total


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _take_multiple(windows: Floats, form: Floats) -> Floats:
    multiples, squares = np.empty(len(windows)), _dot(form, form)
    for place in range(len(windows)):
        window = windows[place]
        multiple = multiples[place] = _dot(window, form) / squares
        for row in range(len(form)):
            window[row] -= multiple * form[row]
    return multiples


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _wave_at(window: Floats, speed: float, sine: Floats, cosine: Floats) -> tuple[float, float, float]:
    """The variance explained, and both amplitudes."""
    rows = len(window)
    s, c = np.sin(-speed * (rows - 1) / 2), np.cos(speed * (rows - 1) / 2)
    step_s, step_c, mean = np.sin(speed), np.cos(speed), 0.0
    for row in range(rows):
        sine[row], cosine[row] = s, c
        mean += c / rows
        s, c = s * step_c + c * step_s, c * step_c - s * step_s
    cosine -= mean
    along_sine, along_cosine = _dot(window, sine), _dot(window, cosine)
    a, b = along_sine / _dot(sine, sine), along_cosine / _dot(cosine, cosine)
    return a * along_sine + b * along_cosine, a, b


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _take_waves(windows: Floats, matches: Floats, speeds: Floats) -> Floats:
    count, spacing = len(speeds), speeds[1] - speeds[0]
    found, power = np.empty((len(windows), 3)), np.empty(count, np.float32)
    sine, cosine = np.empty(windows.shape[1]), np.empty(windows.shape[1])
    for place in range(len(windows)):
        window = windows[place]
        for node in range(count):
            power[node] = matches[place, node] ** 2 + matches[place, count + node] ** 2
        speed = speeds[power.argmax()]
        for reach in (spacing / 2, spacing / 16):  # The top of a parabola through three points, twice.
            below = _wave_at(window, speed - reach, sine, cosine)[0]
            above = _wave_at(window, speed + reach, sine, cosine)[0]
            bend = below + above - 2 * _wave_at(window, speed, sine, cosine)[0]
            if bend < 0:
                speed += reach * min(max((below - above) / (2 * bend), -1.5), 1.5)
            speed = min(max(speed, speeds[0]), speeds[-1])
        _, a, b = _wave_at(window, speed, sine, cosine)
        for row in range(len(window)):
            window[row] -= a * sine[row] + b * cosine[row]
        found[place] = a, b, speed
    return found


@njit(nogil=True, cache=True, fastmath=True, inline="always", error_model="numpy")
def _arctan(x: float) -> float:
    """Within 2e-8 (Abramowitz and Stegun 4.4.49). Unlike the library's, it runs on several values at once."""
    size = abs(x)
    z = min(size, 1.0) / max(size, 1.0)
    q = z * z
    tail = 0.1065626393 + q * (-0.0752896400 + q * (0.0429096138 + q * (-0.0161657367 + q * 0.0028662257)))
    angle = z * (1 + q * (-0.3333314528 + q * (0.1999355085 + q * (-0.1420889944 + q * tail))))
    return np.copysign(angle if size <= 1 else np.pi / 2 - angle, x)


@njit(nogil=True, cache=True, fastmath=True, error_model="numpy")
def _turn_at(window: Floats, middle: float, log_scale: float, curves: Floats) -> tuple[float, float]:
    """The variance explained and the amplitude. ``curves`` gets the curve and its slopes along both parameters."""
    rows, rate = len(window), np.exp(-log_scale)
    form, by_middle, by_scale = curves[0], curves[1], curves[2]
    for row in range(rows):
        x = (row - middle) * rate
        slope = -1 / (1 + x * x)
        form[row], by_middle[row], by_scale[row] = _arctan(x), slope * rate, slope * x
    for part in range(3):
        curve, mean = curves[part], 0.0
        for row in range(rows):
            mean += curve[row]
        for row in range(rows):
            curve[row] -= mean / rows
    along = _dot(window, form)
    amplitude = along / _dot(form, form)
    return amplitude * along, amplitude


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _turn_step(window: Floats, curves: Floats, amplitude: float) -> tuple[float, float, float, float]:
    """Gauss-Newton, with the amplitude projected out: for both parameters together, then for each alone."""
    form, one, other = curves[0], curves[1], curves[2]
    squares, with_one, with_other = _dot(form, form), _dot(form, one), _dot(form, other)
    a = _dot(one, one) - with_one**2 / squares + 1e-18
    b = _dot(one, other) - with_one * with_other / squares
    c = _dot(other, other) - with_other**2 / squares + 1e-18
    g, h = _dot(window, one) / amplitude - with_one, _dot(window, other) / amplitude - with_other
    determinant = max(a * c - b * b, 1e-30)
    return (c * g - b * h) / determinant, (a * h - b * g) / determinant, g / a, h / c


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _take_turns(windows: Floats, starts: Floats, sharpest: float) -> Floats:
    rows = windows.shape[1]
    found, curves, tried = np.empty((len(windows), 3)), np.empty((3, rows)), np.empty((3, rows))
    for place in range(len(windows)):
        window, middle, scale = windows[place], starts[place, 0], starts[place, 1]
        total = _dot(window, window)
        explained, amplitude = _turn_at(window, middle, scale, curves)
        stride = 1.0
        for _ in range(_STEPS if amplitude != 0 else 0):
            along, wider, along_alone, wider_alone = _turn_step(window, curves, amplitude)
            if (middle <= 0 and along < 0) or (middle >= rows - 1 and along > 0):
                along, wider = 0.0, wider_alone
            elif (scale <= sharpest + 1e-9 and wider < 0) or (scale >= np.log(rows) - 1e-9 and wider > 0):
                along, wider = along_alone, 0.0
            next_middle = min(max(middle + stride * along, 0.0), rows - 1.0)
            next_scale = min(max(scale + stride * wider, sharpest), np.log(rows))
            next_explained, next_amplitude = _turn_at(window, next_middle, next_scale, tried)
            gain = next_explained - explained
            if gain > 0:
                middle, scale, explained, amplitude = next_middle, next_scale, next_explained, next_amplitude
                curves, tried = tried, curves
            else:
                stride /= 3
            if abs(gain) <= _SETTLED * (total - explained):
                break
        for row in range(rows):
            window[row] -= amplitude * curves[0, row]
        found[place] = amplitude, middle, scale
    return found
