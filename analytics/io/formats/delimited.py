"""Delimited text to a table. The scanner and Arrow parse the regular stretches; the csv module, the rest."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial

import pyarrow as pa
from pyarrow import csv as arrow_csv

from analytics.errors import InputError
from analytics.io.cells import dates, numbers
from analytics.io.formats import scanner
from analytics.io.formats.encoding import Lines
from analytics.io.formats.header import find_header
from analytics.io.formats.sources import Source
from analytics.io.formats.table import SAMPLE_ROWS, BlockLoader, Heading, Table, Wanted

_HEAD_BYTES, _HEAD_LINES, _BLOCK_BYTES = 2**16, 3000, 2**21
_SCANNED_FROM_BYTES = 2**24  # Below this, loading the compiled scanner costs more than it saves.
_MOST_WRAPPED_LINES = 100
_SEPARATORS = ("\t", ";", "|", ",")
_SPACES = " "
_LINE_END = re.compile(rb"\r\n|\r|\n")
_FILLED_LINE = re.compile(rb"[^\r\n]+")
_DATE_AND_CLOCK = re.compile(r"(\d[-/.]\d{1,4}) +(\d\d?:\d\d)")

CUT_SHORT = "cut short; the missing cells count as missing"
QUOTED = "inside a quoted cell that runs over several lines; read as part of that cell"
TOO_LONG = "with more cells than the header; left out"


def read_delimited(source: Source) -> Table:
    lines = Lines(source)
    head = _with_quotes_closed(_head(lines))
    if not any(line.strip() for line in head):
        raise InputError("The file is empty.", "Check that the export or the copy finished, and try again.")
    separator = _separator(head)
    source.limits.check_columns(max(line.count(separator) for line in head) if separator != _SPACES else 0)
    rows = [_split(line, separator) for line in head]
    header = find_header(rows, source.name)
    headings, start = header.headings, header.first_data_row
    source.limits.check_columns(len(headings))
    data = [row for row in rows[start : start + SAMPLE_ROWS] if any(row)]
    joined = False
    if all(len(row) == len(headings) + 1 and row[-1] for row in data[:20]):
        if separator == _SPACES and _DATE_AND_CLOCK.search(head[start]):
            joined = True
            data = [_split(line, separator, joined=True) for line in head[start : start + SAMPLE_ROWS]]
        elif not dates.is_date(data[0][0]) and dates.is_date(data[0][1]):
            headings = [Heading("(row)"), *headings]  # R writes row names without a heading.
    width = len(headings)
    if len(too_long := [row for row in data if any(row[width:])]) > len(data) / 2:
        raise InputError(
            f"Most lines have more cells than the header: {len(too_long[0])} against {width}.",
            "If the numbers have decimal commas, export with semicolons between columns.",
        )

    def blocks(wanted: Wanted) -> Iterator[BlockLoader]:
        for block in _after_line(lines, start):
            yield partial(body.load, block, wanted)
        if lines.code_page:
            table.notes.append(f"The text is not UTF-8; it was read as {lines.code_page}.")

    sample = [[*row, *[""] * width][:width] for row in data]
    table = Table(headings, sample, blocks, header.preamble, header.vendor, separator)
    # Many exports end every data line with a separator that the header lacks, or the other way round.
    usual = len(data[0])
    trailing = usual > width or all(heading.name.startswith("(column") for heading in headings[usual:])
    body = _Body(table, usual if trailing else width, joined, source.size >= _SCANNED_FROM_BYTES)
    return table


def _head(lines: Lines) -> list[str]:
    """Enough whole lines to hold any preamble and a sample of the data."""
    head: list[str] = []
    dated = size = 0
    with closing(lines.blocks(_HEAD_BYTES)) as blocks:
        for block in blocks:
            for line in _LINE_END.split(block.removesuffix(b"\n").removesuffix(b"\r")):
                head.append(line.decode())
                dated += bool(re.search(r"\d[-/.]\d\d?[-/.]\d.*\d[,;\t| ]+\S+[,;\t| ]", head[-1][:200]))
                size += len(line)
                if dated > SAMPLE_ROWS or len(head) >= _HEAD_LINES or size > 32 * _HEAD_BYTES:
                    return head
    return head


def _with_quotes_closed(head: list[str]) -> list[str]:
    """Join the lines of a quoted cell, as a spreadsheet writes a wrapped heading. Blanks keep the line count."""
    for place in range(len(head)):
        if head[place].count('"') % 2 == 0:
            continue
        following = range(place + 1, min(place + _MOST_WRAPPED_LINES, len(head)))
        closing_line = next((at for at in following if head[at].count('"') % 2), None)
        if closing_line is not None and re.search(r'(^|[,;\t|])"[^"]*$', head[place]):
            joined = " ".join(head[place : closing_line + 1])
            head[place : closing_line + 1] = [joined, *[""] * (closing_line - place)]
    return head


def _separator(head: list[str]) -> str:
    """The separator that cuts the last lines into the most numbers and dates."""
    tail = [line[:5000] for line in head if line.strip()][-20:]

    def score(separator: str) -> int:
        rows = [row for line in tail if len(row := _split(line, separator)) > 1]
        return sum(numbers.is_number(cell) or dates.is_date(cell) for row in rows for cell in row)

    best = max(_SEPARATORS, key=lambda separator: (score(separator), separator in tail[-1]))
    return _SPACES if score(_SPACES) > 2 * score(best) and best not in tail[-1] else best


def _split(line: str, separator: str, *, joined: bool = False) -> list[str]:
    if separator == _SPACES:
        line = (_DATE_AND_CLOCK.sub(r"\1T\2", line) if joined else line).replace("\t", " ").strip()
    if '"' not in line and separator != _SPACES:
        cells = line.split(separator)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            cells = [line]
    return [cell.strip().lstrip("\ufeff") for cell in cells] or [""]


def _after_line(lines: Lines, skip: int) -> Iterator[bytes]:
    for block in lines.blocks(_BLOCK_BYTES):
        position = 0
        while skip and (end := _LINE_END.search(block, position)):
            position, skip = end.end(), skip - 1
        if not skip and position < len(block):
            yield block[position:] if position else block


class _Body:
    """Parses blocks of data lines into the columns asked for."""

    def __init__(self, table: Table, width: int, joined: bool, is_large: bool) -> None:
        self._table, self._width, self._joined, self._is_large = table, width, joined, is_large

    def load(self, block: bytes, wanted: Wanted) -> list[pa.Array]:
        separator, columns = self._table.separator, wanted.columns
        # An unmatched quote would swallow the lines after it.
        balanced = b'"' not in block or block.count(b'"') % 2 == 0
        if separator == _SPACES or not balanced or max(columns) >= self._width or not block.endswith(b"\n"):
            return self._ragged(block, columns)
        if self._is_large and (found := scanner.scan(block, separator, self._width, wanted)):
            return [found[column] for column in columns]
        try:
            regular = self._regular(block, columns)
        except pa.ArrowInvalid:
            return self._ragged(block, columns)
        if b'"' in block and (joined := len(_FILLED_LINE.findall(block)) - len(regular[0])) > 0:
            self._table.damage += [(QUOTED, "")] * joined
        return regular

    def _is_cut(self, cells: list[str]) -> bool:
        """Whether the final value of a line without a line end has lost decimals that its column always has."""

        def decimals(cell: str) -> int:
            return len(re.split("[.,]", f"{cell}.")[1])

        usual = [decimals(cell) for cell in self._table.cells(len(cells) - 1)[:-1] if numbers.is_number(cell)]
        return numbers.is_number(cells[-1]) and len(usual) >= 10 and decimals(cells[-1]) < min(usual)

    def _regular(self, block: bytes, columns: Sequence[int]) -> list[pa.Array]:
        wanted = [str(column) for column in columns]
        parsed = arrow_csv.read_csv(
            pa.BufferReader(block),
            arrow_csv.ReadOptions(
                column_names=[str(place) for place in range(self._width)], use_threads=False, block_size=len(block) + 1
            ),
            arrow_csv.ParseOptions(delimiter=self._table.separator, newlines_in_values=True),
            arrow_csv.ConvertOptions(
                include_columns=wanted,
                column_types=dict.fromkeys(wanted, pa.string()),
                strings_can_be_null=True,
                null_values=[""],
                check_utf8=False,
            ),
        )
        return [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in parsed.columns]

    def _ragged(self, block: bytes, columns: Sequence[int]) -> list[pa.Array]:
        width = min(self._width, len(self._table.headings))
        rows = []
        for line in io.StringIO(block.decode(), newline=None):
            cells = _split(line.rstrip("\n"), self._table.separator, joined=self._joined)
            if not any(cells):
                continue
            if any(cells[len(self._table.headings) :]):
                self._table.damage.append((TOO_LONG, line.strip()[:40]))
                continue
            if len(cells) < width or (len(cells) == width and not line.endswith("\n") and self._is_cut(cells)):
                # With spaces between columns there is no telling which cell is the missing one.
                unsure = self._table.separator == _SPACES
                cells = cells[:1] if unsure else cells if line.endswith("\n") else cells[:-1]
                if len(cells) > 1 or unsure or not line.endswith("\n"):
                    self._table.damage.append((CUT_SHORT, line.strip()[:40]))
            rows.append([cells[column] or None if column < len(cells) else None for column in columns])
        return [pa.array([row[place] for row in rows], pa.string()) for place in range(len(columns))]
