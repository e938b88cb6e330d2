"""Weighing two explanations of a measurement against each other."""

import math

from analytics.health.changes.contrast import Estimate

#: A cause is named only at odds of 20 to 1 or better, as a natural log.
DECISIVE = math.log(20)


def log_odds(measured: Estimate | None, expected: float, expected_deviation: float = 0.0) -> float:
    """The log of how much likelier a measurement is if its true value is ``expected`` than if that is zero.

    ``expected_deviation`` is how uncertain that expectation is itself. A witness that is silent gives 0.
    """
    if measured is None:
        return 0.0
    deviation = math.hypot(measured.deviation, expected_deviation)
    misfit = (measured.value - expected) / deviation
    misfit_of_zero = measured.value / measured.deviation
    return (misfit_of_zero**2 - misfit**2) / 2 + math.log(measured.deviation / deviation)


def combined(*estimates: Estimate | None) -> Estimate | None:
    """The inverse-variance mean of independent estimates of one thing."""
    present = [estimate for estimate in estimates if estimate]
    if not present:
        return None
    total_weight = sum(estimate.deviation**-2 for estimate in present)
    value = sum(estimate.value * estimate.deviation**-2 for estimate in present) / total_weight
    return Estimate(value, total_weight**-0.5)
