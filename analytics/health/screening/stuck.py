"""Sensors that stand still or give impossible values, and loggers that repeat their last row."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.clock import DAY, HOUR
from analytics.health.detections import FrozenLogger, Stuck
from analytics.health.findings import SENSOR_CAUSES
from analytics.health.screening.episodes import Spell, as_spells, extent_of, find_episodes, spells_of_sensor
from analytics.health.sensors.signals import SecondSensor, SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import WIND, Quantity
from analytics.quality import flatlines

_WATCH_AFTER = 3 * HOUR  # Real wind never holds one value this long.
_LEAST_ROWS = 6  # With hourly data, fewer equal values could be chance.
_FAULT_AFTER = 12 * HOUR
_FLAT_BAND_M_S = 0.05  # Half of the 0.1 m/s to which loggers commonly round.
_DEAD_CUP_M_S = 1.0  # A stopped cup reads its calibration offset, which is less than this.
_TURNING_WIND_M_S = 4.0  # Any sound cup turns in this wind, even in a wake.
# How long a cup may rest near zero in a calm. With no other cup to show that there was wind, it is given longer.
_LONGEST_CALM_DAYS = 1
_LONGEST_CALM_DAYS_ALONE = 7
_SITE_WIND_QUANTILE = 0.6  # A little above the median, so that the site still has wind when half of its cups are dead.
_LEAST_FROZEN_CHANNELS = 3  # One turbine's cup and vane standing still are that turbine's fault.


@dataclass(frozen=True)
class Standstills:
    """Where readings stood still, before it is decided whether that was ice."""

    rows: dict[Quantity, Mask]
    """For each sensor and row: it stood still, or its value was impossible."""
    logger_is_frozen: Mask
    """For each row: every channel with a value stood still."""
    site_wind: Floats
    """For each row, the wind speed in m/s that the working cups show."""


def least_stuck_rows(site: SiteSignals) -> int:
    """The number of rows that a reading must stand still for to be a finding."""
    return max(site.rows_in(_WATCH_AFTER), _LEAST_ROWS)


def find_standstills(site: SiteSignals) -> Standstills:
    """The rows in which each cup and vane did not follow the wind."""
    speeds = site.signals[Quantity.SPEED].values[site.sensors_with(Quantity.SPEED)]
    site_wind = arrays.quantile(speeds, 1.0 if len(speeds) == 2 else _SITE_WIND_QUANTILE, axis=0)

    rows = {}
    for quantity, still_rows in ((Quantity.SPEED, _still_main_cup_rows), (Quantity.DIRECTION, _still_vane_rows)):
        signal = site.signals[quantity]
        rows[quantity] = signal.recorded & ~signal.possible
        for sensor in site.sensors_with(quantity):
            rows[quantity][sensor] |= still_rows(site, sensor, site_wind)

    channels_recorded = np.sum([site.signals[quantity].recorded.sum(axis=0) for quantity in WIND], axis=0)
    channels_still = np.sum([rows[quantity].sum(axis=0) for quantity in WIND], axis=0)
    logger_is_frozen = (channels_still == channels_recorded) & (channels_recorded >= _LEAST_FROZEN_CHANNELS)
    return Standstills(rows, logger_is_frozen, site_wind)


def _still_main_cup_rows(site: SiteSignals, sensor: int, site_wind: Floats) -> Mask:
    return _still_cup_rows(site, site.signals[Quantity.SPEED].values[sensor], site_wind)


def _still_cup_rows(site: SiteSignals, speed: Floats, site_wind: Floats) -> Mask:
    least_rows = least_stuck_rows(site)
    is_alone = len(site.sensors_with(Quantity.SPEED)) == 1
    calm_days = _LONGEST_CALM_DAYS_ALONE if is_alone else _LONGEST_CALM_DAYS
    still = flatlines.stuck_cup(speed, site_wind, _FLAT_BAND_M_S, least_rows, site.rows_in(DAY), calm_days)
    # A dead cup need not be flat: it is enough that it stays near zero while the others turn.
    for first_row, end_row in find_episodes(speed < _DEAD_CUP_M_S, np.isnan(speed), least_rows=least_rows):
        if (site_wind[first_row:end_row] > _TURNING_WIND_M_S).sum() >= least_rows:
            still[first_row:end_row] = True
    return still


def _still_vane_rows(site: SiteSignals, sensor: int, site_wind: Floats) -> Mask:
    direction = site.signals[Quantity.DIRECTION].values[sensor]
    from_nacelle = site.sensors[sensor].is_nacelle_position(Quantity.DIRECTION)
    if from_nacelle:
        direction = np.where(site.parked[sensor], np.nan, direction)  # A parked nacelle has no reason to turn.
    least_rows = least_stuck_rows(site)
    return flatlines.stuck_vane(direction, site_wind, least_rows, site.rows_in(DAY), from_nacelle=from_nacelle)


def find_frozen_logger(site: SiteSignals, standstills: Standstills) -> list[FrozenLogger]:
    """The spells in which all channels stood still together, which no wind does."""
    episodes = find_episodes(standstills.logger_is_frozen, site.is_silent, least_rows=least_stuck_rows(site))
    return [FrozenLogger(sensor=None, quantities=WIND, **extent_of(site, spell)) for spell in as_spells(site, episodes)]


def find_stuck(
    site: SiteSignals, sensor: int, is_stuck: dict[Quantity, Mask], undecided: Mask, site_wind: Floats
) -> list[Stuck]:
    """One sensor's stuck spells, from its rows that neither ice nor a frozen logger explains."""
    spells = spells_of_sensor(site, sensor, is_stuck, undecided, least_stuck_rows(site))
    return [
        _stuck(site, sensor, quantities, spell, site.signals[quantities[0]].values[sensor], site_wind)
        for quantities, spell in spells
    ]


def screen_second_sensor(
    site: SiteSignals, second: SecondSensor, standstills: Standstills
) -> tuple[list[Stuck], SecondSensor]:
    """A second cup's or vane's stuck spells, and the sensor without the rows in which it stood still."""
    quantity = second.channel.quantity
    least_rows = least_stuck_rows(site)
    if quantity == Quantity.SPEED:
        is_still = _still_cup_rows(site, second.values, standstills.site_wind)
    else:
        day_rows = site.rows_in(DAY)
        is_still = flatlines.stuck_vane(second.values, standstills.site_wind, least_rows, day_rows, from_nacelle=False)
    clean = replace(second, values=np.where(is_still, np.float32("nan"), second.values))
    if np.isfinite(clean.values).sum() < site.rows_in(DAY):
        return [], clean  # A column that never moves was never a sensor.

    # What stops the main sensor too is already its finding. A standstill in frost is ice, which needs no repair.
    undecided = np.isnan(second.values) | standstills.rows[quantity][second.turbine] | site.is_freezing
    episodes = find_episodes(is_still & ~undecided, undecided, least_rows=least_rows)
    found = []
    for spell in as_spells(site, episodes):
        stuck = _stuck(site, second.turbine, (quantity,), spell, second.values, standstills.site_wind)
        found.append(replace(stuck, column=second.channel.column, is_second_sensor=True))
    return found, clean


def _stuck(
    site: SiteSignals, sensor: int, quantities: tuple[Quantity, ...], spell: Spell, values: Floats, site_wind: Floats
) -> Stuck:
    longest = slice(*max(spell, key=lambda episode: episode[1] - episode[0]))
    reading = float(arrays.median(values[longest]))
    lowest_wind = float(arrays.quantile(site_wind[longest], 0.0))
    highest_wind = float(arrays.quantile(site_wind[longest], 1.0))
    extent = extent_of(site, spell)
    return Stuck(
        sensor=site.sensors[sensor].name,
        severity="fault" if extent["duration"] >= _FAULT_AFTER else "watch",
        quantities=quantities,
        column=site.sensors[sensor].column_of(quantities),
        # A cup and a vane do not seize together, but the link that carries both can freeze.
        cause="logger" if len(quantities) > 1 else SENSOR_CAUSES[quantities[0]],
        reading=reading,
        is_dead=quantities[0] == Quantity.SPEED and reading < _DEAD_CUP_M_S,
        site_wind_range=(lowest_wind, highest_wind),
        **extent,
    )
