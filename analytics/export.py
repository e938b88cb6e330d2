"""Tables as CSV and results as JSON, safe for the programs that open them.

Names in a table come from users' files, and a spreadsheet runs any cell that looks like a formula. So all text in a
CSV goes through ``inert``.
"""

import json
import math
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from analytics.clock import iso

# The start of a text that opens with a control character or with a formula's sign, plain or full-width.
_FORMULA_START = re.compile(r"^(?=[\t\r\n]|\s*[=+\-@＝＋－＠])")
# A spreadsheet that is set to another separator starts a new cell after these characters, even inside our quotes.
_FORMULA_INSIDE = re.compile(r'([;\t\r\n])(?=["\s]*[=+\-@])')
#: Makes Excel read the file as UTF-8.
_BYTE_ORDER_MARK = "\ufeff"
#: Bounds the text held in memory at once. It does not change what is written.
_ROWS_PER_CHUNK = 20_000


def inert(text: str) -> str:
    """Return text that a spreadsheet shows and does not run: an apostrophe goes before anything like a formula."""
    text = _FORMULA_INSIDE.sub(r"\1'", text)
    return _FORMULA_START.sub("'", text)


def csv_chunks(table: pd.DataFrame) -> Iterator[str]:
    """Yield a table, without its index, as pieces of CSV text. Times are ISO 8601 in UTC."""
    header = [inert(str(name)) for name in table.columns]
    yield _BYTE_ORDER_MARK + _as_csv(table.iloc[:_ROWS_PER_CHUNK], header)
    for first_row in range(_ROWS_PER_CHUNK, len(table), _ROWS_PER_CHUNK):
        yield _as_csv(table.iloc[first_row : first_row + _ROWS_PER_CHUNK], header=False)


def _as_csv(chunk: pd.DataFrame, header: list[str] | bool) -> str:
    # Columns are taken by number, because two may have the same name.
    columns = {number: _safe_column(chunk.iloc[:, number]) for number in range(chunk.shape[1])}
    return pd.DataFrame(columns).to_csv(index=False, header=header, float_format="%.10g", lineterminator="\r\n")


def _safe_column(column: pd.Series) -> pd.Series:
    """Return a column with its times as text and its text made inert. Numbers stay as they are."""
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        utc_times = column.dt.tz_convert(None).to_numpy()
        text = np.datetime_as_string(utc_times, unit="s", timezone="UTC")
        return pd.Series(text, column.index).where(column.notna())
    if pd.api.types.is_numeric_dtype(column):
        return column
    safe_cells = {cell: inert(cell) if isinstance(cell, str) else cell for cell in column.unique()}
    return column.map(safe_cells)


def strict_json(value: object) -> str:
    """Return JSON that any parser accepts, with null for NaN and infinity, and ISO 8601 for times."""
    return json.dumps(_as_builtin(value), indent=2, allow_nan=False)


def _as_builtin(value: object) -> object:
    """Return the value with NumPy's and pandas' types replaced by those that ``json`` knows."""
    if isinstance(value, dict):
        return {key: _as_builtin(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_as_builtin(item) for item in value]
    if isinstance(value, pd.Timestamp):
        return iso(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
