import numpy as np
import pytest

from analytics.maths import circular
from analytics.samples import simulate_farm
from tests.analytics.events.searching import search
from tests.tables import record


def test_fast_data_is_binned_to_minutes():
    random = np.random.default_rng(3)
    speed = random.normal(8, 0.6, 3600)
    direction = random.normal(0, 8, 3600) % 360
    result = search(record("1s", ws=("speed", speed), wd=("direction", direction)), shape="steady", window=60)
    rows = result.rows(result.events[0])
    minutes = speed.reshape(60, 60)
    assert rows["Turbulence intensity (fraction)"].to_numpy() == pytest.approx(
        minutes.std(axis=1) / minutes.mean(axis=1)
    )
    assert np.abs(circular.difference(rows["wd (°)"])).max() < 5


def test_ten_minute_data_without_turbulence():
    result = search(simulate_farm(3, 3000).measurements, shape="turn", channels=("T02",)).to_dict()
    assert result["window_minutes"] == 360
    assert [channel["name"] for channel in result["channels"]] == ["T02 speed", "T02 direction"]


def test_a_sheltered_sensor_keeps_its_vane_and_gets_a_window_that_fits():
    random = np.random.default_rng(5)
    is_windy = np.arange(2000) % 100 < 25
    speed = random.uniform(2, 3, 2000) * is_windy
    direction = np.where(is_windy, random.normal(90, 9, 2000), np.nan)
    result = search(record(ws=("speed", speed), wd=("direction", direction)), shape="turn")
    assert result.to_dict()["window_minutes"] == 180
