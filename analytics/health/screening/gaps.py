"""Periods without values, of the whole site or of one sensor."""

import numpy as np

from analytics.clock import DAY
from analytics.health.detections import Gap
from analytics.health.screening.episodes import as_spells, duration_of, extent_of, find_episodes, spells_of_sensor
from analytics.health.sensors.signals import SiteSignals
from analytics.measurements import WIND

_SENSOR_GAP = DAY  # A service visit takes less.
_SITE_GAP = 2 * DAY  # An export often lacks a day, and that says nothing about any sensor.
_LOST_AFTER = 3 * DAY  # A sensor that has been silent for longer than a weekend is not coming back by itself.


def find_gaps(site: SiteSignals) -> list[Gap]:
    """The site's gaps, and then each sensor's. A gap that all share is not put on any sensor."""
    episodes = find_episodes(site.is_silent, np.zeros_like(site.is_silent), least_rows=site.rows_in(_SITE_GAP))
    gaps = [
        Gap(sensor=None, severity="watch", cause="logger", quantities=WIND, **extent_of(site, spell))
        for spell in as_spells(site, episodes)
    ]
    for sensor in range(len(site.sensors)):
        gaps += _gaps_of_sensor(site, sensor)
    return gaps


def _gaps_of_sensor(site: SiteSignals, sensor: int) -> list[Gap]:
    recorded = {quantity: site.signals[quantity].recorded[sensor] for quantity in WIND}
    missing = {quantity: ~recorded[quantity] & ~site.is_silent for quantity in WIND}
    gaps = []
    for quantities, spell in spells_of_sensor(site, sensor, missing, site.is_silent, site.rows_in(_SENSOR_GAP)):
        if not any(recorded[quantity].any() for quantity in quantities):
            continue  # An empty column was never a sensor.
        extent = extent_of(site, spell)
        is_lost = extent["end"] is None and duration_of(site, spell[-1:]) >= _LOST_AFTER
        gap = Gap(
            sensor=site.sensors[sensor].name,
            severity="fault" if is_lost else "watch",
            quantities=quantities,
            column=site.sensors[sensor].column_of(quantities),
            # One silent channel may be the sensor, its cable or the export.
            cause="logger" if len(quantities) > 1 else "unknown",
            **extent,
        )
        gaps.append(gap)
    return gaps
