"""What every file format is reduced to, before any column has a meaning."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from analytics.io.columns.vendors import GENERAL, Vendor

#: Loads one stretch of rows, as the columns that were asked for. Loaders may run on several threads.
BlockLoader = Callable[[], list[pa.Array]]

SAMPLE_ROWS = 250


@dataclass(frozen=True)
class Wanted:
    """The columns to load. A format may hand over ``numbers`` as text, for the caller to convert."""

    texts: Sequence[int]
    numbers: Sequence[int] = ()
    decimal_mark: str = "."

    @property
    def columns(self) -> list[int]:
        return [*self.texts, *self.numbers]


@dataclass(frozen=True)
class Heading:
    name: str
    unit: str = ""
    statistic: str = ""


@dataclass
class Table:
    headings: list[Heading]
    sample: list[list[str]]
    """The first rows as text, each as wide as the headings."""
    blocks: Callable[[Wanted], Iterator[BlockLoader]]
    preamble: list[list[str]] = field(default_factory=list)
    vendor: Vendor = GENERAL
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    """What the format's reader had to say; complete once the blocks have been loaded."""
    damage: list[tuple[str, str]] = field(default_factory=list)
    """What was wrong with a line, and how the line began."""

    def cells(self, column: int) -> list[str]:
        """The sample's non-empty cells in one column."""
        return [row[column] for row in self.sample if row[column]]


def distinct(names: Sequence[str]) -> list[str]:
    """Names made unique by numbering repeats, with a stand-in for empty ones."""
    seen: Counter[str] = Counter()
    result = []
    for place, name in enumerate(names, start=1):
        name = name or f"(column {place})"
        while seen[name.casefold()]:
            seen[name.casefold()] += 1
            name = f"{name} #{seen[name.casefold()]}"
        seen[name.casefold()] += 1
        result.append(name)
    return result
