"""A real redis-server and two workers. The tests run in order, and each leaves less of it standing."""

import time
from contextlib import ExitStack, suppress
from types import SimpleNamespace

import pytest

from analytics import InputError
from analytics.health import HealthOptions
from analytics.profiles import ProfileOptions
from tests.serving import ANEMOSCOPE, Process, free_port, write_simulated_farm
from workspace.catalogue import HEALTH, PROFILES
from workspace.jobs.redis_link import RedisLink
from workspace.jobs.runner import Pending, finished
from workspace.operations import studies
from workspace.settings import Settings
from workspace.state import Workspace
from workspace.store.files import Upload


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fleet")
    port = free_port()
    settings = {
        "ANEMOSCOPE_DATA_DIR": str(folder / "store"),
        "ANEMOSCOPE_REDIS_URL": f"redis://127.0.0.1:{port}/0",
        "ANEMOSCOPE_JOBS": "1",
    }
    workspace = Workspace(Settings.from_environment(settings))
    for name, turbines, rows in (("a", 4, 4000), ("b", 5, 4000), ("c", 6, 4000), ("d", 16, 9000)):
        path = write_simulated_farm(folder / f"simulated-{name}.parquet", turbines, rows)
        workspace.intake.add(workspace.store.create(name).id, [Upload(path, path.name)])
    with ExitStack() as running:
        command = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]
        redis = running.enter_context(Process(command, folder / "redis.log", "Ready to accept"))
        workers = [
            Process([*ANEMOSCOPE, "worker"], folder / f"worker-{n}.log", "", **settings).start() for n in range(2)
        ]
        for worker in workers:
            running.callback(worker.kill)
        for worker in workers:
            worker.logs("celery@.* ready")
        yield SimpleNamespace(workspace=workspace, settings=settings, redis=redis, workers=workers)
    workspace.jobs.stop()


def health(workspace, site, **options):
    return studies.result(studies.Selection(workspace, workspace.store.site(site)), HEALTH, HealthOptions(**options))


def logged(fleet, words):
    return [worker.log().count(words) for worker in fleet.workers]


def test_the_fleet_check_runs_across_both_workers_into_redis(fleet, run_json, monkeypatch):
    for name, value in fleet.settings.items():
        monkeypatch.setenv(name, value)
    assert [(site["status"], site["summary"][:3]) for site in run_json("fleet")["sites"]] == [("fault", "T02")] * 4
    done_by_worker = logged(fleet, "Finished the health study")
    assert sum(done_by_worker) == 4
    assert min(done_by_worker) > 0
    with RedisLink(fleet.settings["ANEMOSCOPE_REDIS_URL"]).client as redis:
        assert len(redis.keys("anemoscope:cache:*")) >= 4
    assert not list((fleet.workspace.store.root / "cache").iterdir())


def test_two_servers_asking_for_one_study_compute_it_once(fleet):
    servers = (fleet.workspace, Workspace(fleet.workspace.settings))
    before = sum(logged(fleet, "Starting the health"))
    for server in servers:
        with suppress(Pending):
            health(server, "d", fault_degrees=11)
    assert all(finished(lambda s=server: health(s, "d", fault_degrees=11)).findings for server in servers)
    assert sum(logged(fleet, "Starting the health")) == before + 1


def test_a_workers_refusal_reaches_the_user(fleet):
    selection = studies.Selection(fleet.workspace, fleet.workspace.store.site("a"))
    with pytest.raises(InputError, match="three or more heights"):
        finished(lambda: studies.result(selection, PROFILES, ProfileOptions(heights=(1, 2, 3))))
    assert sum(logged(fleet, "Starting the profiles study")) == 1


def test_a_killed_workers_job_goes_to_the_other(fleet):
    before = logged(fleet, "Starting the health")
    deadline = time.monotonic() + 60
    while logged(fleet, "Starting the health") == before and time.monotonic() < deadline:
        with suppress(Pending):
            health(fleet.workspace, "d", fault_degrees=12)
    busy = 0 if logged(fleet, "Starting the health")[0] > before[0] else 1
    fleet.workers[busy].kill()
    assert finished(lambda: health(fleet.workspace, "d", fault_degrees=12)).findings[0].sensor == "T02"
    assert logged(fleet, "Starting the health")[1 - busy] == before[1 - busy] + 1


def test_without_redis_the_server_works_alone(fleet, caplog):
    with pytest.raises(Pending):
        health(fleet.workspace, "d", fault_degrees=13)
    fleet.redis.kill()
    for site in "da":
        assert finished(lambda s=site: health(fleet.workspace, s, fault_degrees=13)).findings[0].sensor == "T02"
    assert "works alone" in caplog.text
