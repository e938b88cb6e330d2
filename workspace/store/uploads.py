"""Uploads on their way in: streamed to a holding folder, from which the intake takes them."""

import re
import shutil
import time
from pathlib import Path
from typing import IO

from analytics.errors import InputError
from analytics.io import Limits
from workspace.store import atomic
from workspace.store.files import Upload

_BATCH = re.compile(r"[0-9a-f]{32}")
_KEPT_SECONDS = 86400  # Long enough to correct the columns of a refused file.


class Incoming:
    def __init__(self, folder: Path, limits: Limits) -> None:
        self._folder, self._limits = folder, limits

    def receive(self, batch: str, number: int, name: str, stream: IO[bytes]) -> None:
        """The user's name for the file is stored as text, and never becomes part of a path."""
        folder = self._batch_folder(batch)
        if not folder.exists():
            self._purge()
        folder.mkdir(parents=True, exist_ok=True)
        with atomic.writing(folder / f"{number:06}.upload") as target:
            while chunk := stream.read(2**20):
                target.write(chunk)
                self._limits.check_size(target.tell())
        base = "".join(filter(str.isprintable, re.split(r"[\\/]", name)[-1])).strip()
        atomic.write_text(folder / f"{number:06}.name", base[-200:] or "upload")

    def batch(self, batch: str) -> list[Upload]:
        names = sorted(self._batch_folder(batch).glob("*.name"))
        if not names:
            raise _gone()
        return [Upload(path.with_suffix(".upload"), path.read_text(encoding="utf-8")) for path in names]

    def discard(self, batch: str) -> None:
        shutil.rmtree(self._batch_folder(batch), ignore_errors=True)

    def _batch_folder(self, batch: str) -> Path:
        if not _BATCH.fullmatch(batch):
            raise _gone()
        return self._folder / batch

    def _purge(self) -> None:
        for folder in self._folder.glob("*/"):
            if folder.is_dir() and folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def _gone() -> InputError:
    return InputError("This upload is no longer on the server.", "Upload the files again.")
