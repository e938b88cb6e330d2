"""Speed and memory of the density, the bootstrap and the whole health study."""

import numpy as np
from KDEpy import FFTKDE
from sklearn.neighbors import KernelDensity

from analytics.health import Grid, bootstrap_bandwidth, density, shared_volume
from analytics.health.midas.mpdf import reference_bandwidth
from analytics.maths import circular
from analytics.samples import simulate_farm
from benchmarks.timing import in_fresh_process, report, seconds

POINTS = 42_936


def _vectors(measurements, sensor):
    table = measurements.values[[f"{sensor} speed", f"{sensor} direction"]].dropna()[:POINTS]
    return np.column_stack(circular.to_components(*table.to_numpy().T))


def _exact(points, nodes, bandwidth):
    """scikit-learn's tree sums the kernel exactly. It is round, so points and nodes are whitened for it."""
    whiten = np.linalg.inv(np.linalg.cholesky(np.cov(points.T)))
    fitted = KernelDensity(kernel="epanechnikov", bandwidth=bandwidth).fit(points @ whiten.T)
    return np.exp(fitted.score_samples(nodes @ whiten.T)) * np.linalg.det(whiten)


def run():
    measurements = simulate_farm().measurements
    points, other = _vectors(measurements, "T01"), _vectors(measurements, "T06")
    turned = np.column_stack(circular.to_components(*np.add(circular.from_components(*other.T), [[0], [26]])))
    grid, bandwidth = Grid.around([points, other, turned]), reference_bandwidth(POINTS, 2)
    nodes = np.stack(np.meshgrid(*grid.axes, indexing="ij"), axis=-1).reshape(-1, 2)
    # KDEpy's bandwidth is the kernel's standard deviation; this gives it the same support as ours.
    width = bandwidth * np.linalg.det(np.cov(points.T)) ** 0.25 / np.sqrt(5)
    ours, kdepy = seconds(
        lambda: density(points, grid, bandwidth),
        lambda: FFTKDE("epa", bw=width).fit(points).evaluate((251, 251)),
        repeats=51,
    )
    (tree,) = seconds(lambda: _exact(points, nodes, bandwidth), repeats=1)
    yield report(
        "One density against KDEpy's FFTKDE", f"{kdepy / ours:.1f}× ({1000 * ours:.1f} ms)", "2×", kdepy / ours >= 2
    )
    yield report("One density against scikit-learn's KernelDensity", f"{tree / ours:,.0f}×", "100×", tree / ours >= 100)

    fast, exact = (
        [make(sample) for sample in (points, other, turned)]
        for make in (lambda s: density(s, grid, bandwidth), lambda s: _exact(s, nodes, bandwidth))
    )
    error = max(abs(shared_volume(fast[0], fast[k], grid) - shared_volume(exact[0], exact[k], grid)) for k in (1, 2))
    yield report("Score against the exact sum", f"{error:.5f}", "0.002", error <= 0.002)
    (bootstrap,) = seconds(lambda: bootstrap_bandwidth(points, grid))
    yield report("Bootstrap, 11 bandwidths × 20 resamples", f"{bootstrap:.2f} s", "1.5 s", bootstrap < 1.5)

    took, _ = in_fresh_process("benchmarks.study", "timed", 10, 43_776, 5)
    yield report("Health study, 10 sensors × 43,776 rows", f"{took:.1f} s", "3 s", took < 3)
    took, memory = in_fresh_process("benchmarks.study", "timed", 100, 52_560, 1)
    yield report(
        "Health study, 100 sensors × 1 year", f"{took:.1f} s, {memory:.2f} GB", "30 s, 2 GB", took < 30 and memory < 2
    )
