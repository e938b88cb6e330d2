import openpyxl
import pandas as pd

import cli
from analytics.rooftop.training import forest
from analytics.samples import demos
from tests.serving import write_simulated_farm
from tests.tables import wind_csv


def test_names_stay_text_in_the_report_and_the_workbook(tmp_path, run_json):
    name = "=1+1</script><img src=x>"
    wide = pd.read_parquet(write_simulated_farm(tmp_path / "simulated.parquet", 4, 4000))
    by_turbine = wide.set_axis(wide.columns.str.split(expand=True), axis=1)
    long = by_turbine.rename(columns={"T02": name}).stack(0)
    path = tmp_path / "<i>simulated.csv"
    long.rename_axis(["time", "turbine"]).to_csv(path)
    answer = run_json(
        "report", path, "-o", tmp_path / "r.html", "--excel", tmp_path / "r.xlsx", "--option", "events.shape=turn"
    )
    assert list(answer["verdicts"]) == ["health", "events"]
    assert "turn" in answer["verdicts"]["events"]

    before_scripts = (tmp_path / "r.html").read_text().partition("<script>")[0]
    assert "&lt;img src=x&gt;" in before_scripts
    assert "<img" not in before_scripts
    assert "<i>" not in before_scripts
    assert before_scripts.count("</script>") == 1  # The end of the figures' JSON.

    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet for cell in row]
    assert {"Finding", "What to do", "Size", "Step"} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells if str(cell.value).startswith(name)} == {"s"}


def test_a_roof_and_a_lidar_get_their_studies(tmp_path, run_json, monkeypatch):
    monkeypatch.setattr(forest, "TREES", 25)
    roof, *nodes = demos.ROOF.files(tmp_path)
    answer = run_json(
        "report", roof, "--reference", *nodes, "-o", tmp_path / "roof.html", "--option", "rooftop.facade=200"
    )
    assert "facing 200°" in answer["verdicts"]["rooftop"]
    assert "facade = 200.0" in (tmp_path / "roof.html").read_text()
    answer = run_json("report", *demos.LIDAR.files(tmp_path), "--to", "2024-03-20", "-o", tmp_path / "lidar.html")
    assert answer["verdicts"]["profiles"] in (tmp_path / "lidar.html").read_text()


def test_a_field_asked_for_without_a_layout_has_no_map(tmp_path, run_json):
    farm = write_simulated_farm(tmp_path / "simulated.parquet", 3, 1500)
    run_json("report", farm, "-o", tmp_path / "r.html", "--option", "field.exclude=T01")
    page = (tmp_path / "r.html").read_text()
    assert ">One turbine</h3>" in page
    assert ">Map</h3>" not in page


def test_a_report_of_a_stored_site_and_of_a_few_rows(tmp_path, write, run_json, monkeypatch, capsys):
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(tmp_path / "store"))
    run_json("import", "Tiny", write(wind_csv()), "--create")
    output = ["--site", "Tiny", "-o", str(tmp_path / "tiny.html")]
    assert cli.main(["report", *output, "--option", "facade=3"]) == 2
    assert len(run_json("report", *output)["left_out"]) >= 4
    assert cli.main(["report", *output]) == 2
    assert cli.main(["report"]) == 2
    assert "exists already" in capsys.readouterr().err
