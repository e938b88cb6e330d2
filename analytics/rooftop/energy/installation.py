"""The turbines and edge factors to work out, and which of them the headline takes.

The ROSEO paper's names are fa for the anemometer's speed over the free wind's, fb for the speed at the roof's edge
over the free wind's, and fc = fb / fa for the edge factor.
"""

from statistics import median_low

import numpy as np

from analytics.maths.arrays import Floats
from analytics.rooftop.absorption import share_in_range
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.training.model import RoofModel
from analytics.rooftop.turbines import CASES, RATINGS_W, DragTurbine, TabulatedTurbine, Turbine

# The paper's three values of fb, which span the flow simulations of Micallef and others.
_EDGE_OVER_FREE_WIND = (0.33, 0.6, 0.9)
# With fewer hours in range, fa is taken over all wind. The value is a judgement, not fitted to data.
_FEWEST_HOURS_IN_RANGE = 24


def headline_turbine(options: RooftopOptions) -> Turbine:
    """Return the turbine with the user's power curve if there is one, or else the drag turbine of the options."""
    if options.power_curve:
        return TabulatedTurbine(options.power_curve, options.air_density)
    return DragTurbine(options.case, options.rated_w, options.area, options.air_density)


def scenario_turbines(options: RooftopOptions) -> list[Turbine]:
    """Return every drag turbine at every rating, and then the user's own if there is one."""
    turbines: list[Turbine] = [
        DragTurbine(case, rating, options.area, options.air_density) for rating in RATINGS_W for case in CASES
    ]
    if options.power_curve:
        turbines.append(headline_turbine(options))
    return turbines


def anemometer_share(model: RoofModel, in_range: Floats) -> float:
    """Return fa, the measured mean speed over the free wind's, given the share of each measured row in range."""
    weights = in_range
    if in_range.sum() < _FEWEST_HOURS_IN_RANGE:
        weights = np.ones(len(in_range))
    over_reference = weights @ model.measured_speed / (weights @ model.reference_speed)
    return float(over_reference / model.free_wind.factor)


def all_round_anemometer_share(model: RoofModel) -> float:
    """Return fa for the wind from all directions."""
    in_range = share_in_range(model.measured_direction, model.vane_resolution, bearing=0.0, absorption=180.0)
    return anemometer_share(model, in_range)


def edge_factors(options: RooftopOptions, fa: float) -> tuple[float, ...]:
    """Return the user's edge factors, or else the three that follow from the anemometer's share of the free wind."""
    if options.factors:
        return options.factors
    return tuple(fb / fa for fb in _EDGE_OVER_FREE_WIND)


def headline_factor(factors: tuple[float, ...]) -> float:
    """Return the middle edge factor, or the lower of the middle two."""
    return median_low(factors)
