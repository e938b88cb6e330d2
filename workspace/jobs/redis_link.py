"""The connection to Redis, which may stop answering at any time."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

#: How long to wait for an answer. It is a judgement: far above a local network's delay, and bearable for a page.
TIMEOUT_SECONDS = 3
#: After a failure, Redis is left alone for this long, so that requests do not each wait for the timeout.
_PAUSE_SECONDS = 5
_log = logging.getLogger(__name__)

#: A ``redis.Redis``. Its own annotations allow every answer to be an awaitable, which would need a cast at each call.
RedisClient = Any


class RedisAway(Exception):
    """Redis does not answer. The caller carries on without it."""


class RedisLink:
    """A Redis client whose every failure becomes ``RedisAway``."""

    def __init__(self, url: str) -> None:
        import redis  # Imported only where it is set up: most installations never need it.
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        self.url = url
        self.client: RedisClient = redis.Redis.from_url(
            url, socket_timeout=TIMEOUT_SECONDS, socket_connect_timeout=TIMEOUT_SECONDS, retry=Retry(NoBackoff(), 1)
        )
        self._connection_errors = (redis.RedisError, OSError)
        self._paused_until = 0.0

    @contextmanager
    def reaching(self) -> Iterator[RedisClient]:
        """Give the client to a block. Raises ``RedisAway`` if Redis fails in it, or failed a moment ago."""
        if time.monotonic() < self._paused_until:
            raise RedisAway
        try:
            yield self.client
        except self._connection_errors as error:
            self._paused_until = time.monotonic() + _PAUSE_SECONDS
            _log.warning("Redis does not answer, so this machine works alone for now: %s", error)
            raise RedisAway from error
