"""Where the turbines stand."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats

EARTH_RADIUS_M = 6_371_000.0


@dataclass(frozen=True, kw_only=True)
class Position:
    """A turbine or mast, placed by latitude and longitude or by metres east (x) and north (y)."""

    name: str
    latitude: float | None = None
    longitude: float | None = None
    x_m: float | None = None
    y_m: float | None = None
    hub_height_m: float | None = None
    rotor_diameter_m: float | None = None


@dataclass(frozen=True)
class Layout:
    positions: tuple[Position, ...]

    def find(self, name: str) -> Position | None:
        """The position of a sensor, whatever the letter case of its name."""
        return next((p for p in self.positions if p.name.casefold() == name.casefold()), None)

    @property
    def centre(self) -> tuple[float, float] | None:
        """Latitude and longitude of the middle of the farm; None for a layout in metres."""
        placed = [(p.latitude, p.longitude) for p in self.positions if p.latitude is not None]
        if not placed:
            return None
        latitude, longitude = np.array(placed, dtype=float).T
        return float(latitude.mean()), float(circular.difference(circular.mean(longitude)))

    def metres(self, names: Sequence[str]) -> Floats:
        """East and north of each name in metres, one row each; NaN for names without a position."""
        centre = self.centre
        result = np.full((len(names), 2), np.nan)
        for row, position in enumerate(map(self.find, names)):
            if position and centre and position.latitude is not None and position.longitude is not None:
                result[row] = metres_from(centre, position.latitude, position.longitude)
            elif position and not centre:
                result[row] = np.array([position.x_m, position.y_m], dtype=float)
        return result


def metres_from(origin: tuple[float, float], latitude: float, longitude: float) -> tuple[float, float]:
    """East and north of a point from an origin, on a flat map that is accurate across a wind farm."""
    east = np.radians(circular.difference(longitude, origin[1])) * np.cos(np.radians(origin[0]))
    return float(east * EARTH_RADIUS_M), float(np.radians(latitude - origin[0]) * EARTH_RADIUS_M)
