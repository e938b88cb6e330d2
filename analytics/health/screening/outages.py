"""The first screen: all periods in which a sensor gave no usable readings, and the readings that are left."""

from analytics.health.detections import Outage
from analytics.health.screening import gaps, icing, stuck
from analytics.health.sensors.signals import CleanWind, SecondSensor, SiteSignals
from analytics.measurements import WIND, Quantity
from analytics.quality import Rule


def screen_outages(site: SiteSignals) -> tuple[list[Outage], CleanWind, list[SecondSensor]]:
    """The gaps and the frozen, stuck and iced spells; and the main and second sensors' readings without them.

    Readings in the mast's shadow are left out too.
    """
    standstills = stuck.find_standstills(site)
    outages: list[Outage] = [*gaps.find_gaps(site), *stuck.find_frozen_logger(site, standstills)]
    for sensor in range(len(site.sensors)):
        outages += _stuck_or_iced(site, sensor, standstills)

    clean = CleanWind(site.signals[Quantity.SPEED].values, site.signals[Quantity.DIRECTION].values)
    for quantity, signal in site.signals.items():
        clean = clean.without(quantity, standstills.rows[quantity] | signal.flagged(Rule.ICING | Rule.SHADOW))

    second_sensors = []
    for second in site.second_sensors:
        stuck_spells, clean_second = stuck.screen_second_sensor(site, second, standstills)
        outages += stuck_spells
        second_sensors.append(clean_second)
    return outages, clean, second_sensors


def _stuck_or_iced(site: SiteSignals, sensor: int, standstills: stuck.Standstills) -> list[Outage]:
    has_value = site.signals[Quantity.SPEED].recorded[sensor] | site.signals[Quantity.DIRECTION].recorded[sensor]
    undecided = standstills.logger_is_frozen | ~has_value
    is_stuck = {}
    is_iced = {}
    for quantity in WIND:
        is_still = standstills.rows[quantity][sensor] & ~standstills.logger_is_frozen
        is_flagged = site.signals[quantity].flagged(Rule.ICING, sensor)
        is_stuck[quantity], is_iced[quantity] = icing.split_stuck_from_iced(site, is_still, is_flagged, undecided)
    return [
        *stuck.find_stuck(site, sensor, is_stuck, undecided, standstills.site_wind),
        *icing.find_icing(site, sensor, is_iced, undecided),
    ]
