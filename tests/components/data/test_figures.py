import numpy as np

from analytics.measurements import Measurements
from analytics.quality import flag
from components.data import figures
from tests.tables import record


def test_a_long_series_is_thinned_with_its_spike_and_its_gap():
    speed = np.random.default_rng(0).uniform(7, 9, 200_000)
    speed[1234] = 29
    full = record(cup=("speed", speed))
    with_gap = full.values.drop(full.time[50_000:60_000])
    measurements = flag(Measurements(with_gap, full.channels))

    line, marks = figures.series(measurements, measurements.channels, "UTC").data
    assert len(line.y) < 2500
    assert np.nanmax(line.y) == 29
    assert np.isnan(line.y).sum() == 1
    assert marks.name == "Jump"
    assert list(marks.y) == [29]
