"""What every file format is reduced to, before any column has a meaning."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pyarrow as pa

#: The cells of one line of text.
Row = list[str]
#: Loads one block of rows, as the columns that were asked for. Loaders may run on several threads.
BlockLoader = Callable[[], list[pa.Array]]

#: How many of the first rows are looked at to work out what the columns hold.
SAMPLE_ROWS = 250

# Stand-ins for names that the file leaves out.
UNNAMED_PREFIX = "(column"
_ROW_PREFIX = "(row"
ROW_NAMES_HEADING = f"{_ROW_PREFIX})"


@dataclass(frozen=True)
class Heading:
    """A column's name, with its cells from the unit row and the statistic row if the file has those."""

    name: str
    unit: str = ""
    statistic: str = ""


@dataclass(frozen=True)
class Header:
    """Everything that a file holds above its data."""

    headings: list[Heading]
    text: str
    """All of it as one line, in which to look for a vendor's mark."""
    preamble: list[Row] = field(default_factory=list)
    """The rows above the headings."""


class DamagedLine(NamedTuple):
    """A line of text that could not be read as it stands."""

    problem: str
    """Completes a sentence that begins "3 lines"."""
    beginning: str = ""


@dataclass(frozen=True)
class Table:
    """A table whose first rows are at hand, and whose body is loaded on demand."""

    header: Header
    sample: list[Row]
    """The first rows as text, each as wide as the headings."""
    blocks: Callable[[Sequence[int]], Iterator[BlockLoader]]
    """Gives a loader for each block of the columns at these indices. Cells come as text, or as numbers if stored so."""
    notes: list[str] = field(default_factory=list)
    """What the format's reader has to say; complete once the blocks have been loaded."""
    damaged_lines: list[DamagedLine] = field(default_factory=list)
    """Likewise complete once the blocks have been loaded."""

    @property
    def headings(self) -> list[Heading]:
        return self.header.headings

    def cells(self, index: int) -> list[str]:
        """Return the sample's non-empty cells in one column."""
        return [row[index] for row in self.sample if row[index]]


def count_filled(row: Row) -> int:
    """Return how many of a row's cells are not empty."""
    return sum(map(bool, row))


def with_width(row: Row, width: int) -> Row:
    """Return the row cut to ``width`` cells, or padded to it with empty ones."""
    return row[:width] + [""] * (width - len(row))


def unique_names(names: Sequence[str]) -> list[str]:
    """Return the names with repeats numbered, in any letter case, and with a stand-in for each empty one."""
    times_seen: Counter[str] = Counter()
    unique = []
    for number, name in enumerate(names, start=1):
        name = name or f"{UNNAMED_PREFIX} {number})"
        while times_seen[name.casefold()]:
            times_seen[name.casefold()] += 1
            name = f"{name} #{times_seen[name.casefold()]}"
        times_seen[name.casefold()] += 1
        unique.append(name)
    return unique


def is_stand_in_name(name: str) -> bool:
    """Return whether a column's name was made up by the reader, because the file gives none."""
    return name.startswith((UNNAMED_PREFIX, _ROW_PREFIX))
