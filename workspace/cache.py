"""Results kept for reuse. Everything in here can be computed again from the store."""

import hashlib
import logging
import time
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar

from flask import Flask
from flask_caching import Cache

from workspace.recent import Recent

Value = TypeVar("Value")
_ENTRIES, _KEPT_SECONDS = 400, 30 * 86400
_IN_MEMORY, _SLOW_SECONDS = 3, 0.02  # The last few entries that were slow to load stay loaded.
_log = logging.getLogger(__name__)


def code_version() -> str:
    """A digest of the source and of the libraries whose objects are cached, so that no upgrade meets stale results."""
    digest = hashlib.sha256(repr([metadata.version(name) for name in ("dash", "numpy", "pandas", "plotly")]).encode())
    root = Path(__file__).parents[1]
    for package in ("analytics", "components", "pages", "workspace"):
        for path in sorted((root / package).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


class ResultCache:
    def __init__(self, server: Flask, folder: Path) -> None:
        self._folder, self._version = folder, code_version()
        config = {
            "CACHE_TYPE": "FileSystemCache",
            "CACHE_DIR": str(folder),
            "CACHE_THRESHOLD": _ENTRIES,
            "CACHE_DEFAULT_TIMEOUT": _KEPT_SECONDS,
        }
        self._cache = Cache(server, config=config, with_jinja2_ext=False)
        self._recent: Recent[Any] = Recent(_IN_MEMORY)

    def key(self, *parts: object) -> str:
        """The parts must have a stable ``repr``: text, numbers and frozen dataclasses of them."""
        return hashlib.sha256(repr((self._version, parts)).encode()).hexdigest()

    def get(self, key: str) -> Any:
        if (value := self._recent.get(key)) is not None:
            return value
        try:
            began = time.monotonic()
            value = self._cache.get(key)
            if value is not None and time.monotonic() - began > _SLOW_SECONDS:
                self._recent.set(key, value)
            return value
        except Exception:  # A damaged entry can fail in any way, and is only a miss.
            _log.warning("Ignoring a damaged cache entry", exc_info=True)
            return None

    def set(self, key: str, value: object) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._cache.set(key, value)
        except Exception:  # The result is still good, and still goes to the user.
            _log.warning("Could not cache a result", exc_info=True)

    def remember(self, parts: tuple[object, ...], make: Callable[[], Value]) -> Value:
        """For quick work, done in the request."""
        key = self.key(*parts)
        value = self.get(key)
        if value is None:
            value = make()
            self.set(key, value)
        return value
