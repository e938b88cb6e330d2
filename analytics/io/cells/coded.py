"""A column of text held as codes, so that a timestamp or a name is parsed once and not on every row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.maths.arrays import Ints


@dataclass(frozen=True)
class CodedTexts:
    """A column of text, in which row ``i`` holds ``texts[codes[i]]``."""

    texts: pa.Array
    codes: Ints


def as_text(cells: pa.Array) -> pa.Array:
    """Return the cells as text. Whole numbers that were stored as floats are written as integers."""
    if pa.types.is_floating(cells.type) and pc.all(pc.equal(pc.floor(cells), cells)).as_py():
        cells = pc.cast(cells, pa.int64(), safe=False)
    return pc.cast(cells, pa.string())


def encode(cells: pa.Array) -> CodedTexts:
    """Return the cells as coded texts, with an empty text for a missing cell."""
    encoded = pc.dictionary_encode(pc.fill_null(as_text(cells), ""))
    return CodedTexts(encoded.dictionary, encoded.indices.to_numpy())


def concatenate(blocks: Sequence[CodedTexts]) -> CodedTexts:
    """Return the blocks as one column. A text may then have several codes, which costs less than finding out."""
    texts = [pa.array([], pa.string())]
    codes: list[Ints] = [np.zeros(0, np.int32)]
    first_code = 0
    for block in blocks:
        texts.append(block.texts)
        codes.append(block.codes + first_code)
        first_code += len(block.texts)
    return CodedTexts(pa.concat_arrays(texts), np.concatenate(codes))
