"""Long work on background threads, with progress, cancelling, and one run for identical requests.

Threads rather than forked processes: the kernels release the GIL, stay compiled, and share the loaded data.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from analytics.errors import InputError
from analytics.work import Progress
from workspace.jobs.cache import ResultCache

Value = TypeVar("Value")
_FIRST_WAIT_SECONDS = 0.25
_FINISHED_KEPT_SECONDS = 20
_FORSAKEN_SECONDS = 5  # A page that waits asks twice a second.
_MOST_ELSEWHERE = 64


class Pending(Exception):
    """The result is not ready. Ask again shortly."""

    def __init__(self, key: str, done: float, doing: str) -> None:
        super().__init__(doing)
        self.key, self.done, self.doing = key, done, doing


class Cancelled(Exception):
    """Someone stopped the job."""


class NoWorker(Exception):
    """No other machine can take the job."""


@dataclass
class _Job:
    may_yield: bool
    asked: float = field(default_factory=time.monotonic)
    future: Future[Any] = field(default_factory=Future)
    done: float = 0.0
    doing: str = "Waiting for other work to finish"
    is_cancelled: bool = False
    ended: float | None = None

    def report(self, done: float, doing: str) -> None:
        if self.is_cancelled:
            raise Cancelled
        self.done, self.doing = done, doing

    def end(self, _: Future[Any]) -> None:
        self.ended = time.monotonic()


class Jobs:
    def __init__(self, cache: ResultCache, slots: int) -> None:
        self._cache = cache
        self._pool = ThreadPoolExecutor(slots, thread_name_prefix="job")
        self._watchers = ThreadPoolExecutor(_MOST_ELSEWHERE, thread_name_prefix="watch")
        self._jobs: dict[str, _Job] = {}
        self._lock = threading.Lock()

    def result(
        self,
        parts: tuple[object, ...],
        work: Callable[[Progress], Value],
        *,
        cached: bool = True,
        may_yield: bool = False,
        elsewhere: Callable[[str, Progress], Value] | None = None,
    ) -> Value:
        """The result for these key parts. Starts the work if need be, and raises ``Pending`` until it is done.

        ``elsewhere`` is tried first, with the cache key, and takes none of this machine's slots.
        ``may_yield`` is for work that changes nothing, and so can be dropped once nobody asks for it.
        """
        key = self._cache.key(*parts)
        with self._lock:
            stale = time.monotonic() - _FINISHED_KEPT_SECONDS
            self._jobs = {k: job for k, job in self._jobs.items() if job.ended is None or job.ended > stale}
            job = self._jobs.get(key)
        if job is None and cached and (value := self._cache.get(key)) is not None:
            return value
        with self._lock:
            if is_new := (job := self._jobs.get(key)) is None:
                job = self._jobs[key] = _Job(may_yield and not elsewhere)
                here = partial(self._run, key if cached else None, job, work)
                job.future = (
                    self._watchers.submit(self._watch, key, job, elsewhere, here)
                    if elsewhere
                    else self._pool.submit(here)
                )
                job.future.add_done_callback(job.end)
        assert job is not None
        job.asked = time.monotonic()
        if job.is_cancelled and not job.future.done():
            raise Cancelled
        if not wait([job.future], _FIRST_WAIT_SECONDS if is_new else 0.02).done:
            if not job.future.running():
                self._make_room()
            raise Pending(key, job.done, job.doing)
        return job.future.result()

    def _make_room(self) -> None:
        """Work that nobody asks for any more, as after a change of options, gives way to work that waits."""
        with self._lock:
            since = time.monotonic() - _FORSAKEN_SECONDS
            for key, job in list(self._jobs.items()):
                if job.may_yield and job.ended is None and job.asked < since:
                    self._jobs.pop(key).is_cancelled = True

    def _watch(self, key: str, job: _Job, elsewhere: Callable[[str, Progress], Any], here: Callable[[], Any]) -> Any:
        try:
            return elsewhere(key, job.report)
        except NoWorker:
            return self._pool.submit(here).result()

    def _run(self, key: str | None, job: _Job, work: Callable[[Progress], Any]) -> Any:
        job.report(0.0, "Starting")
        value = work(job.report)
        if key:
            self._cache.set(key, value)
        return value

    def cancel(self, key: str) -> None:
        """The work stops at its next progress report."""
        if job := self._jobs.get(key):
            job.is_cancelled = True

    def forget_failures(self) -> None:
        """Let cancelled and failed work be asked for again at once."""
        with self._lock:
            self._jobs = {
                key: job
                for key, job in self._jobs.items()
                if not job.is_cancelled and not (job.future.done() and job.future.exception())
            }

    def stop(self) -> None:
        for job in list(self._jobs.values()):
            job.is_cancelled = True
        self._pool.shutdown(cancel_futures=True)
        self._watchers.shutdown(cancel_futures=True)


def finished(ask: Callable[[], Value]) -> Value:
    """Wait for a result, for callers that have no way to show progress."""
    while True:
        try:
            return ask()
        except Pending:
            time.sleep(0.2)
        except Cancelled:
            raise InputError("The analysis was cancelled.", "Try again in a moment.", may_pass=True) from None
