"""Cells to numbers: decimal commas, compass points, and the many ways to write 'missing'."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.io.cells import units
from analytics.io.cells.units import Unit
from analytics.maths.arrays import Floats, Mask
from analytics.maths.circular import COMPASS_POINTS
from analytics.measurements import Quantity

_MISSING = re.compile(
    r"(?i)|[-–—*?./]+|#.*|[-+]?(?:nan|inf(?:inity)?|∞)|n\.?/?a\.?|null|none|nil|nat|missing|no ?data|calm|var|vrb"
)
_NUMBER = re.compile(r"[-+−]?(?:\d[\d.,'’ \u00a0\u202f]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_ACCOUNTING_NEGATIVE = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]*\d)-$")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s.,][^\d]{0,8})")
_COMPASS = {point: 22.5 * place for place, point in enumerate(COMPASS_POINTS)}
_COMPASS_WORDS = (("NORTH", "N"), ("SOUTH", "S"), ("EAST", "E"), ("WEST", "W"))

_ALWAYS_SENTINEL = (-99999, -9999.99, -9999.9, -9999, -7999, -6999, -999.99, -999.9, -999, 99999)
# These can be true values of a pressure or a power.
_WIND_SENTINEL = (-1000, -99.99, -99.9, -99, 999, 999.9, 999.99, 6999, 7999, 9998, 9999, 9999.9, 9999.99)
_SENTINELS_OF = {
    Quantity.PRESSURE: (-99, 9998, 9999),
    Quantity.POWER: (-99, 9998, 9999),
    Quantity.OTHER: (-99, 9998, 9999),
}


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(text))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of a file's numbers; None if they all could also be read as thousands."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        mark = cell[max(cell.rfind("."), cell.rfind(",")) :][:1]
        if mark in votes and is_number(cell) and cell.count(mark) == 1 and not _GROUPED[mark].fullmatch(cell):
            votes[mark] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def to_number(text: str, mark: str = ".") -> float | None:
    """One cell's value, where ``mark`` is the file's decimal mark; None if it is not a number."""
    if not is_number(text):
        return None
    text = re.sub(r"[ '’\u00a0\u202f](?=\d{3})", "", text).replace("−", "-")
    other = "," if mark == "." else "."
    if mark in text and other in text:
        mark, other = (mark, other) if text.rfind(mark) > text.rfind(other) else (other, mark)
        text = text.replace(other, "")
    elif _GROUPED[other].fullmatch(text):
        text = text.replace(other, "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


@dataclass
class Numbers:
    """A column's values, and an account of the cells that were not plain numbers."""

    values: Floats
    placeholders: int = 0
    unreadable: int = 0
    examples: list[str] = field(default_factory=list)
    cell_units: set[Unit] = field(default_factory=set)


def to_numbers(cells: pa.Array, mark: str, *, compass: bool) -> Numbers:
    """Convert a stretch of one column. Arrow does plain numbers; anything else goes by distinct cell."""
    if pa.types.is_float64(cells.type):
        values = cells.to_numpy(zero_copy_only=False)
        endless = np.isinf(values)
        return Numbers(np.where(endless, np.nan, values), int(endless.sum())) if endless.any() else Numbers(values)
    is_text = pa.types.is_string(cells.type)
    if is_text and mark == ",":
        plain = not pc.any(pc.match_substring(cells, ".")).as_py()
        candidate = pc.replace_substring(cells, ",", ".") if plain else None
    else:
        candidate = cells
    if candidate is not None:
        with suppress(pa.ArrowInvalid, pa.ArrowNotImplementedError):
            values = pc.cast(candidate, pa.float64(), safe=False).to_numpy(zero_copy_only=False)
            odd = np.count_nonzero(~np.isfinite(values)) - cells.null_count
            return Numbers(np.where(np.isinf(values), np.nan, values) if odd else values, int(odd))
    return _by_distinct_cell(pc.cast(cells, pa.string()), mark, compass=compass)


def _by_distinct_cell(cells: pa.Array, mark: str, *, compass: bool) -> Numbers:
    encoded = pc.dictionary_encode(pc.fill_null(cells, ""))
    codes = encoded.indices.to_numpy()
    counts = np.bincount(codes, minlength=len(encoded.dictionary))
    result = Numbers(np.full(len(counts), np.nan))
    for place, cell in enumerate(encoded.dictionary.to_pylist()):
        text = unicodedata.normalize("NFKC", cell).strip().removeprefix("=").strip("\"'")
        text = _ACCOUNTING_NEGATIVE.sub(r"-\1\2", text)
        value = to_number(text, mark)
        if value is None and compass:
            value = _compass_degrees(text)
        if value is None and (match := _WITH_UNIT.fullmatch(text)) and (unit := units.find(match[2])):
            value = to_number(match[1], mark)
            result.cell_units.add(unit)
        if value is not None and np.isfinite(value):
            result.values[place] = value
        elif value is not None or is_missing(text):
            result.placeholders += int(counts[place]) if text else 0
        else:
            result.unreadable += int(counts[place])
            result.examples += [text[:60]] if len(result.examples) < 5 else []
    result.values = result.values[codes]
    return result


def _compass_degrees(text: str) -> float | None:
    point = re.sub(r"[\s-]", "", text.upper())
    for word, letter in _COMPASS_WORDS:
        point = point.replace(word, letter)
    return _COMPASS.get(point)


def sentinels(values: Floats, quantity: Quantity) -> Mask:
    """Where loggers wrote a stand-in number for 'missing'."""
    known = np.array([*_ALWAYS_SENTINEL, *_SENTINELS_OF.get(quantity, _WIND_SENTINEL)])
    found = (values <= known[known < 0].max()) | (values >= known[known > 0].min())
    if not found.any():
        return found
    extreme = values[found]
    found[found.copy()] = (np.abs(extreme) >= 1e9) | np.isin(np.round(np.clip(extreme, -1e9, 1e9), 2), known)
    return found
