"""Compiles the studies' numba kernels before anyone asks for a study."""

import logging
import time

from analytics.events import EventOptions, search_events
from analytics.field import estimate_field
from analytics.health import assess_health
from analytics.profiles import ProfileOptions, cluster_profiles
from analytics.rooftop.training import forest
from analytics.samples import simulate_farm, simulate_lidar

_log = logging.getLogger(__name__)


def compile_kernels() -> None:
    """Run each study on a little simulated data, so that no user waits for numba.

    numba keeps what it compiles on disk, so later starts only load it.
    """
    began = time.monotonic()
    farm = simulate_farm(turbines=3, rows=1000)
    assess_health(farm.measurements, reference=farm.reference, layout=farm.layout)
    estimate_field(farm.measurements, layout=farm.layout).virtual("T01")
    for shape in ("ramp", "wave", "turn"):
        search_events(farm.measurements, EventOptions(shape=shape))
    for method in ("ward", "dtw"):
        cluster_profiles(simulate_lidar(1).measurements, ProfileOptions(method=method, group_by="month"))
    forest.warm_up()
    _log.info("The numba kernels are ready, after %.0f s", time.monotonic() - began)
