"""The reference wind, such as a reanalysis, on a site's time axis."""

from dataclasses import dataclass

from analytics import lag
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.reference import ReferenceNode


@dataclass(frozen=True)
class ReferenceWind:
    """Speed in m/s and direction in degrees for each of the site's rows; NaN where the reference has none."""

    speed: Floats
    direction: Floats


def reference_wind(node: ReferenceNode, site: SiteSignals) -> ReferenceWind:
    """A node's highest wind, interpolated to the site's rows. Directions go by their components, to cross north."""

    def on_site_time(values: Floats) -> Floats:
        return lag.interpolated(values, node.measurements.time, node.measurements.step, site.time)

    u, v = circular.to_components(node.speed, node.direction)
    _, direction = circular.from_components(on_site_time(u), on_site_time(v))
    return ReferenceWind(on_site_time(node.speed), direction)
