"""Delimited text to a table: finds the separator, the header and a sample of rows in the head of the file."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from analytics.errors import InputError
from analytics.io.cells import date_spellings, numbers
from analytics.io.formats.data_start import first_data_row
from analytics.io.formats.delimited_body import DATE_AND_CLOCK, SPACES, BodyParser, split_line
from analytics.io.formats.encoding import Lines
from analytics.io.formats.sources import Source
from analytics.io.formats.table import (
    ROW_NAMES_HEADING,
    SAMPLE_ROWS,
    UNNAMED_PREFIX,
    BlockLoader,
    Header,
    Heading,
    Row,
    Table,
    with_width,
)

#: Makes the header from a file's first rows and the index of its first data row. To tell a title from a heading
#: takes knowing what column names mean, which is a later stage's business, so the caller passes this in.
HeaderReader = Callable[[Sequence[Row], int], Header]

_LINE_END = re.compile(rb"\r\n|\r|\n")
_BODY_BLOCK_BYTES = 2**21

# The head ends when it holds a full sample of data lines, or at one of these bounds.
_HEAD_BLOCK_BYTES = 2**16
_MAX_HEAD_LINES = 3000
_MAX_HEAD_BYTES = 2**21
# A date with more cells after it, near the start of the line.
_DATA_LINE = re.compile(r"\d[-/.]\d\d?[-/.]\d.*\d[,;\t| ]+\S+[,;\t| ]")
_DATA_LINE_CHARACTERS = 200

_OPEN_QUOTED_CELL = re.compile(r'(^|[,;\t|])"[^"]*$')
_MAX_WRAPPED_LINES = 100

# In a tie the first of these wins. The comma is last, because it may also be a decimal mark.
_SEPARATORS = ("\t", ";", "|", ",")
_SCORED_LINES = 20
_SCORED_CHARACTERS = 5000
# Spaces also occur inside cells, so they have to do this many times better than any real separator.
_SPACES_HANDICAP = 2

# How many of the first data rows must all have one cell more than the header for that to be the file's habit.
_ROWS_WITH_EXTRA_CELL = 20


def read_delimited(source: Source, read_header: HeaderReader) -> Table:
    """Return the table in a source of text. Only its head is read until the table's blocks are asked for."""
    lines = Lines(source)
    head = _join_wrapped_cells(_read_head(lines))
    if not any(line.strip() for line in head):
        raise InputError("The file is empty.", "Check that the export or the copy finished, and try again.")
    separator = _find_separator(head)
    if separator != SPACES:
        source.limits.check_columns(max(line.count(separator) for line in head))

    rows = [split_line(line, separator) for line in head]
    start = first_data_row(rows)
    header = read_header(rows, start)
    source.limits.check_columns(len(header.headings))

    data_rows = [row for row in rows[start : start + SAMPLE_ROWS] if any(row)]
    join_clock = False
    if _have_one_extra_cell(data_rows, len(header.headings)):
        if separator == SPACES and DATE_AND_CLOCK.search(head[start]):
            # The space inside the timestamp was taken for a separator.
            join_clock = True
            data_rows = [split_line(line, separator, join_clock=True) for line in head[start : start + SAMPLE_ROWS]]
        elif not date_spellings.is_date(data_rows[0][0]) and date_spellings.is_date(data_rows[0][1]):
            # R writes row names without a heading.
            header = replace(header, headings=[Heading(ROW_NAMES_HEADING), *header.headings])
    _refuse_if_mostly_too_wide(data_rows, len(header.headings))

    sample = [with_width(row, len(header.headings)) for row in data_rows]
    parser = BodyParser(
        separator=separator,
        join_clock=join_clock,
        heading_count=len(header.headings),
        cells_per_line=_cells_per_line(data_rows[0], header.headings),
        sample=sample,
    )
    notes: list[str] = []

    def blocks(indices: Sequence[int]) -> Iterator[BlockLoader]:
        for block in _body_blocks(lines, start):
            yield partial(parser.parse, block, indices)
        if lines.code_page:
            notes.append(f"The text is not UTF-8; it was read as {lines.code_page}.")

    return Table(header, sample, blocks, notes, parser.damaged_lines)


def _read_head(lines: Lines) -> list[str]:
    """Return enough whole lines to hold any preamble and a sample of the data."""
    head: list[str] = []
    data_lines = 0
    size = 0
    with closing(lines.blocks(_HEAD_BLOCK_BYTES)) as blocks:
        for block in blocks:
            for raw_line in _LINE_END.split(block.removesuffix(b"\n").removesuffix(b"\r")):
                line = raw_line.decode()
                head.append(line)
                size += len(raw_line)
                if _DATA_LINE.search(line[:_DATA_LINE_CHARACTERS]):
                    data_lines += 1
                if data_lines > SAMPLE_ROWS or len(head) >= _MAX_HEAD_LINES or size > _MAX_HEAD_BYTES:
                    return head
    return head


def _join_wrapped_cells(head: list[str]) -> list[str]:
    """Return the lines with each quoted cell on one line. A spreadsheet writes a wrapped heading over several.

    Blank lines take the place of those that were joined, so that line numbers still match the file's.
    """
    lines = list(head)
    for first in range(len(lines)):
        if not _has_unmatched_quote(lines[first]):
            continue
        following = range(first + 1, min(first + _MAX_WRAPPED_LINES, len(lines)))
        last = next((index for index in following if _has_unmatched_quote(lines[index])), None)
        if last is not None and _OPEN_QUOTED_CELL.search(lines[first]):
            lines[first] = " ".join(lines[first : last + 1])
            lines[first + 1 : last + 1] = [""] * (last - first)
    return lines


def _has_unmatched_quote(line: str) -> bool:
    return line.count('"') % 2 == 1


def _find_separator(head: list[str]) -> str:
    """Return the separator that cuts the head's last lines into the most numbers and dates."""
    last_lines = [line[:_SCORED_CHARACTERS] for line in head if line.strip()][-_SCORED_LINES:]
    scores = {separator: _count_values(last_lines, separator) for separator in (*_SEPARATORS, SPACES)}
    best = max(_SEPARATORS, key=lambda separator: (scores[separator], separator in last_lines[-1]))
    if scores[SPACES] > _SPACES_HANDICAP * scores[best] and best not in last_lines[-1]:
        return SPACES
    return best


def _count_values(lines: list[str], separator: str) -> int:
    """Return how many numbers and dates the separator cuts out of the lines."""
    count = 0
    for line in lines:
        cells = split_line(line, separator)
        if len(cells) > 1:
            count += sum(numbers.is_number(cell) or date_spellings.is_date(cell) for cell in cells)
    return count


def _have_one_extra_cell(data_rows: list[Row], heading_count: int) -> bool:
    return all(len(row) == heading_count + 1 and row[-1] for row in data_rows[:_ROWS_WITH_EXTRA_CELL])


def _refuse_if_mostly_too_wide(data_rows: list[Row], heading_count: int) -> None:
    too_wide = [row for row in data_rows if any(row[heading_count:])]
    if len(too_wide) > len(data_rows) / 2:
        raise InputError(
            f"Most lines have more cells than the header: {len(too_wide[0])} against {heading_count}.",
            "If the numbers have decimal commas, export with semicolons between columns.",
        )


def _cells_per_line(first_row: Row, headings: list[Heading]) -> int:
    """Return how many cells a whole data line has.

    Many exports end every data line with a separator that the header lacks, or the other way round.
    """
    headings_without_cell = headings[len(first_row) :]
    if all(heading.name.startswith(UNNAMED_PREFIX) for heading in headings_without_cell):
        return len(first_row)
    return len(headings)


def _body_blocks(lines: Lines, lines_to_skip: int) -> Iterator[bytes]:
    """Yield the text after the first lines, in blocks."""
    for block in lines.blocks(_BODY_BLOCK_BYTES):
        position = 0
        while lines_to_skip:
            line_end = _LINE_END.search(block, position)
            if line_end is None:
                break
            position = line_end.end()
            lines_to_skip -= 1
        if not lines_to_skip and position < len(block):
            yield block[position:]
