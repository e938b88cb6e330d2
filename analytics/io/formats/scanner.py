"""A one-pass parser for the plainest delimited text, which most large exports are.

It takes rows of equal width, without quotes, whose numbers are bare decimals. On anything else it gives up,
and the block goes to Arrow, which is three times slower. Indices are unsigned, which spares numba its check
for negative ones.
"""

import numpy as np
import pyarrow as pa
from numba import njit

from analytics.io.formats.table import Wanted
from analytics.maths.arrays import Floats, Ints

_SKIP, _NUMBER, _TEXT = 0, 1, 2
_NEWLINE, _RETURN, _MINUS = b"\n\r-"
_ONE, _TEN, _ZERO = np.uint64(1), np.uint64(10), np.uint64(ord("0"))
_MOST_DIGITS = np.uint64(18)  # They fit in 64 bits.
_POWERS = np.array([float(10**power) for power in range(40)])
_SLOTS, _HASHED = np.uint64(4096), np.uint64(4)


def scan(block: bytes, separator: str, width: int, wanted: Wanted) -> dict[int, pa.Array] | None:
    """The wanted columns by place: text as dictionary arrays, numbers with NaN for empty cells."""
    data = np.frombuffer(block, dtype=np.uint8)
    rows = _count_lines(data)
    if not block.endswith(b"\n") or b'"' in block or separator == wanted.decimal_mark or rows * width > len(data):
        return None
    kinds, places = np.zeros(width, dtype=np.uint8), np.zeros(width, dtype=np.uint64)
    for kind, columns in ((_NUMBER, wanted.numbers), (_TEXT, wanted.texts)):
        kinds[list(columns)], places[list(columns)] = kind, range(len(columns))
    values = np.empty((len(wanted.numbers), rows))
    bounds = np.empty((len(wanted.texts), rows, 2), dtype=np.uint32)
    if not _split(data, ord(separator), ord(wanted.decimal_mark), kinds, places, values, bounds):
        return None
    found = {column: pa.array(row) for column, row in zip(wanted.numbers, values, strict=True)}
    for column, own in zip(wanted.texts, bounds, strict=True):
        codes, offsets, letters = _encode(data, own)
        texts = pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(letters))
        found[column] = pa.DictionaryArray.from_arrays(codes, texts, safe=False)
    return found


@njit(nogil=True, cache=True)
def _count_lines(data: Ints) -> int:
    """In stretches that a byte can count, so that the compiler compares 32 bytes at once."""
    total, stretch = 0, np.uint64(128)
    whole = np.uint64(len(data)) // stretch
    for number in range(whole):
        count = np.uint8(0)
        for place in range(stretch):
            count = np.uint8(count + np.uint8(data[number * stretch + place] == _NEWLINE))
        total += int(count)
    for place in range(whole * stretch, np.uint64(len(data))):
        total += data[place] == _NEWLINE
    return total


@njit(nogil=True, cache=True, error_model="numpy")
def _split(data: Ints, separator: int, mark: int, kinds: Ints, places: Ints, values: Floats, bounds: Ints) -> bool:
    """Fill in the numbers, and where each text begins and ends. The final line end stops every inner loop."""
    at, width = np.uint64(0), np.uint64(len(kinds))
    for row in range(np.uint64(values.shape[1])):
        for column in range(width):
            start = at
            if kinds[column] == _NUMBER:
                negative = data[at] == _MINUS
                at += np.uint64(negative)
                whole, decimals, first = np.uint64(0), np.uint64(0), at
                while np.uint64(data[at]) - _ZERO < _TEN:
                    whole = whole * _TEN + (np.uint64(data[at]) - _ZERO)
                    at += _ONE
                digits = at - first
                if data[at] == mark:
                    at += _ONE
                    first = at
                    while np.uint64(data[at]) - _ZERO < _TEN:
                        whole = whole * _TEN + (np.uint64(data[at]) - _ZERO)
                        at += _ONE
                    decimals = at - first
                digits += decimals
                if digits > _MOST_DIGITS:
                    # Leading zeros, as in 0.0099999998000000001, take no room.
                    for place in range(start, at):
                        if data[place] > _ZERO:
                            break
                        digits -= np.uint64(data[place] == _ZERO)
                if digits > _MOST_DIGITS or decimals >= np.uint64(len(_POWERS)):
                    return False
                if at != start and digits + decimals == 0:
                    return False
                value = np.int64(whole) / _POWERS[decimals] * (1.0 - 2.0 * negative)
                values[places[column], row] = value if at != start else np.nan
            else:
                while data[at] != separator and data[at] > _RETURN:
                    at += _ONE
                if kinds[column] == _TEXT:
                    bounds[places[column], row, 0], bounds[places[column], row, 1] = start, at
            is_last = column + _ONE == width
            if is_last and data[at] == _RETURN:
                at += _ONE
            if data[at] != (_NEWLINE if is_last else separator):
                return False
            at += _ONE
    return True


@njit(nogil=True, cache=True)
def _encode(data: Ints, bounds: Ints) -> tuple[Ints, Ints, Ints]:
    """Codes for a column's texts, and those texts as Arrow lays them out. A text may get more than one code."""
    rows, size = len(bounds), 0
    for row in range(rows):
        size += bounds[row, 1] - bounds[row, 0]
    codes, offsets = np.empty(rows, dtype=np.int32), np.zeros(rows + 1, dtype=np.int32)
    letters, slots = np.empty(size, dtype=np.uint8), np.full(int(_SLOTS), -1, dtype=np.int32)
    count = 0
    for row in range(rows):
        start, length = np.uint64(bounds[row, 0]), np.uint64(bounds[row, 1] - bounds[row, 0])
        # The last few bytes are enough: rows of one time follow each other, and names differ at their ends.
        slot = np.uint64(0)
        for place in range(length - min(length, _HASHED), length):
            slot = (slot * np.uint64(31) + data[start + place]) % _SLOTS
        code = slots[slot]
        differs = code < 0 or np.uint64(offsets[code + 1] - offsets[code]) != length
        if not differs:
            known = np.uint64(offsets[code])
            for place in range(length):
                differs |= letters[known + place] != data[start + place]
        if differs:
            end = np.uint64(offsets[count])
            for place in range(length):
                letters[end + place] = data[start + place]
            offsets[count + 1] = end + length
            code = slots[slot] = count
            count += 1
        codes[row] = code
    return codes, offsets[: count + 1].copy(), letters[: offsets[count]].copy()


def warm_up() -> None:
    """Compile the kernels, which only a large file would otherwise do."""
    scan(b"a,1\n", ",", 2, Wanted([0], [1]))
