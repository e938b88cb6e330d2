"""The demo sites."""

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
