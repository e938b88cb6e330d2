"""A site's stored files: the original bytes, and what was read from them."""

import hashlib
import logging
import secrets
import shutil
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd
import pyarrow as pa
from pydantic import ValidationError

from analytics.errors import InputError
from analytics.io import Limits, ReadOptions
from analytics.io.reading import Reading, Refusal, read_file
from analytics.measurements import Measurements
from analytics.work import Progress, no_progress
from workspace.store import atomic
from workspace.store.records import FileDetails, StoredFile

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Upload:
    """A file on disk, with the name that the user knows it by."""

    path: Path
    name: str

    def sha256(self) -> str:
        with self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


@dataclass(frozen=True)
class SiteFiles:
    """The ``files`` folder of one site. A file that is written here counts only once ``site.json`` lists it."""

    folder: Path
    limits: Limits

    def original(self, file: StoredFile) -> Path:
        """Return the path of the bytes that were uploaded."""
        return self.folder / f"{file.sha256}.original"

    def add(self, reading: Reading, upload: Upload, sha256: str, format_id: str) -> StoredFile:
        """Keep an upload and one table that was read from it, and return the record for the site's list."""
        file = StoredFile(
            id="",  # Given by ``save``.
            name=reading.name,
            upload_name=upload.name,
            sha256=sha256,
            size=upload.path.stat().st_size,
            added=datetime.now(UTC),
            kind=reading.kind,
            format_id=format_id,
        )
        if not self.original(file).exists():
            with upload.path.open("rb") as source, atomic.writing(self.original(file)) as target:
                shutil.copyfileobj(source, target)
        return self.save(file, reading)

    def save(self, file: StoredFile, reading: Reading) -> StoredFile:
        """Write a reading of the file, and return the file's record for it.

        The reading gets a new id, so that the one in use stays whole until the site is saved.
        """
        file_id = secrets.token_hex(8)
        measurements = reading.measurements
        details = FileDetails(
            options=reading.options,
            columns=reading.columns,
            notes=reading.notes,
            assumptions=reading.assumptions,
            channels=measurements.channels if measurements else (),
            layout=reading.layout,
            periods=reading.periods,
        )
        atomic.write_text(self.folder / f"{file_id}.json", details.model_dump_json())

        start = middle = end = None
        if measurements:
            self._write_values(file_id, measurements)
            middle_row = len(measurements.time) // 2
            start, middle, end = measurements.time[[0, middle_row, -1]].to_pydatetime()
        return file.model_copy(
            update={
                "id": file_id,
                "kind": reading.kind,
                "vendor": reading.format,
                "rows": _row_count(reading),
                "start": start,
                "middle": middle,
                "end": end,
                "date_order": reading.date_order,
                "date_order_is_open": reading.date_order_is_open,
            }
        )

    def _write_values(self, file_id: str, measurements: Measurements) -> None:
        # Columns are named by their number: a channel may be called anything, "time" included.
        numbers = [str(number) for number in range(len(measurements.channels))]
        with atomic.writing(self.folder / f"{file_id}.parquet") as stream:
            measurements.values.set_axis(numbers, axis=1).to_parquet(stream, compression="zstd")

    def details(self, file: StoredFile) -> FileDetails:
        """Return how the file was read, without its values."""
        try:
            return FileDetails.model_validate_json((self.folder / f"{file.id}.json").read_bytes())
        except (FileNotFoundError, ValidationError) as error:
            raise InputError(
                "Its stored reading has just changed, or is damaged.",
                "Reload the page. If this stays, remove the file and upload it again.",
                file=file.name,
                may_pass=True,
            ) from error

    def load(self, file: StoredFile) -> Reading:
        """Return the file's stored reading. If its values are damaged, they are read from the original."""
        details = self.details(file)
        measurements = None
        if details.channels:
            try:
                values = pd.read_parquet(self.folder / f"{file.id}.parquet")
            except (OSError, pa.ArrowException):
                _log.warning("The Parquet copy of %s is unreadable; reading its original", file.id)
                return self.read_again(file, details.options)
            values = values.set_axis([channel.name for channel in details.channels], axis=1)
            measurements = Measurements(values, details.channels, details.notes, details.assumptions)
        return Reading(
            name=file.name,
            kind=file.kind,
            options=details.options,
            assumptions=details.assumptions,
            measurements=measurements,
            layout=details.layout,
            periods=details.periods,
        )

    def read_again(self, file: StoredFile, options: ReadOptions, progress: Progress = no_progress) -> Reading:
        """Return a new reading of the file's original. Raises ``InputError`` if these options cannot read it."""
        tables = read_file(
            self.original(file),
            lambda _: options,
            self.limits,
            name=file.upload_name,
            only=file.name,
            progress=progress,
        )
        table = tables[0]
        if isinstance(table, Refusal):
            raise table.error
        return table


def _row_count(reading: Reading) -> int:
    if reading.measurements:
        return len(reading.measurements.time)
    if reading.layout:
        return len(reading.layout.positions)
    return len(reading.periods)
