"""The connection to Redis, which may be away at any time."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

TIMEOUT_SECONDS, _PAUSE_SECONDS = 3, 5
_log = logging.getLogger(__name__)


class RedisAway(Exception):
    """Carry on without it."""


class RedisLink:
    def __init__(self, url: str) -> None:
        import redis  # Only where it is configured: most installations never need it.
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        self.url, self._errors, self._paused_until = url, (redis.RedisError, OSError), 0.0
        self.client: Any = redis.Redis.from_url(
            url, socket_timeout=TIMEOUT_SECONDS, socket_connect_timeout=TIMEOUT_SECONDS, retry=Retry(NoBackoff(), 1)
        )

    @contextmanager
    def reaching(self) -> Iterator[Any]:
        """Raises ``RedisAway``. After a failure it does so at once for a while, so that requests do not each wait."""
        if time.monotonic() < self._paused_until:
            raise RedisAway
        try:
            yield self.client
        except self._errors as error:
            self._paused_until = time.monotonic() + _PAUSE_SECONDS
            _log.warning("Redis does not answer, so this machine works alone for now: %s", error)
            raise RedisAway from error
