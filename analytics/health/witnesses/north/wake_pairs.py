"""Neighbouring turbines, and how their output compares in each row."""

from dataclasses import dataclass

import numpy as np

from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.operation import OperatingState
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import circular
from analytics.maths.arrays import Floats

_USUAL_DIAMETER_M = 100.0  # For a layout that gives none.
# In rotor diameters. Positions nearer than this are a mistake, and beyond that a wake is too faint to place.
_NEAREST = 1.5
_FARTHEST = 12
_WAKE_SPEEDS_M_S = (4.0, 11.0)  # In which a rotor's thrust, and so its wake, is strongest.


@dataclass(frozen=True)
class WakePair:
    """Two turbines. Wind from ``bearing`` puts the first in the second's wake, and the opposite wind the second."""

    turbine: int
    neighbour: int
    bearing: float
    diameters: float
    """The distance between them, in rotor diameters."""


def wake_pairs(site: SiteSignals) -> list[WakePair]:
    """Every two turbines within reach of each other's wakes, the nearest first. Each two come once."""
    turbines = [index for index, sensor in enumerate(site.sensors) if sensor.is_turbine]
    pairs = []
    for place, turbine in enumerate(turbines):
        diameter_m = site.sensors[turbine].rotor_diameter_m or _USUAL_DIAMETER_M
        for neighbour in turbines[place + 1 :]:
            east_m, north_m = (site.sensors[neighbour].position - site.sensors[turbine].position).tolist()
            diameters = (east_m**2 + north_m**2) ** 0.5 / diameter_m
            if _NEAREST <= diameters <= _FARTHEST:
                bearing = float(circular.normalise(np.degrees(np.arctan2(east_m, north_m))))
                pairs.append(WakePair(turbine, neighbour, bearing, diameters))
    return sorted(pairs, key=lambda pair: pair.diameters)


def has_power(screening: Screening, turbine: int, neighbour: int) -> bool:
    """Whether the two are compared by their power. Otherwise the cube of their cups stands in for it."""
    return turbine in screening.turbines and neighbour in screening.turbines


def output_balance(screening: Screening, turbine: int, neighbour: int) -> Floats:
    """For each row, the difference of the two outputs over their sum: from -1 to 1, and negative in the wake.

    It is NaN unless both run freely and the wind is in the range that makes wakes.
    """
    if has_power(screening, turbine, neighbour):
        one = screening.turbines[turbine]
        other = screening.turbines[neighbour]
        free = (OperatingState.STARTING, OperatingState.PARTIAL_LOAD, OperatingState.RATED)
        either_at_partial_load = one.is_in(OperatingState.PARTIAL_LOAD) | other.is_in(OperatingState.PARTIAL_LOAD)
        usable = one.is_in(*free) & other.is_in(*free) & either_at_partial_load
        output = one.power / one.rated_kw
        other_output = other.power / other.rated_kw
    else:
        speed = screening.clean.speed
        faster = np.maximum(speed[turbine], speed[neighbour])
        usable = (faster >= _WAKE_SPEEDS_M_S[0]) & (faster <= _WAKE_SPEEDS_M_S[1])
        output = speed[turbine] ** 3
        other_output = speed[neighbour] ** 3
    return (output - other_output) / np.where(usable, output + other_output, np.nan)
