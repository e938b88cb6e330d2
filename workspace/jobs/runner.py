"""Long work on background threads, with progress, cancelling, and one run for identical requests.

Jobs are threads rather than forked processes: the kernels release the GIL, stay compiled, and share the loaded data.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypedDict, TypeVar

from analytics.errors import InputError
from analytics.work import Progress
from workspace.jobs.cache import ResultCache

Value = TypeVar("Value")

# The times here are judgements of what feels prompt. None of them changes a result.
#: How often a caller that cannot show progress asks again.
POLL_SECONDS = 0.2
#: The request that starts a job waits this long for it, so that quick work never shows a progress bar.
_FIRST_WAIT_SECONDS = 0.25
_LATER_WAIT_SECONDS = 0.02
#: A finished job is kept this long, so that everyone who waits for it gets its result or its error.
_FINISHED_KEPT_SECONDS = 20
#: A page that waits asks twice a second, so a job that nobody has asked for in this long is abandoned.
_ABANDONED_SECONDS = 5
#: Each job on a worker takes a thread here, which only waits.
_MAX_JOBS_ON_WORKERS = 64


class Pending(Exception):
    """The result is not ready. Ask again shortly.

    Attributes
    ----------
    key
        The job's key, with which it can be cancelled.
    done
        The fraction of the work that is done.
    doing
        What the job is doing, in words for the user.
    """

    def __init__(self, key: str, done: float, doing: str) -> None:
        super().__init__(doing)
        self.key = key
        self.done = done
        self.doing = doing


class Cancelled(Exception):
    """Someone stopped the job."""


class NoWorker(Exception):
    """No other machine can take the job."""


class StudyRequest(TypedDict):
    """A study to run, in the form in which it travels to a worker as JSON."""

    study: str
    site: str
    period: list[str | None]
    options: dict[str, object]


@dataclass
class _Job:
    droppable: bool
    last_asked: float = field(default_factory=time.monotonic)
    future: Future[Any] = field(default_factory=Future)
    done: float = 0.0
    doing: str = "Waiting for other work to finish"
    is_cancelled: bool = False
    ended: float | None = None

    def report(self, done: float, doing: str) -> None:
        """Take a progress report from the work. This is also where cancelled work stops."""
        if self.is_cancelled:
            raise Cancelled
        self.done = done
        self.doing = doing

    def mark_ended(self, _: object) -> None:
        self.ended = time.monotonic()

    def has_failed(self) -> bool:
        return self.future.done() and self.future.exception() is not None


class Jobs:
    """Runs up to ``slots`` jobs at once on this machine. The others wait their turn."""

    def __init__(self, cache: ResultCache, slots: int) -> None:
        self._cache = cache
        self._pool = ThreadPoolExecutor(slots, thread_name_prefix="job")
        self._worker_watchers = ThreadPoolExecutor(_MAX_JOBS_ON_WORKERS, thread_name_prefix="watch")
        self._jobs: dict[str, _Job] = {}
        self._lock = threading.Lock()

    def result(
        self,
        parts: tuple[object, ...],
        work: Callable[[Progress], Value],
        *,
        cached: bool = True,
        droppable: bool = False,
        on_worker: Callable[[str, Progress], Value] | None = None,
    ) -> Value:
        """Return the result of some work, and start it in the background if nobody has.

        Parameters
        ----------
        parts
            The parts of the key that names the work. Requests with the same parts share one run.
        work
            Computes the result on this machine.
        cached
            Whether the result is looked for in the cache, and left there.
        droppable
            Whether the work changes nothing, and so may be dropped once nobody asks for it.
        on_worker
            Gets the result from another machine, given the key. It is tried first, and takes none of the slots here.

        Raises
        ------
        Pending
            Until the work is done. After that, whatever the work raised.
        Cancelled
            If someone cancelled it.
        """
        key = self._cache.key(*parts)
        self._forget_old_jobs()
        if cached and key not in self._jobs:
            value = self._cache.get(key)
            if value is not None:
                return value

        with self._lock:
            is_new = key not in self._jobs
            if is_new:
                # A job on a worker holds no slot here, so dropping it would free none.
                job = _Job(droppable=droppable and on_worker is None)
                run_here = partial(self._run, job, work, cache_key=key if cached else None)
                if on_worker:
                    job.future = self._worker_watchers.submit(self._run_on_worker, key, job, on_worker, run_here)
                else:
                    job.future = self._pool.submit(run_here)
                job.future.add_done_callback(job.mark_ended)
                self._jobs[key] = job
            else:
                job = self._jobs[key]

        job.last_asked = time.monotonic()
        if job.is_cancelled and not job.future.done():
            raise Cancelled
        finished_futures, _ = wait([job.future], _FIRST_WAIT_SECONDS if is_new else _LATER_WAIT_SECONDS)
        if finished_futures:
            return job.future.result()
        if not job.future.running():
            self._drop_abandoned_jobs()
        raise Pending(key, job.done, job.doing)

    def cancel(self, key: str) -> None:
        """Stop a job at its next progress report."""
        job = self._jobs.get(key)
        if job:
            job.is_cancelled = True

    def forget_failures(self) -> None:
        """Let cancelled and failed work be asked for again at once."""
        with self._lock:
            self._jobs = {key: job for key, job in self._jobs.items() if not (job.is_cancelled or job.has_failed())}

    def stop(self) -> None:
        """Cancel every job, and wait for the threads to end."""
        for job in list(self._jobs.values()):
            job.is_cancelled = True
        self._pool.shutdown(cancel_futures=True)
        self._worker_watchers.shutdown(cancel_futures=True)

    def _forget_old_jobs(self) -> None:
        with self._lock:
            kept_since = time.monotonic() - _FINISHED_KEPT_SECONDS
            self._jobs = {key: job for key, job in self._jobs.items() if job.ended is None or job.ended > kept_since}

    def _drop_abandoned_jobs(self) -> None:
        """Free the slots of work that nobody asks for any more, as after a change of options."""
        with self._lock:
            abandoned_before = time.monotonic() - _ABANDONED_SECONDS
            for key, job in list(self._jobs.items()):
                if job.droppable and job.ended is None and job.last_asked < abandoned_before:
                    job.is_cancelled = True
                    del self._jobs[key]

    def _run(self, job: _Job, work: Callable[[Progress], Value], *, cache_key: str | None) -> Value:
        job.report(0.0, "Starting")
        value = work(job.report)
        if cache_key:
            self._cache.set(cache_key, value)
        return value

    def _run_on_worker(
        self, key: str, job: _Job, on_worker: Callable[[str, Progress], Value], run_here: Callable[[], Value]
    ) -> Value:
        """Return the worker's result. If there is no worker, the job queues for a slot here after all."""
        try:
            return on_worker(key, job.report)
        except NoWorker:
            return self._pool.submit(run_here).result()


def finished(ask: Callable[[], Value]) -> Value:
    """Call ``ask`` until it stops raising ``Pending``, and return its answer: for callers that show no progress."""
    while True:
        try:
            return ask()
        except Pending:
            time.sleep(POLL_SECONDS)
        except Cancelled:
            raise InputError("The analysis was cancelled.", "Try again in a moment.", may_pass=True) from None
