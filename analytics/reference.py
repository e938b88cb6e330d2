"""Long-term reference wind, such as ERA5: its grid points (nodes), and the choice of one to compare a site with."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.layout import Layout, metres_from
from analytics.maths import arrays, resample, shear, skill
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity

#: Real ground lies between smooth ice and a city centre. Two mean speeds can imply a roughness far outside that.
_ROUGHNESS_RANGE_M = (1e-5, 3.0)


@dataclass(frozen=True)
class ReferenceNode:
    """The reference wind at one grid point. ``analytics.io.read_reference`` makes these from files.

    Attributes
    ----------
    name : str
        What messages and figures call it.
    measurements : Measurements
        Its series: a wind speed at one or more heights, and usually directions.
    latitude, longitude : float, optional
        Degrees north and degrees east.

    Examples
    --------
    >>> time = pd.date_range("2020-01-01", periods=2, freq="h", tz="UTC")
    >>> channel = Channel(name="ws100", sensor="ws100", column="ws100", quantity=Quantity.SPEED, height_m=100)
    >>> wind = Measurements(pd.DataFrame({"ws100": [6.0, 8.0]}, time), (channel,))
    >>> node = ReferenceNode("ERA5", wind, latitude=48.5, longitude=5.5)
    >>> node.height_m, node.mean_speed, round(node.distance_km((48.4, 5.5)))
    (100, 7.0, 11)
    """

    name: str
    measurements: Measurements
    latitude: float | None = None
    longitude: float | None = None

    def _speeds_by_height(self) -> list[Channel]:
        """Return the speed channels, lowest first. One of unknown height counts as the lowest."""
        return sorted(self.measurements.select(Quantity.SPEED), key=lambda channel: channel.height_m or 0.0)

    def _highest_speed(self) -> Channel:
        return self._speeds_by_height()[-1]

    @property
    def height_m(self) -> float | None:
        """The height of the highest wind speed, in metres; None if it is not known."""
        return self._highest_speed().height_m

    @property
    def speed(self) -> Floats:
        """The wind speed at ``height_m``, in m/s, at each of the node's times."""
        return self.measurements.series(self._highest_speed())

    @property
    def mean_speed(self) -> float:
        """The mean of ``speed``, in m/s."""
        return float(arrays.mean(self.speed))

    @property
    def direction(self) -> Floats:
        """The direction that goes with ``speed``, in degrees; all NaN if the node has no directions."""
        channel = self.measurements.nearest(self._highest_speed(), Quantity.DIRECTION)
        if channel is None:
            return np.full(len(self.speed), np.nan)
        return self.measurements.series(channel)

    @property
    def roughness_m(self) -> float | None:
        """The roughness length z0, in metres, from the log law through the lowest and the highest mean speed.

        It is None if the node has fewer than two known heights, or if its speed does not grow with height.
        """
        levels = [(channel.height_m, channel.name) for channel in self._speeds_by_height() if channel.height_m]
        if len(levels) < 2:
            return None
        low_m, low_name = levels[0]
        high_m, high_name = levels[-1]
        mean_speeds = self.measurements.values[[low_name, high_name]].dropna().mean()
        roughness = shear.roughness_length(low_m, mean_speeds.iloc[0], high_m, mean_speeds.iloc[1])
        if roughness is None:
            return None
        return float(np.clip(roughness, *_ROUGHNESS_RANGE_M))

    def distance_km(self, point: tuple[float, float] | None) -> float | None:
        """Measure how far the node is from a point nearby.

        Parameters
        ----------
        point : tuple of float, or None
            A latitude and a longitude in degrees, such as ``Layout.centre``.

        Returns
        -------
        float or None
            The distance in kilometres on a flat map, or None if either lacks coordinates.
        """
        if point is None or self.latitude is None or self.longitude is None:
            return None
        east_m, north_m = metres_from(point, self.latitude, self.longitude)
        return math.hypot(east_m, north_m) / 1000


def overlapping(nodes: Sequence[ReferenceNode], site: Measurements) -> list[ReferenceNode]:
    """Return the nodes that share some time with a site's measurements. Raise an ``InputError`` if none does."""
    usable = [node for node in nodes if overlaps(node.measurements, site)]
    if not usable:
        require_overlap(nodes[0].measurements, site, nodes[0].name)
    return usable


def require_overlap(reference: Measurements, site: Measurements, name: str) -> None:
    """Raise an ``InputError`` about the reference called ``name``, unless it shares some time with the site."""
    if not overlaps(reference, site):
        raise InputError(
            f"The reference does not overlap the measurements: it runs {reference.span_in_words}, "
            f"and they run {site.span_in_words}.",
            "Use a reference that covers the measured period.",
            file=name,
        )


def overlaps(reference: Measurements, site: Measurements) -> bool:
    """Return whether any time of the reference has a row of the site within half of the longer time step."""
    tolerance = max(reference.step, site.step) / 2
    site_rows = resample.nearest_rows(site.time, reference.time, tolerance)
    return bool((site_rows >= 0).any())


def choose_node(nodes: Sequence[ReferenceNode], site: Measurements, layout: Layout | None) -> tuple[ReferenceNode, str]:
    """Return the node to compare a site with, and the reason in words.

    Of the nodes that overlap the site in time, it is the nearest. If the site or any of them lacks coordinates, it is
    the one whose speed correlates best with the site's.
    """
    usable = overlapping(nodes, site)
    of_how_many = f"of {len(usable)} nodes" if len(usable) > 1 else "node"

    centre = layout.centre if layout else None
    distances_km = [node.distance_km(centre) for node in usable]
    known_km = [distance for distance in distances_km if distance is not None]
    if len(known_km) == len(usable):
        nearest = usable[int(np.argmin(known_km))]
        return nearest, f"the nearest {of_how_many}, {min(known_km):.0f} km away"
    if len(usable) == 1:
        return usable[0], "the only node"

    speed = site_speed(site)
    correlations = [skill.compare(*matched(speed, site.step, node)).correlation for node in usable]
    best_correlated = usable[int(np.nan_to_num(correlations, nan=-1).argmax())]
    return best_correlated, f"the best correlated {of_how_many}"


def site_speed(site: Measurements) -> pd.Series:
    """Return the median of a site's wind speeds at each of its times, in m/s."""
    speeds = site.values[[channel.name for channel in site.select(Quantity.SPEED)]]
    return pd.Series(arrays.median(speeds.to_numpy()), site.time)


def matched(speed: pd.Series, step: pd.Timedelta, node: ReferenceNode) -> tuple[Floats, Floats]:
    """Return a site's speed and the node's, both at the node's times. ``step`` is the site's time step."""
    site_rows = resample.nearest_rows(speed.index, node.measurements.time, step / 2)
    return resample.take(speed.to_numpy(), site_rows), node.speed
