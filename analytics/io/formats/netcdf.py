"""A NetCDF grid to a table, with one row for each time and node.

xarray opens both the classic and the HDF5 format, and applies the CF conventions: fill values, packed integers and
time units. It is imported only inside the functions, because that is slow and few files need it.
"""

import math
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from analytics.errors import InputError
from analytics.io.formats.columnar import failure_reported, table_of_columns
from analytics.io.formats.sources import Source
from analytics.io.formats.table import Table
from analytics.maths.arrays import Floats

if TYPE_CHECKING:
    from xarray import Variable

_CLASSIC_SIGNATURES = (b"CDF\x01", b"CDF\x02")
SIGNATURES = (b"\x89HDF", *_CLASSIC_SIGNATURES)

# For each axis, the first of its names that the file has is taken.
_TIME_NAMES = ("valid_time", "time")
_LATITUDE_NAMES = ("latitude", "lat")
_LONGITUDE_NAMES = ("longitude", "lon")
# About 11 m. Single precision stores 50.1 as 50.099998, which would not match the same node in a CSV file.
_COORDINATE_DECIMALS = 4

_FULL_YEAR = re.compile(r"\d{4}")


def read_netcdf(source: Source) -> Table:
    """Return a table of time, latitude and longitude, and of every numeric variable that spans those axes."""
    with source.on_disk() as path, failure_reported("NetCDF"), _open_variables(path) as variables:
        axis_names = _find_axes(variables)
        time_name, *coordinate_names = axis_names
        dimensions = [str(dimension) for name in axis_names for dimension in variables[name].dims]
        field_names = [
            name
            for name, variable in variables.items()
            if name not in (*axis_names, *_TIME_NAMES) and set(dimensions) <= set(variable.dims)
        ]
        source.limits.check_values(sum(math.prod(variables[name].shape) for name in (*field_names, *axis_names)))

        times, notes = _decode_times(variables[time_name])
        coordinates = [np.round(_decode_values(variables[name]), _COORDINATE_DECIMALS) for name in coordinate_names]
        grids = np.meshgrid(times, *coordinates, indexing="ij")
        columns = {name: pa.array(grid.ravel(), from_pandas=True) for name, grid in zip(axis_names, grids, strict=True)}
        columns[time_name] = columns[time_name].cast(pa.timestamp("s", "UTC"))
        for name in field_names:
            if np.issubdtype(variables[name].dtype, np.number):
                columns[name] = pa.array(_field_column(name, variables[name], dimensions), from_pandas=True)
        unit_by_name = {name: str(variables[name].attrs.get("units", "")) for name in field_names}
        return table_of_columns(pa.table(columns), unit_by_name, notes)


@contextmanager
def _open_variables(path: Path) -> Iterator[Mapping[str, "Variable"]]:
    """Provide a file's variables, undecoded and in the file's order.

    ``xarray.open_dataset`` would load the axes and all text at once, before their size could be checked. A store
    loads no values from an HDF5 file. A classic file is loaded whole, but is not compressed and so has a known size.
    """
    import xarray as xr

    with path.open("rb") as stream, warnings.catch_warnings():
        # xarray warns of habits that it handles well, such as two fill values in one variable.
        warnings.simplefilter("ignore", xr.SerializationWarning)
        warnings.filterwarnings("ignore", "Duplicate dimension names")
        is_classic = stream.read(4) in _CLASSIC_SIGNATURES
        stream.seek(0)
        store = xr.backends.ScipyDataStore(stream, mmap=False) if is_classic else xr.backends.H5NetCDFStore.open(stream)
        with closing(store):
            yield store.get_variables()


def _find_axes(variables: Mapping[str, "Variable"]) -> list[str]:
    """Return the name of the time axis, then those of latitude and longitude if the file has them."""
    # A time without dimensions is the start of a forecast, not an axis.
    time_names = [name for name in _TIME_NAMES if name in variables and variables[name].ndim > 0]
    if not time_names:
        raise InputError("The NetCDF file has no time axis.", "Download hourly data over a period.")
    latitude_names = [name for name in _LATITUDE_NAMES if name in variables]
    longitude_names = [name for name in _LONGITUDE_NAMES if name in variables]
    return time_names[:1] + latitude_names[:1] + longitude_names[:1]


def _decode_values(variable: "Variable") -> Floats:
    """Return a variable's values unpacked, in double precision, with NaN for its fill values."""
    import xarray as xr

    # xarray unpacks in the precision of the values or of these two attributes, which files often give as single.
    is_float = np.issubdtype(variable.dtype, np.floating)
    in_double = variable.astype(np.float64) if is_float else variable.copy(deep=False)
    in_double.attrs["scale_factor"] = np.float64(variable.attrs.get("scale_factor", 1.0))
    in_double.attrs["add_offset"] = np.float64(variable.attrs.get("add_offset", 0.0))
    dataset = xr.Dataset({"packed": in_double})
    decoded = xr.decode_cf(dataset, decode_times=False, decode_timedelta=False, decode_coords=False)
    return np.atleast_1d(decoded["packed"].to_numpy())


def _decode_times(variable: "Variable") -> tuple[NDArray[np.datetime64], list[str]]:
    """Return the time axis in UTC, to the nearest second, and a note if its calendar could not be followed."""
    unit = str(variable.attrs.get("units", ""))
    calendar = str(variable.attrs.get("calendar", "standard"))
    notes = []
    scale = _time_scale(unit, calendar)
    if scale is None and _FULL_YEAR.search(unit):
        # A climate model's calendar has days that no real one has, and the standard calendar is Julian before 1582.
        scale = _time_scale(unit, "proleptic_gregorian")
        notes.append(
            f"The NetCDF times, in '{unit}' of the calendar '{calendar}', were counted in the Gregorian calendar. "
            "The dates may be off by days."
        )
    if scale is None:
        raise InputError("The NetCDF time axis has no unit such as 'hours since 1900'.", "Download it again.")
    origin_seconds, seconds_per_unit = scale
    seconds = origin_seconds + _decode_values(variable) * seconds_per_unit
    return np.round(seconds).astype("datetime64[s]"), notes


def _time_scale(unit: str, calendar: str) -> tuple[float, float] | None:
    """Return the origin of a unit such as ``hours since 1900-01-01``, in seconds from 1970, and its length in seconds.

    None means that xarray cannot make real dates of it. It is given only the times 0 and 1, because it decodes
    fractions of a day in nanoseconds, which overflow 292 years from the origin.
    """
    import xarray as xr

    zero_and_one = xr.Variable("time", [0, 1], {"units": unit, "calendar": calendar})
    try:
        decoded = xr.coders.CFDatetimeCoder(use_cftime=False, time_unit="us").decode(zero_and_one).to_numpy()
    except ValueError:
        return None
    if not np.issubdtype(decoded.dtype, np.datetime64):
        return None
    second = np.timedelta64(1, "s")
    return (decoded[0] - np.datetime64("1970-01-01")) / second, (decoded[1] - decoded[0]) / second


def _field_column(name: str, variable: "Variable", dimensions: Sequence[str]) -> Floats:
    """Return a variable's values in the order of the table's rows.

    ERA5 splits final and preliminary data over one more dimension, with each value in only one of its layers. Such
    layers are joined. Layers that overlap are pressure levels or the like, and are refused.
    """
    other_dimensions = [dimension for dimension in variable.dims if dimension not in dimensions]
    layer_count = math.prod(variable.sizes[dimension] for dimension in other_dimensions)
    axis_order = variable.get_axis_num([*other_dimensions, *dimensions])
    layers = _decode_values(variable).transpose(axis_order).reshape(layer_count, -1)
    if (np.isfinite(layers).sum(axis=0) > 1).any():
        raise InputError(
            f"'{name}' has several levels along '{other_dimensions[0]}'.",
            "Download single-level data, such as the 10 m and 100 m wind components.",
        )
    return np.fmax.reduce(layers, axis=0)
