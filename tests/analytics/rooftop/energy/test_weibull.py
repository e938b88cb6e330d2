import numpy as np
import pytest
from scipy.stats import weibull_min

from analytics.rooftop.energy.weibull import fit_weibull


def test_weibull_equals_scipys_with_weights_as_repeats():
    speed = 3 * np.random.default_rng(4).weibull(1.4, 500)
    repeats = np.arange(500) % 3
    shape, _, scale = weibull_min.fit(np.repeat(speed, repeats), floc=0)
    assert fit_weibull(np.r_[speed, 0], np.r_[repeats, 50.0]) == pytest.approx((shape, scale), rel=1e-3)
