"""Slows the guessing of passwords."""

import threading
import time
from collections import deque
from collections.abc import Callable

WINDOW_SECONDS = 900
# The limit for a name from everywhere is the highest, so that one machine cannot lock a colleague out.
_FOR_BOTH, _FOR_AN_ADDRESS, _FOR_A_NAME = 5, 20, 50


class Throttle:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._attempts: deque[tuple[float, str, str]] = deque(maxlen=100_000)

    def admits(self, name: str, address: str) -> bool:
        """An attempt counts as failed from its start, so that many at once gain nothing."""
        with self._lock:
            while self._attempts and self._attempts[0][0] < self._clock() - WINDOW_SECONDS:
                self._attempts.popleft()
            same = [(own_name == name, own_address == address) for _, own_name, own_address in self._attempts]
            if (
                same.count((True, True)) >= _FOR_BOTH
                or sum(is_address for _, is_address in same) >= _FOR_AN_ADDRESS
                or sum(is_name for is_name, _ in same) >= _FOR_A_NAME
            ):
                return False
            self._attempts.append((self._clock(), name, address))
            return True

    def succeeded(self, name: str, address: str) -> None:
        with self._lock:
            self._attempts = deque((a for a in self._attempts if a[1:] != (name, address)), self._attempts.maxlen)
