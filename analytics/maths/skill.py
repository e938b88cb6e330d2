"""How well one series follows another."""

from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats

#: A standard deviation no larger than this is the rounding error of a constant series, which has no correlation.
_ZERO_DEVIATION = 1e-9


@dataclass(frozen=True)
class Skill:
    """Scores of a series against a reference, in the series' unit. With under two rows, they are all NaN."""

    rows: int
    """How many rows have both values. The scores are over these."""
    bias: float = np.nan
    """The mean error, where an error is the series less the reference."""
    mae: float = np.nan
    """The mean absolute error."""
    rmse: float = np.nan
    """The root mean square error."""
    centred_rmse: float = np.nan
    """The root mean square error once the bias is taken out."""
    correlation: float = np.nan
    """Pearson's correlation, which has no unit; NaN if either series is constant."""
    deviation: float = np.nan
    """The standard deviation of the series."""
    reference_deviation: float = np.nan
    """The standard deviation of the reference."""


def compare(values: Floats, reference: Floats) -> Skill:
    """Return the scores of a Taylor diagram (Taylor 2001), with the bias, the mean absolute error and the RMSE."""
    has_both = np.isfinite(values) & np.isfinite(reference)
    rows = int(has_both.sum())
    if rows < 2:
        return Skill(rows)
    values = values[has_both].astype(float)
    reference = reference[has_both].astype(float)
    error = values - reference
    deviation = float(values.std())
    reference_deviation = float(reference.std())

    correlation = np.nan
    if min(deviation, reference_deviation) > _ZERO_DEVIATION:
        covariance = float(np.mean((values - values.mean()) * (reference - reference.mean())))
        correlation = float(np.clip(covariance / deviation / reference_deviation, -1, 1))
    return Skill(
        rows=rows,
        bias=float(error.mean()),
        mae=float(np.abs(error).mean()),
        rmse=float(np.sqrt(np.mean(error**2))),
        centred_rmse=float(error.std()),
        correlation=correlation,
        deviation=deviation,
        reference_deviation=reference_deviation,
    )
