"""Speed, memory and fit quality of the event search."""

import warnings

import numpy as np
from scipy.optimize import curve_fit

from analytics.events import EventOptions, fits, search_events
from analytics.events.windows import total_variations
from analytics.io import read_measurements
from analytics.quality import flag
from analytics.samples import simulate_mast
from benchmarks.data import DATA
from benchmarks.timing import in_fresh_process, report, seconds

FLATIRONS = DATA / "met-1min" / "flatirons-2015-05.csv.gz"
_MODELS = {
    "wave": (lambda t, a, w, p, c: a * np.sin(w * t + p) + c, lambda y: (y.std(), 0.1, 0, 0)),
    "turn": (lambda t, a, k, p, c: a * np.arctan(k * t + p) + c, lambda y: ((y[-1] - y[0]) / 3, 0.1, -6, 0)),
}


def real_windows(shape, count):
    """Windows of the fitted channel, spread over the Flatirons month."""
    result = search_events(read_measurements(FLATIRONS), EventOptions(shape="steady"))
    starts = result.scan.starts[:: len(result.scan.starts) // count][:count]
    return result.search.blocks(starts)[1 if shape == "turn" else 0]


def dense_search(shape, windows):
    """The least sum of squares of each window, over a far finer grid than the product's."""
    rows = windows.shape[1]
    time, best = np.arange(rows), np.zeros(len(windows))
    if shape == "wave":
        for cycles in np.linspace(*fits.wave_cycles(rows), 6000):
            phase = 2 * np.pi * cycles * time / rows
            basis = np.linalg.qr(np.column_stack([np.ones(rows), np.sin(phase), np.cos(phase)]))[0]
            best = np.maximum(best, ((windows @ basis) ** 2).sum(axis=1))
    else:
        for scale in np.geomspace(0.5, rows, 100):
            curves = np.arctan((time - np.linspace(0, rows - 1, 10 * rows)[:, None]) / scale)
            curves -= curves.mean(axis=1, keepdims=True)
            best = np.maximum(best, ((windows @ curves.T) ** 2 / (curves**2).sum(axis=1)).max(axis=1))
    return (windows**2).sum(axis=1) - best


def our_squares(shape, windows):
    left = windows.copy()
    getattr(fits, shape)(windows.shape[1])(left)
    return (left**2).sum(axis=1)


def curve_fit_squares(shape, windows):
    model, guess = _MODELS[shape]
    time, squares = np.arange(float(windows.shape[1])), []
    for window in windows:
        with warnings.catch_warnings(action="ignore"):
            try:
                squares.append(((model(time, *curve_fit(model, time, window, guess(window))[0]) - window) ** 2).sum())
            except RuntimeError:
                squares.append(np.inf)
    return np.array(squares)


def outlier_experiment(sets=10_000):
    """Over Gaussian sets of 1,000 points: the percent past 3, and two ways to state what each percent changes."""
    random, found = np.random.default_rng(0), np.empty((5, sets))
    points = np.einsum("sij,jsp->isp", random.normal(0, 3, (sets, 2, 2)), random.standard_normal((2, sets, 1000)))
    total_variations(np.ascontiguousarray(points - points.mean(axis=2, keepdims=True)), np.ones(2), 3.0, found)
    removed, change = found[2] / 10, 100 * (1 - found[1] / found[0])
    return removed.mean(), change.mean() / removed.mean(), np.polyfit(removed, change, 1)[0]


def year(shape):
    measurements, results = flag(simulate_mast(365).measurements), []

    def search():
        results[:] = [search_events(measurements, EventOptions(shape=shape))]
        return results[0].events

    (whole,) = seconds(search, repeats=1 if shape in _MODELS else 3)
    return whole, *seconds(lambda: results[0].revised(EventOptions(shape=shape, speed_from=8)).to_dict())


def run():
    for shape in _MODELS:
        windows = real_windows(shape, 2000)
        best = dense_search(shape, windows)
        found, peer = our_squares(shape, windows) <= 1.01 * best, curve_fit_squares(shape, windows[::5])
        share = f"{found.mean():.2%} (curve_fit: {(peer <= 1.01 * best[::5]).mean():.0%})"
        yield report(f"Fits of a {shape} within 1% of a dense search", share, "99%", found.mean() >= 0.99)
        own, theirs = seconds(
            lambda s=shape, w=windows: our_squares(s, w),
            lambda s=shape, w=windows: curve_fit_squares(s, w[::10]),
            repeats=3,
        )
        ratio = 10 * theirs / own
        yield report(f"Fit of a {shape} against curve_fit", f"{ratio:.0f}× ({own * 500:.0f} µs)", "50×", ratio >= 50)
    for shape, most in (("steady", 1), ("ramp", 1), ("wave", 30), ("turn", 30)):
        (took, again), memory = in_fresh_process("benchmarks.events", "year", shape)
        yield report(
            f"Search for {shape}, a year of minutes; another filter",
            f"{took:.2f} s, {memory:.2f} GB; {1000 * again:.0f} ms",
            f"{most} s, 1 GB",
            took < most and memory < 1,
        )
