import numpy as np
import pytest

from analytics import Layout, Position


def test_a_hundredth_of_a_degree_in_metres():
    layout = Layout(
        (Position(name="A", latitude=60, longitude=179.995), Position(name="B", latitude=60.01, longitude=-179.995))
    )
    a, b, missing = layout.metres(["a", "B", "C"])
    assert b - a == pytest.approx([556, 1112], abs=1)
    assert np.isnan(missing).all()
