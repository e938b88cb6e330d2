"""A month of a simulated lidar, and its profiles clustered with the default options."""

import pytest

from analytics.profiles import cluster_profiles
from analytics.samples import simulate_lidar


@pytest.fixture(scope="package")
def lidar():
    return simulate_lidar(30, seed=5)


@pytest.fixture(scope="package")
def result(lidar):
    return cluster_profiles(lidar.measurements)
