"""For the chart: each turbine's output against a neighbour's, by the direction that the turbine itself reports."""

from dataclasses import dataclass

import numpy as np

from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.north.northing import Northing
from analytics.health.witnesses.north.wake_pairs import has_power, output_balance, wake_pairs
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats

_REACH_DEGREES = 45  # On either side of the bearing.
_BIN_DEGREES = 3
_LEAST_ROWS_IN_A_BIN = 5
_NEIGHBOURS_TRIED = 3
_IN_THE_WAKE_DEGREES = 10
_PLENTY_OF_ROWS = 1000


@dataclass(frozen=True)
class WakeView:
    """A turbine in its neighbour's wake. The dip lies ``north_error`` clockwise of ``bearing``."""

    neighbour: str
    bearing: float
    """Of the neighbour on the map, in degrees."""
    north_error: float
    directions: Floats
    """As the turbine reports them at the end of the data; they run on past 360 or below 0 rather than wrap."""
    ratio: Floats
    """Its output over the neighbour's."""
    is_of_power: bool
    """Otherwise the cube of the cups' speeds stands in."""


def wake_views(site: SiteSignals, screening: Screening, northing: Northing) -> dict[str, WakeView]:
    """For each turbine, the view of its nearest neighbour that often enough stands upwind."""
    neighbours: dict[int, list[tuple[int, float, float]]] = {}
    for pair in wake_pairs(site):
        neighbours.setdefault(pair.turbine, []).append((pair.neighbour, pair.bearing, pair.diameters))
        neighbours.setdefault(pair.neighbour, []).append((pair.turbine, (pair.bearing + 180) % 360, pair.diameters))
    views = {}
    for turbine, candidates in neighbours.items():
        name = site.sensors[turbine].name
        present = northing.at(name)
        if present is None:
            continue
        true_direction = _true_direction(site, screening, northing, turbine)
        clearness = {}
        for neighbour, bearing, diameters in candidates[:_NEIGHBOURS_TRIED]:
            rows_in_wake = (np.abs(circular.difference(true_direction, bearing)) < _IN_THE_WAKE_DEGREES).sum()
            clearness[neighbour, bearing] = min(rows_in_wake, _PLENTY_OF_ROWS) / diameters
        neighbour, bearing = max(clearness, key=clearness.__getitem__)
        balance = output_balance(screening, turbine, neighbour)
        angles, mean_balance = _by_angle(circular.difference(true_direction, bearing), balance)
        views[name] = WakeView(
            neighbour=site.sensors[neighbour].name,
            bearing=bearing,
            north_error=present.error,
            directions=bearing + present.error + angles,
            ratio=arrays.divide(1 + mean_balance, 1 - mean_balance),
            is_of_power=has_power(screening, turbine, neighbour),
        )
    return views


def _true_direction(site: SiteSignals, screening: Screening, northing: Northing, turbine: int) -> Floats:
    """A turbine's own readings less its error in each period, so that all periods can share one chart."""
    errors = np.full(len(site.time), np.nan, dtype=np.float32)
    for period in northing.of_sensors[site.sensors[turbine].name]:
        errors[site.rows_between(period.start, None)] = period.error
    return screening.clean.direction[turbine] - errors


def _by_angle(angles: Floats, balance: Floats) -> tuple[Floats, Floats]:
    used = (np.abs(angles) <= _REACH_DEGREES) & np.isfinite(balance)
    centres = np.arange(-_REACH_DEGREES, _REACH_DEGREES + 1, _BIN_DEGREES, dtype=float)
    bins = np.rint((angles[used] + _REACH_DEGREES) / _BIN_DEGREES).astype(int)
    rows = np.bincount(bins, minlength=len(centres))
    sums = np.bincount(bins, balance[used], len(centres))
    return centres, arrays.divide(sums, np.where(rows >= _LEAST_ROWS_IN_A_BIN, rows, 0))
