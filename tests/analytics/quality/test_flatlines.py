import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from analytics.quality import flatlines


@given(st.lists(st.integers(0, 4), max_size=40), st.integers(2, 6))
def test_still_agrees_with_checking_every_window(readings, rows):
    values = np.array(readings, dtype=float)
    expected = np.zeros(len(readings), dtype=bool)
    for first in range(len(values) - rows + 1):
        expected[first : first + rows] |= np.ptp(values[first : first + rows]) <= 1
    assert flatlines.still(values, 1, rows).tolist() == expected.tolist()
