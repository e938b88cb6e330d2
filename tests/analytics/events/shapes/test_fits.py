import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import events as benchmark
from tests.analytics.events.searching import MINUTES, search
from tests.tables import record


@pytest.mark.parametrize("shape", ["wave", "turn"])
def test_fits_reach_the_global_optimum(data, shape):
    windows = benchmark.real_windows(shape, 200)
    assert (benchmark.our_squares(shape, windows) <= 1.01 * benchmark.dense_search(shape, windows)).mean() >= 0.99


@settings(max_examples=25)
@given(st.floats(-250, 250).filter(lambda size: abs(size) > 20), st.floats(0, 360), st.floats(25, 95), st.floats(1, 15))
def test_any_clean_turn_comes_back(size, start, middle, scale):
    form = np.arctan((MINUTES - middle) / scale)
    direction = start + size * (form - form[0]) / np.ptp(form)
    (event,) = search(record("1min", wd=("direction", direction % 360)), shape="turn").events
    assert (event.parameters["degrees_turned"], event.parameters["centre_minutes"]) == pytest.approx(
        (size, middle), rel=2e-3
    )
