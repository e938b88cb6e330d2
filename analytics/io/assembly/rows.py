"""Loading a table's body in bounded blocks: keys as text, everything else as numbers."""

from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.io.cells import numbers
from analytics.io.cells.numbers import Numbers
from analytics.io.columns.keys import Keys
from analytics.io.formats.table import BlockLoader, Table, Wanted
from analytics.io.options import Limits
from analytics.maths.arrays import Ints
from analytics.work import THREADS


@dataclass
class Coded:
    """A text column as its distinct texts, and each row's place among them."""

    texts: pa.Array
    codes: Ints


@dataclass
class Rows:
    time: Coded
    long: dict[str, Coded]
    values: dict[int, list[Numbers]]
    """Each column block by block, as it was read."""


_Block = tuple[list[pa.DictionaryArray], list[Numbers]]


def load_rows(
    table: Table, keys: Keys, compass: Mapping[int, bool], mark: str, limits: Limits, report: Callable[[], None]
) -> Rows:
    """``compass`` holds the value columns to load, and whether each may hold points such as SSW."""
    wanted = Wanted(list(dict.fromkeys([*keys.time, *keys.long.values()])), list(compass), mark)

    def convert(load: BlockLoader) -> _Block:
        cells = dict(zip(wanted.columns, load(), strict=True))
        texts = [_stamps([cells[place] for place in keys.time]), *(cells[place] for place in keys.long.values())]
        return (
            [_coded(text) for text in texts],
            [numbers.to_numbers(cells[place], mark, compass=points) for place, points in compass.items()],
        )

    blocks: list[_Block] = []
    pending: deque[Future[_Block]] = deque()
    count = 0

    def collect() -> None:
        nonlocal count
        blocks.append(pending.popleft().result())
        count += len(blocks[-1][0][0]) * len(wanted.columns)
        limits.check_values(count)
        report()

    with ThreadPoolExecutor(THREADS) as pool:
        for load in table.blocks(wanted):
            pending.append(pool.submit(convert, load))
            if len(pending) > THREADS:
                collect()
        while pending:
            collect()

    time, *long = (_joined([texts[place] for texts, _ in blocks]) for place in range(1 + len(keys.long)))
    values = {place: [columns[at] for _, columns in blocks] for at, place in enumerate(compass)}
    return Rows(time, dict(zip(keys.long, long, strict=True)), values)


def _coded(cells: pa.Array) -> pa.DictionaryArray:
    return cells if pa.types.is_dictionary(cells.type) else pc.dictionary_encode(pc.fill_null(_text(cells), ""))


def _text(cells: pa.Array) -> pa.Array:
    if pa.types.is_floating(cells.type) and pc.all(pc.equal(pc.floor(cells), cells)).as_py():
        cells = pc.cast(cells, pa.int64(), safe=False)
    return pc.cast(cells, pa.string())


def _stamps(parts: list[pa.Array]) -> pa.Array:
    """One text per row from a stamp, a date and a time of day, or year, month, day and so on."""
    if len(parts) == 1:
        return parts[0]
    texts = [pc.utf8_trim_whitespace(_text(part)) for part in parts]
    if len(texts) > 3:
        date, clock = pc.binary_join_element_wise(*texts[:3], "-"), texts[3:]
    else:
        date, clock = pc.replace_substring_regex(texts[0], r"[ T]0?0:00(:00)?$", ""), texts[1:]
    if len(clock) > 1:
        time = pc.binary_join_element_wise(*(pc.utf8_lpad(part, 2, "0") for part in clock), ":")
    elif pc.any(pc.match_substring_regex(clock[0], r"^\d{3,4}$")).as_py():
        time = pc.utf8_lpad(clock[0], 4, "0")
    else:
        time = clock[0]
    return pc.binary_join_element_wise(date, time, " ")


def _joined(pieces: list[pa.DictionaryArray]) -> Coded:
    """Texts may repeat from one block to the next; that costs less than finding out."""
    firsts = np.cumsum([0, *(len(piece.dictionary) for piece in pieces)], dtype=np.int32)
    codes = [piece.indices.to_numpy() + first for piece, first in zip(pieces, firsts, strict=False)]
    texts = pa.concat_arrays([pa.array([], pa.string()), *(piece.dictionary for piece in pieces)])
    return Coded(texts, np.concatenate([np.zeros(0, np.int32), *codes]))
