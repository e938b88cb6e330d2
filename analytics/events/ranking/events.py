"""Events: the best windows that do not overlap."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.events.scanning.scan import Scan
from analytics.maths.arrays import Floats, Ints, Mask


@dataclass(frozen=True, kw_only=True)
class Event:
    """One stretch of the record that matches the shape.

    Attributes
    ----------
    start
        The start of its first row, in UTC.
    end
        The end of its last row, in UTC. The row that starts then is not part of the event.
    total_variation
        The determinant of the covariance of all searched channels, once the shape is subtracted and each channel is
        divided by its spread over the record. It has no unit, and lower is steadier.
    total_variation_with_outliers
        The same with all rows. It differs only where outliers are removed.
    outliers
        The number of rows that were left out of the total variation.
    residual
        The root mean square of what the shape leaves, in the fitted channel's unit.
    parameters
        The shape's parameters, its size first, and then ``mean_speed`` in m/s and ``mean_direction`` in degrees.
        docs/events.md lists those of each shape.
    """

    start: pd.Timestamp
    end: pd.Timestamp
    total_variation: float
    total_variation_with_outliers: float
    outliers: int
    residual: float
    parameters: dict[str, float]


def best_distinct_windows(scan: Scan, scores: Floats, count: int, among: Mask | None = None) -> Ints:
    """Return the indices of up to ``count`` windows that do not overlap, the lowest score first."""
    rows = scan.search.window_rows
    candidates = np.arange(len(scan.starts)) if among is None else np.flatnonzero(among)
    # Each event rules out fewer than twice its rows in windows, so only this many of the best need sorting.
    enough = 2 * rows * count
    if enough < len(candidates):
        best = np.argpartition(scores[candidates], enough)[:enough]
        candidates = np.sort(candidates[best])

    is_ruled_out = np.zeros(scan.starts[-1] + rows, dtype=bool)
    picked = []
    for index in candidates[np.argsort(scores[candidates], kind="stable")].tolist():
        start = scan.starts[index]
        if is_ruled_out[start]:
            continue
        picked.append(index)
        if len(picked) == count:
            break
        is_ruled_out[max(start - rows + 1, 0) : start + rows] = True
    return np.array(picked, dtype=int)


def event_at(scan: Scan, index: int) -> Event:
    """Return one of the scanned windows as an event."""
    start = scan.search.series.time[scan.starts[index]]
    parameters = {**scan.parameters, "mean_speed": scan.mean_speed, "mean_direction": scan.mean_direction}
    return Event(
        start=start,
        end=start + scan.search.window_length,
        total_variation=float(scan.total_variation[index]),
        total_variation_with_outliers=float(scan.total_variation_with_outliers[index]),
        outliers=int(scan.outliers[index]),
        residual=float(scan.residual[index]),
        parameters={name: float(values[index]) for name, values in parameters.items()},
    )
