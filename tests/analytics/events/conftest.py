from dataclasses import replace

import pytest

from analytics.io import read_measurements
from analytics.quality import flag
from analytics.samples import simulate_mast
from benchmarks import events as benchmark


@pytest.fixture(scope="package")
def mast():
    simulated = simulate_mast(12, seed=7)
    return replace(simulated, measurements=flag(simulated.measurements))


@pytest.fixture(scope="package")
def flatirons(data):
    return flag(read_measurements(benchmark.FLATIRONS))
