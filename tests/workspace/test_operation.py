"""The commands on the store, its backup, and what a release must still open."""

import errno
import os
import shutil
import stat
import zipfile
from pathlib import Path

import numpy as np
import pytest

import cli
from analytics import InputError
from analytics.health import HealthOptions
from analytics.health.diagnosis.follow_up import follow_up_status
from tests.serving import write_simulated_farm
from tests.tables import utc, values_of, wind_csv
from workspace import studies
from workspace.catalogue import HEALTH
from workspace.jobs.cache import ResultCache
from workspace.jobs.runner import finished
from workspace.settings import Settings
from workspace.state import Workspace
from workspace.store.backup import back_up, restore

FORMAT_1 = Path(__file__).parent / "store-format-1"


def contents(root):
    return {
        p.relative_to(root): p.read_bytes()
        for p in root.rglob("*")
        if p.is_file() and p.suffix not in {".lock", ".key"}
    }


@pytest.fixture
def in_store(workspace, monkeypatch):
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(workspace.store.root))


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
    assert (first["name"], first["status"], first["new_findings"], second["status"]) == (
        "North farm",
        "fault",
        1,
        "unknown",
    )
    assert first["summary"].startswith("T02")


def test_backup_and_restore(in_store, workspace, site, add, tmp_path, monkeypatch):
    add(wind=wind_csv())
    workspace.store.create("Empty")
    workspace.users.set_password("engineer", "a long password", is_new=True)
    assert cli.main(["backup", str(tmp_path / "backup.zip")]) == 0
    assert (
        cli.main(["backup", str(tmp_path / "backup.zip")]) == cli.main(["restore", str(tmp_path / "backup.zip")]) == 2
    )
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(tmp_path / "restored"))
    assert cli.main(["restore", str(tmp_path / "backup.zip")]) == 0
    assert contents(tmp_path / "restored") == contents(workspace.store.root)
    Workspace(Settings(data_dir=tmp_path / "restored")).store.rename("empty", "Still works", "UTC")


def test_a_bad_backup_restores_nothing(workspace, add, tmp_path):
    add(wind=wind_csv(rows=500))
    back_up(workspace.store, good := tmp_path / "good.zip")
    whole = good.read_bytes()
    (tmp_path / "torn.zip").write_bytes(whole[: len(whole) // 2] + bytes(40) + whole[len(whole) // 2 + 40 :])
    for name, members in (
        ("stray", {"store.json": '{"format_version": 1}', "../stray": ""}),
        ("newer", {"store.json": '{"format_version": 2}'}),
    ):
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w") as archive:
            for member, text in members.items():
                archive.writestr(member, text)
    for name, words in (("torn", "damaged"), ("stray", "not a backup"), ("newer", "Upgrade")):
        with pytest.raises(InputError, match=words):
            restore(tmp_path / f"{name}.zip", tmp_path / "target")
        assert not list((tmp_path / "target").iterdir())


@pytest.mark.parametrize(
    "command", [["serve"], ["fleet"], ["user", "list"], ["backup", "unused.zip"], ["restore", "unused.zip"]]
)
def test_a_newer_store_is_refused_untouched(tmp_path, monkeypatch, capsys, command):
    (tmp_path / "store.json").write_text('{"format_version": 2}')
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(tmp_path))
    assert cli.main(command) == 2
    assert "Upgrade Anemoscope" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["store.json"]


def test_a_store_of_format_1_opens_whole(tmp_path):
    """The fixture holds simulated data, and must never be made again: it stands for what users have."""
    workspace = Workspace(Settings(data_dir=shutil.copytree(FORMAT_1, tmp_path / "store")))
    (site,) = workspace.store.sites()
    dataset = workspace.datasets.of(site)
    assert (site.name, site.timezone, site.clock_shift_minutes) == ("Simulated ridge", "Europe/Paris", 10)
    assert (dataset.measurements.time[0], len(dataset.measurements.time)) == (utc("2016-10-31 23:10"), 1000)
    assert np.nanmean(values_of(dataset.measurements)) == pytest.approx(6.981, abs=1e-3)
    assert (len(dataset.reference), len(dataset.layout.positions), len(dataset.periods)) == (1, 3, 1)
    assert (site.quality.off, site.quality.periods[0].reason) == (("shadow",), "Service")
    assert workspace.users.accepts("engineer", "a fixture's password")
    result = finished(lambda: studies.result(studies.Selection(workspace, site), HEALTH, HealthOptions()))
    kept = follow_up_status(result.findings[0], result.span[1], site.follow_ups)
    assert (kept.state, kept.follow_up.note, kept.follow_up.by) == ("acknowledged", "Vane ordered", "engineer")
    workspace.intake.correct(site.id, site.files[0].format_id, site.formats[-1].options)
    assert workspace.datasets.of(workspace.store.site(site.id)).measurements.values.equals(dataset.measurements.values)


def test_a_disk_that_fills_at_any_write_leaves_the_site_whole(workspace, site, add, monkeypatch):
    add(first=wind_csv())
    before, sync, room = contents(workspace.store.root), os.fsync, [0]

    def filling(descriptor):
        room[0] -= stat.S_ISREG(os.fstat(descriptor).st_mode)
        if room[0] < 0:
            raise OSError(errno.ENOSPC, "No space left on device")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", filling)
    for writes in range(4):
        room[0] = writes
        with pytest.raises(OSError, match="No space"):
            add(second=wind_csv("2020-02-01"))
        assert contents(workspace.store.root) == before
    room[0] = 4
    assert add(second=wind_csv("2020-02-01")) == {"second.csv": "added"}


def test_the_cache_keeps_to_its_size_and_trusts_nothing_altered(tmp_path):
    cache = ResultCache(tmp_path, 1_000_000, b"key")
    for number in range(60):
        cache.set(str(number), bytes(50_000))
    assert 800_000 < sum(path.stat().st_size for path in tmp_path.iterdir()) <= 1_000_000
    assert (cache.get("0"), cache.get("59"), ResultCache(tmp_path, 1, b"other").get("59")) == (
        None,
        bytes(50_000),
        None,
    )
    for path in tmp_path.iterdir():
        path.write_bytes(path.read_bytes()[:999] + b"\x01" + path.read_bytes()[1000:])
    assert cache.get("59") is None
