"""The demo sites."""

from analytics import Quantity
from analytics.health import HealthOptions
from workspace.catalogue import HEALTH
from workspace.jobs.runner import finished
from workspace.operations import studies
from workspace.store import demos


def test_the_demo_shows_both_faults_and_stays_deleted(workspace, monkeypatch):
    monkeypatch.setattr(demos, "DEMOS", demos.DEMOS[:1])
    demos.install_new_demos(workspace.intake)
    (site,) = workspace.store.sites()
    result = finished(lambda: studies.result(studies.Selection(workspace, site), HEALTH, HealthOptions()))
    assert [finding.message for finding in result.findings[:2]] == [
        "R80711 read about 170° off from 27 November to 9 December 2015.",
        "R80790 read about 120° high from 9 to 15 June 2015.",
    ]
    workspace.store.delete(site.id)
    demos.install_new_demos(workspace.intake)
    assert workspace.store.sites() == []


def test_la_haute_borne_has_the_turbines_own_signals_within_3_mb(workspace):
    site = workspace.store.site(demos.install(workspace.intake, demos.DEMOS[0]).id)
    dataset = workspace.datasets.of(site)
    for quantity in (Quantity.PITCH, Quantity.RELATIVE_DIRECTION):
        assert len(dataset.measurements.select(quantity)) == 4
    assert {(turbine.rated_power_kw, turbine.rotor_diameter_m) for turbine in dataset.layout.positions} == {(2050, 82)}
    assert sum(file.size for file in site.files) < 3_000_000
