"""Adding files to a site, correcting them and removing them."""

import errno
import io
import os
import shutil
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from analytics import InputError
from analytics.io import ColumnOptions, ReadOptions
from tests.tables import utc, values_of, wind_csv
from tests.workspace.stores import contents, site_contents
from workspace.state import Workspace
from workspace.store import atomic
from workspace.store.files import Upload

ERA5 = "valid_time,u100,v100"


def zipped(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("export/wind.txt", text)
    return content.getvalue()


def measured(workspace, site):
    return workspace.datasets.of(workspace.store.site(site)).measurements


def test_everything_survives_a_restart_without_the_cache(workspace, site, add):
    text = wind_csv(rows=30)
    add(wind=text, era5=wind_csv(header=ERA5), layout="name,x,y\nA,0,0\n", log="sensor,start,stop\nAll,2020-01-01,\n")
    before = workspace.datasets.of(workspace.store.site(site))
    shutil.rmtree(workspace.settings.data_dir / "cache")
    restarted = Workspace(workspace.settings)
    stored = restarted.store.site(site)
    after = restarted.datasets.of(stored)
    assert after.measurements.values.equals(before.measurements.values)
    assert after.layout == before.layout
    assert after.periods == before.periods
    assert len(after.reference) == 1
    assert [file.kind for file in stored.files] == ["measurements", "reference", "layout", "log"]
    assert restarted.intake.files(site).original(stored.files[0]).read_bytes() == text.encode()


def test_a_damaged_parquet_is_read_from_its_original(workspace, site, add):
    add(wind=wind_csv())
    next(workspace.store.files_folder(site).glob("*.parquet")).write_bytes(b"PAR1 broken")
    assert values_of(measured(workspace, site))[0] == 5


@pytest.mark.parametrize("text", ["", "ws,wd\n5,100\n", wind_csv("1999-01-01", header=ERA5)])
def test_a_refused_file_leaves_the_site_as_it_was(workspace, add, text):
    add(wind=wind_csv())
    before = site_contents(workspace)
    assert add(bad=text) == {"bad.csv": "refused"}
    assert site_contents(workspace) == before


def test_a_failed_write_leaves_the_site_as_it_was(workspace, add, monkeypatch):
    add(wind=wind_csv())
    before = site_contents(workspace)
    write_text = atomic.write_text

    def disk_full(path, text):
        if path.name == "site.json":
            raise OSError(28, "No space left on device")
        write_text(path, text)

    monkeypatch.setattr(atomic, "write_text", disk_full)
    with pytest.raises(OSError, match="No space"):
        add(more=wind_csv("2020-02-01"))
    assert site_contents(workspace) == before


def test_the_same_file_twice_changes_nothing_and_a_file_can_be_removed(workspace, site, add):
    add(january=wind_csv())
    before = site_contents(workspace)
    assert add(copy=wind_csv()) == {"copy.csv": "duplicate"}
    assert site_contents(workspace) == before
    add(february=wind_csv("2020-02-01"))
    assert len(measured(workspace, site).time) == 12
    workspace.intake.remove(site, workspace.store.site(site).files[1].id)
    assert site_contents(workspace) == before


def test_yearly_references_need_not_all_overlap(add):
    outcomes = add(old=wind_csv("2019-01-01", header=ERA5), new=wind_csv(header=ERA5), wind=wind_csv())
    assert set(outcomes.values()) == {"added"}
    later = add(before=wind_csv("2018-12-20", header=ERA5), far=wind_csv("1999-01-01", header=ERA5))
    assert later == {"before.csv": "added", "far.csv": "refused"}


def test_a_correction_is_remembered_for_next_months_file(workspace, site, add):
    add(january=zipped(wind_csv(header="time,ws,wd")))
    options = ReadOptions(file_timezone="UTC+1", columns={"ws": ColumnOptions(unit="km/h", height_m=30)})
    workspace.intake.correct(site, workspace.store.site(site).files[0].format_id, options)
    add(february=wind_csv("2020-02-01", header="time,ws,wd,battery"))
    measurements = measured(workspace, site)
    assert measurements.time[[0, 6]].tolist() == [utc("2019-12-31 23:00"), utc("2020-01-31 23:00")]
    assert values_of(measurements)[[0, 6]] == pytest.approx(5 / 3.6)
    assert measurements.channels[0].height_m == 30


def test_a_correction_that_cannot_be_read_changes_nothing(workspace, site, add):
    add(wind=wind_csv("2020-01-20", form="%d/%m/%Y %H:%M"))
    before = site_contents(workspace)
    with pytest.raises(InputError, match="cannot be month first"):
        workspace.intake.correct(site, workspace.store.site(site).files[0].format_id, ReadOptions(date_order="mdy"))
    assert site_contents(workspace) == before


def test_a_later_file_settles_an_earlier_ones_date_order(workspace, site, add):
    add(first=wind_csv("2020-03-04", form="%m/%d/%Y %H:%M"))
    add(second=wind_csv("2020-03-20", form="%m/%d/%Y %H:%M"))
    assert measured(workspace, site).time[0] == utc("2020-03-04")


def test_a_sites_zone_applies_to_measurements_and_not_to_reanalysis(workspace, site, add):
    workspace.store.rename(site, "Hill", "UTC+1")
    add(wind=wind_csv(rows=20), era5=wind_csv(header=ERA5))
    dataset = workspace.datasets.of(workspace.store.site(site))
    assert dataset.measurements.time[0] == utc("2019-12-31 23:00")
    assert dataset.reference[0].measurements.time[0] == utc("2020-01-01")


def test_uploads_at_the_same_time_all_land(workspace, site, write):
    uploads = [[Upload(write(wind_csv(f"2020-0{month}-01"), f"{month}.csv"), f"{month}.csv")] for month in range(1, 5)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda batch: workspace.intake.add(site, batch), uploads))
    assert len(measured(workspace, site).time) == 24


def test_a_disk_that_fills_at_any_write_leaves_the_site_whole(workspace, site, add, monkeypatch):
    add(first=wind_csv())
    before = contents(workspace.store.root)
    real_fsync = os.fsync
    writes_left = 0

    def filling(descriptor):
        nonlocal writes_left
        if stat.S_ISREG(os.fstat(descriptor).st_mode):
            writes_left -= 1
        if writes_left < 0:
            raise OSError(errno.ENOSPC, "No space left on device")
        real_fsync(descriptor)

    monkeypatch.setattr(os, "fsync", filling)
    for writes in range(4):
        writes_left = writes
        with pytest.raises(OSError, match="No space"):
            add(second=wind_csv("2020-02-01"))
        assert contents(workspace.store.root) == before
    writes_left = 4
    assert add(second=wind_csv("2020-02-01")) == {"second.csv": "added"}
