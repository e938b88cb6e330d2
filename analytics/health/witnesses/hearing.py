"""Hearing every witness that a site's signals allow."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.health.changes.scale import Scale
from analytics.health.options import HealthOptions
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.reference import ReferenceWind
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.north.northing import Northing, credible_wakes, north_by_reference, northing_of
from analytics.health.witnesses.north.wakes import north_by_wakes
from analytics.health.witnesses.peers.comparison import SiteDirection, compare_directions, compare_speeds
from analytics.health.witnesses.peers.patterns import classify_rows
from analytics.health.witnesses.power.comparison import compare_own_power, compare_peer_power
from analytics.health.witnesses.power.rotor_wind import RotorWind, rotor_wind
from analytics.health.witnesses.reference import compare_site_direction
from analytics.health.witnesses.twins import compare_twins
from analytics.health.witnesses.witness import Witness
from analytics.measurements import Quantity
from analytics.work import Progress

# Against its own power a cup is steady enough for a week of odd weather to pass for the start of a ramp. Tuned on La
# Haute Borne.
_SHORTEST_OWN_POWER_DRIFT_DAYS = 50


@dataclass(frozen=True)
class Testimony:
    """What all witnesses say. One that a site has no signals for has no residuals."""

    vanes: Witness
    cups: Witness
    own_power: Witness
    peer_power: Witness
    twins: tuple[Witness, ...]
    reference: Witness | None
    northing: Northing | None
    rotor: RotorWind

    @property
    def of_sensors(self) -> tuple[Witness, ...]:
        """The witnesses that speak of single sensors."""
        return self.vanes, self.cups, self.own_power, self.peer_power, *self.twins


def hear_witnesses(
    site: SiteSignals, screening: Screening, reference: ReferenceWind | None, options: HealthOptions, progress: Progress
) -> Testimony:
    """Vanes go first, as everything else is compared sector by sector."""
    direction_scale = Scale(Quantity.DIRECTION, options.watch_degrees, options.fault_degrees)
    speed_scale = Scale(Quantity.SPEED, options.watch_percent, options.fault_percent)
    own_power_scale = replace(
        speed_scale,
        watch=min(options.confirmed_watch_percent, options.watch_percent),
        shortest_drift_days=_SHORTEST_OWN_POWER_DRIFT_DAYS,
        accepts_mild_offsets=False,
    )

    progress(0.0, "Comparing directions")
    vanes, direction = compare_directions(site, screening, direction_scale, reference)
    has_no_vanes = np.isnan(direction.of_healthy_vanes).all()
    sectors = reference.direction if reference and has_no_vanes else direction.of_healthy_vanes
    classes = classify_rows(site, screening.clean, sectors)

    progress(0.25, "Comparing speeds")
    cups = compare_speeds(site, screening, speed_scale, reference, classes)
    scales = {Quantity.SPEED: speed_scale, Quantity.DIRECTION: direction_scale}
    twins = compare_twins(site, screening, scales, classes)

    progress(0.5, "Comparing each cup with its turbine's power")
    rotor = rotor_wind(site, screening.turbines, screening.clean.speed)
    own_power = compare_own_power(site, screening, rotor, own_power_scale, classes)
    peer_power = compare_peer_power(site, screening, rotor, speed_scale, classes)

    progress(0.9, "Finding true north")
    against_reference = None
    if reference:
        against_reference = compare_site_direction(
            site, screening.clean, direction.of_healthy_vanes, reference, direction_scale
        )
    northing = _northing(site, screening, vanes, direction, against_reference)
    return Testimony(vanes, cups, own_power, peer_power, tuple(twins), against_reference, northing, rotor)


def _northing(
    site: SiteSignals, screening: Screening, vanes: Witness, direction: SiteDirection, reference: Witness | None
) -> Northing | None:
    """By the wakes, or failing those by the reference; None if neither shows north."""
    measured_on = direction.without_steps
    site_north = credible_wakes(north_by_wakes(site, screening, measured_on), reference)
    if not site_north and reference:
        measured_on = direction.of_healthy_vanes
        site_north = north_by_reference(reference)
    if not site_north:
        return None
    clean = screening.clean
    return northing_of(site, clean.direction, clean.windy, vanes, site_north, measured_on, direction.of_healthy_vanes)
