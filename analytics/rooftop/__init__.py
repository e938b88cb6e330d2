"""Rooftop energy: what a turbine on the edge of a building's roof would yield in the long term.

``study`` runs the stages in this order. The first two are the slow part, which ``RooftopResult.revised`` reuses.

1. ``pairing`` sets the roof's measurements beside the long-term reference.
2. ``training`` learns the roof's speed and direction from the reference's.
3. ``energy`` finds the best facade, and works out its yield and how far to trust it.
4. ``wording`` makes the sentences, ``result`` gathers the values, and ``summary`` lays them out for JSON.

``turbines`` and ``power_curves`` say what power a speed gives, and ``absorption`` which directions a facade takes.
``sectors`` holds the number of direction sectors that all the stages use.
"""

from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.power_curves import read_power_curve
from analytics.rooftop.result import RooftopResult
from analytics.rooftop.study import estimate_rooftop

__all__ = ["RooftopOptions", "RooftopResult", "estimate_rooftop", "read_power_curve"]
