"""What ``health`` and ``report`` say of cause, cost and true north, on a simulated farm."""

import openpyxl
import pandas as pd
import pytest

import cli
from analytics.maths import circular
from tests.components.health.faulty_farm import healthy_farm, write_faulty_farm
from tests.tables import wind_csv


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    return [str(path) for path in write_faulty_farm(tmp_path_factory.mktemp("farm"))]


def test_the_text_names_each_cause_and_the_cost(farm, capsys):
    assert cli.main(["health", *farm, "--price", "50", "--currency", "EUR"]) == 0
    answer, _sensors, *findings = capsys.readouterr().out.split("\n\n")
    assert "T04 and T02 are losing about" in answer
    by_turbine = {paragraph.split()[1][:3]: paragraph for paragraph in findings}
    assert "Misaligned vane" in by_turbine["T04"]
    assert "EUR a year" in by_turbine["T04"]
    assert "Turbine underperforming" in by_turbine["T02"]
    assert "Wrong north offset" in by_turbine["T05"]
    assert "EUR" not in by_turbine["T05"]
    assert "Faulty anemometer" in by_turbine["T07"]
    assert "better than it is" in by_turbine["T07"]  # Its cup reads low.


def test_the_files_turn_directions_to_true_north_and_the_json_has_money(farm, run_json, tmp_path):
    files = ["--northing", tmp_path / "northing.csv", "--corrected", tmp_path / "corrected.csv"]
    costliest, *_ = run_json("health", *farm, *files, "--true-north", "--price", "50")["findings"]
    assert costliest["lost_money"] == pytest.approx(50 * costliest["lost_mwh"], abs=3)

    latest = pd.read_csv(tmp_path / "northing.csv").groupby("Turbine")["Offset to add (°)"].last()
    assert latest[["T01", "T04", "T05"]].tolist() == pytest.approx([0, -22, 30], abs=2)
    last_rows = pd.read_csv(tmp_path / "corrected.csv", low_memory=False)[-1000:]
    truth = healthy_farm().measurements.values["T05 direction"].to_numpy()[-1000:]
    errors = pd.Series(circular.difference(last_rows["T05 direction (°)"].to_numpy(), truth))
    assert errors.abs().max() < 2
    assert last_rows["T05 direction correction"].dropna().str.startswith("to true north").all()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--true-north", "Add --corrected"),
        ("--corrected {new} --true-north", "True north is not known"),
        ("--northing {new}", "True north is not known"),
        ("--price cheap", "not a number"),
        ("--price nan", "not a number"),
        ("--price 0", "above zero"),
        ("--currency EUR", "no price"),
        ("--price 50 --currency Reichsthaler", "not a currency"),
    ],
)
def test_what_cannot_be_done_is_refused_and_writes_nothing(write, tmp_path, capsys, flags, message):
    new = tmp_path / "new.csv"
    assert cli.main(["health", str(write(wind_csv())), *flags.format(new=new).split()]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert message in err
    assert not new.exists()


def test_the_workbook_has_causes_and_losses_that_add_up(farm, run_json, tmp_path):
    files = ["-o", tmp_path / "r.html", "--excel", tmp_path / "r.xlsx"]
    run_json("report", farm[0], *files, "--price", "50", "--currency", "<i>")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    headings, *rows = book["Lost energy"].values
    losses = pd.DataFrame(rows, columns=headings)
    assert losses["Turbine"].tolist() == ["T04", "T02"]
    assert losses["Money a year (<i>)"].tolist() == pytest.approx(50 * losses["MWh a year"], rel=1e-5)
    headings, first, *_ = book["Findings and what to do"].values
    assert first[headings.index("Cause")] == "Misaligned vane"
    assert "MWh a year" in first[headings.index("Cost")]
    assert "<i>" not in (tmp_path / "r.html").read_text().partition("<script>")[0]
