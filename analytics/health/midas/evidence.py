"""The techniques of MIDAS (Energies 12(1), 28) for one sensor and period: densities, roses, Taylor
diagrams, running statistics and principal components."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from analytics import lag
from analytics.errors import InputError
from analytics.health.midas import mpdf, pca, running
from analytics.health.midas.mpdf import Grid
from analytics.health.yardstick import Vectors, Yardstick
from analytics.maths import circular, roses, skill
from analytics.maths.arrays import Floats
from analytics.work import Progress, in_threads

VARIABLES = ("u", "v", "speed")
_LEAST_POINTS = 24
_MOST_BOOTSTRAP_POINTS = 50_000


@dataclass(frozen=True)
class Densities:
    scores: Floats
    """Every sensor's MPDF score; missing where it shares too few rows with the yardstick."""
    bandwidth: float
    grid: Grid
    of_sensor: Floats | None
    of_yardstick: Floats | None


@dataclass(frozen=True)
class Evidence:
    sensor: str
    against: str | None
    """The healthy sensor that Taylor diagrams and running statistics compare with."""
    start: pd.Timestamp
    end: pd.Timestamp
    names: tuple[str, ...]
    densities: Densities | None
    roses: dict[str, roses.Rose]
    taylor: dict[str, list[skill.Skill]]
    running_time: pd.DatetimeIndex
    running: dict[str, running.Running]
    """Over the whole record, so that the period can be seen against what came before and after."""
    components: dict[str, pca.Components]
    months: pd.DatetimeIndex
    monthly_components: dict[str, list[pca.Components]]
    scan: pca.RotationScan | None


def gather_evidence(
    vectors: Vectors,
    yardstick: Yardstick | None,
    sensor: str,
    against: str | None,
    period: tuple[pd.Timestamp | None, pd.Timestamp | None],
    window_days: float,
    seed: int,
    progress: Progress,
) -> Evidence:
    for name in filter(None, (sensor, against)):
        if name not in vectors.names:
            raise InputError(f"There is no sensor called '{name}'.", "Choose one from the table.")
    own = vectors.names.index(sensor)
    time = vectors.time
    first, last = (
        default if edge is None else int(time.searchsorted(edge))
        for edge, default in zip(period, (0, len(time)), strict=True)
    )
    if first >= last:
        raise InputError("There is no data in the period in focus.", "Choose a finding, or the whole period.")
    rows = slice(first, last)
    series = dict(
        zip(VARIABLES, (*circular.to_components(vectors.speed, vectors.direction), vectors.speed), strict=True)
    )

    progress(0.1, "Estimating densities")
    densities = _densities(series, yardstick, own, rows, seed) if yardstick else None
    progress(0.5, "Comparing with a healthy sensor")
    taylor, moving = {}, {}
    window = max(round(pd.Timedelta(days=window_days) / vectors.step), 3)
    if against:
        trusted = vectors.names.index(against)
        taylor = {
            key: [skill.compare(row[rows], values[trusted, rows]) for row in values] for key, values in series.items()
        }
        scored = in_threads(lambda values: running.running_skill(values, values[trusted], window), series.values())
        moving = dict(zip(VARIABLES, scored, strict=True))
    progress(0.8, "Finding principal components")
    edges = lag.month_edges(time)
    return Evidence(
        sensor=sensor,
        against=against,
        start=time[first],
        end=time[last - 1] + vectors.step,
        names=vectors.names,
        densities=densities,
        roses=_roses(vectors, yardstick, own, against, rows),
        taylor=taylor,
        running_time=time[running.window_centres(len(time), window)[0]],
        running=moving,
        components={key: pca.principal_components(values[:, rows]) for key, values in series.items()},
        months=time[edges[:-1]],
        monthly_components={
            key: [pca.principal_components(values[:, a:b]) for a, b in pairwise(edges)]
            for key, values in series.items()
        },
        scan=pca.rotation_scan(series["u"][:, rows], series["v"][:, rows], own),
    )


def _densities(series: dict[str, Floats], yardstick: Yardstick, own: int, rows: slice, seed: int) -> Densities | None:
    """Each sensor against the yardstick over the times that both have, on one grid and with one bandwidth."""
    inside = (yardstick.rows >= rows.start) & (yardstick.rows < rows.stop)
    # Without directions, the densities are those of speed alone.
    has_directions = np.isfinite(series["u"][:, rows]).mean() > 0.05 * np.isfinite(series["speed"][:, rows]).mean()
    keys = ("u", "v") if has_directions and np.isfinite(yardstick.direction).any() else ("speed",)

    def samples(sensor: int) -> tuple[Floats, Floats]:
        speed, direction = (part[inside] for part in yardstick.wind_for(sensor))
        expected = np.column_stack(circular.to_components(speed, direction) if len(keys) == 2 else [speed])
        measured = np.column_stack([series[key][sensor, yardstick.rows[inside]] for key in keys])
        both = np.isfinite(expected.sum(axis=1) + measured.sum(axis=1))
        return measured[both], expected[both]

    pairs = dict(enumerate(in_threads(samples, range(len(series["speed"])))))
    pairs = {sensor: pair for sensor, pair in pairs.items() if len(pair[0]) >= _LEAST_POINTS}
    if not pairs:
        return None
    grid = Grid.around([sample for pair in pairs.values() for sample in pair])
    fullest = max((expected for _, expected in pairs.values()), key=len)
    thinned = fullest[:: -(-len(fullest) // _MOST_BOOTSTRAP_POINTS)]
    # The best bandwidth shows on a grid of half the resolution, at a quarter of the cost.
    coarse = replace(grid, shape=tuple(nodes // 2 + 1 for nodes in grid.shape))
    bandwidth = mpdf.bootstrap_bandwidth(thinned, coarse, seed=seed) * (len(thinned) / len(fullest)) ** (
        1 / (len(keys) + 4)
    )

    def both_densities(sensor: int) -> tuple[Floats, Floats]:
        measured, expected = pairs[sensor]
        return mpdf.density(measured, grid, bandwidth), mpdf.density(expected, grid, bandwidth)

    scores = np.full(len(series["speed"]), np.nan)
    scores[list(pairs)] = in_threads(lambda sensor: mpdf.shared_volume(*both_densities(sensor), grid), pairs)
    return Densities(scores, bandwidth, grid, *(both_densities(own) if own in pairs else (None, None)))


def _roses(
    vectors: Vectors, yardstick: Yardstick | None, own: int, against: str | None, rows: slice
) -> dict[str, roses.Rose]:
    winds = {}
    if yardstick:
        inside = (yardstick.rows >= rows.start) & (yardstick.rows < rows.stop)
        speed, direction = yardstick.wind_for(own)
        winds[yardstick.name] = speed[inside], direction[inside]
    for name in filter(None, (vectors.names[own], against)):
        place = vectors.names.index(name)
        winds[name] = vectors.speed[place, rows], vectors.direction[place, rows]
    return {name: rose for name, wind in winds.items() if (rose := roses.wind_rose(*wind)).shares.any()}
