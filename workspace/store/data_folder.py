"""The data folder as a whole: its format version, its secret key and its locks.

This module knows nothing of what a site holds, so the commands for users and backups need not import any study.

store.json                        the format version
users.json                        who may sign in
secret.key                        signs sessions and cached results
locks/NAME.lock                   held while something is changed
sites/ID/site.json                what the site holds; replacing it commits a change
sites/ID/files/SHA256.original    uploaded bytes, never changed
sites/ID/files/FILE.json          how a table was understood
sites/ID/files/FILE.parquet       its values
"""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from pydantic import BaseModel, ConfigDict

from analytics.errors import InputError
from workspace.store import atomic

FORMAT_VERSION = 2

# Both waits are judgements. Someone at a page is soon told that the site is busy. Work in the background waits for as
# long as a very large upload may take.
SHORT_WAIT_SECONDS = 10
LONG_WAIT_SECONDS = 1800

#: The lock for what all sites share. A site's lock has the site's id, which never starts with an underscore.
STORE_LOCK = "_store"
_SECRET_KEY_BYTES = 32


class Record(BaseModel):
    """The base of everything that the store keeps as JSON."""

    model_config = ConfigDict(frozen=True)


class StoreRecord(Record):
    """The content of ``store.json``. Its fields are part of the stored format."""

    format_version: int = FORMAT_VERSION
    demos_installed: tuple[str, ...] = ()
    """Kept so that a demo site stays deleted."""


class DataFolder:
    """Opens a data folder, and makes it if there is none. One of a newer format is refused before any change."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.sites_folder = root / "sites"
        self._locks_folder = root / "locks"
        self._record_path = root / "store.json"
        if self._record_path.exists():
            self.record()
        for folder in (self.sites_folder, self._locks_folder):
            folder.mkdir(parents=True, exist_ok=True)
        with self.locked(STORE_LOCK):
            if not self._record_path.exists():
                self.save_record(StoreRecord())

    def record(self) -> StoreRecord:
        """Return the content of ``store.json``. Raises ``InputError`` if it is damaged or of a newer format."""
        try:
            stored = json.loads(self._record_path.read_bytes())
            version = int(stored["format_version"])
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(
                "The file is damaged.", "Restore it from a backup.", file=str(self._record_path)
            ) from error
        if version > FORMAT_VERSION:
            raise InputError(
                f"The data in {self.root} has format {version}, and this release reads up to {FORMAT_VERSION}.",
                "Upgrade Anemoscope. Nothing was changed.",
            )
        return StoreRecord.model_validate(stored)

    def save_record(self, record: StoreRecord) -> None:
        atomic.write_text(self._record_path, record.model_dump_json(indent=1))

    def mark_format(self) -> None:
        """Make ``store.json`` name this release's format, so that an earlier release refuses what it cannot read."""
        if self.record().format_version < FORMAT_VERSION:
            with self.locked(STORE_LOCK):
                self.save_record(self.record().model_copy(update={"format_version": FORMAT_VERSION}))

    def secret_key(self) -> bytes:
        """Return the key that signs sessions and cached results. It is made on first use."""
        path = self.root / "secret.key"
        hex_digits = 2 * _SECRET_KEY_BYTES
        with self.locked(STORE_LOCK):
            if not path.exists() or path.stat().st_size < hex_digits:
                atomic.write_text(path, secrets.token_hex(_SECRET_KEY_BYTES), private=True)
        return path.read_bytes()

    def site_folders(self) -> list[Path]:
        """Return the folder of each site. Those that start with a dot are being deleted, and are left out."""
        return [path.parent for path in self.sites_folder.glob("[!.]*/site.json")]

    @contextmanager
    def locked(self, name: str, wait_seconds: float = SHORT_WAIT_SECONDS) -> Iterator[None]:
        """Hold a lock against other threads and processes. Raises ``InputError`` if it stays taken."""
        try:
            with FileLock(self._locks_folder / f"{name}.lock", timeout=wait_seconds):
                yield
        except Timeout:
            raise InputError("The site is busy with another change, such as an upload.", "Try again shortly.") from None
