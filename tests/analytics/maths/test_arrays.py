import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays as array_of

from analytics.maths import arrays


@given(array_of(float, (3, 7), elements=st.floats(-9, 9) | st.just(np.nan)), st.floats(0, 1))
def test_quantile_agrees_with_pandas(table, share):
    expected = pd.DataFrame(table).quantile(share, axis=1)
    np.testing.assert_allclose(arrays.quantile(table, share), expected, atol=1e-12)
    np.testing.assert_allclose(arrays.quantile(table[0], share), expected[0], atol=1e-12)


def test_runs_join_over_short_breaks():
    mask = np.array([1, 1, 0, 1, 0, 0, 1], dtype=bool)
    assert arrays.runs(mask) == [(0, 2), (3, 4), (6, 7)]
    assert arrays.runs(mask, bridge=1) == [(0, 4), (6, 7)]
