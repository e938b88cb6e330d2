"""Speed and memory of the density, the bootstrap and the whole health study."""

import numpy as np
from KDEpy import FFTKDE
from sklearn.neighbors import KernelDensity

from analytics.health import Grid, bootstrap_bandwidth, density, shared_volume
from analytics.health.midas.mpdf import reference_bandwidth
from analytics.maths import circular
from analytics.samples import simulate_farm
from benchmarks.timing import in_fresh_process, report, seconds

#: The number of complete rows in the MIDAS paper.
POINTS = 42_936
BANDWIDTH = reference_bandwidth(POINTS, 2)
#: From ``benchmarks/causes/time_wind_up.py``, which takes too long to run each time. Run it again on another machine.
WIND_UP_CPU_SECONDS = 391


def run():
    measurements = simulate_farm().measurements
    points = _wind_vectors(measurements, "T01")
    sound_peer = _wind_vectors(measurements, "T06")
    misaligned_peer = _turned(sound_peer, degrees=26)
    grid = Grid.around([points, sound_peer, misaligned_peer])
    yield from _speed_of_density(points, grid)
    yield _accuracy_of_score(points, [sound_peer, misaligned_peer], grid)
    yield _speed_of_bootstrap(points, grid)
    yield from _whole_study()


def _wind_vectors(measurements, sensor):
    """Return a turbine's first complete readings, as rows of u and v."""
    table = measurements.values[[f"{sensor} speed", f"{sensor} direction"]].dropna()[:POINTS]
    speed, direction = table.to_numpy().T
    return np.column_stack(circular.to_components(speed, direction))


def _turned(vectors, degrees):
    speed, direction = circular.from_components(*vectors.T)
    return np.column_stack(circular.to_components(speed, direction + degrees))


def _nodes_of(grid):
    """Return the grid's nodes, as rows of u and v."""
    return np.stack(np.meshgrid(*grid.axes, indexing="ij"), axis=-1).reshape(-1, 2)


def _exact_density(points, nodes):
    """Return the density at the nodes from scikit-learn, whose tree sums the kernel exactly."""
    # Its kernel is round, so points and nodes are mapped to where the points' covariance is round too.
    whiten = np.linalg.inv(np.linalg.cholesky(np.cov(points.T)))
    fitted = KernelDensity(kernel="epanechnikov", bandwidth=BANDWIDTH).fit(points @ whiten.T)
    return np.exp(fitted.score_samples(nodes @ whiten.T)) * np.linalg.det(whiten)


def _speed_of_density(points, grid):
    # KDEpy's bandwidth is the kernel's standard deviation. This one makes its kernel cover the same area as ours.
    kdepy_bandwidth = BANDWIDTH * np.linalg.det(np.cov(points.T)) ** 0.25 / np.sqrt(5)
    our_seconds, kdepy_seconds = seconds(
        lambda: density(points, grid, BANDWIDTH),
        lambda: FFTKDE("epa", bw=kdepy_bandwidth).fit(points).evaluate(grid.shape),
        repeats=51,
    )
    speed_up = kdepy_seconds / our_seconds
    measured = f"{speed_up:.1f}× ({1000 * our_seconds:.1f} ms)"
    yield report("One density against KDEpy's FFTKDE", measured, "2×", speed_up >= 2)

    nodes = _nodes_of(grid)
    (exact_seconds,) = seconds(lambda: _exact_density(points, nodes), repeats=1)
    speed_up = exact_seconds / our_seconds
    yield report("One density against scikit-learn's KernelDensity", f"{speed_up:,.0f}×", "100×", speed_up >= 100)


def _accuracy_of_score(points, peers, grid):
    nodes = _nodes_of(grid)
    fast_density = density(points, grid, BANDWIDTH)
    exact_density = _exact_density(points, nodes)
    errors = []
    for peer in peers:
        fast_score = shared_volume(fast_density, density(peer, grid, BANDWIDTH), grid)
        exact_score = shared_volume(exact_density, _exact_density(peer, nodes), grid)
        errors.append(abs(fast_score - exact_score))
    return report("Score against the exact sum", f"{max(errors):.5f}", "0.002", max(errors) <= 0.002)


def _speed_of_bootstrap(points, grid):
    (taken,) = seconds(lambda: bootstrap_bandwidth(points, grid))
    return report("Bootstrap, 11 bandwidths × 20 resamples", f"{taken:.2f} s", "1.5 s", taken < 1.5)


def _whole_study():
    taken, _ = _time_study(turbines=10, rows=43_776, repeats=5)
    yield report("Health study, 10 sensors × 43,776 rows", f"{taken:.1f} s", "3 s", taken < 3)
    taken, memory_gb = _time_study(turbines=100, rows=52_560, repeats=1)
    measured = f"{taken:.1f} s, {memory_gb:.2f} GB"
    yield report("Health study, 100 sensors × 1 year", measured, "30 s, 2 GB", taken < 30 and memory_gb < 2)
    taken, memory_gb = _time_study(turbines=100, rows=52_560, repeats=1, scada=True)
    measured = f"{taken:.1f} s, {memory_gb:.2f} GB"
    yield report(
        "Health study, 100 turbines × 1 year, all signals", measured, "40 s, 2.5 GB", taken < 40 and memory_gb < 2.5
    )

    cpu_seconds, _ = in_fresh_process("benchmarks.study", "cpu_seconds_on_la_haute_borne")
    speed_up = WIND_UP_CPU_SECONDS / cpu_seconds
    measured = f"{speed_up:.0f}× ({cpu_seconds:.1f} s of CPU)"
    yield report("La Haute Borne's whole study against wind-up's northing", measured, "100×", speed_up >= 100)


def _time_study(turbines, rows, repeats, scada=False):
    return in_fresh_process("benchmarks.study", "timed", turbines, rows, repeats, scada)
