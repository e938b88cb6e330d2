"""Which newly added reference files are of no use to a site.

A reference must hold a wind speed, and must overlap the measurements. But a long-term reference may come as one file a
year, of which few overlap. So a file is also kept if another of its format overlaps, or if it extends a stored one.
"""

from collections.abc import Sequence
from datetime import timedelta

from analytics.errors import InputError
from analytics.io.assembly import nodes
from analytics.measurements import Measurements
from analytics.reference import require_overlap
from workspace.store.files import SiteFiles
from workspace.store.records import Site, StoredFile

#: Files with a gap of up to a month between them count as one record. It is a judgement, not fitted to data.
_MAX_GAP_BETWEEN_FILES = timedelta(days=31)


def unfit_references(
    site: Site, site_files: SiteFiles, new_files: Sequence[StoredFile], measurements: Measurements | None
) -> list[tuple[StoredFile, InputError]]:
    """Return each of the new reference files that the site cannot use, with the reason.

    ``site`` already lists the new files, and ``measurements`` are all of its measurements, joined.
    """
    new_references = [file for file in new_files if file.kind == "reference"]
    overlapping_formats = {
        file.format_id for file in new_references if _overlaps_any(file, site.files_of("measurements"))
    }
    remaining = site.files_of("reference")
    unfit = []
    for file in new_references:
        reference = site_files.load(file).measurements
        assert reference is not None
        try:
            nodes.require_speed(file.name, reference)
            if (
                measurements
                and file.format_id not in overlapping_formats
                and not _extends_stored_reference(file, remaining, new_files)
            ):
                require_overlap(reference, measurements, file.name)
        except InputError as error:
            unfit.append((file, error))
            remaining.remove(file)  # A refused file cannot bridge a gap for the next.
    return unfit


def _overlaps_any(file: StoredFile, others: Sequence[StoredFile]) -> bool:
    if not (file.start and file.end):
        return False
    return any(other.start <= file.end and file.start <= other.end for other in others if other.start and other.end)


def _extends_stored_reference(
    reference: StoredFile, references: Sequence[StoredFile], new_files: Sequence[StoredFile]
) -> bool:
    """Return whether a new file, with the other new ones, carries a stored reference on into earlier or later years."""
    same_format = [file for file in references if file.format_id == reference.format_id]
    spans = {file.id: (file.start, file.end) for file in same_format if file.start and file.end}
    stored_spans = [spans[file.id] for file in same_format if file not in new_files]
    if not stored_spans:
        return False

    first = min(start for start, _ in stored_spans)
    last = max(end for _, end in stored_spans)
    reference_start, reference_end = spans[reference.id]
    if first <= reference_start and reference_end <= last:
        return False

    # Grow the stored record by the files that adjoin it. A chain of files needs at most one round for each.
    for _ in range(len(spans)):
        adjoining = [
            (start, end)
            for start, end in spans.values()
            if start <= last + _MAX_GAP_BETWEEN_FILES and first - _MAX_GAP_BETWEEN_FILES <= end
        ]
        first = min(start for start, _ in adjoining)
        last = max(end for _, end in adjoining)
    return first <= reference_start and reference_end <= last
