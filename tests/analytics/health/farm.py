"""A simulated farm, where the truth is known, for the tests of every stage."""

from analytics.health import assess_health
from analytics.samples import simulate_farm
from tests.tables import utc

FARM = simulate_farm(5, 17_280, seed=1)
HEALTHY = FARM.measurements
START = utc("2016-12-20 09:00")
END = utc("2017-01-25 15:00")


def study(measurements, options=None, **site):
    return assess_health(measurements, options, layout=FARM.layout, **site)


def status(result):
    """The status of each sensor that is not ok."""
    return {sensor.name: sensor.status for sensor in result.sensors if sensor.status != "ok"}
