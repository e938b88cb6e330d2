"""The lag between two speed series, block by block. A positive lag means that the first is stamped late."""

import numpy as np
import pandas as pd

from analytics import lag
from analytics.clock import HOUR, MINUTE
from analytics.health.changes.segmentation import cheapest_path
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

#: Two series whose best correlation is no higher than this have not been matched at all.
LEAST_MATCH = 0.5
_EVERY_ROW_UP_TO = 3 * HOUR  # A clock that drifts is off by any small amount.
_ZONE_STEP = 30 * MINUTE  # A clock that is further off is in the wrong time zone.
_MOST_CORRELATION = 0.995  # Keeps one near-perfect day from outweighing all the others. Tuned.
_COST_OF_ANY_LAG = 0.08  # In each block; it tips a near tie towards clocks that agree. Tuned.
_COST_PER_ROW_OF_LAG = 1e-6  # Breaks an exact tie in favour of the smaller lag.


def candidate_lags(step: pd.Timedelta, farthest: pd.Timedelta) -> Ints:
    """The lags to try, in rows: every one up to three hours, and every half hour beyond."""
    lags = np.arange(-(farthest // step), farthest // step + 1)
    is_small = np.abs(lags) <= _EVERY_ROW_UP_TO // step
    is_zone = lags % max(round(_ZONE_STEP / step), 1) == 0
    return lags[is_small | is_zone]


def best_lags(speed: Floats, other: Floats, block_edges: Ints, lags: Ints, penalty: float) -> Ints:
    """The lag in rows for each block, which changes only where the match improves by more than the penalty."""
    correlation = np.clip(lag.lagged_correlation(speed, other, block_edges, lags), 0, _MOST_CORRELATION)
    # The log of the deviation that a regression would leave: a negative log-likelihood for each row.
    costs = np.log1p(-(correlation**2)) / 2 + _COST_OF_ANY_LAG * (lags != 0)
    # A lag that runs off the data, or into a gap, is neither good nor bad.
    costs = np.where(np.isnan(costs), np.nan_to_num(arrays.median(costs))[:, None], costs)
    costs += _COST_PER_ROW_OF_LAG * np.abs(lags)
    return lags[cheapest_path(costs, penalty)]
