import numpy as np
import pytest

from analytics.maths import shear


def test_log_law_gives_the_papers_ratio_and_its_roughness_back():
    assert shear.log_law_factor(137, 10, 0.5) == pytest.approx(1.87, abs=0.01)
    assert shear.roughness_length(10, 4, 100, 4 * np.log(200) / np.log(20)) == pytest.approx(0.5)
    assert shear.roughness_length(10, 5, 100, 4) is None
