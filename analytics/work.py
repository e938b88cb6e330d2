"""Progress reports, and the thread pool that the compiled kernels run on."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

Item = TypeVar("Item")
Result = TypeVar("Result")

#: Called with the share of the work that is done, from 0 to 1, and what comes next. It may raise to cancel the work.
Progress = Callable[[float, str], None]

#: What numba may do to a kernel's arithmetic for speed: reorder sums, fuse a product with a sum, ignore the sign of
#: zero, and multiply by a reciprocal. ``fastmath=True`` would also assume that no value is NaN, and missing ones are.
FAST_MATH = {"reassoc", "contract", "nsz", "arcp"}

#: Keeps one study from taking every core of a large server. A judgement, not a measured optimum.
_MOST_THREADS = 8


def _usable_cores() -> int:
    """Return how many cores this process may run on, which can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


#: The size of a thread pool.
THREADS = min(_MOST_THREADS, _usable_cores())


def no_progress(done: float, doing: str) -> None:
    """Ignore a progress report. This is the default for callers who want none."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Return the progress report for one step of a larger job.

    The step reports from 0 to 1, and ``progress`` hears that as from ``start`` to ``end``.
    """

    def report(done: float, doing: str) -> None:
        progress(start + (end - start) * done, doing)

    return report


@cache
def _blas_controller() -> ThreadpoolController:
    """Return the controller of NumPy's and SciPy's linear algebra libraries (BLAS)."""
    # A controller knows only the libraries that are loaded when it is made, and numba uses SciPy's.
    # SciPy is slow to import, so that waits until a limit is needed.
    import scipy.linalg  # noqa: F401

    return ThreadpoolController()


class _SingleThreadedBlas:
    """A context in which BLAS runs on one thread, since its own threads make many small products several times slower.

    The limit is for the whole process, and several threads may be in the context at once. So the first to enter sets
    the limit, and the last to leave lifts it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._users = 0

    def __enter__(self) -> None:
        with self._lock:
            if self._users == 0:
                self._limit = _blas_controller().limit(limits=1, user_api="blas")
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if self._users == 0:
                self._limit.restore_original_limits()


SINGLE_THREADED_BLAS = _SingleThreadedBlas()


def keep_blas_single_threaded() -> None:
    """Hold BLAS to one thread for the rest of the program. This loads SciPy.

    BLAS rounds differently on more threads, which is enough to move a profile to another cluster. Call this before
    the program starts any thread, because threadpoolctl heeds only the first live thread that sets a limit.
    """
    _blas_controller().limit(limits=1, user_api="blas")


def in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Return ``function(item)`` for each item, in order, worked out on a pool of threads.

    The compiled kernels release the GIL, so they run side by side. numba's own parallel mode would do the same, but
    is unsafe in a threaded server.
    """
    with SINGLE_THREADED_BLAS, ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(function, items))
