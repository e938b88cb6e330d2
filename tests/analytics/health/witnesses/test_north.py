"""True north from the wakes of a simulated farm."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics import Layout, Quantity
from analytics.clock import DAY
from analytics.health import assess_health, corrected
from analytics.maths import circular
from analytics.samples import with_fault
from tests.analytics.health.scada_farm import START, farm, healthy, of_sensors, study


def all_turned(degrees, **period):
    measurements = healthy()
    for position in farm().layout.positions:
        measurements = with_fault(measurements, position.name, "direction_offset", degrees, **period)
    return measurements


def test_an_error_that_all_share_is_one_finding_and_every_turbines_north_error():
    result = study(all_turned(-115))
    (finding,) = result.findings
    assert (finding.sensor, finding.cause, finding.size) == (None, "north", pytest.approx(-115, abs=2))
    assert all(abs(sensor.north_error + 115) < sensor.north_uncertainty < 5 for sensor in result.sensors)


def test_all_vanes_turning_on_one_day_is_dated_by_the_wakes():
    (finding,) = study(all_turned(30, start=START)).findings
    assert (finding.sensor, finding.size, finding.end) == (None, pytest.approx(30, abs=3), None)
    assert abs(finding.start - START) <= 14 * DAY


@pytest.mark.parametrize(("shared", "step", "advice"), [(0, 25, -25), (-15, 22, -7), (15, 22, -37)])
def test_the_advice_leads_to_true_north_and_not_to_the_peers(shared, step, advice):
    (finding,) = of_sensors(study(with_fault(all_turned(shared), "T03", "direction_offset", step, start=START)))
    assert int(re.search(r"north offset by ([+-]\d+)°", finding.action)[1]) == pytest.approx(advice, abs=3)
    assert finding.is_nearer_true_north == (shared == -15)


def test_the_northing_table_turns_the_data_to_true_north():
    faulty = with_fault(all_turned(14), "T03", "direction_offset", 40, start=START)
    result = study(faulty)
    northing = result.northing_table()
    assert northing[northing["Turbine"] == "T03"].iloc[:, 2].tolist() == pytest.approx([-14, -54], abs=3)
    table = corrected(faulty, result.findings, northing=northing)
    for vane in healthy().select(Quantity.DIRECTION):
        error = circular.difference(table[f"{vane.name} (°)"].to_numpy(), healthy().series(vane))
        assert np.nanquantile(np.abs(error), 0.98) < 3.5


def test_positions_that_do_not_fit_the_wakes_give_no_north():
    mirrored = Layout(tuple(replace(position, x_m=-position.x_m) for position in farm().layout.positions))
    result = assess_health(healthy(), layout=mirrored)
    assert (result.findings, result.sensors[0].north_error, len(result.northing_table())) == ((), None, 0)


def test_without_a_layout_the_reference_gives_a_rougher_north():
    result = assess_health(all_turned(20), reference=farm().reference)
    assert all(abs(sensor.north_error - 20) < 5 and sensor.north_uncertainty >= 10 for sensor in result.sensors)
    assert set(result.northing_table()["Source"]) == {"reference"}


def test_rows_whose_north_is_unknown_are_marked_and_left():
    northing = pd.DataFrame({"Turbine": "T03", "From": [healthy().time[0], START], "Offset": [10.0, np.nan]})
    table = corrected(healthy(), [], northing=northing).dropna(subset="T03 direction (°)")
    assert table["T03 direction correction"].iloc[[0, -1]].tolist() == [
        "to true north +10.0°",
        "not turned: true north is unknown",
    ]
    assert table["T03 direction (°)"].iloc[-1] == table["T03 direction as measured"].iloc[-1]
