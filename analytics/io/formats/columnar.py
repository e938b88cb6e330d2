"""Parquet files and NetCDF grids to a table."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import h5netcdf
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from analytics.errors import InputError
from analytics.io.columns import vendors
from analytics.io.formats.table import SAMPLE_ROWS, BlockLoader, Heading, Table, Wanted, distinct
from analytics.io.options import Limits
from analytics.maths.arrays import Floats

_TIME_NAMES = ("valid_time", "time")
_AXES = (("latitude", "lat"), ("longitude", "lon"))
_SECONDS_PER = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}


@contextmanager
def _failure_reported(format_name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # These libraries raise many kinds of error on damaged files.
        raise InputError(
            f"The {format_name} file is damaged or cut short ({str(error)[:120]}).", "Download or export it again."
        ) from error


def read_parquet(path: Path, name: str, limits: Limits) -> Table:
    with _failure_reported("Parquet"), pq.ParquetFile(path) as file:
        limits.check_columns(file.metadata.num_columns)
        limits.check_values(file.metadata.num_rows * file.metadata.num_columns)
        groups = (file.metadata.row_group(group) for group in range(file.num_row_groups))
        limits.check_unpacked(sum(group.total_byte_size for group in groups))
        columns = file.read()
        columns.validate(full=True)
        flat = [place for place, field in enumerate(columns.schema) if not pa.types.is_nested(field.type)]
        return _table(columns.select(flat), {}, name)


def read_netcdf(path: Path, name: str, limits: Limits) -> Table:
    """A grid over time, latitude and longitude, as one row per time and node."""
    with _failure_reported("NetCDF"), ExitStack() as stack:
        variables = _open_netcdf(path, stack)
        time_name = next((key for key in _TIME_NAMES if key in variables and variables[key].shape), None)
        if time_name is None:
            raise InputError("The NetCDF file has no time axis.", "Download hourly data over a period.")
        axes = [time_name, *(next((key for key in keys if key in variables), "") for keys in _AXES)]
        axes = [axis for axis in axes if axis]
        dimensions = [dimension for axis in axes for dimension in variables[axis].dimensions]
        fields = [
            key
            for key, variable in variables.items()
            if key not in (*axes, *_TIME_NAMES) and set(dimensions) <= set(variable.dimensions)
        ]
        limits.check_values(sum(int(np.prod(variables[key].shape, dtype=float)) for key in (*fields, *axes)))
        ticks = [_times(variables[time_name]), *(np.round(_values(variables[axis]), 4) for axis in axes[1:])]
        grids = np.meshgrid(*ticks, indexing="ij")
        columns = {axis: grid.ravel() for axis, grid in zip(axes, grids, strict=True)}
        for key in fields:
            if _is_numeric(variables[key]):
                columns[key] = _on_axes(key, variables[key], dimensions)
        unit_of = {key: _attribute(variables[key], "units") for key in fields}
        table = pa.table({key: pa.array(column, from_pandas=True) for key, column in columns.items()})
        zoned = table.set_column(0, time_name, table[0].cast(pa.timestamp("s", "UTC")))
        return _table(zoned, unit_of, name)


def _open_netcdf(path: Path, stack: ExitStack) -> Mapping[str, Any]:
    stream = stack.enter_context(path.open("rb"))
    if stream.read(3) != b"CDF":
        return stack.enter_context(h5netcdf.File(stream, "r")).variables
    from scipy.io import netcdf_file  # Slow to import, and only older downloads need it.

    stream.seek(0)
    return stack.enter_context(netcdf_file(stream, mmap=False)).variables


def _is_numeric(variable: Any) -> bool:
    dtype = variable.dtype if hasattr(variable, "dtype") else variable.data.dtype
    return np.dtype(dtype).kind in "iuf"


def _attribute(variable: Any, name: str, default: Any = "") -> Any:
    value = variable.attrs.get(name, default) if hasattr(variable, "attrs") else getattr(variable, name, default)
    return value.decode() if isinstance(value, bytes) else value


def _values(variable: Any) -> Floats:
    raw = np.atleast_1d(variable[...])
    missing = np.isin(raw, [_attribute(variable, name, np.nan) for name in ("_FillValue", "missing_value")])
    scale, offset = _attribute(variable, "scale_factor", 1.0), _attribute(variable, "add_offset", 0.0)
    return np.where(missing, np.nan, raw.astype(float) * scale + offset)


def _times(variable: Any) -> np.ndarray:
    match = re.match(r"(second|minute|hour|day)s? since (.+)", _attribute(variable, "units"))
    if match is None:
        raise InputError("The NetCDF time axis has no unit such as 'hours since 1900'.", "Download it again.")
    origin = pd.Timestamp(match[2]).timestamp()
    return np.round(origin + _values(variable) * _SECONDS_PER[match[1]]).astype(np.int64).astype("datetime64[s]")


def _on_axes(name: str, variable: Any, dimensions: list[str]) -> Floats:
    """A field in the order of the axes. ERA5 splits final and preliminary data over one more dimension."""
    extra = [dimension for dimension in variable.dimensions if dimension not in dimensions]
    order = [variable.dimensions.index(dimension) for dimension in (*extra, *dimensions)]
    values = _values(variable).transpose(order)
    layers = values.reshape(int(np.prod(values.shape[: len(extra)])), -1)
    if (np.isfinite(layers).sum(axis=0) > 1).any():
        raise InputError(
            f"'{name}' has several levels along '{extra[0]}'.",
            "Download single-level data, such as the 10 m and 100 m wind components.",
        )
    return np.fmax.reduce(layers, axis=0)


def _table(columns: pa.Table, unit_of: Mapping[str, str], name: str) -> Table:
    if not columns.num_rows or not columns.num_columns:
        raise InputError("The file has no data rows.", "Check that the export covers a period with data.")

    def plain(column: pa.ChunkedArray) -> pa.Array:
        array = column.combine_chunks()
        if pa.types.is_timestamp(array.type) and array.type.tz:
            array = array.cast(pa.timestamp(array.type.unit, "UTC"))
        numeric = pa.types.is_floating(array.type) or pa.types.is_integer(array.type)
        return array if numeric else pc.cast(array, pa.string())

    def load(first: int, wanted: Sequence[int]) -> list[pa.Array]:
        with _failure_reported("columnar"):
            return [plain(columns[place].slice(first, 2**18)) for place in wanted]

    def blocks(wanted: Wanted) -> Iterator[BlockLoader]:
        return (partial(load, first, wanted.columns) for first in range(0, columns.num_rows, 2**18))

    head = [pc.cast(plain(column[:SAMPLE_ROWS]), pa.string()).to_pylist() for column in columns.columns]
    sample = [[cell or "" for cell in row] for row in zip(*head, strict=True)]
    headings = [Heading(key, unit_of.get(key, "")) for key in distinct(columns.column_names)]
    return Table(headings, sample, blocks, vendor=vendors.identify(" ".join(columns.column_names), name))
