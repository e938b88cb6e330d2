"""Sites of stored format 1 gain the turbines' own signals from their originals."""

import errno
import hashlib
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from typing import get_args

import pandas as pd
import pytest

from analytics import InputError, Quantity
from analytics.health.findings import Kind
from analytics.io import Limits
from analytics.quality import Rule
from tests.serving import ROOT
from tests.tables import remarks, utc, values_of
from tests.workspace.stores import contents
from tests.workspace.test_store_format_1 import FORMAT_1
from workspace.settings import Settings
from workspace.state import Workspace
from workspace.store import backup
from workspace.store.data_folder import DataFolder
from workspace.store.datasets import Datasets
from workspace.store.files import Upload
from workspace.store.intake import Intake

HEADER = "time,T01 speed,T01 speed 2,T01 power,T01 pitch,T01 rotor speed\n"
SCADA = HEADER + "2020-01-01 01:00,36,18,900,1.5,14\n2020-01-01 01:10,72,36,2000,9.5,16\n"
LAYOUT = "name,x,y,Rated power (MW)\nT01,0,0,2.05\n"
TIMES = ["2020-01-01T00:00:00Z", "2020-01-01T00:10:00Z"]
#: The user's corrections, and the zone that the site had at the upload.
OPTIONS = {"timezone": "Europe/Paris", "speed_unit": "km/h", "columns": {"T01 rotor speed": {"role": "ignore"}}}
FOLLOW_UP = {
    **{"state": "acknowledged", "note": "Cup ordered", "by": "engineer", "at": TIMES[1], "sensor": "T01 2"},
    **{"kind": "speed_gain", "quantities": ["speed"], "severity": "fault", "size": -50},
    **{"start": TIMES[0], "end": TIMES[1]},
}

# Migrates a copy of the store again and again, and is killed one write later each time.
KILLED_AT_EACH_WRITE = """
import itertools, os, shutil, signal, sys
from pathlib import Path
from analytics.io import Limits
from workspace.store.intake import Intake
from workspace.store.sites import Store

root = Path(sys.argv[1])
for step in itertools.count():
    copy = shutil.copytree(root, root.with_name(f"killed-{step}"))
    if os.fork() == 0:
        calls = itertools.count()
        os.fsync = lambda _: next(calls) == step and os.kill(os.getpid(), signal.SIGKILL)
        Intake(Store(copy), Limits()).migrate("hill")
        os._exit(0)
    if not os.WIFSIGNALED(os.wait()[1]):
        break
"""
THREE_AT_ONCE = """
import os, sys
from pathlib import Path
from analytics.io import Limits
from workspace.store.intake import Intake
from workspace.store.sites import Store

for _ in range(3):
    if os.fork() == 0:
        site = Intake(Store(Path(sys.argv[1])), Limits()).migrate("hill")
        os.write(1, f"{site.data_hash}\\n".encode())
        os._exit(0)
for _ in range(3):
    os.wait()
"""


def write_file(folder, file_id, text, kind, **details):
    """Write one original and its details as format 1 has them, and return its entry in ``site.json``."""
    sha256 = hashlib.sha256(text.encode()).hexdigest()
    (folder / f"{sha256}.original").write_bytes(text.encode())
    empty = {
        "options": {},
        "columns": [],
        "notes": [],
        "assumptions": [],
        "channels": [],
        "layout": None,
        "periods": [],
    }
    (folder / f"{file_id}.json").write_text(json.dumps(empty | details))
    name = f"{kind}.csv"
    entry = {"id": file_id, "name": name, "upload_name": name, "sha256": sha256, "size": len(text)}
    return entry | {"added": TIMES[1], "kind": kind, "format_id": file_id}


@pytest.fixture
def root(tmp_path):
    """A store of format 1, which left pitch and rated power unread and took a second anemometer for a turbine."""
    folder = tmp_path / "old" / "sites" / "hill" / "files"
    folder.mkdir(parents=True)
    channels = [
        {"name": column, "sensor": sensor, "column": column, "quantity": column.split()[1]}
        for sensor, column in (("T01", "T01 speed"), ("T01 2", "T01 speed 2"), ("T01", "T01 power"))
    ]
    scada = write_file(folder, "aa", SCADA, "measurements", options=OPTIONS, channels=channels)
    values = {"0": [10.0, 20.0], "1": [5.0, 10.0], "2": [900.0, 2000.0]}
    pd.DataFrame(values, pd.to_datetime(TIMES)).to_parquet(folder / "aa.parquet")
    layout = write_file(folder, "bb", LAYOUT, "layout", layout={"positions": [{"name": "T01", "x_m": 0, "y_m": 0}]})
    site = {
        "id": "hill",
        "name": "Hill",
        "timezone": "Asia/Tokyo",
        "files": [scada | {"rows": 2, "start": TIMES[0], "middle": TIMES[1], "end": TIMES[1]}, layout],
        "formats": [{"id": "aa", "columns": HEADER.strip().split(","), "options": OPTIONS}],
        "quality": {"periods": [{"sensor": "T01 2", "start": TIMES[1], "end": None, "reason": "Bent"}]},
        "follow_ups": [FOLLOW_UP],
    }
    (folder.parent / "site.json").write_text(json.dumps(site))
    (tmp_path / "old" / "store.json").write_text('{"format_version": 1}')
    return tmp_path / "old"


def opened(root):
    return Workspace(Settings(data_dir=root))


def loaded(root):
    workspace = opened(root)
    return workspace.datasets.of(workspace.store.site("hill"))


def has_pitch(dataset):
    return bool(dataset.measurements.select(Quantity.PITCH))


def test_a_site_gains_its_signals_and_keeps_what_the_user_gave_it(root):
    before = opened(root).store.site("hill")
    dataset = loaded(root)
    measurements = dataset.measurements
    assert values_of(measurements, "pitch").tolist() == [1.5, 9.5]
    assert dataset.layout.positions[0].rated_power_kw == 2050
    assert values_of(measurements) == pytest.approx([10, 20])
    assert measurements.time[0] == utc("2020-01-01")
    assert not measurements.select(Quantity.ROTOR_SPEED)
    assert {channel.sensor for channel in measurements.channels} == {"T01"}
    is_flagged = measurements.flags.iloc[1] & Rule.MANUAL.value > 0
    assert list(measurements.flags.columns[is_flagged]) == ["T01 speed 2"]

    store = opened(root).store
    site = store.site("hill")
    assert site.follow_ups == (replace(before.follow_ups[0], sensor="T01"),)
    assert (site.timezone, site.formats) == (before.timezone, before.formats)
    assert (site.format_version, store.record().format_version) == (2, 2)
    assert site.file("aa") == site.files[0]  # A page that was drawn before still finds the file.


def test_opening_changes_nothing_and_migrating_happens_once(root):
    as_stored = contents(root)
    opened(root).store.sites()
    assert contents(root) == as_stored
    loaded(root)
    as_migrated = contents(root)
    loaded(root)
    assert contents(root) == as_migrated


def test_the_first_releases_store_keeps_everything(tmp_path):
    workspace = opened(shutil.copytree(FORMAT_1, tmp_path / "store"))
    (before,) = workspace.store.sites()
    stored_files = contents(workspace.store.files_folder(before.id))
    assert workspace.intake.migrate(before.id) == before.model_copy(update={"format_version": 2})
    assert contents(workspace.store.files_folder(before.id)) == stored_files


def test_an_upload_migrates_the_older_files_first(root, write):
    workspace = opened(root)
    workspace.intake.add("hill", [Upload(write(SCADA.replace("01-01", "01-02")), "next.csv")])
    assert workspace.store.site("hill").format_version == 2
    assert values_of(loaded(root).measurements, "pitch").tolist() == [1.5, 9.5] * 2


@pytest.mark.parametrize("harm", ["missing", "altered", "unreadable", "other times"])
def test_a_file_without_a_sound_original_stays_as_it_was(root, harm, caplog):
    workspace = opened(root)
    file = workspace.store.site("hill").files[0]
    site_files = workspace.intake.files("hill")
    details = site_files.folder / "aa.json"
    if harm == "missing":
        site_files.original(file).unlink()
    elif harm == "altered":
        site_files.original(file).write_text(SCADA.replace("72", "27"))
    elif harm == "unreadable":
        details.write_text(details.read_text().replace('"role": "ignore"', '"role": "pitch", "unit": "kW"'))
    else:
        details.write_text(details.read_text().replace("Europe/Paris", "UTC"))
    dataset = loaded(root)
    assert workspace.store.site("hill").files[0] == file
    assert values_of(dataset.measurements).tolist() == [10, 20]
    assert dataset.layout.positions[0].rated_power_kw == 2050
    assert "'measurements.csv' is kept" in caplog.text


def test_a_site_that_would_grow_too_large_keeps_its_readings(root, caplog):
    store = opened(root).store
    folder = store.files_folder("hill")
    shutil.copy(folder / "aa.json", folder / "cc.json")
    pd.read_parquet(folder / "aa.parquet").shift(freq="1D").to_parquet(folder / "cc.parquet")
    with store.editing("hill") as draft:
        next_day = draft.site.files[0].model_copy(update={"id": "cc", "sha256": "dd"})
        draft.change(files=(*draft.site.files, next_day))
    # Four times of three channels fit, but not of more.
    dataset = Datasets(Intake(store, Limits(values=12))).of(store.site("hill"))
    assert dataset.measurements.values.shape == (4, 3)
    assert "cannot be joined" in caplog.text


def test_a_damaged_site_is_migrated_once_it_is_repaired(root):
    details = root / "sites" / "hill" / "files" / "aa.json"
    sound = details.read_bytes()
    details.write_text("{")
    with pytest.raises(InputError, match="damaged"):
        loaded(root)
    details.write_bytes(sound)
    assert has_pitch(loaded(root))


@pytest.mark.parametrize("writes_that_fit", [0, 2, 4, 6, 8])
def test_on_a_full_disk_the_old_readings_serve_until_there_is_room(root, monkeypatch, writes_that_fit):
    workspace = opened(root)
    as_stored = contents(root / "sites")
    room = iter(range(writes_that_fit))

    def fsync(_descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as full_disk:
        full_disk.setattr(os, "fsync", fsync)
        dataset = workspace.datasets.of(workspace.store.site("hill"))
    assert values_of(dataset.measurements).tolist() == [10, 20]
    assert "No space left on device" in remarks(dataset.measurements)
    assert contents(root / "sites") == as_stored
    assert has_pitch(loaded(root))


def test_a_kill_at_any_write_loses_nothing(root):
    subprocess.run([sys.executable, "-c", KILLED_AT_EACH_WRITE, root], cwd=ROOT, check=True, timeout=100)
    copies = list(root.parent.glob("killed-*"))
    stores = [opened(copy).store for copy in copies]
    versions = {(store.record().format_version, store.site("hill").format_version) for store in stores}
    assert versions == {(1, 1), (2, 1), (2, 2)}
    for copy in copies:
        assert values_of(loaded(copy).measurements, "pitch").tolist() == [1.5, 9.5]


def test_of_several_processes_one_migrates(root):
    command = [sys.executable, "-c", THREE_AT_ONCE, root]
    printed = subprocess.run(command, cwd=ROOT, check=True, timeout=100, capture_output=True, text=True).stdout
    assert printed.split() == [opened(root).store.site("hill").data_hash] * 3
    assert has_pitch(loaded(root))


def test_a_restored_backup_of_format_1_migrates(root, tmp_path):
    backup.back_up(DataFolder(root), tmp_path / "backup.zip")
    opened(tmp_path / "new")
    backup.restore(tmp_path / "backup.zip", tmp_path / "new")
    assert DataFolder(tmp_path / "new").record().format_version == 1
    assert has_pitch(loaded(tmp_path / "new"))


def test_a_price_is_stored_and_changes_no_study(root):
    store = opened(root).store
    before = store.site("hill")
    with store.editing("hill") as draft:
        draft.change(price_per_mwh=62.5, currency="EUR")
    site = store.site("hill")
    assert (before.price_per_mwh, before.currency) == (None, "")
    assert (site.price_per_mwh, site.currency, site.data_hash) == (62.5, "EUR", before.data_hash)
    assert store.record().format_version == 2


@pytest.mark.parametrize("kind", get_args(Kind))
def test_format_2_holds_a_follow_up_of_every_kind(root, kind):
    store = opened(root).store
    follow_up = replace(store.site("hill").follow_ups[0], kind=kind, quantities=(Quantity.POWER,))
    with store.editing("hill") as draft:
        draft.change(follow_ups=(follow_up,))
    assert store.site("hill").follow_ups == (follow_up,)
    assert store.record().format_version == 2
