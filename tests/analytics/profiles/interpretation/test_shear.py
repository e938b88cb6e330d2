import numpy as np
import pytest

from analytics.profiles.interpretation.shear import veer


def test_veer_crosses_north_and_skips_what_is_missing():
    directions = np.array([[355, 0, 10.0], [355, np.nan, 10], [np.nan, 20, np.nan]])
    assert veer(np.array([50.0, 100, 200]), directions) == pytest.approx([10, 10, np.nan], nan_ok=True)
