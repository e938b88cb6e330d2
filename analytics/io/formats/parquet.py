"""A Parquet file to a table."""

import pyarrow as pa
import pyarrow.parquet as pq

from analytics.io.formats.columnar import failure_reported, table_of_columns
from analytics.io.formats.sources import Source
from analytics.io.formats.table import Table
from analytics.io.options import Limits

SIGNATURE = b"PAR1"


def read_parquet(source: Source) -> Table:
    """Return the table in a Parquet file, without any columns of lists or records."""
    with source.on_disk() as path, failure_reported("Parquet"), pq.ParquetFile(path) as file:
        _check_size(file.metadata, source.limits)
        columns = file.read()
        columns.validate(full=True)
        flat_indices = [index for index, field in enumerate(columns.schema) if not pa.types.is_nested(field.type)]
        return table_of_columns(columns.select(flat_indices), unit_by_name={})


def _check_size(metadata: pq.FileMetaData, limits: Limits) -> None:
    """Refuse a file that is too large by its own account, before any of its data is loaded."""
    limits.check_columns(metadata.num_columns)
    limits.check_values(metadata.num_rows * metadata.num_columns)
    row_groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    limits.check_unpacked(sum(row_group.total_byte_size for row_group in row_groups))
