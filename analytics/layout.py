"""Where the turbines stand."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats

#: The Earth's mean radius.
EARTH_RADIUS_M = 6_371_000.0


@dataclass(frozen=True, kw_only=True)
class Position:
    """Where one turbine or mast stands: by latitude and longitude, or in metres on a local map.

    Attributes
    ----------
    name : str
        The turbine's or mast's name, as ``Channel.sensor`` has it. Letter case does not matter.
    latitude, longitude : float, optional
        Degrees north and degrees east.
    x_m, y_m : float, optional
        Metres east and metres north of any origin that the whole layout shares.
    hub_height_m : float, optional
        The height of the hub above the ground, in metres.
    rotor_diameter_m : float, optional
        The diameter of the rotor, in metres.
    rated_power_kw : float, optional
        The turbine's rated power, in kW.

    Examples
    --------
    >>> Position(name="T01", latitude=48.45, longitude=5.59, hub_height_m=80).hub_height_m
    80
    """

    name: str
    latitude: float | None = None
    longitude: float | None = None
    x_m: float | None = None
    y_m: float | None = None
    hub_height_m: float | None = None
    rotor_diameter_m: float | None = None
    rated_power_kw: float | None = None


@dataclass(frozen=True)
class Layout:
    """The positions of a site's turbines and masts. ``analytics.io.read_layout`` makes one from a file.

    Attributes
    ----------
    positions : tuple of Position
        One for each turbine or mast. If any has a latitude, those given only in metres are left off the map.

    Examples
    --------
    >>> south = Position(name="T01", latitude=48.45, longitude=5.59)
    >>> north = Position(name="T02", latitude=48.46, longitude=5.59)
    >>> layout = Layout((south, north))
    >>> layout.find("t02") is north
    True
    >>> layout.metres(["T01", "T02"])[:, 1].round().tolist()
    [-556.0, 556.0]
    """

    positions: tuple[Position, ...]

    def find(self, name: str) -> Position | None:
        """Look up the position of a turbine or mast.

        Parameters
        ----------
        name : str
            Its name, in any letter case.

        Returns
        -------
        Position or None
            The first position with that name, or None if there is none.
        """
        for position in self.positions:
            if position.name.casefold() == name.casefold():
                return position
        return None

    @property
    def centre(self) -> tuple[float, float] | None:
        """The mean latitude and longitude of the positions, in degrees; None for a layout in metres."""
        coordinates = [
            (position.latitude, position.longitude) for position in self.positions if position.latitude is not None
        ]
        if not coordinates:
            return None
        latitudes, longitudes = np.array(coordinates, dtype=float).T
        # A circular mean, brought into ±180°, is also right for a site that straddles the 180th meridian.
        mean_longitude = circular.difference(circular.mean(longitudes))
        return float(latitudes.mean()), float(mean_longitude)

    def metres(self, names: Sequence[str]) -> Floats:
        """Put turbines or masts on a flat map.

        Parameters
        ----------
        names : sequence of str
            Their names, in any letter case.

        Returns
        -------
        numpy.ndarray
            One row for each name, holding metres east and metres north; NaN for a name without a position. The origin
            is ``centre`` or, for a layout in metres, the layout's own.
        """
        centre = self.centre
        east_and_north = np.full((len(names), 2), np.nan)
        for row, name in enumerate(names):
            position = self.find(name)
            if position is None:
                continue
            if centre is None:
                east_and_north[row] = np.array([position.x_m, position.y_m], dtype=float)
            elif position.latitude is not None and position.longitude is not None:
                east_and_north[row] = metres_from(centre, position.latitude, position.longitude)
        return east_and_north


def metres_from(origin: tuple[float, float], latitude: float, longitude: float) -> tuple[float, float]:
    """Return how many metres a point lies east and north of ``origin``, which is a latitude and a longitude.

    The map is flat (equirectangular), which is accurate across a wind farm.
    """
    origin_latitude, origin_longitude = origin
    # Meridians draw together towards the poles, by the cosine of the latitude.
    east_radians = np.radians(circular.difference(longitude, origin_longitude)) * np.cos(np.radians(origin_latitude))
    north_radians = np.radians(latitude - origin_latitude)
    return float(east_radians * EARTH_RADIUS_M), float(north_radians * EARTH_RADIUS_M)
