"""Speed and memory of the wind field."""

import time
from dataclasses import replace

import numpy as np

from analytics.field import estimate_field, geometry, kalman
from analytics.quality import flag
from analytics.samples import simulate_farm
from benchmarks.timing import in_fresh_process, report, seconds


def _filterpy(readings, terms, noise):
    from filterpy.kalman import KalmanFilter

    peer = KalmanFilter(len(noise), len(terms))
    peer.x, peer.H, peer.Q = np.r_[readings[0].mean(dtype=float), 0, 0], terms, np.diag(noise)
    peer.P = np.diag([kalman.START_LEVEL, kalman.START_SLOPE, kalman.START_SLOPE])
    states = []
    for row in readings.astype(float):
        peer.predict()
        peer.update(row)
        states.append(peer.x.copy())
    return np.array(states)


def year():
    small = simulate_farm(20, 500)
    estimate_field(small.measurements, layout=small.layout)
    farm, random = simulate_farm(200, 52_560, patchiness=0.06), np.random.default_rng(0)
    values = farm.measurements.values
    for turbine, first in zip(random.integers(200, size=600), random.integers(len(values), size=600), strict=True):
        values.iloc[first : first + random.integers(6, 1500), 2 * turbine : 2 * turbine + 2] = np.nan
    measurements = flag(replace(farm.measurements, values=values))
    start = time.perf_counter()
    estimate_field(measurements, layout=farm.layout).to_dict()
    return time.perf_counter() - start


def run():
    random = np.random.default_rng(0)
    terms, noise = geometry.regressors(random.normal(0, 0.7, (200, 2)), 1), np.array([2e-3, 1e-4, 1e-4])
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
