"""Changes to a site's files from the data page. They run in the background, and raise ``Pending`` until done."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analytics import wording
from analytics.errors import InputError
from analytics.io import ReadOptions
from analytics.io.columns.column import Column
from analytics.io.options import FileKind
from analytics.work import Progress
from workspace.state import Workspace
from workspace.store.intake import Outcome


@dataclass(frozen=True)
class Subject:
    """The table whose reading the user wants to correct: a stored file, or a table that an upload refused.

    Attributes
    ----------
    site_id
        The site that has it, or that it was uploaded to.
    file
        The id of a stored file, or the name of a refused table.
    batch
        The upload that holds the refused table. Empty for a stored file.
    """

    site_id: str
    file: str
    batch: str = ""


@dataclass(frozen=True)
class Preview:
    """How a table is read at present, for the form in which the user corrects it."""

    name: str
    columns: tuple[Column, ...]
    options: ReadOptions
    remarks: tuple[str, ...]


def take_in(workspace: Workspace, site_id: str, batch: str, kind: FileKind | None) -> list[Outcome]:
    """Add the files of an upload to a site, and return what became of each table."""

    def work(progress: Progress) -> list[Outcome]:
        uploads = workspace.incoming.batch(batch)
        outcomes = workspace.intake.add(site_id, uploads, kind=kind, progress=progress)
        # A refused table that has columns can still be corrected, so its upload must stay.
        if not any(outcome.columns for outcome in outcomes):
            workspace.incoming.discard(batch)
        return outcomes

    return workspace.jobs.result(_upload_key_parts(site_id, batch), work)


def preview(workspace: Workspace, subject: Subject) -> Preview:
    """Return how the table is read at present. This runs no job."""
    if subject.batch:
        refusal = _refusal(workspace, subject)
        return Preview(refusal.name, refusal.columns, ReadOptions(), (refusal.message,))
    site = workspace.store.site(subject.site_id)
    file = site.file(subject.file)
    details = workspace.intake.files(site.id).details(file)
    file_format = next(file_format for file_format in site.formats if file_format.id == file.format_id)
    return Preview(file.name, details.columns, file_format.options, details.assumptions + details.notes)


def correct(
    workspace: Workspace, subject: Subject, token: str, corrected: Callable[[Preview], ReadOptions]
) -> list[Outcome]:
    """Read a table and those like it again, with the options that ``corrected`` gives, and return the outcomes.

    ``token`` names this one request, so that asking again for its result does not repeat it.
    """

    def work(progress: Progress) -> list[Outcome]:
        before = preview(workspace, subject)
        options = corrected(before)
        if subject.batch:
            return _add_refused_tables(workspace, subject, before.columns, options, progress)
        format_id = workspace.store.site(subject.site_id).file(subject.file).format_id
        count = workspace.intake.correct(subject.site_id, format_id, options, progress)
        return [Outcome(before.name, "corrected", f"Read {wording.counted(count, 'file')} with these columns again.")]

    return workspace.jobs.result(("correction", token), work)


def _add_refused_tables(
    workspace: Workspace, subject: Subject, columns: Sequence[Column], options: ReadOptions, progress: Progress
) -> list[Outcome]:
    """Try again every file of the upload that was refused with these columns. Other refusals stay in the list."""
    earlier_outcomes = _upload_outcomes(workspace, subject)
    retried_names = {outcome.upload_name for outcome in earlier_outcomes if _names(outcome.columns) == _names(columns)}
    uploads = [upload for upload in workspace.incoming.batch(subject.batch) if upload.name in retried_names]
    outcomes = workspace.intake.add(subject.site_id, uploads, options=options, progress=progress)
    for outcome in outcomes:
        if outcome.name == subject.file and outcome.status == "refused":
            raise InputError(outcome.message)
    other_refusals = [
        outcome
        for outcome in earlier_outcomes
        if outcome.status == "refused" and outcome.upload_name not in retried_names
    ]
    return [*outcomes, *other_refusals]


def _names(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns]


def _upload_key_parts(site_id: str, batch: str) -> tuple[str, ...]:
    return "upload", site_id, batch


def _upload_outcomes(workspace: Workspace, subject: Subject) -> list[Outcome]:
    """Return what ``take_in`` answered for this upload, or nothing if the cache has lost it."""
    key = workspace.cache.key(*_upload_key_parts(subject.site_id, subject.batch))
    return workspace.cache.get(key) or []


def _refusal(workspace: Workspace, subject: Subject) -> Outcome:
    for outcome in _upload_outcomes(workspace, subject):
        if outcome.name == subject.file:
            return outcome
    raise InputError("This upload is no longer on the server.", "Upload the file again.")
