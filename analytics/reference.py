"""Long-term reference wind, such as ERA5: choosing a node and raising it to a height."""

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

_ROUGHNESS_RANGE_M = (1e-5, 3.0)


@dataclass(frozen=True)
class ReferenceNode:
    """The reference at one grid point."""

    name: str
    measurements: Measurements
    latitude: float | None = None
    longitude: float | None = None

    def _speeds(self) -> list[Channel]:
        return sorted(self.measurements.select(Quantity.SPEED), key=lambda channel: channel.height_m or 0.0)

    @property
    def height_m(self) -> float | None:
        """The height of its highest wind."""
        return self._speeds()[-1].height_m

    @property
    def speed(self) -> Floats:
        """Its highest wind speed."""
        return self.measurements.series(self._speeds()[-1])

    @property
    def mean_speed(self) -> float:
        return float(arrays.mean(self.speed))

    @property
    def direction(self) -> Floats:
        """The direction that goes with ``speed``; all missing if it has none."""
        vane = self.measurements.nearest(self._speeds()[-1], Quantity.DIRECTION)
        return self.measurements.series(vane) if vane else np.full(len(self.speed), np.nan)

    @property
    def roughness_m(self) -> float | None:
        """z0 from the mean speeds at its lowest and highest level; None with one level."""
        placed = [channel for channel in self._speeds() if channel.height_m]
        if len(placed) < 2:
            return None
        low, high = placed[0], placed[-1]
        both = self.measurements.values[[low.name, high.name]].dropna().mean()
        z0 = shear.roughness_length(low.height_m or 0, both.iloc[0], high.height_m or 0, both.iloc[1])
        return None if z0 is None else float(np.clip(z0, *_ROUGHNESS_RANGE_M))

    def distance_km(self, point: tuple[float, float] | None) -> float | None:
        if point is None or self.latitude is None or self.longitude is None:
            return None
        return math.hypot(*metres_from(point, self.latitude, self.longitude)) / 1000


def overlapping(nodes: Sequence[ReferenceNode], site: Measurements) -> list[ReferenceNode]:
    """The nodes that share time with the measurements. Refuses a reference with none."""
    usable = [node for node in nodes if overlaps(node.measurements, site)]
    if not usable:
        require_overlap(nodes[0].measurements, site, nodes[0].name)
    return usable


def require_overlap(reference: Measurements, site: Measurements, name: str) -> None:
    if not overlaps(reference, site):
        raise InputError(
            f"The reference does not overlap the measurements: it runs {reference.span_in_words}, "
            f"and they run {site.span_in_words}.",
            "Use a reference that covers the measured period.",
            file=name,
        )


def overlaps(reference: Measurements, site: Measurements) -> bool:
    tolerance = max(reference.step, site.step) / 2
    return bool((resample.nearest_rows(site.time, reference.time, tolerance) >= 0).any())


def choose_node(nodes: Sequence[ReferenceNode], site: Measurements, layout: Layout | None) -> tuple[ReferenceNode, str]:
    """The node to compare a site with, and why: the nearest or, without coordinates, the best correlated."""
    usable = overlapping(nodes, site)
    centre = layout.centre if layout else None
    distances = [distance for node in usable if (distance := node.distance_km(centre)) is not None]
    among = f" of {len(usable)} nodes" if len(usable) > 1 else " node"
    if len(distances) == len(usable):
        return usable[int(np.argmin(distances))], f"the nearest{among}, {min(distances):.0f} km away"
    if len(usable) == 1:
        return usable[0], "the only node"
    speed = site_speed(site)
    correlations = [skill.compare(*matched(speed, site.step, node)).correlation for node in usable]
    return usable[int(np.nan_to_num(correlations, nan=-1).argmax())], f"the best correlated{among}"


def site_speed(site: Measurements) -> pd.Series:
    """The median of a site's wind speeds at each time."""
    speeds = site.values[[channel.name for channel in site.select(Quantity.SPEED)]]
    return pd.Series(arrays.median(speeds.to_numpy()), site.time)


def matched(speed: pd.Series, step: pd.Timedelta, node: ReferenceNode) -> tuple[Floats, Floats]:
    """A site's speed at the node's times, and the node's speed."""
    rows = resample.nearest_rows(speed.index, node.measurements.time, step / 2)
    return resample.take(speed.to_numpy(), rows), node.speed
