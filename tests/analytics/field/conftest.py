"""A simulated farm of 16 turbines in patchy weather, and its field with the default options."""

from dataclasses import replace

import pytest

from analytics.field import estimate_field
from analytics.quality import flag
from analytics.samples import simulate_farm


@pytest.fixture(scope="package")
def farm():
    simulated = simulate_farm(16, 5000, patchiness=0.08, seed=2)
    return replace(simulated, measurements=flag(simulated.measurements))


@pytest.fixture(scope="package")
def result(farm):
    return estimate_field(farm.measurements, layout=farm.layout)
