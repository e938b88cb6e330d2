"""Cells to numbers: decimal commas, compass points, and the many ways to write 'missing'."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.io.cells import coded, units
from analytics.io.cells.units import Unit
from analytics.maths.arrays import Floats
from analytics.maths.circular import COMPASS_POINTS

# The first alternative is the empty cell.
_MISSING = re.compile(
    r"(?i)|[-–—*?./]+|#.*|[-+]?(?:nan|inf(?:inity)?|∞)|n\.?/?a\.?|null|none|nil|nat|missing|no ?data|calm|var|vrb"
)
_NUMBER = re.compile(r"[-+−]?(?:\d[\d.,'’ \u00a0\u202f]*|[.,]\d+)(?:[eE][-+]?\d+)?")
# For each mark, the numbers in which it could separate thousands: 1,234 or 12.345.678.
_COULD_BE_THOUSANDS = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_SPACE_BETWEEN_THOUSANDS = re.compile(r"[ '’\u00a0\u202f](?=\d{3})")
_ACCOUNTING_NEGATIVE = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]*\d)-$")  # (5.2) or 5.2-
_NUMBER_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s.,][^\d]{0,8})")  # 5.2 m/s or 45°

_DEGREES_PER_POINT = 360 / len(COMPASS_POINTS)
_COMPASS_DEGREES = {point: _DEGREES_PER_POINT * index for index, point in enumerate(COMPASS_POINTS)}
_COMPASS_LETTERS = {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W"}

# How many unreadable cells are kept to show in a message, and how much of each.
_MAX_EXAMPLES = 5
_EXAMPLE_CHARACTERS = 60


@dataclass(frozen=True)
class Numbers:
    """A column's values, and an account of the cells that were not plain numbers."""

    values: Floats
    placeholders: int = 0
    """How many cells say 'missing' in some way, such as ``NaN`` or ``---``. Empty cells do not count."""
    unreadable: int = 0
    """How many cells hold any other text."""
    examples: list[str] = field(default_factory=list)
    """The first few unreadable texts."""
    cell_units: set[Unit] = field(default_factory=set)
    """The units that were written in the cells, after the number."""


def is_number(text: str) -> bool:
    """Return whether a cell looks like a number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(text))


def is_missing(text: str) -> bool:
    """Return whether a cell is empty or says that its value is missing."""
    return bool(_MISSING.fullmatch(text))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark of a file's numbers, or None if every mark could also separate thousands."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        last_mark_at = max(cell.rfind("."), cell.rfind(","))
        if last_mark_at < 0:
            continue
        mark = cell[last_mark_at]
        if is_number(cell) and cell.count(mark) == 1 and not _COULD_BE_THOUSANDS[mark].fullmatch(cell):
            votes[mark] += 1
    if not any(votes.values()):
        return None
    return "," if votes[","] > votes["."] else "."


def to_number(text: str, mark: str = ".") -> float | None:
    """Return one cell's value, or None if it is not a number. ``mark`` is the file's decimal mark."""
    if not is_number(text):
        return None
    text = _SPACE_BETWEEN_THOUSANDS.sub("", text).replace("−", "-")
    other_mark = "," if mark == "." else "."
    if "." in text and "," in text:
        # With both marks, the last is the decimal one, whatever the rest of the file does.
        thousands_mark = "," if text.rfind(".") > text.rfind(",") else "."
        text = text.replace(thousands_mark, "")
    elif _COULD_BE_THOUSANDS[other_mark].fullmatch(text):
        text = text.replace(other_mark, "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def to_numbers(cells: pa.Array, mark: str, *, compass: bool) -> Numbers:
    """Return the values in one block of a column, with NaN for every cell that has none.

    ``mark`` is the file's decimal mark. With ``compass``, points such as SSW are read as degrees.
    """
    if pa.types.is_float64(cells.type):
        return _from_floats(cells.to_numpy(zero_copy_only=False))
    return _cast_by_arrow(cells, mark) or _parse_distinct_cells(cells, mark, compass=compass)


def _from_floats(values: Floats) -> Numbers:
    is_infinite = np.isinf(values)
    if not is_infinite.any():
        return Numbers(values)
    return Numbers(np.where(is_infinite, np.nan, values), placeholders=int(is_infinite.sum()))


def _cast_by_arrow(cells: pa.Array, mark: str) -> Numbers | None:
    """Return the values the quick way, or None unless every cell is a plain number."""
    if mark == "," and pa.types.is_string(cells.type):
        if pc.any(pc.match_substring(cells, ".")).as_py():
            return None  # Those points may separate thousands.
        cells = pc.replace_substring(cells, ",", ".")
    try:
        values = pc.cast(cells, pa.float64(), safe=False).to_numpy(zero_copy_only=False)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return None
    placeholders = int(np.count_nonzero(~np.isfinite(values)) - cells.null_count)
    if placeholders:
        values = np.where(np.isinf(values), np.nan, values)
    return Numbers(values, placeholders)


def _parse_distinct_cells(cells: pa.Array, mark: str, *, compass: bool) -> Numbers:
    """Return the values the thorough way, parsing each distinct text once."""
    column = coded.encode(pc.cast(cells, pa.string()))
    counts = np.bincount(column.codes, minlength=len(column.texts))
    value_of_code = np.full(len(counts), np.nan)
    placeholders = 0
    unreadable = 0
    examples: list[str] = []
    cell_units = set()
    for code, cell in enumerate(column.texts.to_pylist()):
        text = _without_spreadsheet_marks(cell)
        value, unit = _parse_cell(text, mark, compass=compass)
        if unit:
            cell_units.add(unit)
        if value is not None and np.isfinite(value):
            value_of_code[code] = value
        elif value is None and not is_missing(text):
            unreadable += int(counts[code])
            if len(examples) < _MAX_EXAMPLES:
                examples.append(text[:_EXAMPLE_CHARACTERS])
        elif text:
            placeholders += int(counts[code])
    return Numbers(value_of_code[column.codes], placeholders, unreadable, examples, cell_units)


def _without_spreadsheet_marks(cell: str) -> str:
    """Return ``5.2`` for ``="5.2"``, and ``-5.2`` for ``(5.2)``."""
    text = unicodedata.normalize("NFKC", cell).strip().removeprefix("=").strip("\"'")
    return _ACCOUNTING_NEGATIVE.sub(r"-\1\2", text)


def _parse_cell(text: str, mark: str, *, compass: bool) -> tuple[float | None, Unit | None]:
    """Return a cell's value, and the unit if one is written after it."""
    value = to_number(text, mark)
    if value is None and compass:
        value = _compass_degrees(text)
    if value is not None:
        return value, None
    match = _NUMBER_WITH_UNIT.fullmatch(text)
    if match is None:
        return None, None
    unit = units.find(match[2])
    if unit is None:
        return None, None
    return to_number(match[1], mark), unit


def _compass_degrees(text: str) -> float | None:
    """Return the degrees from north of a point such as ``SSW`` or ``north-east``."""
    point = re.sub(r"[\s-]", "", text.upper())
    for word, letter in _COMPASS_LETTERS.items():
        point = point.replace(word, letter)
    return _COMPASS_DEGREES.get(point)
