"""Results kept for reuse. Everything in here can be computed again from the store."""

import hashlib
import hmac
import logging
import os
import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import IO, Any, TypeVar

from flask import Flask
from flask_caching import Cache

from workspace.jobs.redis_link import RedisAway, RedisLink
from workspace.recent import Recent

Value = TypeVar("Value")
_KEPT_SECONDS = 30 * 86400
_LARGEST_IN_REDIS = 32 * 2**20  # Larger results go to the data folder, which the workers share.
_IN_MEMORY, _LARGE = 3, 4 * 2**20  # The last few large results also stay loaded.
_log = logging.getLogger(__name__)


def code_version() -> str:
    """A digest of the source and of the libraries whose objects are cached, so that no upgrade meets stale results."""
    digest = hashlib.sha256(repr([metadata.version(name) for name in ("dash", "numpy", "pandas", "plotly")]).encode())
    root = Path(__file__).parents[2]
    for package in ("analytics", "components", "pages", "workspace"):
        for path in sorted((root / package).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


class _Raw:
    """In place of the backends' own pickling, which would load whatever it is given."""

    def dump(self, value: bytes, stream: IO[bytes]) -> None:
        stream.write(value)

    def load(self, stream: IO[bytes]) -> bytes:
        return stream.read()

    def dumps(self, value: bytes | None) -> bytes | None:
        return value

    loads = dumps


def _backend(**config: Any) -> Any:
    config["CACHE_DEFAULT_TIMEOUT"] = _KEPT_SECONDS
    backend: Any = Cache(Flask(__name__), config=config, with_jinja2_ext=False).cache
    backend.serializer = _Raw()
    return backend


class ResultCache:
    """Entries are signed, so a damaged or foreign one is a miss and is never unpickled."""

    def __init__(self, folder: Path, most_bytes: int, secret: bytes, redis: RedisLink | None = None) -> None:
        self._folder, self._most_bytes, self._secret, self._redis = folder, most_bytes, secret, redis
        self._version = code_version()
        self._files = _backend(CACHE_TYPE="FileSystemCache", CACHE_DIR=str(folder), CACHE_THRESHOLD=0)
        self._shared: Any = redis and _backend(
            CACHE_TYPE="RedisCache", CACHE_REDIS_HOST=redis.client, CACHE_KEY_PREFIX="anemoscope:cache:"
        )
        self._recent: Recent[Any] = Recent(_IN_MEMORY)
        self._unmeasured = most_bytes

    def key(self, *parts: object) -> str:
        """The parts must have a stable ``repr``: text, numbers and frozen dataclasses of them."""
        return hashlib.sha256(repr((self._version, parts)).encode()).hexdigest()

    def _signature(self, key: str, content: bytes | memoryview) -> bytes:
        return hmac.digest(self._secret + key.encode(), content, "sha256")

    def get(self, key: str) -> Any:
        if (value := self._recent.get(key)) is not None:
            return value
        stored = None
        if self._redis:
            with suppress(RedisAway), self._redis.reaching():
                stored = self._shared.get(key)
        if (stored := stored or self._files.get(key)) is None:
            return None
        content = memoryview(stored)[32:]
        if not hmac.compare_digest(stored[:32], self._signature(key, content)):
            _log.warning("Ignoring a damaged cache entry")
            return None
        value = pickle.loads(content)
        if len(content) > _LARGE:
            self._recent.set(key, value)
        return value

    def set(self, key: str, value: object) -> None:
        content = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        if len(content) > _LARGE:
            self._recent.set(key, value)
        stored = self._signature(key, content) + content
        if self._redis and len(stored) <= _LARGEST_IN_REDIS:
            with suppress(RedisAway), self._redis.reaching():
                self._shared.set(key, stored)
                return
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if len(stored) < self._most_bytes and self._files.set(key, stored):
                self._trim(len(stored))
        except OSError as error:  # The result is still good, and still goes to the user.
            _log.warning("Could not cache a result: %s", error)

    def _trim(self, added: int) -> None:
        """Remove the oldest files. The folder is measured only once enough has been added to matter."""
        self._unmeasured += added
        if self._unmeasured < self._most_bytes / 20:
            return
        self._unmeasured, found = 0, []
        for entry in os.scandir(self._folder):
            with suppress(FileNotFoundError):
                found.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
        total = 0
        for written, size, path in sorted(found, reverse=True):
            total += size
            if total > max(0.95 * self._most_bytes, added + 4) or written < time.time() - _KEPT_SECONDS:
                Path(path).unlink(missing_ok=True)

    def remember(self, parts: tuple[object, ...], make: Callable[[], Value]) -> Value:
        """For work that is done where it is asked for."""
        key = self.key(*parts)
        value = self.get(key)
        if value is None:
            value = make()
            self.set(key, value)
        return value
