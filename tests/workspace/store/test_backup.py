"""Backing a store up, and restoring it."""

import zipfile

import pytest

import cli
from analytics import InputError
from tests.tables import wind_csv
from tests.workspace.stores import contents
from workspace.settings import Settings
from workspace.state import Workspace
from workspace.store.backup import back_up, restore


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
    back_up(workspace.store, tmp_path / "good.zip")
    whole = (tmp_path / "good.zip").read_bytes()
    middle = len(whole) // 2
    (tmp_path / "torn.zip").write_bytes(whole[:middle] + bytes(40) + whole[middle + 40 :])
    for name, members in (
        ("stray", {"store.json": '{"format_version": 1}', "../stray": ""}),
        ("newer", {"store.json": '{"format_version": 99}'}),
    ):
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w") as archive:
            for member, text in members.items():
                archive.writestr(member, text)
    for name, words in (("torn", "damaged"), ("stray", "not a backup"), ("newer", "Upgrade")):
        with pytest.raises(InputError, match=words):
            restore(tmp_path / f"{name}.zip", tmp_path / "target")
        assert not list((tmp_path / "target").iterdir())
