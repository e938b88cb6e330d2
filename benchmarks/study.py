"""The whole health study on a simulated farm.

It is apart from ``benchmarks.health``, whose peer libraries would add to the memory that is measured.
"""

from analytics.health import assess_health
from analytics.samples import simulate_farm, with_fault
from benchmarks.timing import seconds


def timed(turbines, rows, repeats):
    """Return the median seconds that the study takes on a farm whose seventh vane reads 26° high."""
    farm = simulate_farm(turbines, rows)
    seventh_turbine = farm.layout.positions[6].name
    faulty = with_fault(farm.measurements, seventh_turbine, "direction_offset", 26)
    (taken,) = seconds(lambda: assess_health(faulty, reference=farm.reference, layout=farm.layout), repeats=repeats)
    return taken
