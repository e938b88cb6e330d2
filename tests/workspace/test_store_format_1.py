"""A store that the first release wrote must still open."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from analytics.health import HealthOptions
from analytics.health.diagnosis.follow_up import follow_up_status
from tests.tables import utc, values_of
from workspace.catalogue import HEALTH
from workspace.jobs.runner import finished
from workspace.operations import studies
from workspace.settings import Settings
from workspace.state import Workspace

FORMAT_1 = Path(__file__).parent / "store-format-1"


def test_a_store_of_format_1_opens_whole(tmp_path):
    """The fixture holds simulated data, and must never be made again: it stands for what users have."""
    workspace = Workspace(Settings(data_dir=shutil.copytree(FORMAT_1, tmp_path / "store")))
    (site,) = workspace.store.sites()
    dataset = workspace.datasets.of(site)
    assert site.name == "Simulated ridge"
    assert site.timezone == "Europe/Paris"
    assert site.clock_shift_minutes == 10
    assert dataset.measurements.time[0] == utc("2016-10-31 23:10")
    assert len(dataset.measurements.time) == 1000
    assert np.nanmean(values_of(dataset.measurements)) == pytest.approx(6.981, abs=1e-3)
    assert len(dataset.reference) == 1
    assert len(dataset.layout.positions) == 3
    assert len(dataset.periods) == 1
    assert site.quality.off == ("shadow",)
    assert site.quality.periods[0].reason == "Service"
    assert workspace.users.accepts("engineer", "a fixture's password")
    result = finished(lambda: studies.result(studies.Selection(workspace, site), HEALTH, HealthOptions()))
    kept = follow_up_status(result.findings[0], result.span[1], site.follow_ups)
    assert kept.state == "acknowledged"
    assert kept.follow_up.note == "Vane ordered"
    assert kept.follow_up.by == "engineer"
    workspace.intake.correct(site.id, site.files[0].format_id, site.formats[-1].options)
    assert workspace.datasets.of(workspace.store.site(site.id)).measurements.values.equals(dataset.measurements.values)
