"""The check of every site, as a nightly job runs it."""

import pytest

import cli
from analytics.health import HealthOptions
from tests.components.health.faulty_farm import write_faulty_farm
from tests.serving import write_simulated_farm
from tests.tables import wind_csv
from workspace.catalogue import HEALTH
from workspace.jobs.runner import finished
from workspace.operations import fleet, studies
from workspace.operations.studies import Selection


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
    assert first["lost_mwh_per_year"] is None  # There is no power to show it.


def test_a_site_loses_what_its_open_findings_do(in_store, workspace, tmp_path, run_json):
    site_id = run_json("import", "Simulated", *write_faulty_farm(tmp_path), "--create")["site"]
    selection = Selection(workspace, workspace.store.site(site_id))
    result = finished(lambda: studies.result(selection, HEALTH, HealthOptions()))
    vane, turbine, *_ = result.findings

    (row,) = run_json("fleet")["sites"]
    assert row["cause"] == "vane"
    both = vane.lost_energy.mwh_per_year + turbine.lost_energy.mwh_per_year
    assert row["lost_mwh_per_year"] == pytest.approx(both, abs=0.1)

    assert row["lost_money_per_year"] is None

    with workspace.store.editing(site_id) as draft:
        draft.change(price_per_mwh=40.0, currency="GBP")
    fleet.follow_up(selection, result, [vane], "repaired", "", "")
    (row,) = run_json("fleet")["sites"]
    assert row["cause"] == "turbine"
    assert row["lost_mwh_per_year"] == pytest.approx(turbine.lost_energy.mwh_per_year, abs=0.1)
    assert row["lost_money_per_year"] == pytest.approx(40 * turbine.lost_energy.mwh_per_year, abs=1)
    assert row["currency"] == "GBP"
