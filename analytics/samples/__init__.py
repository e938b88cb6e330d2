"""Seeded simulators of wind data, and the demo sites.

``weather`` makes the noise and the regional wind. From those, ``farm``, ``lidar``, ``mast`` and ``roof`` each simulate
one kind of site, and say what they planted in it. ``scada`` adds the turbines' own signals to the farm.
``faults`` puts a known fault into any record, real or simulated, and ``output`` works out what it does to the power.
``demos`` writes the files of the demo sites, one of which, La Haute Borne, is real.

The simulators' constants are chosen to look like wind. Unless a comment names a source, none is fitted to
measurements. Tests and demos rely on the exact output for a seed, so the order of the random draws must stay as it is.
"""

from analytics.samples.farm import SimulatedFarm, simulate_farm
from analytics.samples.faults import with_fault
from analytics.samples.lidar import simulate_lidar
from analytics.samples.mast import simulate_mast
from analytics.samples.roof import simulate_roof

__all__ = ["SimulatedFarm", "simulate_farm", "simulate_lidar", "simulate_mast", "simulate_roof", "with_fault"]
