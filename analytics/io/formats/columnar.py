"""What Parquet and NetCDF share: a table made from typed columns in memory, and the message for a damaged file."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from analytics.errors import InputError
from analytics.io.formats.table import SAMPLE_ROWS, BlockLoader, Header, Heading, Row, Table, unique_names

_BLOCK_ROWS = 2**18
_SHOWN_CHARACTERS = 120


@contextmanager
def failure_reported(format_name: str) -> Iterator[None]:
    """Turn whatever a format's library raises into an ``InputError``."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # These libraries raise many kinds of error on damaged files.
        raise InputError(
            f"The {format_name} file is damaged or cut short ({str(error)[:_SHOWN_CHARACTERS]}).",
            "Download or export it again.",
        ) from error


def table_of_columns(columns: pa.Table, unit_by_name: Mapping[str, str], notes: Sequence[str] = ()) -> Table:
    """Return Arrow's columns as a table. Numbers stay numbers, and everything else becomes text."""
    if not columns.num_rows or not columns.num_columns:
        raise InputError("The file has no data rows.", "Check that the export covers a period with data.")

    def load(first_row: int, indices: Sequence[int]) -> list[pa.Array]:
        with failure_reported("columnar"):
            return [_numbers_or_text(columns[index].slice(first_row, _BLOCK_ROWS)) for index in indices]

    def blocks(indices: Sequence[int]) -> Iterator[BlockLoader]:
        for first_row in range(0, columns.num_rows, _BLOCK_ROWS):
            yield partial(load, first_row, indices)

    headings = [Heading(name, unit_by_name.get(name, "")) for name in unique_names(columns.column_names)]
    header = Header(headings, text=" ".join(columns.column_names))
    return Table(header, _sample(columns), blocks, list(notes))


def _numbers_or_text(column: pa.ChunkedArray) -> pa.Array:
    cells = column.combine_chunks()
    if pa.types.is_floating(cells.type) or pa.types.is_integer(cells.type):
        return cells
    if pa.types.is_timestamp(cells.type) and cells.type.tz:
        cells = cells.cast(pa.timestamp(cells.type.unit, "UTC"))
    return pc.cast(cells, pa.string())


def _sample(columns: pa.Table) -> list[Row]:
    texts = [pc.cast(_numbers_or_text(column[:SAMPLE_ROWS]), pa.string()).to_pylist() for column in columns.columns]
    return [[cell or "" for cell in row] for row in zip(*texts, strict=True)]
