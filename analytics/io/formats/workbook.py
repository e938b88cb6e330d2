"""Excel and OpenDocument workbooks, whose sheets go on through the text reader."""

import csv
import re
import tempfile
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import IO

from python_calamine import CalamineWorkbook

from analytics.errors import InputError
from analytics.io.formats.sources import Source
from analytics.io.options import Limits

_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"')
_MOST_CELLS = 50_000_000


def sheets(source: Source) -> Iterator[Source]:
    """Each sheet that holds anything, as CSV."""
    with source.on_disk() as path, path.open("rb") as stream, tempfile.TemporaryDirectory() as folder:
        written = []
        try:
            _check_extent(path, source.limits)
            workbook = CalamineWorkbook.from_filelike(stream)
            for number, name in enumerate(workbook.sheet_names):
                sheet = workbook.get_sheet_by_name(name)
                if sheet.height:
                    target = Path(folder, str(number))
                    with target.open("w", encoding="utf-8", newline="") as text:
                        csv.writer(text, delimiter="\t").writerows(map(_text, row) for row in sheet.iter_rows())
                    written.append((name, target))
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in the Rust reader is not an Exception.
            raise InputError(
                f"The file is not a workbook that can be opened ({error}).",
                "Save it again as .xlsx or CSV, without a password. Unpack an archive inside an archive first.",
            ) from error
        if not written:
            raise InputError("The workbook is empty.", "Check that the export finished, and try again.")
        for name, target in written:
            label = source.name if len(written) == 1 else f"{source.name}/{name}"
            yield Source(label, partial(_opened, target), source.budget, target.stat().st_size, target)


def _opened(path: Path) -> IO[bytes]:
    return path.open("rb")


def _text(cell: object) -> str:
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
    """A sheet is loaded as a full rectangle, so one far-off cell could take all the memory."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if not name.startswith("xl/worksheets/") or not name.endswith(".xml"):
                continue
            letters, rows, tail = set(), 0, b""
            with archive.open(name) as sheet:
                while chunk := sheet.read(2**22):
                    if cells := _CELL.findall(tail + chunk):
                        letters |= {column for column, _ in cells}
                        rows = max(rows, *(int(row) for _, row in cells))
                    tail = chunk[-20:]
            numbered = (sum(26**k * (code - 64) for k, code in enumerate(column[::-1])) for column in letters)
            columns = max(numbered, default=0)
            limits.check_columns(columns)
            if rows * columns > _MOST_CELLS:
                raise InputError(
                    f"A sheet spans {rows:,} rows by {columns:,} columns, above the limit of {_MOST_CELLS:,} cells.",
                    "Save it as CSV, or delete stray cells far from the table.",
                )
