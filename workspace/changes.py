"""Changes to a site's files, run in the background. Each raises ``Pending`` until it is done."""

from collections.abc import Callable
from dataclasses import dataclass

from analytics import wording
from analytics.errors import InputError
from analytics.io import ReadOptions
from analytics.io.columns.roles import Column
from analytics.io.options import FileKind
from analytics.work import Progress
from workspace.state import Workspace
from workspace.store.intake import Outcome


@dataclass(frozen=True)
class Subject:
    """A stored file by its id or, with a batch, a refused table of that upload by its name."""

    site_id: str
    file: str
    batch: str = ""


@dataclass(frozen=True)
class Preview:
    name: str
    columns: tuple[Column, ...]
    options: ReadOptions
    remarks: tuple[str, ...]


def take_in(workspace: Workspace, site_id: str, batch: str, kind: FileKind | None) -> list[Outcome]:
    def work(progress: Progress) -> list[Outcome]:
        outcomes = workspace.intake.add(site_id, workspace.incoming.batch(batch), kind=kind, progress=progress)
        if not any(outcome.columns for outcome in outcomes):
            workspace.incoming.discard(batch)
        return outcomes

    return workspace.jobs.result(_batch_key(site_id, batch), work)


def _batch_key(site_id: str, batch: str) -> tuple[str, ...]:
    return "upload", site_id, batch


def _outcomes(workspace: Workspace, subject: Subject) -> list[Outcome]:
    return workspace.cache.get(workspace.cache.key(*_batch_key(subject.site_id, subject.batch))) or []


def _refusal(workspace: Workspace, subject: Subject) -> Outcome:
    for outcome in _outcomes(workspace, subject):
        if outcome.name == subject.file:
            return outcome
    raise InputError("This upload is no longer on the server.", "Upload the file again.")


def preview(workspace: Workspace, subject: Subject) -> Preview:
    if subject.batch:
        refused = _refusal(workspace, subject)
        return Preview(refused.name, refused.columns, ReadOptions(), (refused.message,))
    site = workspace.store.site(subject.site_id)
    file = site.file(subject.file)
    details = workspace.intake.files(site.id).details(file)
    options = next(known.options for known in site.formats if known.id == file.format_id)
    return Preview(file.name, details.columns, options, details.assumptions + details.notes)


def correct(
    workspace: Workspace, subject: Subject, token: str, corrected: Callable[[Preview], ReadOptions]
) -> list[Outcome]:
    """``token`` names this one request, so that asking again for its result does not repeat it."""

    def work(progress: Progress) -> list[Outcome]:
        before = preview(workspace, subject)
        options = corrected(before)
        if not subject.batch:
            format_id = workspace.store.site(subject.site_id).file(subject.file).format_id
            count = workspace.intake.correct(subject.site_id, format_id, options, progress)
            return [
                Outcome(before.name, "corrected", f"Read {wording.counted(count, 'file')} with these columns again.")
            ]
        # Files refused for the same columns get the same correction.
        refused = _outcomes(workspace, subject)
        columns = [column.name for column in before.columns]
        alike = {each.upload_name for each in refused if [column.name for column in each.columns] == columns}
        uploads = [upload for upload in workspace.incoming.batch(subject.batch) if upload.name in alike]
        outcomes = workspace.intake.add(subject.site_id, uploads, options=options, progress=progress)
        if own := next((each for each in outcomes if (each.name, each.status) == (subject.file, "refused")), None):
            raise InputError(own.message)
        return [*outcomes, *(each for each in refused if each.status == "refused" and each.upload_name not in alike)]

    return workspace.jobs.result(("correction", token), work)
