"""Rooftop energy: what a building-mounted turbine would yield in the long term."""

from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.power import read_power_curve
from analytics.rooftop.result import RooftopResult
from analytics.rooftop.study import estimate_rooftop

__all__ = ["RooftopOptions", "RooftopResult", "estimate_rooftop", "read_power_curve"]
