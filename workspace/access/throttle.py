"""Slows the guessing of passwords, by refusing to try one after too many failures."""

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

#: How long a failed attempt counts.
WINDOW_SECONDS = 900

# The limits within that window are judgements. The one for a name from everywhere is the highest, so that one machine
# cannot lock a colleague out.
_MAX_FAILURES_FOR_NAME_AT_ADDRESS = 5
_MAX_FAILURES_FOR_ADDRESS = 20
_MAX_FAILURES_FOR_NAME = 50
#: Bounds the memory that a flood of attempts can take.
_MAX_REMEMBERED_ATTEMPTS = 100_000


class _Attempt(NamedTuple):
    time: float
    name: str
    address: str


class Throttle:
    """Counts failed sign-ins, in memory. ``clock`` gives the time in seconds."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._failures: deque[_Attempt] = deque(maxlen=_MAX_REMEMBERED_ATTEMPTS)

    def admits(self, name: str, address: str) -> bool:
        """Return whether this attempt may go ahead.

        It counts as failed from its start until ``succeeded`` is called, so that many attempts at once gain nothing.
        """
        with self._lock:
            while self._failures and self._failures[0].time < self._clock() - WINDOW_SECONDS:
                self._failures.popleft()
            for_name = [failure for failure in self._failures if failure.name == name]
            for_address = [failure for failure in self._failures if failure.address == address]
            for_both = [failure for failure in for_name if failure.address == address]
            if (
                len(for_both) >= _MAX_FAILURES_FOR_NAME_AT_ADDRESS
                or len(for_address) >= _MAX_FAILURES_FOR_ADDRESS
                or len(for_name) >= _MAX_FAILURES_FOR_NAME
            ):
                return False
            self._failures.append(_Attempt(self._clock(), name, address))
            return True

    def succeeded(self, name: str, address: str) -> None:
        """Forget the failures for this name from this address."""
        with self._lock:
            others = [failure for failure in self._failures if failure.name != name or failure.address != address]
            self._failures = deque(others, maxlen=_MAX_REMEMBERED_ATTEMPTS)
