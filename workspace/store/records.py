"""What the store keeps about a site, as JSON. The fields are the stored format: a change needs a new version."""

import hashlib
from datetime import datetime

from analytics.errors import InputError
from analytics.health.diagnosis.follow_up import FollowUp
from analytics.io import ReadOptions
from analytics.io.columns.column import Column
from analytics.io.options import DateOrder, FileKind
from analytics.layout import Layout
from analytics.measurements import Channel, FlaggedPeriod
from analytics.quality import QualityOptions
from workspace.store.data_folder import Record


class FileFormat(Record):
    """The user's corrections for files with these columns, remembered for the next such file."""

    id: str
    columns: tuple[str, ...]
    options: ReadOptions


class StoredFile(Record):
    """One table of an upload. A zip archive gives several, which share its original.

    Attributes
    ----------
    id
        Names its ``.json`` and ``.parquet``. Reading the original again gives a new id.
    name, upload_name
        The table's name, and that of the file that it came in. They differ for an archive or a workbook.
    sha256, size
        The digest of the uploaded file, which names its ``.original``, and its size in bytes.
    added
        When it was uploaded.
    kind
        Whether it holds measurements, a reference, a layout or a log.
    format_id
        The site's ``FileFormat`` with which it is read.
    vendor
        The maker's format that it was recognised as, if any.
    rows
        The number of its timestamps, positions or flagged periods.
    start, middle, end
        Its first, middle and last timestamps. None for a layout or a log.
    date_order, date_order_is_open
        The order of day, month and year that it was read with, and whether its dates would also allow another.
    earlier_id
        The id that it had before its site was migrated, which a page that was open meanwhile still uses.
    """

    id: str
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
    earlier_id: str | None = None


class FileDetails(Record):
    """The content of a stored file's ``.json``: all that was read from its table, except the values."""

    options: ReadOptions
    columns: tuple[Column, ...]
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]
    channels: tuple[Channel, ...]
    layout: Layout | None
    periods: tuple[FlaggedPeriod, ...]


class Site(Record):
    """The content of ``site.json``.

    Attributes
    ----------
    id
        Names its folder, and the site in addresses. It stays when the site is renamed.
    name
        What the user calls it.
    timezone
        For files that state no zone, and for the dates that are shown.
    credit
        Where a demo site's data comes from. Empty for a user's site.
    files, formats
        Its tables, and how each kind of them is read.
    quality
        The rules and the periods by which its measurements are flagged.
    clock_shift_minutes
        By how much all timestamps of its measurements are moved later.
    follow_ups
        What people have done about its findings.
    price_per_mwh, currency
        What its energy is worth, and in which money. None and empty until someone sets them.
    format_version
        The stored format that its files were read for. A record of format 1 does not have this field.
    """

    id: str
    name: str
    timezone: str = "UTC"
    credit: str = ""
    files: tuple[StoredFile, ...] = ()
    formats: tuple[FileFormat, ...] = ()
    quality: QualityOptions = QualityOptions()
    clock_shift_minutes: float = 0.0
    follow_ups: tuple[FollowUp, ...] = ()
    price_per_mwh: float | None = None
    currency: str = ""
    format_version: int = 1

    def file(self, file_id: str) -> StoredFile:
        """Return the file with this id. Raises ``InputError`` if the site has none."""
        for file in self.files:
            if file_id in {file.id, file.earlier_id}:
                return file
        raise InputError("The site no longer has this file.", "Reload the page.")

    def files_of(self, *kinds: FileKind) -> list[StoredFile]:
        return [file for file in self.files if file.kind in kinds]

    @property
    def data_hash(self) -> str:
        """A digest for cache keys, which changes whenever anything that a study sees does."""
        files = [(file.id, file.sha256) for file in self.files]
        seen_by_studies = (files, self.quality, self.clock_shift_minutes, self.timezone)
        return hashlib.sha256(repr(seen_by_studies).encode()).hexdigest()
