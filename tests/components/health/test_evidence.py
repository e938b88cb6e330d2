"""The charts of a finding show that finding, on a simulated farm whose faults are known."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.health import assess_health
from analytics.health.impact.power_curves import Curve
from analytics.samples import simulate_farm, with_fault
from components.common.views import Context
from components.health import power_figures, witness_figures
from components.health.focus import Focus, finding_keys
from components.health.views import VIEWS
from components.report.rendering import render
from tests.components.health.faulty_farm import faulty_result


def focus_on(sensor):
    return Focus(sensor, next(finding for finding in faulty_result().findings if finding.sensor == sensor))


def last_levels(sensor):
    panels = witness_figures.panels_for(faulty_result(), focus_on(sensor))
    return {panel.name: panel.level[np.isfinite(panel.level)][-1] for panel in panels}


def test_a_direction_finding_shows_whether_power_fell():
    askew = last_levels("T04")
    assert list(askew) == ["peers", "wakes", "own_power", "peer_power"]
    assert askew["peers"] == pytest.approx(22, abs=2)
    assert askew["peer_power"] == pytest.approx(100 * (np.cos(np.radians(22)) ** 1.9 - 1), abs=4)
    assert last_levels("T05")["own_power"] == pytest.approx(0, abs=1)


def test_the_twin_is_shown_from_the_side_of_the_cup_that_moved():
    assert last_levels("T07")["twin"] == pytest.approx(-4, abs=0.5)
    assert last_levels("T08")["twin"] == pytest.approx(-12, abs=0.5)


def test_a_gross_error_does_not_flatten_the_finding_beside_it():
    farm = simulate_farm(4, 13_000).measurements
    faulty = with_fault(farm, "T02", "direction_offset", 140, start="2016-12-05", end="2016-12-15")
    result = assess_health(with_fault(faulty, "T02", "direction_offset", 14, start="2016-12-15"))
    tops = {}
    for finding in result.findings:
        focus = Focus("T02", finding)
        figure = witness_figures.witnesses(result, focus, witness_figures.panels_for(result, focus))
        tops["lasting" if finding.end is None else "gross"] = figure.layout.yaxis.range[1]
    assert 14 < tops["lasting"] < 25
    assert tops["gross"] > 140


def test_the_lower_panel_has_the_loss_in_percent():
    speeds = np.arange(3.0, 12.0)
    curves = {power_figures.HEALTHY: Curve(speeds, speeds**3), power_figures.DURING: Curve(speeds, 0.9 * speeds**3)}
    assert power_figures.power_curves(curves).data[-1].y == pytest.approx(-10)


def test_the_report_prints_the_charts_that_fit_each_cause():
    result = faulty_result()
    sensors = {key: finding.sensor for finding, key in finding_keys(result).items()}
    printed = {}
    for tab, picks in VIEWS.in_report(result):
        printed.setdefault(sensors.get(picks.get("focus")), []).append(tab)
        assert render("", VIEWS.tabs[tab].draw(result, Context("Site", picked=picks))).figures
    assert printed["T04"] == printed["T02"] == printed["T07"] == ["peers", "power"]
    assert printed["T05"] == ["peers", "north"]
    assert printed[None] == ["north"]


def test_a_healthy_turbine_has_a_power_curve_and_its_states():
    result = replace(faulty_result(), findings=())
    drawn = render("", VIEWS.tabs["power"].draw(result, Context("Site", picked={"focus": "all:T01"})))
    assert "power curve while healthy" in drawn.html
    assert "at partial load" in drawn.html
    assert len(drawn.figures) == 2
