"""The Weibull distribution of wind speeds that each count for part of an hour."""

from typing import NamedTuple

import numpy as np
import scipy

from analytics.maths.arrays import Floats

# The shape is sought between these, which lie far to either side of any real wind's.
_LEAST_SHAPE = 0.2
_GREATEST_SHAPE = 30.0
# Fewer speeds are not fitted. The value is a judgement.
_FEWEST_SPEEDS = 10


class Weibull(NamedTuple):
    """The shape k, and the scale c in m/s. Both are NaN where there is no fit."""

    shape: float
    scale: float


def fit_weibull(speed: Floats, weights: Floats) -> Weibull:
    """Return the maximum-likelihood fit to the speeds above zero. SciPy's own fit takes no weights."""
    is_used = (speed > 0) & (weights > 0)
    if is_used.sum() < _FEWEST_SPEEDS:
        return Weibull(np.nan, np.nan)
    log_speed = np.log(speed[is_used])
    shares = weights[is_used] / weights[is_used].sum()

    def likelihood_equation(shape: float) -> float:
        """Return a value that is zero at the likeliest shape."""
        weighted_powers = shares * np.exp(shape * log_speed)
        return float(weighted_powers @ log_speed / weighted_powers.sum() - 1 / shape - shares @ log_speed)

    if likelihood_equation(_LEAST_SHAPE) * likelihood_equation(_GREATEST_SHAPE) > 0:
        return Weibull(np.nan, np.nan)
    shape = scipy.optimize.brentq(likelihood_equation, _LEAST_SHAPE, _GREATEST_SHAPE)
    mean_power = shares @ np.exp(shape * log_speed)
    return Weibull(shape, float(mean_power ** (1 / shape)))
