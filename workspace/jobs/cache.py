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
from typing import IO, Any, Protocol, TypeVar

from flask import Flask
from flask_caching import Cache

from workspace.jobs.redis_link import RedisAway, RedisLink
from workspace.memory_cache import MemoryCache
from workspace.settings import MEGABYTE

Value = TypeVar("Value")

# The sizes and times here are judgements. They decide how often something is computed again, never a result.
_KEPT_SECONDS = 30 * 86400
#: Larger results go to the data folder, which the workers share.
_MAX_BYTES_IN_REDIS = 32 * MEGABYTE
#: Results over this size are slow to unpickle, so the last few also stay in memory.
_LARGE_RESULT_BYTES = 4 * MEGABYTE
_LARGE_RESULTS_IN_MEMORY = 3
#: The folder is measured each time that this share of its limit has been added, and trimmed to leave that much room.
_HEADROOM = 0.05

_SIGNATURE_BYTES = hashlib.sha256().digest_size
#: The file backend puts the time of expiry before each entry.
_FILE_HEADER_BYTES = 4
_log = logging.getLogger(__name__)


def code_version() -> str:
    """Return a digest of the source and of the libraries whose objects are cached.

    It is part of every key, so that no upgrade meets stale results.
    """
    library_versions = [metadata.version(name) for name in ("dash", "numpy", "pandas", "plotly")]
    digest = hashlib.sha256(repr(library_versions).encode())
    root = Path(__file__).parents[2]
    for package in ("analytics", "components", "pages", "workspace"):
        for path in sorted((root / package).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


class _Backend(Protocol):
    """What is used of a flask-caching backend."""

    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, value: bytes) -> bool | None: ...


class _PlainBytes:
    """Stands in for a backend's own serializer, which would unpickle whatever it finds without checking it."""

    def dump(self, value: bytes, stream: IO[bytes]) -> None:
        stream.write(value)

    def load(self, stream: IO[bytes]) -> bytes:
        return stream.read()

    def dumps(self, value: bytes | None) -> bytes | None:
        return value

    def loads(self, value: bytes | None) -> bytes | None:
        return value


def _backend(**config: object) -> _Backend:
    config["CACHE_DEFAULT_TIMEOUT"] = _KEPT_SECONDS
    backend = Cache(Flask(__name__), config=config, with_jinja2_ext=False).cache
    backend.serializer = _PlainBytes()  # type: ignore[assignment]
    return backend


class ResultCache:
    """Pickled results, in Redis if there is one and otherwise in a folder of at most ``max_bytes``.

    An entry is a signature followed by the pickle. A damaged or foreign one counts as missing, and is never unpickled.
    """

    def __init__(self, folder: Path, max_bytes: int, secret: bytes, redis: RedisLink | None = None) -> None:
        self._folder = folder
        self._max_bytes = max_bytes
        self._secret = secret
        self._code_version = code_version()
        self._in_memory: MemoryCache[object] = MemoryCache(_LARGE_RESULTS_IN_MEMORY)
        self._on_disk = _backend(CACHE_TYPE="FileSystemCache", CACHE_DIR=str(folder), CACHE_THRESHOLD=0)
        self._redis = redis
        if redis:
            self._in_redis = _backend(
                CACHE_TYPE="RedisCache", CACHE_REDIS_HOST=redis.client, CACHE_KEY_PREFIX="anemoscope:cache:"
            )
        self._bytes_since_trim = max_bytes  # So that the first write measures the folder.

    def key(self, *parts: object) -> str:
        """Return the key for these parts. They must have a stable ``repr``: text, numbers and dataclasses of them."""
        return hashlib.sha256(repr((self._code_version, parts)).encode()).hexdigest()

    def get(self, key: str) -> Any:
        """Return the value under this key, or None. Only the caller knows its type."""
        value = self._in_memory.get(key)
        if value is not None:
            return value
        entry = self._read_from_redis(key) or self._on_disk.get(key)
        if entry is None:
            return None
        pickled = memoryview(entry)[_SIGNATURE_BYTES:]
        if not hmac.compare_digest(entry[:_SIGNATURE_BYTES], self._signature(key, pickled)):
            _log.warning("Ignoring a damaged cache entry")
            return None
        value = pickle.loads(pickled)
        if len(pickled) > _LARGE_RESULT_BYTES:
            self._in_memory.set(key, value)
        return value

    def set(self, key: str, value: object) -> None:
        """Keep a value if there is room for it."""
        pickled = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        if len(pickled) > _LARGE_RESULT_BYTES:
            self._in_memory.set(key, value)
        entry = self._signature(key, pickled) + pickled
        if not self._write_to_redis(key, entry):
            self._write_to_disk(key, entry)

    def remember(self, parts: tuple[object, ...], make: Callable[[], Value]) -> Value:
        """Return the value for these key parts. If there is none, call ``make`` on this thread and keep its answer."""
        key = self.key(*parts)
        value = self.get(key)
        if value is None:
            value = make()
            self.set(key, value)
        return value

    def _signature(self, key: str, pickled: bytes | memoryview) -> bytes:
        return hmac.digest(self._secret + key.encode(), pickled, "sha256")

    def _read_from_redis(self, key: str) -> bytes | None:
        if self._redis:
            with suppress(RedisAway), self._redis.reaching():
                return self._in_redis.get(key)
        return None

    def _write_to_redis(self, key: str, entry: bytes) -> bool:
        """Return whether Redis took the entry."""
        if self._redis and len(entry) <= _MAX_BYTES_IN_REDIS:
            with suppress(RedisAway), self._redis.reaching():
                self._in_redis.set(key, entry)
                return True
        return False

    def _write_to_disk(self, key: str, entry: bytes) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if len(entry) < self._max_bytes and self._on_disk.set(key, entry):
                self._trim(len(entry))
        except OSError as error:  # The result is still good, and still goes to the user.
            _log.warning("Could not cache a result: %s", error)

    def _trim(self, added_bytes: int) -> None:
        """Remove expired files, and the oldest until the folder fits. The entry that was just added stays."""
        self._bytes_since_trim += added_bytes
        if self._bytes_since_trim < _HEADROOM * self._max_bytes:
            return
        self._bytes_since_trim = 0

        files = []
        for file in os.scandir(self._folder):
            with suppress(FileNotFoundError):  # Another process may be trimming too.
                status = file.stat()
                files.append((status.st_mtime, status.st_size, file.path))

        allowed_bytes = max((1 - _HEADROOM) * self._max_bytes, added_bytes + _FILE_HEADER_BYTES)
        expired_before = time.time() - _KEPT_SECONDS
        total_bytes = 0
        for written, size, path in sorted(files, reverse=True):
            total_bytes += size
            if total_bytes > allowed_bytes or written < expired_before:
                Path(path).unlink(missing_ok=True)
