import numpy as np
import pytest

from analytics.profiles.interpretation.summary import peak_of


def test_hub_speed_overstates_a_jet(result):
    errors = {shape.name: shape.energy_error_percent for shape in result.shapes}
    assert errors["low-level jet"] > 5 > 0 > errors["strong shear"]
    jets = [c.veer for group in result.groups for c in group.clusters if c.shape == "low-level jet" and c.profiles > 20]
    assert np.mean(jets) == pytest.approx(17, rel=0.1)


@pytest.mark.parametrize(
    ("shares", "peak"),
    [([1, 3, 4, 3, 1, 0, 5, 0], 2), ([4, 3, 0, 0, 5, 0, 0, 3], 0), ([0, 0, 5, 0], 2), ([0, 4, 0, 5, 0, 0], 3)],
)
def test_a_lone_spike_is_a_peak_only_without_a_broader_one(shares, peak):
    assert peak_of(np.array(shares) / 10) == peak
