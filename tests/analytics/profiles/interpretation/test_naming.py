import numpy as np
import pytest

from analytics.profiles.interpretation.naming import name_shape


@pytest.mark.parametrize(
    ("speeds", "name"),
    [
        ([8, 8.1, 8.15], "well mixed"),
        ([8, 8, 8], "well mixed"),
        ([7, 8, 9], "moderate shear"),
        ([6, 8, 10], "strong shear"),
        ([7, 9, 8], "low-level jet"),
        ([9, 8.5, 8], "inverted"),
        ([8, 7, 8.5], "mid-level dip"),
    ],
)
def test_names(speeds, name):
    exponent = np.log(speeds[-1] / speeds[0]) / np.log(4)
    assert name_shape(np.array(speeds, dtype=float), exponent) == name
