"""Comparing the sensors of a site with each other, one quantity at a time."""

from dataclasses import dataclass

import numpy as np

from analytics.health.daily import daily_centres
from analytics.health.levels import PENALTY, Levels
from analytics.health.pairs import Pairs
from analytics.health.patterns import Conditions, conditions
from analytics.health.wind import Wind
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity


@dataclass(frozen=True)
class Outside:
    """The reference on the site's time axis."""

    speed: Floats
    direction: Floats


def compare_group(
    wind: Wind,
    quantity: Quantity,
    members: list[int],
    peers: dict[int, list[int]],
    direction: Floats | None,
    outside: Outside | None,
) -> Levels:
    """Fit levels and wake patterns in turn: each is only right once the other has been taken out.

    ``direction`` is the site's true wind direction, or None while that is still being worked out.
    """
    pairs = Pairs(wind, quantity, members, peers)
    levels = Levels(pairs, log_heights(wind, members))
    speed = wind.site_speed()
    under = conditions(wind, speed, np.full(len(speed), np.nan) if direction is None else direction)
    against = _against_reference(wind, quantity, members, under, outside)
    pairs.measure(under, None)
    levels.fit(4 * PENALTY, against)
    if direction is None:
        under = conditions(wind, speed, agreed_direction(levels))
    rough = levels.level.copy()
    pairs.measure(under, rough)
    levels.fit(PENALTY, against)
    if moved := set(np.flatnonzero((np.diff(levels.level - rough) != 0).any(axis=1)).tolist()):
        pairs.measure(under, levels.level, only=moved)
        levels.fit(PENALTY, against)
    return levels


def log_heights(wind: Wind, members: list[int]) -> Floats | None:
    """For sensors one above another; None for turbines, or where a height is unknown."""
    sensors = [wind.sensors[member] for member in members]
    if any(sensor.is_turbine or not sensor.height_m for sensor in sensors):
        return None
    return np.log([sensor.height_m or 1.0 for sensor in sensors])


def agreed_direction(levels: Levels) -> Floats:
    """The direction that a group's vanes agree on, once each one's own error is out."""
    wind = levels.pairs.wind
    errors = (levels.level + levels.offset[:, None]).astype(np.float32)
    return circular.median(
        wind.signals[Quantity.DIRECTION].clean[levels.pairs.members] - errors[:, wind.day_of_row], axis=0
    )


def _against_reference(
    wind: Wind, quantity: Quantity, members: list[int], under: Conditions, outside: Outside | None
) -> Floats | None:
    if outside is None:
        return None
    values = wind.signals[quantity].clean[members]
    if quantity.is_circular:
        difference = circular.difference(values, outside.direction)
    else:
        difference = 100 * np.log(np.maximum(values, 0.1) / np.maximum(outside.speed, 0.1))
    difference = np.where(under.steady, difference, np.nan)
    return np.array([by_day(wind, row, is_circular=quantity.is_circular) for row in difference])


def by_day(wind: Wind, difference: Floats, *, is_circular: bool) -> Floats:
    """The robust daily mean of a difference from the reference, in degrees or percent."""
    weights = np.ones(len(difference), dtype=np.float32)
    centres, counts, _ = daily_centres(difference, weights, wind.day_edges, 15.0, is_circular=is_circular)
    return np.where(counts >= 3, centres, np.nan)
