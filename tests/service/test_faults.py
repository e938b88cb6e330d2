"""A real server that is killed, starved of disk, or robbed of its cache."""

import http.client
import resource
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from tests.serving import ROOT, Server, free_port, write_simulated_farm
from tests.tables import wind_csv
from workspace.settings import Settings
from workspace.state import Workspace

# Adds a file to a copy of the store again and again, and is killed one step later each time.
_KILLED_AT_EACH_STEP = """
import itertools, os, shutil, signal, sys
from pathlib import Path
from analytics.io import Limits
from workspace.store.files import Upload
from workspace.store.intake import Intake
from workspace.store.sites import Store

root, upload = map(Path, sys.argv[1:])
for step in itertools.count():
    copy = shutil.copytree(root, root.with_name(f"killed-{step}"))
    if os.fork() == 0:
        calls = itertools.count()

        def die_at_this_step(_descriptor):
            if next(calls) == step:
                os.kill(os.getpid(), signal.SIGKILL)

        os.fsync = die_at_this_step
        Intake(Store(copy), Limits()).add("hill", [Upload(upload, upload.name)])
        os._exit(0)
    if not os.WIFSIGNALED(os.wait()[1]):
        break
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("faults") / "store", port=free_port(), ANEMOSCOPE_DEMO="0") as running:
        yield running


def rows_of(root, site):
    workspace = Workspace(Settings(data_dir=root))
    return len(workspace.datasets.of(workspace.store.site(site)).measurements.time)


def send(server, batch, content, name="wind.csv"):
    return requests.put(f"{server.url}/upload/{batch * 32}/0", content, params={"name": name}, timeout=60)


def take_in(server, site, batch):
    return server.region("upload-report", {"site": site, "batch": batch * 32, "failed": []})


def test_two_people_upload_to_one_site(server):
    site = server.store.create("Shared").id

    def upload(month):
        send(server, str(month), wind_csv(f"2020-0{month}-01", rows=2000), f"{month}.csv").raise_for_status()
        return take_in(server, site, str(month))

    with ThreadPoolExecutor(2) as people:
        assert all("Read as measurements" in answer for answer in people.map(upload, (1, 2)))
    assert rows_of(server.data_dir, site) == 4000


def test_a_wiped_or_corrupt_cache_costs_only_time(server, tmp_path):
    query = {"site": server.site_with("Cached", write_simulated_farm(tmp_path / "simulated.parquet", 4, 4000))}
    answer = server.region("health-headline", query)
    assert "shows a fault: T02" in answer
    for path in (server.data_dir / "cache").iterdir():
        path.write_bytes(path.read_bytes().replace(b"T02", b"T03"))
    assert server.region("health-headline", query) == answer
    shutil.rmtree(server.data_dir / "cache")
    assert server.region("health-headline", query) == answer


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux can limit another process's files")
def test_a_disk_without_room_gets_a_message_and_then_a_retry(server, write):
    site = server.site_with("Full", write(wind_csv()))
    content = wind_csv("2020-02-01", rows=12_000)
    send(server, "a", content).raise_for_status()
    usual = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (200_000, resource.RLIM_INFINITY))
    try:
        refused = send(server, "b", content)
        assert refused.status_code == 507
        assert "could not store the file" in refused.text
        assert "could not read or write its data" in take_in(server, site, "a")
        assert rows_of(server.data_dir, site) == 6
    finally:
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, usual)
    assert "Read as measurements" in take_in(server, site, "a")


def test_a_server_killed_during_an_upload_loses_nothing(server, write):
    site = server.site_with("Killed", write(wind_csv()))
    send(server, "c", wind_csv("2020-02-01")).raise_for_status()
    unfinished = http.client.HTTPConnection(server.url.removeprefix("http://"))
    unfinished.request("PUT", f"/upload/{'d' * 32}/0", wind_csv("2020-03-01"), {"Content-Length": "99999"})
    server.kill()
    unfinished.close()
    server.__enter__()
    assert "Upload the files again" in take_in(server, site, "d")
    assert rows_of(server.data_dir, site) == 6
    assert "Read as measurements" in take_in(server, site, "c")
    assert rows_of(server.data_dir, site) == 12


def test_a_kill_at_any_write_leaves_the_site_as_before_or_after(tmp_path, write):
    root = tmp_path / "store"
    upload = write(wind_csv("2020-02-01"), "second.csv")
    Server(root).site_with("Hill", write(wind_csv()))
    subprocess.run([sys.executable, "-c", _KILLED_AT_EACH_STEP, root, upload], cwd=ROOT, check=True, timeout=100)
    killed = sorted(tmp_path.glob("killed-*"))
    assert [rows_of(copy, "hill") for copy in killed] == [6] * 7 + [12] * 2
    for copy in killed:
        Server(copy).store.rename("hill", "Tidied", "UTC")
        assert len([path for path in (copy / "sites").rglob("*") if path.is_file()]) == 1 + rows_of(copy, "hill") // 2
