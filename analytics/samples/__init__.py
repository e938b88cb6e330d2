"""Demo data and seeded simulators."""

from analytics.samples.farm import SimulatedFarm, simulate_farm
from analytics.samples.faults import with_fault
from analytics.samples.lidar import simulate_lidar
from analytics.samples.mast import simulate_mast
from analytics.samples.roof import simulate_roof

__all__ = ["SimulatedFarm", "simulate_farm", "simulate_lidar", "simulate_mast", "simulate_roof", "with_fault"]
