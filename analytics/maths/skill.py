"""How well one series follows another."""

from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats


@dataclass(frozen=True)
class Skill:
    """Scores over the rows that both series have, in the series' unit. Missing with under two rows."""

    rows: int
    bias: float = np.nan
    mae: float = np.nan
    rmse: float = np.nan
    centred_rmse: float = np.nan
    correlation: float = np.nan
    deviation: float = np.nan
    reference_deviation: float = np.nan


def compare(values: Floats, reference: Floats) -> Skill:
    """The scores of a Taylor diagram (Taylor 2001), with bias, mean absolute error and RMSE."""
    both = np.isfinite(values) & np.isfinite(reference)
    rows = int(both.sum())
    if rows < 2:
        return Skill(rows)
    tested, trusted = values[both].astype(float), reference[both].astype(float)
    error = tested - trusted
    deviation, reference_deviation = float(tested.std()), float(trusted.std())
    covariance = float(np.mean((tested - tested.mean()) * (trusted - trusted.mean())))
    varies = min(deviation, reference_deviation) > 1e-9
    return Skill(
        rows=rows,
        bias=float(error.mean()),
        mae=float(np.abs(error).mean()),
        rmse=float(np.sqrt(np.mean(error**2))),
        centred_rmse=float(error.std()),
        correlation=float(np.clip(covariance / deviation / reference_deviation, -1, 1)) if varies else np.nan,
        deviation=deviation,
        reference_deviation=reference_deviation,
    )
