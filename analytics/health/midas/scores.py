"""Every sensor's MPDF score: the volume that the density of its wind shares with the reference's."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analytics.health.midas import mpdf
from analytics.health.midas.mpdf import Grid
from analytics.health.midas.reference import ScoringReference
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.work import in_threads

_LEAST_POINTS = 24  # A day of an hourly reference.
_MOST_BOOTSTRAP_POINTS = 50_000  # Bounds the time; the bandwidth is then scaled to the full number.
_LEAST_SHARE_WITH_DIRECTION = 0.05  # Of the speeds. With fewer directions, the densities are of speed alone.


@dataclass(frozen=True)
class Densities:
    scores: Floats
    """For each sensor, from 0 to 1; NaN where it shares too few rows with the reference."""
    bandwidth: float
    """In standard deviations."""
    grid: Grid
    of_sensor: Floats | None
    """The density of the sensor in focus; None if it has no score."""
    of_reference: Floats | None


class _Samples(NamedTuple):
    """Points in (u, v), or in speed, at the times that a sensor and the reference both have."""

    measured: Floats
    expected: Floats


def score_sensors(
    series: dict[str, Floats], reference: ScoringReference, in_focus: int, rows: slice, seed: int
) -> Densities | None:
    """All sensors' scores over these rows, on one grid and with one bandwidth; None if no sensor has enough rows.

    ``series`` holds ``u``, ``v`` and ``speed`` for each sensor and row.
    """
    sensors = range(len(series["speed"]))
    share_with_direction = np.isfinite(series["u"][:, rows]).mean()
    share_with_speed = np.isfinite(series["speed"][:, rows]).mean()
    has_directions = share_with_direction > _LEAST_SHARE_WITH_DIRECTION * share_with_speed
    uses_vectors = bool(has_directions and np.isfinite(reference.direction).any())
    of_all = in_threads(lambda sensor: _samples(series, reference, sensor, rows, uses_vectors), sensors)
    samples = {sensor: of_all[sensor] for sensor in sensors if len(of_all[sensor].measured) >= _LEAST_POINTS}
    if not samples:
        return None

    grid = Grid.around([points for pair in samples.values() for points in pair])
    bandwidth = _bandwidth(max((pair.expected for pair in samples.values()), key=len), grid, seed)

    def both_densities(sensor: int) -> tuple[Floats, Floats]:
        measured, expected = samples[sensor]
        return mpdf.density(measured, grid, bandwidth), mpdf.density(expected, grid, bandwidth)

    scores = np.full(len(sensors), np.nan)
    scores[list(samples)] = in_threads(lambda sensor: mpdf.shared_volume(*both_densities(sensor), grid), samples)
    if in_focus not in samples:
        return Densities(scores, bandwidth, grid, None, None)
    return Densities(scores, bandwidth, grid, *both_densities(in_focus))


def _samples(
    series: dict[str, Floats], reference: ScoringReference, sensor: int, rows: slice, uses_vectors: bool
) -> _Samples:
    within = reference.is_within(rows)
    speed, direction = reference.wind_for(sensor)
    if uses_vectors:
        expected = np.column_stack(circular.to_components(speed[within], direction[within]))
    else:
        expected = np.column_stack([speed[within]])
    variables = ("u", "v") if uses_vectors else ("speed",)
    measured = np.column_stack([series[variable][sensor, reference.rows[within]] for variable in variables])
    both_have = np.isfinite(expected.sum(axis=1) + measured.sum(axis=1))
    return _Samples(measured[both_have], expected[both_have])


def _bandwidth(points: Floats, grid: Grid, seed: int) -> float:
    thinned = points[:: math.ceil(len(points) / _MOST_BOOTSTRAP_POINTS)]
    # The best bandwidth shows on a grid of half the resolution, at a quarter of the cost.
    coarse_grid = replace(grid, shape=tuple(nodes // 2 + 1 for nodes in grid.shape))
    # In d dimensions it shrinks with the number of points to the power of 1 / (d + 4) (Silverman 1986).
    for_all_points = (len(thinned) / len(points)) ** (1 / (len(grid.shape) + 4))
    return mpdf.bootstrap_bandwidth(thinned, coarse_grid, seed=seed) * for_all_points
