"""Demo data and seeded simulators."""

from analytics.samples.farm import SimulatedFarm, simulate_farm
from analytics.samples.faults import with_fault
from analytics.samples.lidar import simulate_lidar

__all__ = ["SimulatedFarm", "simulate_farm", "simulate_lidar", "with_fault"]
