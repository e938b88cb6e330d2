import numpy as np
import pytest

from analytics.maths import skill


def test_skill_obeys_the_law_of_cosines():
    reference, noise = np.random.default_rng(0).normal(size=(2, 500))
    values = 2 + 1.3 * reference + noise
    values[0] = np.nan
    scored = skill.compare(values, reference)
    assert scored.correlation == pytest.approx(np.corrcoef(values[1:], reference[1:])[0, 1])
    a = scored.deviation
    b = scored.reference_deviation
    assert scored.centred_rmse**2 == pytest.approx(a**2 + b**2 - 2 * a * b * scored.correlation)
    assert scored.rmse**2 == pytest.approx(scored.bias**2 + scored.centred_rmse**2)
