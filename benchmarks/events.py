"""Speed, memory and fit quality of the event search."""

import warnings
from functools import partial

import numpy as np
from scipy.optimize import curve_fit

from analytics.events import EventOptions, search_events
from analytics.events.scanning.total_variation import measure_variation
from analytics.events.scanning.windows import cut_windows
from analytics.events.shapes.turn import turn_fit
from analytics.events.shapes.wave import cycle_range, wave_fit
from analytics.io import read_measurements
from analytics.quality import flag
from analytics.samples import simulate_mast
from benchmarks.data import DATA
from benchmarks.timing import in_fresh_process, report, seconds

FLATIRONS = DATA / "met-1min" / "flatirons-2015-05.csv.gz"
_FITS = {"wave": wave_fit, "turn": turn_fit}
# For curve_fit: each shape as a function of time, and a first guess of its parameters from a window.
_MODELS = {
    "wave": (lambda t, a, w, p, c: a * np.sin(w * t + p) + c, lambda y: (y.std(), 0.1, 0, 0)),
    "turn": (lambda t, a, k, p, c: a * np.arctan(k * t + p) + c, lambda y: ((y[-1] - y[0]) / 3, 0.1, -6, 0)),
}


def real_windows(shape, count):
    """Windows of the fitted channel, spread over the Flatirons month."""
    result = search_events(read_measurements(FLATIRONS), EventOptions(shape="steady"))
    starts = result.scan.starts[:: len(result.scan.starts) // count][:count]
    track = 1 if shape == "turn" else 0
    return cut_windows(result.search, starts)[track]


def dense_search(shape, windows):
    """The least sum of squares of each window, over a far finer grid than the product's."""
    rows = windows.shape[1]
    time = np.arange(rows)
    most_explained = np.zeros(len(windows))
    if shape == "wave":
        for cycles in np.linspace(*cycle_range(rows), 6000):
            phase = 2 * np.pi * cycles * time / rows
            basis = np.linalg.qr(np.column_stack([np.ones(rows), np.sin(phase), np.cos(phase)]))[0]
            most_explained = np.maximum(most_explained, ((windows @ basis) ** 2).sum(axis=1))
    else:
        for scale in np.geomspace(0.5, rows, 100):
            curves = np.arctan((time - np.linspace(0, rows - 1, 10 * rows)[:, None]) / scale)
            curves -= curves.mean(axis=1, keepdims=True)
            explained = (windows @ curves.T) ** 2 / (curves**2).sum(axis=1)
            most_explained = np.maximum(most_explained, explained.max(axis=1))
    return (windows**2).sum(axis=1) - most_explained


def our_squares(shape, windows):
    """The sum of squares that the product's fit leaves of each window."""
    fit = _FITS[shape](windows.shape[1])
    residuals = windows.copy()
    fit(residuals)
    return (residuals**2).sum(axis=1)


def curve_fit_squares(shape, windows):
    """The sum of squares that SciPy's fit leaves of each window; infinite where it does not converge."""
    model, guess = _MODELS[shape]
    time = np.arange(float(windows.shape[1]))
    squares = []
    for window in windows:
        with warnings.catch_warnings(action="ignore"):
            try:
                parameters, _ = curve_fit(model, time, window, guess(window))
                squares.append(((model(time, *parameters) - window) ** 2).sum())
            except RuntimeError:
                squares.append(np.inf)
    return np.array(squares)


def outlier_experiment(sets=10_000):
    """Over Gaussian sets of 1,000 points: the percent past 3, and two ways to state what each percent changes."""
    random = np.random.default_rng(0)
    mixing = random.normal(0, 3, (sets, 2, 2))
    points = np.einsum("sij,jsp->isp", mixing, random.standard_normal((2, sets, 1000)))
    centred = np.ascontiguousarray(points - points.mean(axis=2, keepdims=True))
    variation = measure_variation(centred, np.ones(2), outlier_distance=3.0)
    # Both in percent.
    removed = variation.outlier_count / 10
    change = 100 * (1 - variation.without_outliers / variation.with_outliers)
    return removed.mean(), change.mean() / removed.mean(), np.polyfit(removed, change, 1)[0]


def year(shape):
    """The seconds that a search of a simulated year of minutes takes, and those for another filter."""
    measurements = flag(simulate_mast(365).measurements)
    result = None

    def search():
        nonlocal result
        result = search_events(measurements, EventOptions(shape=shape))

    (search_seconds,) = seconds(search, repeats=1 if shape in _MODELS else 3)
    (revision_seconds,) = seconds(lambda: result.revised(EventOptions(shape=shape, speed_from=8)).to_dict())
    return search_seconds, revision_seconds


def against_curve_fit(shape):
    """How often each fit finds the optimum, and how fast. curve_fit is slow, so it gets only some of the windows."""
    windows = real_windows(shape, 2000)
    near_optimum = 1.01 * dense_search(shape, windows)
    our_share = (our_squares(shape, windows) <= near_optimum).mean()
    their_share = (curve_fit_squares(shape, windows[::5]) <= near_optimum[::5]).mean()
    shares = f"{our_share:.2%} (curve_fit: {their_share:.0%})"
    yield report(f"Fits of a {shape} within 1% of a dense search", shares, "99%", our_share >= 0.99)

    our_seconds, their_seconds_for_a_tenth = seconds(
        partial(our_squares, shape, windows), partial(curve_fit_squares, shape, windows[::10]), repeats=3
    )
    ratio = 10 * their_seconds_for_a_tenth / our_seconds
    microseconds = 1e6 * our_seconds / len(windows)
    yield report(f"Fit of a {shape} against curve_fit", f"{ratio:.0f}× ({microseconds:.0f} µs)", "50×", ratio >= 50)


def run():
    for shape in _MODELS:
        yield from against_curve_fit(shape)
    for shape, target_seconds in (("steady", 1), ("ramp", 1), ("wave", 30), ("turn", 30)):
        (search_seconds, revision_seconds), memory = in_fresh_process("benchmarks.events", "year", shape)
        yield report(
            f"Search for {shape}, a year of minutes; another filter",
            f"{search_seconds:.2f} s, {memory:.2f} GB; {1000 * revision_seconds:.0f} ms",
            f"{target_seconds} s, 1 GB",
            search_seconds < target_seconds and memory < 1,
        )
