"""The commands that run a study, with ``health`` standing for all."""

import csv

import pytest

import cli
from tests.serving import write_simulated_farm
from tests.tables import wind_csv


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    return write_simulated_farm(tmp_path_factory.mktemp("farm") / "farm.parquet", 4, 6000)


def test_health_keys(farm, run_json):
    answer = run_json("health", farm)
    assert {"name", "status", "mpdf_score"} <= set(answer["sensors"][0])
    (finding,) = answer["findings"]
    assert {"sensor": "T02", "kind": "direction_offset", "severity": "fault", "end": None}.items() <= finding.items()
    assert finding["size"] == pytest.approx(26, abs=1.5)
    assert finding["step"] == pytest.approx(26, abs=1)
    assert finding["start"][:10] == "2016-11-21"


def test_health_as_text_with_notes_on_standard_error(farm, capsys, tmp_path):
    assert cli.main(["health", str(farm), "--corrected", str(tmp_path / "out.csv")]) == 0
    out, err = capsys.readouterr()
    assert out.startswith("1 of 4 sensors shows a fault: T02.")
    assert "consensus" in err
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.DictReader(file))[-1]["T02 direction correction"].startswith("direction_offset +2")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--timezone Mars/Olympus", "not a time zone"),
        ("--from 2030-01-01", "no data in the chosen period"),
        ("--column nothing=speed", "no column called 'nothing'"),
        ("--column time=sideways", "not a column role"),
        ("--threshold jump=high", "not a number"),
        ("--watch-degrees 20", "do not work as thresholds"),
        ("--reference {reference}", "does not overlap"),
        ("--layout {reference}", "needs positions"),
        ("--corrected {reference}", "cannot be written"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_result(write, capsys, flags, message):
    reference = write(wind_csv("1999-01-01"), "old.csv")
    status = cli.main(["health", str(write(wind_csv())), "--json", *flags.format(reference=reference).split()])
    out, err = capsys.readouterr()
    assert status == 2
    assert out == ""
    assert message in err
    assert reference.read_text() == wind_csv("1999-01-01")
