"""The techniques of MIDAS for one sensor and period."""

from dataclasses import dataclass
from itertools import pairwise

import pandas as pd

from analytics import lag
from analytics.errors import InputError
from analytics.health.midas import pca, running
from analytics.health.midas.reference import ScoringReference
from analytics.health.midas.scores import Densities, score_sensors
from analytics.health.midas.vectors import Vectors
from analytics.health.options import HealthOptions
from analytics.maths import circular, roses, skill
from analytics.work import Progress, in_threads

_LEAST_WINDOW_ROWS = 3  # For a correlation.


@dataclass(frozen=True)
class EvidenceRequest:
    """The sensor and period to gather evidence for."""

    sensor: str
    against: str | None
    """The healthy sensor that Taylor diagrams and running statistics compare with."""
    start: pd.Timestamp | None = None
    end: pd.Timestamp | None = None


@dataclass(frozen=True)
class Evidence:
    """The keys of ``taylor``, ``running`` and the components are ``u``, ``v`` and ``speed``."""

    sensor: str
    against: str | None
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
    reference: ScoringReference | None,
    request: EvidenceRequest,
    options: HealthOptions,
    progress: Progress,
) -> Evidence:
    """All techniques for the sensor and period in focus."""
    sensor = _index_of(vectors, request.sensor)
    against = _index_of(vectors, request.against) if request.against else None
    time = vectors.time
    rows = _rows_in_focus(time, request)
    u, v = circular.to_components(vectors.speed, vectors.direction)
    series = {"u": u, "v": v, "speed": vectors.speed}

    progress(0.1, "Estimating densities")
    densities = score_sensors(series, reference, sensor, rows, options.seed) if reference else None

    progress(0.5, "Comparing with a healthy sensor")
    window_rows = max(round(pd.Timedelta(days=options.window_days) / vectors.step), _LEAST_WINDOW_ROWS)
    window_centres, _ = running.window_centres(len(time), window_rows)
    taylor = {}
    running_skills = {}
    if against is not None:
        for variable, table in series.items():
            taylor[variable] = [skill.compare(values[rows], table[against, rows]) for values in table]
        skills = in_threads(lambda table: running.running_skill(table, table[against], window_rows), series.values())
        running_skills = dict(zip(series, skills, strict=True))

    progress(0.8, "Finding principal components")
    month_edges = lag.month_edges(time)
    return Evidence(
        sensor=request.sensor,
        against=request.against,
        start=time[rows.start],
        end=time[rows.stop - 1] + vectors.step,
        names=vectors.names,
        densities=densities,
        roses=_roses(vectors, reference, sensor, against, rows),
        taylor=taylor,
        running_time=time[window_centres],
        running=running_skills,
        components={variable: pca.principal_components(table[:, rows]) for variable, table in series.items()},
        months=time[month_edges[:-1]],
        monthly_components={
            variable: [pca.principal_components(table[:, first:end]) for first, end in pairwise(month_edges)]
            for variable, table in series.items()
        },
        scan=pca.rotation_scan(u[:, rows], v[:, rows], sensor),
    )


def _index_of(vectors: Vectors, name: str) -> int:
    if name not in vectors.names:
        raise InputError(f"There is no sensor called '{name}'.", "Choose one from the table.")
    return vectors.names.index(name)


def _rows_in_focus(time: pd.DatetimeIndex, request: EvidenceRequest) -> slice:
    first_row = 0 if request.start is None else int(time.searchsorted(request.start))
    end_row = len(time) if request.end is None else int(time.searchsorted(request.end))
    if first_row >= end_row:
        raise InputError("There is no data in the period in focus.", "Choose a finding, or the whole period.")
    return slice(first_row, end_row)


def _roses(
    vectors: Vectors, reference: ScoringReference | None, sensor: int, against: int | None, rows: slice
) -> dict[str, roses.Rose]:
    """The roses of the reference, the sensor and the healthy sensor, by name, without any that is empty."""
    by_name = {}
    if reference:
        within = reference.is_within(rows)
        speed, direction = reference.wind_for(sensor)
        by_name[reference.name] = roses.wind_rose(speed[within], direction[within])
    for index in (sensor, against):
        if index is not None:
            by_name[vectors.names[index]] = roses.wind_rose(vectors.speed[index, rows], vectors.direction[index, rows])
    return {name: rose for name, rose in by_name.items() if rose.shares.any()}
