"""Lines of delimited text to cells. Arrow parses the regular blocks, and the csv module the rest, line by line."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import pyarrow as pa
from pyarrow import csv as arrow_csv

from analytics.io.cells import numbers
from analytics.io.formats.table import DamagedLine, Row

#: The separator of a table whose columns are lined up with any number of spaces or tabs.
SPACES = " "
#: A date and a time of day with spaces between them.
DATE_AND_CLOCK = re.compile(r"(\d[-/.]\d{1,4}) +(\d\d?:\d\d)")

_FILLED_LINE = re.compile(rb"[^\r\n]+")
_SHOWN_CHARACTERS = 40
# It takes this many values to show that a column always has a certain number of decimals.
_MIN_VALUES_FOR_DECIMALS = 10

_CUT_SHORT = "cut short; the missing cells count as missing"
_INSIDE_QUOTES = "inside a quoted cell that runs over several lines; read as part of that cell"
_TOO_WIDE = "with more cells than the header; left out"


def split_line(line: str, separator: str, *, join_clock: bool = False) -> Row:
    """Return a line's cells, trimmed. With ``join_clock``, the space inside a timestamp does not separate cells."""
    if separator == SPACES:
        if join_clock:
            line = DATE_AND_CLOCK.sub(r"\1T\2", line)
        line = line.replace("\t", " ").strip()
    if '"' not in line and separator != SPACES:
        cells = line.split(separator)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            cells = [line]
    # Files that were joined end to end have byte-order marks in the middle.
    return [cell.strip().lstrip("\ufeff") for cell in cells] or [""]


@dataclass(frozen=True, kw_only=True)
class BodyParser:
    """Parses blocks of data lines, and keeps a list of the lines that were damaged."""

    separator: str
    join_clock: bool
    heading_count: int
    cells_per_line: int
    """Differs from ``heading_count`` where only the header, or only the data, ends in a separator."""
    sample: list[Row]
    damaged_lines: list[DamagedLine] = field(default_factory=list)

    def parse(self, block: bytes, indices: Sequence[int]) -> list[pa.Array]:
        """Return the block's columns at these indices, as text with null for an empty cell."""
        has_quotes = b'"' in block
        # An unmatched quote would make Arrow swallow the lines after it.
        has_unmatched_quote = has_quotes and block.count(b'"') % 2 == 1
        may_be_cut_short = not block.endswith(b"\n")
        if self.separator == SPACES or has_unmatched_quote or may_be_cut_short or max(indices) >= self.cells_per_line:
            return self._parse_line_by_line(block, indices)
        try:
            columns = self._parse_with_arrow(block, indices)
        except pa.ArrowInvalid:
            return self._parse_line_by_line(block, indices)
        if has_quotes:
            lines_inside_quotes = len(_FILLED_LINE.findall(block)) - len(columns[0])
            self.damaged_lines.extend([DamagedLine(_INSIDE_QUOTES)] * lines_inside_quotes)
        return columns

    def _parse_with_arrow(self, block: bytes, indices: Sequence[int]) -> list[pa.Array]:
        """Return the columns the quick way. Arrow raises unless every line has the same number of cells."""
        all_names = [str(index) for index in range(self.cells_per_line)]
        wanted_names = [str(index) for index in indices]
        parsed = arrow_csv.read_csv(
            pa.BufferReader(block),
            # Blocks are already spread over threads, so Arrow takes each in one piece.
            arrow_csv.ReadOptions(column_names=all_names, use_threads=False, block_size=len(block) + 1),
            arrow_csv.ParseOptions(delimiter=self.separator, newlines_in_values=True),
            arrow_csv.ConvertOptions(
                include_columns=wanted_names,
                column_types=dict.fromkeys(wanted_names, pa.string()),
                strings_can_be_null=True,
                null_values=[""],
                check_utf8=False,
            ),
        )
        return [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in parsed.columns]

    def _parse_line_by_line(self, block: bytes, indices: Sequence[int]) -> list[pa.Array]:
        columns: list[list[str | None]] = [[] for _ in indices]
        for line in io.StringIO(block.decode(), newline=None):
            cells = self._usable_cells(line)
            if cells is None:
                continue
            for column, index in zip(columns, indices, strict=True):
                is_filled = index < len(cells) and cells[index]
                column.append(cells[index] if is_filled else None)
        return [pa.array(column, pa.string()) for column in columns]

    def _usable_cells(self, line: str) -> Row | None:
        """Return those of a line's cells that can be trusted, or None to leave the line out."""
        cells = split_line(line.rstrip("\n"), self.separator, join_clock=self.join_clock)
        if not any(cells):
            return None
        if any(cells[self.heading_count :]):
            self._record_damage(_TOO_WIDE, line)
            return None

        full_width = min(self.cells_per_line, self.heading_count)
        has_line_end = line.endswith("\n")
        lost_cells = len(cells) < full_width
        lost_decimals = len(cells) == full_width and not has_line_end and self._has_lost_decimals(cells)
        if not lost_cells and not lost_decimals:
            return cells

        if self.separator == SPACES:
            # There is no telling which cell is the missing one, so only the first is kept.
            self._record_damage(_CUT_SHORT, line)
            return cells[:1]
        if not has_line_end:
            # The file may have been cut inside its last cell.
            self._record_damage(_CUT_SHORT, line)
            return cells[:-1]
        # A line of a single cell is a title or a footer, not a damaged row.
        if len(cells) > 1:
            self._record_damage(_CUT_SHORT, line)
        return cells

    def _has_lost_decimals(self, cells: Row) -> bool:
        """Return whether a line's last value has fewer decimals than its column always has."""
        index = len(cells) - 1
        # In a short file, the last cell of the sample is the very one in question.
        earlier_cells = [row[index] for row in self.sample if row[index]][:-1]
        usual = [_count_decimals(cell) for cell in earlier_cells if numbers.is_number(cell)]
        if len(usual) < _MIN_VALUES_FOR_DECIMALS or not numbers.is_number(cells[index]):
            return False
        return _count_decimals(cells[index]) < min(usual)

    def _record_damage(self, problem: str, line: str) -> None:
        self.damaged_lines.append(DamagedLine(problem, line.strip()[:_SHOWN_CHARACTERS]))


def _count_decimals(number: str) -> int:
    parts = re.split("[.,]", number)
    return len(parts[1]) if len(parts) > 1 else 0
