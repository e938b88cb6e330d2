"""The check of every site, as a nightly job runs it."""

import cli
from tests.serving import write_simulated_farm
from tests.tables import wind_csv


def test_a_nightly_import_feeds_the_fleet_check(in_store, workspace, site, tmp_path, write, run_json, capsys):
    farm = write_simulated_farm(tmp_path / "simulated.parquet", 4, 4000)
    assert cli.main(["import", "North farm", str(farm)]) == 2
    assert "no site called" in capsys.readouterr().err
    assert run_json("import", "North farm", farm, "--create")["files"][0]["status"] == "added"
    assert run_json("import", "north-farm", farm)["files"][0]["status"] == "duplicate"
    assert cli.main(["import", "Hill", str(write("not data", "notes.csv")), str(write(wind_csv()))]) == 2
    assert len(workspace.store.site(site).files) == 1
    capsys.readouterr()
    first, second = run_json("fleet")["sites"]
    assert first["name"] == "North farm"
    assert first["status"] == "fault"
    assert first["new_findings"] == 1
    assert second["status"] == "unknown"
    assert first["summary"].startswith("T02")
