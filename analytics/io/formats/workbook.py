"""Excel and OpenDocument workbooks. Each sheet is written out as text, and goes on through the text reader."""

import csv
import errno
import re
import tempfile
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import IO

from python_calamine import CalamineWorkbook

from analytics.errors import InputError
from analytics.io.formats.sources import ZIP_SIGNATURE, Source, file_source
from analytics.io.options import Limits

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_MAX_CELLS = 50_000_000
_CELL_ADDRESS = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"')
_CHUNK_BYTES = 2**22
_OVERLAP_BYTES = 20  # Longer than a cell's address, so that none is lost between two chunks.
_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


def is_workbook(source: Source) -> bool:
    """Return whether a source is a workbook. Zip archives of other files have been unpacked before this is asked."""
    return source.head(4) in (ZIP_SIGNATURE, _XLS_SIGNATURE)


def sheets(source: Source) -> Iterator[Source]:
    """Yield each sheet that holds anything, as tab-separated text."""
    with source.on_disk() as path, path.open("rb") as stream, tempfile.TemporaryDirectory() as folder:
        try:
            _check_extent(path, source.limits)
            text_files = _write_sheets(stream, Path(folder))
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in the Rust reader is not an Exception.
            if isinstance(error, OSError) and error.errno in _NO_ROOM:
                raise  # The workbook is not to blame, and may be read later.
            raise InputError(
                f"The file is not a workbook that can be opened ({error}).",
                "Save it again as .xlsx or CSV, without a password. Unpack an archive inside an archive first.",
            ) from error
        if not text_files:
            raise InputError("The workbook is empty.", "Check that the export finished, and try again.")
        for sheet_name, text_file in text_files:
            name = source.name if len(text_files) == 1 else f"{source.name}/{sheet_name}"
            yield file_source(text_file, name, source.budget)


def _write_sheets(stream: IO[bytes], folder: Path) -> list[tuple[str, Path]]:
    """Write each sheet that holds anything into the folder. Return the sheets' names with their files."""
    workbook = CalamineWorkbook.from_filelike(stream)
    text_files = []
    for number, name in enumerate(workbook.sheet_names):
        sheet = workbook.get_sheet_by_name(name)
        if not sheet.height:
            continue
        text_file = folder / str(number)
        with text_file.open("w", encoding="utf-8", newline="") as text:
            csv.writer(text, delimiter="\t").writerows(map(_cell_text, row) for row in sheet.iter_rows())
        text_files.append((name, text_file))
    return text_files


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime):
        # Serial days are a rounding error away from the whole second that was typed.
        return (cell + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(cell).split())


def _check_extent(path: Path, limits: Limits) -> None:
    """Refuse a sheet that spans too much. It is loaded as a rectangle, so one far-off cell could take all memory."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if not name.startswith("xl/worksheets/") or not name.endswith(".xml"):
                continue
            with archive.open(name) as sheet_xml:
                rows, columns = _extent(sheet_xml)
            limits.check_columns(columns)
            if rows * columns > _MAX_CELLS:
                raise InputError(
                    f"A sheet spans {rows:,} rows by {columns:,} columns, above the limit of {_MAX_CELLS:,} cells.",
                    "Save it as CSV, or delete stray cells far from the table.",
                )


def _extent(sheet_xml: IO[bytes]) -> tuple[int, int]:
    """Return the numbers of the last row and the last column that a sheet has a cell in."""
    column_letters: set[bytes] = set()
    last_row = 0
    overlap = b""
    while chunk := sheet_xml.read(_CHUNK_BYTES):
        addresses = _CELL_ADDRESS.findall(overlap + chunk)
        if addresses:
            column_letters |= {letters for letters, _ in addresses}
            last_row = max(last_row, *(int(row) for _, row in addresses))
        overlap = chunk[-_OVERLAP_BYTES:]
    return last_row, max(map(_column_number, column_letters), default=0)


def _column_number(letters: bytes) -> int:
    """Return 1 for A, 26 for Z and 27 for AA."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number
