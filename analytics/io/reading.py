"""Reading one uploaded file, whatever it turns out to be."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from analytics.errors import InputError
from analytics.io.assembly import lists
from analytics.io.assembly.series import SeriesReader
from analytics.io.columns.roles import WIND_ROLES, Column
from analytics.io.formats import columnar, workbook
from analytics.io.formats.delimited import read_delimited
from analytics.io.formats.sources import Source, open_sources
from analytics.io.formats.table import Table
from analytics.io.options import DateOrder, FileKind, Limits, ReadOptions
from analytics.io.remarks import Remarks
from analytics.layout import Layout
from analytics.measurements import FlaggedPeriod, Measurements
from analytics.work import Progress, no_progress

_NETCDF = (b"\x89HDF", b"CDF\x01", b"CDF\x02")
_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

#: The options for a table, given its column names.
OptionsFor = Callable[[Sequence[str]], ReadOptions]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One table as it was understood. A zip archive or a workbook can give several."""

    name: str
    kind: FileKind
    options: ReadOptions
    format: str = ""
    headings: tuple[str, ...] = ()
    columns: tuple[Column, ...] = ()
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    measurements: Measurements | None = None
    layout: Layout | None = None
    periods: tuple[FlaggedPeriod, ...] = ()
    date_order: DateOrder | None = None
    date_order_is_open: bool = False


@dataclass(frozen=True)
class Refusal:
    """A table that could not be read, with its columns if it has any that the user could correct."""

    name: str
    error: InputError
    columns: tuple[Column, ...] = ()
    is_spare_sheet: bool = False
    """One of several sheets in a workbook, which often holds notes beside the data."""


def read_file(
    path: Path,
    options_for: OptionsFor,
    limits: Limits,
    *,
    name: str | None = None,
    only: str | None = None,
    progress: Progress = no_progress,
) -> list[Reading | Refusal]:
    """Every table in a file, or only the one of the given name."""
    name = name or path.name
    results: list[Reading | Refusal] = []
    try:
        for packed in open_sources(path, name, limits):
            if only is None or only.startswith(packed.name):
                results += _read_member(packed, options_for, only, progress)
            if packed.budget.unpacked > limits.unpacked_bytes:
                break
    except InputError as error:
        results.append(_refusal(name, error))
    return results


def _read_member(
    packed: Source, options_for: OptionsFor, only: str | None, progress: Progress
) -> Iterator[Reading | Refusal]:
    try:
        for source in workbook.sheets(packed) if packed.head(4) in _WORKBOOK else [packed]:
            if only in {None, source.name}:
                yield _read_source(source, options_for, progress, is_spare_sheet=source.name != packed.name)
    except InputError as error:
        yield _refusal(packed.name, error)


def _refusal(name: str, error: InputError, columns: Sequence[Column] = (), is_spare_sheet: bool = False) -> Refusal:
    return Refusal(name, InputError(error.cause, error.remedy, file=name), tuple(columns), is_spare_sheet)


def _table_of(source: Source) -> Table:
    magic = source.head(4)
    if magic != b"PAR1" and magic not in _NETCDF:
        return read_delimited(source)
    with source.on_disk() as path:
        read = columnar.read_parquet if magic == b"PAR1" else columnar.read_netcdf
        return read(path, source.name, source.limits)


def _read_source(
    source: Source, options_for: OptionsFor, progress: Progress, is_spare_sheet: bool
) -> Reading | Refusal:
    def report() -> None:
        progress(min(source.bytes_read / max(source.size, 1), 1.0), f"Reading {source.name}")

    reader = None
    try:
        table = _table_of(source)
        headings = tuple(heading.name for heading in table.headings)
        options = options_for(headings)
        reader = SeriesReader(table, options, source.limits)
        listed = _read_list(source.name, table, options, reader)
        return replace(listed or _read_series(source.name, table, options, reader, report), headings=headings)
    except InputError as error:
        return _refusal(source.name, error, reader.columns if reader else (), is_spare_sheet)


def _read_list(name: str, table: Table, options: ReadOptions, reader: SeriesReader) -> Reading | None:
    unclaimed = options.kind is None and not any(column.role in WIND_ROLES for column in reader.columns)
    columns = tuple(Column(name=column.name, example=column.example) for column in reader.columns)
    if options.kind == "layout" or (unclaimed and lists.is_layout(table) and not table.vendor.is_reference):
        return Reading(
            name=name, kind="layout", options=options, columns=columns, layout=lists.read_layout_table(table)
        )
    if options.kind == "log" or (unclaimed and lists.is_log(table)):
        remarks = Remarks()
        periods = lists.read_log_table(table, options, remarks)
        assumptions = remarks.all_assumptions()
        return Reading(
            name=name, kind="log", options=options, columns=columns, periods=periods, assumptions=assumptions
        )
    return None


def _read_series(
    name: str, table: Table, options: ReadOptions, reader: SeriesReader, report: Callable[[], None]
) -> Reading:
    series = reader.read(report)
    return Reading(
        name=name,
        kind="reference" if series.is_reference else "measurements",
        options=options,
        format=table.vendor.name if series.is_reference or not table.vendor.is_reference else "",
        columns=tuple(reader.columns),
        notes=series.measurements.notes,
        assumptions=series.measurements.assumptions,
        measurements=series.measurements,
        date_order=series.timeline.date_order,
        date_order_is_open=series.timeline.date_order_is_open,
    )
