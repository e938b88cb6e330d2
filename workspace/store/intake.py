"""Adding files to a site, correcting how they are read, and removing them again."""

import logging
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Literal

from analytics import wording
from analytics.errors import InputError
from analytics.io import Limits, ReadOptions
from analytics.io.assembly import nodes
from analytics.io.columns.roles import Column
from analytics.io.dataset import combine
from analytics.io.options import FileKind
from analytics.io.reading import Reading, Refusal, read_file
from analytics.io.time.date_order import DatedFile, shared_order
from analytics.reference import require_overlap
from analytics.work import Progress, no_progress, part_of
from workspace.store.files import SiteFiles, Upload
from workspace.store.records import FileFormat, Site, StoredFile
from workspace.store.sites import Draft, Store

_SAME_FORMAT = 0.6  # The share of column names that two files of one format have in common.
_WAIT_SECONDS = 1800
_JOINS_UP = timedelta(days=31)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """What became of one table of an upload."""

    name: str
    status: Literal["added", "corrected", "duplicate", "refused"]
    message: str
    upload_name: str = ""
    columns: tuple[Column, ...] = ()
    """Of a refused table, for the user to correct."""


@dataclass(frozen=True)
class Intake:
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
        """Store every table that can be read. Without ``options``, each is read as others like it were."""
        outcomes: list[Outcome] = []
        with self.store.editing(site_id, wait_seconds=_WAIT_SECONDS) as draft:
            known = {(file.sha256, file.name) for file in draft.site.files}
            for place, upload in enumerate(uploads):
                share = part_of(progress, 0.9 * place / len(uploads), 0.9 * (place + 1) / len(uploads))
                outcomes += self._add_one(draft, upload, kind, options, share)
            progress(0.9, "Joining the files")
            self._settle_date_order(draft)
            new = [file for file in draft.site.files if (file.sha256, file.name) not in known]
            refused = self._drop_unfit_references(draft, new) if new else []
            used = {file.format_id for file in draft.site.files}
            draft.change(
                formats=tuple(f for f in draft.site.formats if f.id in used or f.options != ReadOptions(kind=kind))
            )
            added = [_added(file) for file in new if file in draft.site.files]
        for outcome in (outcomes := [*refused, *outcomes, *added]):
            _log.info("Site %s: %r %s", site_id, outcome.name, outcome.status)
        return outcomes

    def _add_one(
        self, draft: Draft, upload: Upload, kind: FileKind | None, options: ReadOptions | None, progress: Progress
    ) -> list[Outcome]:
        def options_for(columns: Sequence[str]) -> ReadOptions:
            known = _format_like(draft.site, columns, kind)
            return _at_site(options or (known.options if known else ReadOptions(kind=kind)), draft.site)

        sha256, outcomes = upload.sha256(), []
        stored = {file.name.removeprefix(file.upload_name): file for file in draft.site.files if file.sha256 == sha256}
        for result in read_file(upload.path, options_for, self.limits, name=upload.name, progress=progress):
            if twin := stored.get(result.name.removeprefix(upload.name)):
                outcomes.append(Outcome(result.name, "duplicate", f"The site already has this file, as {twin.name}."))
            elif isinstance(result, Refusal):
                message = f"{result.error.cause} {result.error.remedy}"
                outcomes.append(Outcome(result.name, "refused", message, upload.name, result.columns))
            else:
                format_id = _remember_format(draft, result, kind, options)
                file = self.files(draft.site.id).add(result, upload, sha256, format_id)
                draft.change(files=(*draft.site.files, file))
        return outcomes

    def _drop_unfit_references(self, draft: Draft, new: Sequence[StoredFile]) -> list[Outcome]:
        """Also proves that the measurements can be joined, before the site is saved."""
        files, refused = self.files(draft.site.id), []
        measured = combine([files.load(file) for file in draft.site.files_of("measurements")], self.limits).measurements
        references = [file for file in new if file.kind == "reference"]
        fitting = {file.format_id for file in references if _spans_meet(file, draft.site.files_of("measurements"))}
        for file in references:
            reference = files.load(file).measurements
            assert reference is not None
            try:
                nodes.require_speed(file.name, reference)
                # A long-term reference may come as one file a year, of which few overlap the measurements.
                if measured and file.format_id not in fitting and not _extends(file, draft.site, new):
                    require_overlap(reference, measured, file.name)
            except InputError as error:
                refused.append(Outcome(file.name, "refused", f"{error.cause} {error.remedy}"))
                draft.change(files=tuple(other for other in draft.site.files if other != file))
        return refused

    def correct(self, site_id: str, format_id: str, options: ReadOptions, progress: Progress = no_progress) -> int:
        """Read every file of a format again with new options: all of them, or if one fails, none."""
        with self.store.editing(site_id, wait_seconds=_WAIT_SECONDS) as draft:
            formats = tuple(
                f.model_copy(update={"options": options}) if f.id == format_id else f for f in draft.site.formats
            )
            draft.change(formats=formats)
            affected = [file for file in draft.site.files if file.format_id == format_id]
            for place, file in enumerate(affected):
                share = part_of(progress, place / len(affected), (place + 1) / len(affected))
                self._read_again(draft, file, _at_site(options, draft.site), share)
            self._settle_date_order(draft)
            combine([self.files(site_id).load(file) for file in draft.site.files], self.limits)
        return len(affected)

    def remove(self, site_id: str, file_id: str) -> None:
        _log.info("Site %s: removing file %r", site_id, file_id)
        with self.store.editing(site_id) as draft:
            draft.change(files=tuple(file for file in draft.site.files if file.id != file_id))

    def _read_again(
        self, draft: Draft, file: StoredFile, options: ReadOptions, progress: Progress = no_progress
    ) -> None:
        files = self.files(draft.site.id)
        fresh = files.save(file, files.read_again(file, options, progress))
        draft.change(files=tuple(fresh if other.id == file.id else other for other in draft.site.files))

    def _settle_date_order(self, draft: Draft) -> None:
        for known in draft.site.formats:
            alike = [file for file in draft.site.files if file.format_id == known.id]
            order = shared_order([DatedFile(f.date_order, f.date_order_is_open, f.middle) for f in alike if f.middle])
            for file in alike:
                if order and file.date_order_is_open:
                    self._read_again(
                        draft, file, replace(self.files(draft.site.id).details(file).options, date_order=order)
                    )


def _at_site(options: ReadOptions, site: Site) -> ReadOptions:
    """A site that was given a zone reads files in it, where they state none."""
    return options if site.timezone == "UTC" else replace(options, timezone=site.timezone)


def _format_like(site: Site, columns: Sequence[str], kind: FileKind | None) -> FileFormat | None:
    names = {name.casefold() for name in columns}

    def likeness(known: FileFormat) -> float:
        own = {name.casefold() for name in known.columns}
        return len(names & own) / len(names | own)

    alike = [f for f in site.formats if likeness(f) >= _SAME_FORMAT and kind in {None, f.options.kind}]
    return max(alike, key=lambda known: (likeness(known), known.options.kind is None), default=None)


def _remember_format(draft: Draft, reading: Reading, kind: FileKind | None, options: ReadOptions | None) -> str:
    known = _format_like(draft.site, reading.headings, kind)
    if options and known and known.options != options:
        known = None
    if known is None:
        known = FileFormat(id=secrets.token_hex(4), columns=reading.headings, options=options or ReadOptions(kind=kind))
        # The newest comes first, so that it wins over an older format with the same columns.
        draft.change(formats=(known, *draft.site.formats))
    return known.id


def _spans_meet(file: StoredFile, others: Sequence[StoredFile]) -> bool:
    return any(
        other.start <= file.end and file.start <= other.end
        for other in others
        if other.start and other.end and file.start and file.end
    )


def _extends(reference: StoredFile, site: Site, new: Sequence[StoredFile]) -> bool:
    """Whether a file, with the other new ones, carries a stored reference on into earlier or later years."""
    alike = [file for file in site.files_of("reference") if file.format_id == reference.format_id]
    spans = {file.id: (file.start, file.end) for file in alike if file.start and file.end}
    stored = [spans[file.id] for file in alike if file not in new]
    if not stored:
        return False
    first, last = min(start for start, _ in stored), max(end for _, end in stored)
    start, end = spans[reference.id]
    if first <= start and end <= last:
        return False
    for _ in spans:
        joined = [span for span in spans.values() if span[0] <= last + _JOINS_UP and first - _JOINS_UP <= span[1]]
        first, last = min(span[0] for span in joined), max(span[1] for span in joined)
    return first <= start and end <= last


def _added(file: StoredFile) -> Outcome:
    noun = {"layout": "position", "log": "flagged period"}.get(file.kind, "timestamp")
    what = {"measurements": "measurements", "reference": "a reference", "layout": "the layout", "log": "a log"}[
        file.kind
    ]
    return Outcome(file.name, "added", f"Read as {what}: {wording.counted(file.rows, noun)}.")
