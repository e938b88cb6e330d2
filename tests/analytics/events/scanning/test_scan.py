from dataclasses import replace

import numpy as np
import pytest

from tests.analytics.events.searching import changed, search
from tests.tables import record


@pytest.mark.parametrize("jitter", [0, 0.001])
def test_a_stuck_vane_is_not_steady_wind(mast, jitter):
    direction = mast.measurements.values["Direction 80m"].copy()
    direction.iloc[3000:3150] = 200 + jitter * (np.arange(150) % 2)
    result = search(changed(mast.measurements, **{"Direction 80m": direction}), shape="steady")
    assert not any(3000 <= start <= 3030 for start in result.scan.starts)
    assert "stuck channel" in " ".join(result.notes)


def test_no_window_spans_a_gap_a_calm_or_a_missing_value():
    speed = 6 + np.random.default_rng(2).random(100)
    speed[[20, 45]] = np.nan, 0.9
    holed = record("1min", ws=("speed", speed))
    result = search(replace(holed, values=holed.values.drop(holed.time[70])), window=20, shape="steady", calm_speed=1)
    assert result.scan.starts.tolist() == [0, *range(21, 26), *range(46, 51), *range(71, 81)]
