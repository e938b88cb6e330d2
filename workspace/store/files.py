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
    """A file on disk, under the name that the user knows it by."""

    path: Path
    name: str

    def sha256(self) -> str:
        with self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


@dataclass(frozen=True)
class SiteFiles:
    folder: Path
    limits: Limits

    def original(self, file: StoredFile) -> Path:
        return self.folder / f"{file.sha256}.original"

    def add(self, reading: Reading, upload: Upload, sha256: str, format_id: str) -> StoredFile:
        file = StoredFile(
            id="",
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
        """Write a reading under a new id, so that the one in use stays whole until the site is saved."""
        file_id, measurements = secrets.token_hex(8), reading.measurements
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
        times: list[datetime | None] = [None] * 3
        if measurements:
            with atomic.writing(self.folder / f"{file_id}.parquet") as stream:
                # Columns go by place: a channel may be called anything, "time" included.
                table = measurements.values.set_axis([str(at) for at in range(len(details.channels))], axis=1)
                table.to_parquet(stream, compression="zstd")
            times = list(measurements.time[[0, len(measurements.time) // 2, -1]].to_pydatetime())
        return file.model_copy(
            update={
                "id": file_id,
                "kind": reading.kind,
                "vendor": reading.format,
                "rows": len(
                    measurements.time
                    if measurements
                    else reading.layout.positions
                    if reading.layout
                    else reading.periods
                ),
                **dict(zip(("start", "middle", "end"), times, strict=True)),
                "date_order": reading.date_order,
                "date_order_is_open": reading.date_order_is_open,
            }
        )

    def details(self, file: StoredFile) -> FileDetails:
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
        details, measurements = self.details(file), None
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
        path = self.original(file)
        (result,) = read_file(
            path, lambda _: options, self.limits, name=file.upload_name, only=file.name, progress=progress
        )[:1]
        if isinstance(result, Refusal):
            raise result.error
        return result
