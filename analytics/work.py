"""Progress reports, and the thread pool that the compiled kernels run on."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import scipy.linalg  # noqa: F401  Loads the BLAS that numba uses, for the controller to find.
from threadpoolctl import ThreadpoolController

Item = TypeVar("Item")
Result = TypeVar("Result")

#: Called with the share of work done and what comes next. It may raise to cancel the work.
Progress = Callable[[float, str], None]

#: The liberties that a kernel may take with rounding. Unlike ``fastmath=True``, they leave NaN as it is.
FAST_MATH = {"reassoc", "contract", "nsz", "arcp"}
THREADS = min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def no_progress(done: float, doing: str) -> None:
    """The progress report for callers who want none."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """A progress report for the step that takes the whole from ``start`` to ``end``."""
    return lambda done, doing: progress(start + (end - start) * done, doing)


class _SingleThreadedBlas:
    """BLAS's own threads make many small products several times slower. The limit is for the whole process."""

    def __init__(self) -> None:
        self._lock, self._users = threading.Lock(), 0
        self._libraries = ThreadpoolController()

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._limit = self._libraries.limit(limits=1, user_api="blas")
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limit.restore_original_limits()


SINGLE_THREADED_BLAS = _SingleThreadedBlas()


def keep_blas_single_threaded() -> None:
    """For a program's start, before it has threads: threadpoolctl heeds only the first live thread that sets a limit.

    BLAS rounds differently on more threads, which is enough to move a profile to another cluster.
    """
    ThreadpoolController().limit(limits=1, user_api="blas")


def in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Map on threads. Kernels release the GIL; numba's own parallel mode is unsafe in a threaded server."""
    with SINGLE_THREADED_BLAS, ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(function, items))
