"""Speed and memory of the wind field."""

import time
from dataclasses import replace

import numpy as np

from analytics.field import estimate_field
from analytics.field.model import geometry, kalman
from analytics.quality import flag
from analytics.samples import simulate_farm
from benchmarks.timing import in_fresh_process, report, seconds


def _filterpy(readings, terms, noise):
    """Return the states of filterpy's filter, from the same start as ours."""
    from filterpy.kalman import KalmanFilter

    peer = KalmanFilter(len(noise), len(terms))
    peer.x = np.r_[readings[0].mean(dtype=float), 0, 0]
    peer.H = terms
    peer.Q = np.diag(noise)
    peer.P = np.diag([kalman.START_LEVEL_VARIANCE, kalman.START_SLOPE_VARIANCE, kalman.START_SLOPE_VARIANCE])
    states = []
    for row in readings.astype(float):
        peer.predict()
        peer.update(row)
        states.append(peer.x.copy())
    return np.array(states)


def year():
    """Return the seconds that the study takes on a year of 200 simulated turbines, with 600 gaps."""
    # A small farm first, so that loading the kernels is not timed.
    small = simulate_farm(20, 500)
    estimate_field(small.measurements, layout=small.layout)
    farm = simulate_farm(200, 52_560, patchiness=0.06)
    random = np.random.default_rng(0)
    values = farm.measurements.values
    gap_turbines = random.integers(200, size=600)
    gap_starts = random.integers(len(values), size=600)
    for turbine, first in zip(gap_turbines, gap_starts, strict=True):
        values.iloc[first : first + random.integers(6, 1500), 2 * turbine : 2 * turbine + 2] = np.nan
    measurements = flag(replace(farm.measurements, values=values))
    start = time.perf_counter()
    estimate_field(measurements, layout=farm.layout).to_dict()
    return time.perf_counter() - start


def run():
    random = np.random.default_rng(0)
    terms = geometry.regressors(random.normal(0, 0.7, (200, 2)), 1)
    noise = np.array([2e-3, 1e-4, 1e-4])
    walk = np.cumsum(random.normal(0, np.sqrt(noise), (1000, 3)), axis=0)
    readings = (8 + walk @ terms.T + random.standard_normal((1000, 200))).astype(np.float32)
    ours, peer = seconds(
        lambda: kalman.run_filter(readings, terms, noise), lambda: _filterpy(readings, terms, noise), repeats=3
    )
    apart = np.abs(kalman.run_filter(readings, terms, noise)[0] - _filterpy(readings, terms, noise)).max()
    yield report(
        "Kalman filter, 200 turbines × 1,000 steps, against filterpy",
        f"{peer / ours:,.0f}×, within {apart:.0e}",
        "100×, equal",
        peer / ours >= 100 and apart < 1e-6,
    )
    took, memory = in_fresh_process("benchmarks.field", "year")
    yield report(
        "Field study, 200 turbines × 1 year with gaps",
        f"{took:.1f} s, {memory:.2f} GB",
        "10 s, 2 GB",
        took < 10 and memory < 2,
    )
