"""The screens in their order. Each takes the readings that the one before left clean, and returns new ones."""

from dataclasses import dataclass

from analytics.health.detections import ClockDoubt, SiteClockOffset
from analytics.health.findings import Detection
from analytics.health.screening.clocks import screen_clocks, second_sensor_in_step, turbine_in_step
from analytics.health.screening.noise import screen_noise
from analytics.health.screening.outages import screen_outages
from analytics.health.screening.site_clock import find_site_clock_offsets
from analytics.health.sensors.operation import Turbine
from analytics.health.sensors.peers import Peers, choose_peers, remoteness
from analytics.health.sensors.reference import ReferenceWind
from analytics.health.sensors.signals import CleanWind, SecondSensor, SiteSignals
from analytics.maths.arrays import Floats
from analytics.measurements import WIND, Quantity
from analytics.work import Progress


@dataclass(frozen=True)
class Screening:
    """The gross faults of a site, and what is left for the witnesses to compare."""

    detections: tuple[Detection, ...]
    """The outages, and single sensors' clock offsets and noise."""
    site_clock_offsets: tuple[SiteClockOffset, ...]
    clock_doubts: tuple[ClockDoubt, ...]
    clean: CleanWind
    turbines: dict[int, Turbine]
    second_sensors: tuple[SecondSensor, ...]
    """Like ``clean``, the turbines and the second sensors have had their clocks mended."""
    peers: dict[Quantity, Peers]
    remoteness: Floats
    """For each two sensors, how unlike their wind is."""


def screen(site: SiteSignals, reference: ReferenceWind | None, progress: Progress) -> Screening:
    """Outages, then clocks, then noise."""
    progress(0.0, "Looking for gaps and stuck sensors")
    outages, clean, second_sensors = screen_outages(site)
    # Peers are chosen once the outages are known, because a sensor that is stuck throughout is no use as one.
    apart = remoteness(site)
    peers = {quantity: choose_peers(site, clean.of(quantity), apart) for quantity in WIND}

    progress(0.3, "Comparing clocks")
    clock_offsets, clock_doubts, clean = screen_clocks(site, clean, peers[Quantity.SPEED], reference)

    # Cups come before vanes, because the cups that are left say when there was enough wind to judge a vane.
    noisy_cups, clean = screen_noise(site, clean, Quantity.SPEED, peers[Quantity.SPEED])
    noisy_vanes, clean = screen_noise(site, clean, Quantity.DIRECTION, peers[Quantity.DIRECTION])

    site_clock_offsets = find_site_clock_offsets(site, clean, reference) if reference else []
    detections = (*outages, *clock_offsets, *noisy_cups, *noisy_vanes)
    return Screening(
        detections=detections,
        site_clock_offsets=tuple(site_clock_offsets),
        clock_doubts=tuple(clock_doubts),
        clean=clean,
        turbines={sensor: turbine_in_step(site, sensor, clock_offsets) for sensor in site.turbines},
        second_sensors=tuple(second_sensor_in_step(site, second, clock_offsets) for second in second_sensors),
        peers=peers,
        remoteness=apart,
    )
