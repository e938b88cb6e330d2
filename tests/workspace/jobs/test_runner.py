"""Jobs on background threads."""

import threading
import time

import pytest

from analytics import InputError
from workspace.jobs import runner
from workspace.jobs.runner import Cancelled, Jobs, Pending, finished


def test_identical_requests_run_once_and_then_come_from_the_cache(workspace):
    release = threading.Event()
    runs = []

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
    release = threading.Event()
    reached_the_end = []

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


def test_jobs_past_the_cap_wait_their_turn(workspace):
    release = threading.Event()
    started = []

    def ask(name):
        def work(_progress):
            started.append(name)
            return release.wait(30)

        return workspace.jobs.result((name,), work)

    for name in "abc":
        with pytest.raises(Pending) as pending:
            ask(name)
    assert started == ["a", "b"]
    assert pending.value.doing == "Waiting for other work to finish"
    release.set()
    assert finished(lambda: ask("c"))


def test_an_abandoned_study_gives_way_to_one_that_waits_but_an_upload_does_not(workspace, monkeypatch):
    release = threading.Event()
    ended = []

    def ask(name, **how):
        def work(progress):
            while not release.wait(0.01):
                progress(0.5, "Busy")
            ended.append(name)
            return name

        return workspace.jobs.result((name,), work, **how)

    for name, droppable in (("upload", False), ("study", True)):
        with pytest.raises(Pending):
            ask(name, droppable=droppable)
    monkeypatch.setattr(runner, "_ABANDONED_SECONDS", 0.5)
    time.sleep(0.5)
    assert finished(lambda: workspace.jobs.result(("wanted",), lambda _: "wanted")) == "wanted"
    release.set()
    assert finished(lambda: ask("upload")) == "upload"
    assert ended == ["upload"]
    assert finished(lambda: ask("study")) == "study"
