"""The Weibull distribution of wind speeds that each count for part of an hour."""

import numpy as np
import scipy

from analytics.maths.arrays import Floats

_SHAPES = (0.2, 30.0)


def fit_weibull(speed: Floats, weights: Floats) -> tuple[float, float]:
    """Shape k and scale c (m/s) by maximum likelihood, without calms. SciPy's fit takes no weights."""
    blowing = (speed > 0) & (weights > 0)
    if blowing.sum() < 10:
        return np.nan, np.nan
    logs, weights = np.log(speed[blowing]), weights[blowing] / weights[blowing].sum()

    def slope(shape: float) -> float:
        powers = weights * np.exp(shape * logs)
        return float(powers @ logs / powers.sum() - 1 / shape - weights @ logs)

    if slope(_SHAPES[0]) * slope(_SHAPES[1]) > 0:
        return np.nan, np.nan
    shape = scipy.optimize.brentq(slope, *_SHAPES)
    return shape, float((weights @ np.exp(shape * logs)) ** (1 / shape))
