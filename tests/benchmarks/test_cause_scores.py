"""The scoring of causes and costs, on made-up answers whose scores can be counted by eye."""

import pandas as pd
import pytest

from benchmarks.causes import score
from benchmarks.causes.matching import SECOND_CUP_COLUMN, compare

TRUTH = {
    "north_error_at_start": {"A": 10.0, "B": 170.0, "C": 9.0, "D": 11.0, "E": 1.0, "F": 12.0, "G": 10.0},
    "faults": [
        {"turbine": "A", "kind": "vane", "start": "2016-07-01", "size": 16, "lost_mwh": 100},
        {"turbine": "B", "kind": "north", "start": "2016-07-01", "size": 12},
        {"turbine": "C", "kind": "cup", "start": "2016-07-01", "size": -3},
        {"turbine": "D", "kind": "second cup", "start": "2016-07-01", "size": -10},
        {"turbine": "F", "kind": "power", "start": "2016-07-01", "size": -9, "lost_mwh": 200},
        {"turbine": "G", "kind": "curtailed", "start": "2016-07-01", "size": 21},
    ],
}


def finding(sensor, kind, cause, start="2016-07-01", **more):
    return {"sensor": sensor, "kind": kind, "cause": cause, "start": pd.Timestamp(start, tz="UTC"), **more}


def compared(*findings, sensors=()):
    return compare("farm", {"start": "2016-01-01T00:00Z", "findings": findings, "sensors": sensors}, TRUTH)


def test_the_tables_count_right_wrong_and_missed_faults():
    comparison = compared(
        finding("A", "direction_offset", "vane", "2016-07-08", lost_mwh=134, lost_mwh_low=101, lost_mwh_high=160),
        finding("B", "direction_offset", "vane", "2016-06-23"),
        finding("D", "speed_gain", "anemometer", column=SECOND_CUP_COLUMN),
        finding("F", "power_loss", "unknown", lost_mwh=128, lost_mwh_low=50, lost_mwh_high=210),
    )
    assert score.causes_table(comparison.outcomes).splitlines()[2:] == [
        "| vane | from 15° | 1 |  | 1 |  |  |  |  |  | 1 of 1 (100%) |",
        "| north | 10 to 20° | 1 |  | 1 |  |  |  |  |  | 0 of 1 (0%) |",
        "| cup | under 4% | 1 |  |  |  |  |  |  | 1 | none to count |",
        "| second cup | from 7% | 1 | 1 |  |  |  |  |  |  | 1 of 1 (100%) |",
        "| power | from 9% | 1 |  |  |  |  | 1 |  |  | 1 of 1 (100%) |",
    ]
    results = [line.split(" | ")[1].split(" (")[0] for line in score.totals_table(comparison).splitlines()[2:10]]
    assert results == ["4 of 5", "2 of 5", "1 of 5", "3 of 4", "2 of 2", "1 of 2", "1 of 2", "0 of 7"]
    assert (
        "| farm | A | vane +16° from 2016-07-01, 100 MWh "
        "| direction_offset (vane) from 2016-07-08, 134 MWh (101 to 160) | right |"
    ) in score.each_table(comparison)
    assert comparison.extras == ()


def test_blaming_the_other_cup_or_a_cup_for_the_turbine_is_wrong():
    comparison = compared(
        finding("C", "speed_gain", "anemometer", column=SECOND_CUP_COLUMN),
        finding("D", "speed_gain", "anemometer", column="Wind speed (m/s)"),
        finding("F", "speed_gain", "anemometer"),
    )
    assert [outcome.named for outcome in comparison.outcomes[2:]] == ["wrong cup", "wrong cup", "anemometer"]
    assert not any(outcome.is_right for outcome in comparison.outcomes)


def test_a_fault_takes_one_finding_and_the_rest_are_false():
    comparison = compared(
        finding("A", "power_loss", "turbine"),
        finding("A", "direction_offset", "north", "2016-07-03"),
        finding("C", "speed_gain", "anemometer", "2016-10-01"),
        finding("E", "speed_gain", "anemometer"),
        finding("G", "power_loss", "turbine"),
    )
    assert [outcome.named for outcome in comparison.outcomes] == ["north", *["missed"] * 4]
    assert score.extras_table(comparison.extras).splitlines()[2:] == [
        "| false | a curtailed or parked turbine | power_loss | turbine | 1 |",
        "| false | a sound turbine | speed_gain | anemometer | 1 |",
        "| false | a turbine with a fault | power_loss | turbine | 1 |",
        "| false | a turbine with a fault | speed_gain | anemometer | 1 |",
    ]


@pytest.mark.parametrize(
    ("extra", "is_borne_out"),
    [
        (finding(None, "direction_offset", "north", "2016-01-01", size=10), True),
        (finding(None, "direction_offset", "north", "2016-01-01", size=-10), False),
        (finding("G", "direction_offset", "north", "2016-01-01", size=10), True),
        (finding("G", "direction_offset", "north", "2016-03-01", size=10), False),
        (finding("G", "direction_offset", "unknown", "2016-01-01", size=10), True),
        (finding("G", "speed_gain", "unknown", "2016-01-01", size=10), False),
        (finding("G", "direction_offset", "vane", "2016-01-01", size=10), False),
        (finding("E", "direction_offset", "north", "2016-01-01", size=9), False),
        (finding(None, "gap", "logger"), True),
        (finding("E", "gap", "logger"), False),
    ],
)
def test_what_was_true_from_the_start_is_no_false_finding(extra, is_borne_out):
    assert [extra.is_borne_out for extra in compared(extra).extras] == [is_borne_out]


def test_north_is_scored_at_the_end_of_the_data_and_round_the_circle():
    comparison = compared(
        sensors=[
            {"name": "A", "north_error": 28.0, "north_uncertainty": 1.5},
            {"name": "B", "north_error": -179.0, "north_uncertainty": 2.0},
            {"name": "C", "north_error": 5.0, "north_uncertainty": 5.0},
            {"name": "D", "north_error": None, "north_uncertainty": None},
        ]
    )
    assert [north.error for north in comparison.norths[:4]] == [2, -1, -4, None]
    assert [north.interval_holds for north in comparison.norths[:4]] == [False, True, True, None]
    assert "| farm | 3 of 7 (43%) | -4.0° to +2.0° | 2 of 3 (67%) |" in score.north_table(comparison.norths)


def test_a_folder_without_farms_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        score.main([str(tmp_path)])
    assert "holds no truth.json" in capsys.readouterr().err
