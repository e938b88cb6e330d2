import numpy as np
import pytest

from analytics.maths import skill
from analytics.maths.roses import wind_rose
from analytics.quality import flag
from components.common import theme, wind_figures
from components.data import figures as data_figures
from tests.tables import record


def test_a_taylor_point_lies_its_centred_rmse_from_the_reference():
    reference, noise = np.random.default_rng(0).normal(0, 3, (2, 400))
    scored = skill.compare(noise - 0.4 * reference, reference)
    x, y = wind_figures.taylor_point(scored)
    assert np.hypot(x - 1, y) * scored.reference_deviation == pytest.approx(scored.centred_rmse)
    assert x / np.hypot(x, y) == pytest.approx(scored.correlation)


def test_roses_share_one_scale_with_north_up_and_clockwise():
    speed = np.full(100, 5.0)
    layout = wind_figures.roses(
        {"a": wind_rose(speed, np.full(100, 90.0)), "b": wind_rose(speed, np.arange(100) * 3.6)}
    ).layout
    assert layout.polar.radialaxis.range == layout.polar2.radialaxis.range == (0, 105)
    compass = layout.template.layout.polar.angularaxis
    assert (compass.direction, compass.rotation) == ("clockwise", 90)


def test_a_long_series_is_thinned_with_its_spike_and_its_gap():
    speed = np.random.default_rng(0).uniform(7, 9, 200_000)
    speed[1234] = 29
    full = record(cup=("speed", speed))
    measurements = flag(type(full)(full.values.drop(full.time[50_000:60_000]), full.channels))
    line, marks = data_figures.series(measurements, measurements.channels, "UTC").data
    assert len(line.y) < 2500
    assert (np.nanmax(line.y), np.isnan(line.y).sum()) == (29, 1)
    assert (marks.name, list(marks.y)) == ("Jump", [29])


def test_healthy_sensors_fade_only_when_there_are_many():
    names = [f"T{number}" for number in range(20)]
    assert theme.GREY not in theme.sensor_colours(names[:4], ["T1"]).values()
    assert [name for name, colour in theme.sensor_colours(names, ["T1"]).items() if colour != theme.GREY] == ["T1"]


def test_highlighted_sensors_never_share_a_colour():
    names = [f"T{number}" for number in range(100)]
    colours = theme.sensor_colours(names, ["T9", "T1", "T17", "T2"])
    assert len(set(colours.values()) - {theme.GREY}) == 4
    assert colours["T9"] == theme.sensor_colours(names, ["T9"])["T9"]
