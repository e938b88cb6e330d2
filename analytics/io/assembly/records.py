"""Loads a small table, a layout or a log, as one dictionary of texts for each row."""

import re
from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from analytics.io.columns.words import plain_name
from analytics.io.formats.table import Table
from analytics.io.options import Limits

#: One row's trimmed cells, by the field that each column fills.
Record = dict[str, str]

# Far more rows than any layout or log has. A time series that is given as one is stopped here.
_ROW_LIMIT = Limits(values=100_000)


def find_fields(table: Table, patterns: Mapping[str, re.Pattern[str]]) -> dict[str, int]:
    """Return for each field the index of the first column whose name matches its pattern, where there is one."""
    names = [plain_name(heading.name) for heading in table.headings]
    index_of_field = {}
    for field, pattern in patterns.items():
        matching = [index for index, name in enumerate(names) if pattern.fullmatch(name)]
        if matching:
            index_of_field[field] = matching[0]
    return index_of_field


def load_records(table: Table, index_of_field: Mapping[str, int]) -> list[Record]:
    """Return a record for each row that has anything in these columns."""
    records = []
    for load in table.blocks(list(index_of_field.values())):
        columns = [pc.fill_null(pc.cast(column, pa.string()), "").to_pylist() for column in load()]
        for cells in zip(*columns, strict=True):
            records.append({field: cell.strip() for field, cell in zip(index_of_field, cells, strict=True)})
        _ROW_LIMIT.check_values(len(records))
    return [record for record in records if any(record.values())]
