"""Recognises a new file as one of a site's known formats, so that a correction carries over to next month's export."""

import secrets
from collections.abc import Sequence

from analytics.io import ReadOptions
from analytics.io.options import FileKind
from workspace.store.records import FileFormat, Site

#: Two files are of one format if they have this share of all their column names in common. It is a judgement, not
#: fitted to data: a logger that gains or loses a few channels keeps its format.
_MIN_SHARED_COLUMNS = 0.6


def matching_format(site: Site, columns: Sequence[str], kind: FileKind | None) -> FileFormat | None:
    """Return the site's format that is most like these column names, or None if none is close.

    If the user has said what ``kind`` of file it is, only a format that was given that kind matches.
    """
    names = {name.casefold() for name in columns}

    def shared_columns(file_format: FileFormat) -> float:
        format_names = {name.casefold() for name in file_format.columns}
        return len(names & format_names) / len(names | format_names)

    def rank(file_format: FileFormat) -> tuple[float, bool]:
        # Of two that are equally alike, the one that leaves the kind to be detected wins.
        return shared_columns(file_format), file_format.options.kind is None

    candidates = [
        file_format
        for file_format in site.formats
        if shared_columns(file_format) >= _MIN_SHARED_COLUMNS and kind in {None, file_format.options.kind}
    ]
    return max(candidates, key=rank, default=None)


def format_for(site: Site, columns: tuple[str, ...], kind: FileKind | None, options: ReadOptions | None) -> FileFormat:
    """Return the format to keep a file under: the matching one, or a new one if none matches or its options differ."""
    known = matching_format(site, columns, kind)
    if known is not None and (options is None or options == known.options):
        return known
    return FileFormat(id=secrets.token_hex(4), columns=columns, options=options or ReadOptions(kind=kind))
