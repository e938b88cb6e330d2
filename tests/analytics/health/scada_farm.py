"""A simulated farm with the turbines' own signals, where the truth is known."""

from functools import cache

from analytics import Quantity
from analytics.clock import HOUR
from analytics.health import assess_health
from analytics.samples import simulate_farm
from tests.tables import utc

START = utc("2017-01-10 09:00")
MAIN_CUP = "T03 speed"


@cache
def farm():
    return simulate_farm(6, 20_000, seed=4, scada=True)


def healthy():
    return farm().measurements


def study(measurements, options=None):
    return assess_health(measurements, options, layout=farm().layout)


def of_sensors(result):
    return [finding for finding in result.findings if finding.sensor]


def second_cup(sensor):
    return [channel for channel in healthy().select(Quantity.SPEED) if channel.sensor == sensor][1]


def true_loss_mwh(faulty, sensor):
    (power,) = (channel.name for channel in healthy().select(Quantity.POWER) if channel.sensor == sensor)
    return (healthy().values[power] - faulty.values[power]).sum() * (healthy().step / HOUR) / 1000
