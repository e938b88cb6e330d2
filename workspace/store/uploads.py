"""Uploads on their way in: streamed to a holding folder, from which the intake takes them.

The files that a user sends together are a batch, which the browser names with 32 random hex digits.

incoming/BATCH/NUMBER.upload    the bytes
incoming/BATCH/NUMBER.name      the user's name for the file; written last, so it marks the file as complete
"""

import re
import shutil
import time
from pathlib import Path
from typing import IO

from analytics.errors import InputError
from analytics.io import Limits
from workspace.store import atomic
from workspace.store.files import Upload

_VALID_BATCH = re.compile(r"[0-9a-f]{32}")
_KEPT_SECONDS = 86400  # Long enough to correct the columns of a refused file.
_CHUNK_BYTES = 2**20
_MAX_NAME_CHARACTERS = 200


class Incoming:
    """The holding folder."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self._folder = folder
        self._limits = limits

    def receive(self, batch: str, number: int, name: str, stream: IO[bytes]) -> None:
        """Keep one file of a batch. The user's name for it is stored as text, and never becomes part of a path."""
        folder = self._batch_folder(batch)
        if not folder.exists():
            self._remove_old_batches()
        folder.mkdir(parents=True, exist_ok=True)
        with atomic.writing(folder / f"{number:06}.upload") as target:
            while chunk := stream.read(_CHUNK_BYTES):
                target.write(chunk)
                self._limits.check_size(target.tell())
        atomic.write_text(folder / f"{number:06}.name", _tidy_name(name))

    def batch(self, batch: str) -> list[Upload]:
        """Return the complete files of a batch, in the order of their numbers."""
        name_files = sorted(self._batch_folder(batch).glob("*.name"))
        if not name_files:
            raise _no_such_batch()
        return [Upload(path.with_suffix(".upload"), path.read_text(encoding="utf-8")) for path in name_files]

    def discard(self, batch: str) -> None:
        shutil.rmtree(self._batch_folder(batch), ignore_errors=True)

    def _batch_folder(self, batch: str) -> Path:
        if not _VALID_BATCH.fullmatch(batch):
            raise _no_such_batch()
        return self._folder / batch

    def _remove_old_batches(self) -> None:
        for folder in self._folder.glob("*/"):
            if folder.is_dir() and folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def _tidy_name(name: str) -> str:
    """Return a file's name without folders or control characters. A long one keeps its end, which has the suffix."""
    without_folders = re.split(r"[\\/]", name)[-1]
    printable = "".join(character for character in without_folders if character.isprintable())
    return printable.strip()[-_MAX_NAME_CHARACTERS:] or "upload"


def _no_such_batch() -> InputError:
    return InputError("This upload is no longer on the server.", "Upload the files again.")
