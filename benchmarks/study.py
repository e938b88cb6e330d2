"""The whole health study on a simulated farm and a real one.

It is apart from ``benchmarks.health``, whose peer libraries would add to the memory that is measured.
"""

import time
from statistics import median

from analytics.health import assess_health
from analytics.samples import simulate_farm, with_fault
from benchmarks.data import la_haute_borne
from benchmarks.timing import seconds


def timed(turbines, rows, repeats, scada=False):
    """Return the median seconds that the study takes on a farm whose seventh vane reads 26° high."""
    farm = simulate_farm(turbines, rows, scada=scada)
    seventh_turbine = farm.layout.positions[6].name
    faulty = with_fault(farm.measurements, seventh_turbine, "direction_offset", 26)
    (taken,) = seconds(lambda: assess_health(faulty, reference=farm.reference, layout=farm.layout), repeats=repeats)
    return taken


def cpu_seconds_on_la_haute_borne(repeats=5):
    """Return the median CPU time of the study on both years, warm and over all threads."""
    measurements, site = la_haute_borne()
    times = []
    for _ in range(repeats + 1):
        start = time.process_time()
        assess_health(measurements, **site)
        times.append(time.process_time() - start)
    return median(times[1:])
