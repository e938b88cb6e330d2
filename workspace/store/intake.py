"""Adding files to a site, correcting how they are read, and removing them again."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Literal

from analytics import wording
from analytics.errors import InputError
from analytics.io import Limits, ReadOptions
from analytics.io.columns.column import Column
from analytics.io.dataset import Dataset, combine
from analytics.io.options import FileKind
from analytics.io.reading import Refusal, read_file
from analytics.io.time.date_order import DatedFile, shared_order
from analytics.work import Progress, no_progress, part_of
from workspace.store import migration
from workspace.store.data_folder import LONG_WAIT_SECONDS
from workspace.store.file_formats import format_for, matching_format
from workspace.store.files import SiteFiles, Upload
from workspace.store.records import FileFormat, Site, StoredFile
from workspace.store.references import unfit_references
from workspace.store.sites import Draft, Store

#: The share of the progress bar for reading the files. Joining them gets the rest.
_READING_SHARE = 0.9
#: For each kind of file, what it is called in a message and what its rows are.
_WORDS_FOR_KIND = {
    "measurements": ("measurements", "timestamp"),
    "reference": ("a reference", "timestamp"),
    "layout": ("the layout", "position"),
    "log": ("a log", "flagged period"),
}
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """What became of one table of an upload.

    Attributes
    ----------
    name
        The table's name.
    status, message
        What happened, as a keyword and as sentences for the user.
    upload_name, columns
        For a table that could not be read: the file that it came in, and its columns for the user to correct.
    """

    name: str
    status: Literal["added", "corrected", "duplicate", "refused"]
    message: str
    upload_name: str = ""
    columns: tuple[Column, ...] = ()


@dataclass(frozen=True)
class Intake:
    """Changes the files of a store's sites. Each change is saved whole or not at all."""

    store: Store
    limits: Limits

    def files(self, site_id: str) -> SiteFiles:
        return SiteFiles(self.store.files_folder(site_id), self.limits)

    def add(
        self,
        site_id: str,
        uploads: Sequence[Upload],
        *,
        kind: FileKind | None = None,
        options: ReadOptions | None = None,
        progress: Progress = no_progress,
    ) -> list[Outcome]:
        """Store every table that can be read, and return what became of each, the added ones last.

        Without ``options``, a table is read as the site's others with such columns are. Without ``kind``, what it
        holds is detected.
        """
        with self._editing_files(site_id) as draft:
            # Not by id, which changes if a new file settles the date order of an old one.
            old_tables = {(file.sha256, file.name) for file in draft.site.files}
            not_added = []
            for index, upload in enumerate(uploads):
                start = _READING_SHARE * index / len(uploads)
                end = _READING_SHARE * (index + 1) / len(uploads)
                not_added += self._add_upload(draft, upload, kind, options, part_of(progress, start, end))

            progress(_READING_SHARE, "Joining the files")
            self._settle_date_order(draft)
            new_files = [file for file in draft.site.files if (file.sha256, file.name) not in old_tables]
            refused_references = self._drop_unfit_references(draft, new_files) if new_files else []
            draft.change(formats=_formats_worth_keeping(draft.site, kind))
            added = [_added_outcome(file) for file in new_files if file in draft.site.files]

        outcomes = [*refused_references, *not_added, *added]
        for outcome in outcomes:
            _log.info("Site %s: %r %s", site_id, outcome.name, outcome.status)
        return outcomes

    def correct(self, site_id: str, format_id: str, options: ReadOptions, progress: Progress = no_progress) -> int:
        """Read every file of a format again with new options, and return how many. If one fails, none changes."""
        with self._editing_files(site_id) as draft:
            formats = [
                file_format.model_copy(update={"options": options}) if file_format.id == format_id else file_format
                for file_format in draft.site.formats
            ]
            draft.change(formats=tuple(formats))
            affected = [file for file in draft.site.files if file.format_id == format_id]
            for index, file in enumerate(affected):
                file_progress = part_of(progress, index / len(affected), (index + 1) / len(affected))
                self._read_again(draft, file, _with_site_timezone(options, draft.site), file_progress)
            self._settle_date_order(draft)
            self._join(site_id, draft.site.files)  # Files that cannot be joined must not be saved.
        return len(affected)

    def remove(self, site_id: str, file_id: str) -> None:
        _log.info("Site %s: removing file %r", site_id, file_id)
        with self.store.editing(site_id) as draft:
            kept = [file for file in draft.site.files if file_id not in {file.id, file.earlier_id}]
            draft.change(files=tuple(kept))

    def migrate(self, site_id: str) -> Site:
        """Bring a site to this release's stored format, unless another process has done so, and return it."""
        if migration.is_due(self.store.site(site_id)):
            with self.store.editing(site_id, wait_seconds=LONG_WAIT_SECONDS) as draft:
                draft.site = migration.migrated(draft.site, self.files(site_id))
        return self.store.site(site_id)

    @contextmanager
    def _editing_files(self, site_id: str) -> Iterator[Draft]:
        """Give a draft of the site. It is migrated first, so that its old and new files are read alike."""
        self.migrate(site_id)
        with self.store.editing(site_id, wait_seconds=LONG_WAIT_SECONDS) as draft:
            yield draft

    def _add_upload(
        self, draft: Draft, upload: Upload, kind: FileKind | None, options: ReadOptions | None, progress: Progress
    ) -> list[Outcome]:
        """Add an upload's tables to the draft, and return the outcomes of those that are duplicates or unreadable."""

        def options_for(columns: Sequence[str]) -> ReadOptions:
            known_format = matching_format(draft.site, columns, kind)
            usual_options = known_format.options if known_format else ReadOptions(kind=kind)
            return _with_site_timezone(options or usual_options, draft.site)

        sha256 = upload.sha256()
        # The same bytes may come under another name, so tables are compared by their names within the upload.
        stored_tables = {
            file.name.removeprefix(file.upload_name): file for file in draft.site.files if file.sha256 == sha256
        }
        outcomes = []
        for table in read_file(upload.path, options_for, self.limits, name=upload.name, progress=progress):
            twin = stored_tables.get(table.name.removeprefix(upload.name))
            if twin:
                outcomes.append(Outcome(table.name, "duplicate", f"The site already has this file, as {twin.name}."))
            elif isinstance(table, Refusal):
                outcomes.append(Outcome(table.name, "refused", _reason(table.error), upload.name, table.columns))
            else:
                file_format = format_for(draft.site, table.headings, kind, options)
                if file_format not in draft.site.formats:
                    # The newest comes first, so that it wins over an older format with the same columns.
                    draft.change(formats=(file_format, *draft.site.formats))
                file = self.files(draft.site.id).add(table, upload, sha256, file_format.id)
                draft.change(files=(*draft.site.files, file))
        return outcomes

    def _drop_unfit_references(self, draft: Draft, new_files: Sequence[StoredFile]) -> list[Outcome]:
        """Take the new references that are of no use out of the draft, and return their outcomes."""
        site = draft.site
        # This also proves that the measurements can be joined, before the site is saved.
        measurements = self._join(site.id, site.files_of("measurements")).measurements
        outcomes = []
        for file, error in unfit_references(site, self.files(site.id), new_files, measurements):
            outcomes.append(Outcome(file.name, "refused", _reason(error)))
            draft.change(files=tuple(other for other in draft.site.files if other != file))
        return outcomes

    def _settle_date_order(self, draft: Draft) -> None:
        """Read again each file whose dates could be day first or month first, in the order of its format's files."""
        for file_format in draft.site.formats:
            files = [file for file in draft.site.files if file.format_id == file_format.id]
            dated = [DatedFile(file.date_order, file.date_order_is_open, file.middle) for file in files if file.middle]
            order = shared_order(dated)
            if not order:
                continue
            for file in files:
                if file.date_order_is_open:
                    options = self.files(draft.site.id).details(file).options
                    self._read_again(draft, file, replace(options, date_order=order))

    def _read_again(
        self, draft: Draft, file: StoredFile, options: ReadOptions, progress: Progress = no_progress
    ) -> None:
        site_files = self.files(draft.site.id)
        reread = site_files.save(file, site_files.read_again(file, options, progress))
        draft.change(files=tuple(reread if other.id == file.id else other for other in draft.site.files))

    def _join(self, site_id: str, files: Sequence[StoredFile]) -> Dataset:
        site_files = self.files(site_id)
        return combine([site_files.load(file) for file in files], self.limits)


def _with_site_timezone(options: ReadOptions, site: Site) -> ReadOptions:
    """Return the options with the site's zone, for files that state none. UTC means that the site was given none."""
    if site.timezone == "UTC":
        return options
    return replace(options, timezone=site.timezone)


def _formats_worth_keeping(site: Site, kind: FileKind | None) -> tuple[FileFormat, ...]:
    """Return the formats that a file uses, or that hold a correction."""
    used_ids = {file.format_id for file in site.files}
    uncorrected = ReadOptions(kind=kind)
    return tuple(
        file_format for file_format in site.formats if file_format.id in used_ids or file_format.options != uncorrected
    )


def _reason(error: InputError) -> str:
    """Return the error's message without the file's name, which the outcome has."""
    return f"{error.cause} {error.remedy}"


def _added_outcome(file: StoredFile) -> Outcome:
    kind_in_words, row_noun = _WORDS_FOR_KIND[file.kind]
    return Outcome(file.name, "added", f"Read as {kind_in_words}: {wording.counted(file.rows, row_noun)}.")
