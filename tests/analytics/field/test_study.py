from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics import InputError, Layout, Position
from analytics.export import strict_json
from analytics.field import FieldOptions, estimate_field
from analytics.layout import EARTH_RADIUS_M
from analytics.maths import circular
from benchmarks.data import LAYOUT, SCADA
from tests.tables import only


def test_la_haute_borne(data, run_json, tmp_path):
    answer = run_json("field", SCADA, "--layout", LAYOUT, "--repaired", tmp_path / "repaired.csv")
    speed = answer["speed_rmse"]
    direction = answer["direction_rmse"]
    assert speed["kalman"] < 0.85 * speed["farm_mean"]
    assert (direction["kalman"] < direction["farm_mean"], answer["degree"]) == (True, 0)
    assert answer["models"]["speed"]["within_95_percent_band"] == pytest.approx(0.95, abs=0.02)
    assert "Degree 1 was not tried for speed: the turbines are too few, or stand too nearly in line." in answer["notes"]
    fault = pd.read_csv(tmp_path / "repaired.csv", index_col="time").loc["2015-11-29":"2015-12-08"]
    assert (fault["R80711 direction source"] != "measured").all()
    apart = circular.difference(fault["R80711 direction (°)"], fault["R80721 direction (°)"])
    assert np.nanmedian(np.abs(apart)) < 10


def test_degrees_or_metres_and_any_north_give_the_same_scores(farm, result):
    def in_degrees(p):
        north, east = np.degrees(np.array([p.y_m, p.x_m / np.cos(np.radians(55))]) / EARTH_RADIUS_M)
        return Position(name=p.name.lower(), latitude=55 + north, longitude=float(circular.difference(179.99 + east)))

    values = farm.measurements.values
    turned = replace(farm.measurements, values=values.assign(**(values.filter(like="direction") + 130) % 360))
    found = estimate_field(turned, layout=Layout(tuple(map(in_degrees, farm.layout.positions))))
    for quantity in ("speed", "direction"):
        assert found.rmse(quantity)["kalman"] == pytest.approx(result.rmse(quantity)["kalman"], rel=5e-3)


def test_without_a_layout_the_field_is_uniform_and_silence_stays_missing(farm):
    few = only(farm.measurements, "T01", "T02", "T03")
    speeds = tuple(few.select("speed"))
    values = few.values[[c.name for c in speeds]].drop(few.time[100:200])
    found = estimate_field(replace(few, values=values, channels=speeds))
    assert (found.degree, "no layout" in found.warnings[0]) == (0, True)
    assert set(found.repaired()["T01 speed source"][100:200]) == {"missing"}
    assert '"kalman": null' in strict_json(found.to_dict()["direction_rmse"])


def test_bad_input_gets_a_message(farm):
    row = only(farm.measurements, "T01", "T02", "T03", "T04")
    for measurements, options, layout, words in (
        (row, {"degree": 1}, farm.layout, "cannot carry degree 1"),
        (row, {"degree": 2}, None, "there is no layout"),
        (row, {"subfarms": 3}, farm.layout, "does not split"),
        (row, {"exclude": ("T99",)}, None, "no sensor called"),
        (row, {}, Layout((Position(name="WTG1", x_m=0, y_m=0),)), "names do not match"),
        (only(row, "T01"), {}, farm.layout, "two or more turbines"),
    ):
        with pytest.raises(InputError, match=words):
            estimate_field(measurements, FieldOptions(**options), layout=layout)
