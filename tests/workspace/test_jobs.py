import threading
import time

import pytest

from analytics import InputError
from workspace.jobs import runner as jobs
from workspace.jobs.runner import Cancelled, Jobs, Pending, finished


def test_identical_requests_run_once_and_then_come_from_the_cache(workspace):
    release, runs = threading.Event(), []

    def work(progress):
        runs.append(1)
        progress(0.4, "Halfway")
        release.wait(30)
        return "answer"

    for _ in range(3):
        with pytest.raises(Pending):
            workspace.jobs.result(("key",), work)
    release.set()
    assert finished(lambda: workspace.jobs.result(("key",), work)) == "answer"
    assert Jobs(workspace.cache, 1).result(("key",), work) == "answer"
    assert runs == [1]


def test_cancelled_work_stops_at_its_next_report_and_can_run_again(workspace):
    release, reached_the_end = threading.Event(), []

    def work(progress):
        release.wait(30)
        progress(0.9, "Nearly")
        reached_the_end.append(1)
        return "answer"

    with pytest.raises(Pending) as pending:
        workspace.jobs.result(("key",), work)
    workspace.jobs.cancel(pending.value.key)
    with pytest.raises(Cancelled):
        workspace.jobs.result(("key",), work)
    release.set()
    workspace.jobs.forget_failures()
    assert finished(lambda: workspace.jobs.result(("key",), work)) == "answer"
    assert reached_the_end == [1]


def test_an_input_error_reaches_the_caller(workspace):
    def work(_progress):
        raise InputError("Bad.")

    with pytest.raises(InputError, match="Bad"):
        finished(lambda: workspace.jobs.result(("key",), work))


def test_a_damaged_cache_entry_is_a_miss(workspace):
    workspace.cache.remember(("key",), lambda: "old")
    for path in (workspace.settings.data_dir / "cache").iterdir():
        path.write_bytes(path.read_bytes()[:6])
    assert workspace.cache.remember(("key",), lambda: "new") == "new"


def test_jobs_past_the_cap_wait_their_turn(workspace):
    release, started = threading.Event(), []

    def ask(name):
        return workspace.jobs.result((name,), lambda _: started.append(name) or release.wait(30))

    for name in "abc":
        with pytest.raises(Pending) as pending:
            ask(name)
    assert (started, pending.value.doing) == (["a", "b"], "Waiting for other work to finish")
    release.set()
    assert finished(lambda: ask("c"))


def test_a_forsaken_study_gives_way_to_one_that_waits_but_an_upload_does_not(workspace, monkeypatch):
    release, ended = threading.Event(), []

    def ask(name, **how):
        def work(progress):
            while not release.wait(0.01):
                progress(0.5, "Busy")
            ended.append(name)
            return name

        return workspace.jobs.result((name,), work, **how)

    for name, may_yield in (("upload", False), ("study", True)):
        with pytest.raises(Pending):
            ask(name, may_yield=may_yield)
    monkeypatch.setattr(jobs, "_FORSAKEN_SECONDS", 0.5)
    time.sleep(0.5)
    assert finished(lambda: workspace.jobs.result(("wanted",), lambda _: "wanted")) == "wanted"
    release.set()
    assert (finished(lambda: ask("upload")), ended) == ("upload", ["upload"])
    assert finished(lambda: ask("study")) == "study"
