"""What the study knows of each quantity once it has run, and the figures that sum it up."""

from dataclasses import dataclass

import numpy as np

from analytics.field.farm import Farm
from analytics.field.model.bias import Bias
from analytics.field.model.geometry import Obstacle
from analytics.field.model.polynomial import PolynomialField
from analytics.field.model.virtual_sensors import VirtualSensors
from analytics.field.readings import SECTORS
from analytics.field.tuning.search import Trial
from analytics.field.tuning.validation import Scores
from analytics.maths import arrays
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

#: A turbine with fewer readings in a sector has no deficit there. A judgement.
_LEAST_SECTOR_ROWS = 20
#: This quantile of a sector's turbines stands for the free wind. The windiest one alone may be reading high.
_FREE_WIND_QUANTILE = 0.9


@dataclass(frozen=True, kw_only=True)
class FittedQuantity:
    """The model of speed or of direction, how it was chosen, and how well it does."""

    sensors: VirtualSensors
    """Learnt from the whole period."""
    field: PolynomialField
    """From all turbines, over the whole period."""
    trials: list[Trial]
    refused_degrees: dict[int, Obstacle]
    """Those that the layout cannot carry, lowest first."""
    scores: Scores
    """On the second half of the period, with what was learnt from the first."""
    replaced_shares: Floats
    """For each turbine, the fraction of the period in which its repaired value is an estimate."""


def replaced_shares(farm: Farm, quantity: Quantity) -> Floats:
    """Return, for each turbine, the fraction of all times at which it has no healthy reading but another has."""
    is_present = np.isfinite(farm.readings[quantity].values)
    is_replaced = ~is_present[is_present.any(axis=1)]
    return np.where(farm.gets_series(quantity), is_replaced.sum(axis=0) / len(is_present), 0.0)


def speed_deficits(speed_bias: Bias) -> Floats:
    """Return by how many percent each mean speed is below its sector's free wind, as ``[turbine, sector]``."""
    factors = np.where(speed_bias.rows >= _LEAST_SECTOR_ROWS, speed_bias.table, np.nan)[:SECTORS].T
    return 100 * (1 - factors / arrays.quantile(factors, _FREE_WIND_QUANTILE, axis=0))
