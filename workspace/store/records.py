"""What the store keeps as JSON. These fields are the stored format: a change needs a new format version."""

import hashlib
from datetime import datetime

from pydantic import BaseModel, ConfigDict

from analytics.errors import InputError
from analytics.health.diagnosis.follow_up import FollowUp
from analytics.io import ReadOptions
from analytics.io.columns.roles import Column
from analytics.io.options import DateOrder, FileKind
from analytics.layout import Layout
from analytics.measurements import Channel, FlaggedPeriod
from analytics.quality import QualityOptions

FORMAT_VERSION = 1


class Record(BaseModel):
    model_config = ConfigDict(frozen=True)


class StoreRecord(Record):
    format_version: int = FORMAT_VERSION
    demos_installed: tuple[str, ...] = ()
    """Kept so that a demo site stays deleted."""


class UserRecords(Record):
    password_hashes: dict[str, str]


class FileFormat(Record):
    """The user's corrections for files with these columns, remembered for the next such file."""

    id: str
    columns: tuple[str, ...]
    options: ReadOptions


class StoredFile(Record):
    """One table of an upload. A zip archive gives several, which share its original."""

    id: str
    """Names its ``.json`` and ``.parquet``. Reading the original again gives a new id."""
    name: str
    upload_name: str
    sha256: str
    size: int
    added: datetime
    kind: FileKind
    format_id: str
    vendor: str = ""
    rows: int = 0
    start: datetime | None = None
    middle: datetime | None = None
    end: datetime | None = None
    date_order: DateOrder | None = None
    date_order_is_open: bool = False


class FileDetails(Record):
    """All that was read from a table, except the values."""

    options: ReadOptions
    columns: tuple[Column, ...]
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]
    channels: tuple[Channel, ...]
    layout: Layout | None
    periods: tuple[FlaggedPeriod, ...]


class Site(Record):
    id: str
    name: str
    timezone: str = "UTC"
    credit: str = ""
    files: tuple[StoredFile, ...] = ()
    formats: tuple[FileFormat, ...] = ()
    quality: QualityOptions = QualityOptions()
    clock_shift_minutes: float = 0.0
    follow_ups: tuple[FollowUp, ...] = ()

    def file(self, file_id: str) -> StoredFile:
        for file in self.files:
            if file.id == file_id:
                return file
        raise InputError("The site no longer has this file.", "Reload the page.")

    def files_of(self, *kinds: FileKind) -> list[StoredFile]:
        return [file for file in self.files if file.kind in kinds]

    @property
    def data_hash(self) -> str:
        """Changes whenever anything that a study sees does."""
        seen = ([(f.id, f.sha256) for f in self.files], self.quality, self.clock_shift_minutes, self.timezone)
        return hashlib.sha256(repr(seen).encode()).hexdigest()
