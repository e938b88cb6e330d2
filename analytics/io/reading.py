"""Takes one file through every stage, whatever it turns out to hold."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from analytics.errors import InputError
from analytics.io.assembly import layouts, logs
from analytics.io.assembly.series import SeriesReader
from analytics.io.columns import vendor_rules
from analytics.io.columns.column import Column
from analytics.io.columns.header import read_header
from analytics.io.columns.vendors import Vendor
from analytics.io.columns.vocabulary import WIND_ROLES
from analytics.io.formats import netcdf, parquet, workbook
from analytics.io.formats.delimited import read_delimited
from analytics.io.formats.sources import Source, open_sources
from analytics.io.formats.table import Table
from analytics.io.options import DateOrder, FileKind, Limits, ReadOptions
from analytics.io.remarks import Remarks
from analytics.layout import Layout
from analytics.measurements import FlaggedPeriod, Measurements
from analytics.work import Progress, no_progress

#: Gives the options for a table from its column names. A site remembers its corrections by those names.
OptionsFor = Callable[[Sequence[str]], ReadOptions]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One table as it was understood. A zip archive or a workbook can give several.

    ``kind`` says which of ``measurements`` (also for a reference), ``layout`` and ``periods`` is filled in.
    """

    name: str
    kind: FileKind
    options: ReadOptions
    format: str = ""
    """The vendor whose export this is; empty if none was recognised."""
    headings: tuple[str, ...] = ()
    columns: tuple[Column, ...] = ()
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    measurements: Measurements | None = None
    layout: Layout | None = None
    periods: tuple[FlaggedPeriod, ...] = ()
    date_order: DateOrder | None = None
    date_order_is_open: bool = False
    """Whether the dates would have made as much sense with day and month swapped."""


@dataclass(frozen=True)
class Refusal:
    """A table that could not be read, with its columns if it has any that the user could correct."""

    name: str
    error: InputError
    columns: tuple[Column, ...] = ()
    is_spare_sheet: bool = False
    """Whether it is one of several sheets in a workbook, which often holds notes beside the data."""


def read_file(
    path: Path,
    options_for: OptionsFor,
    limits: Limits,
    *,
    name: str | None = None,
    only: str | None = None,
    progress: Progress = no_progress,
) -> list[Reading | Refusal]:
    """Return a reading or a refusal for every table in a file. Bad input is never raised.

    ``name`` is what messages call the file, if not by its name on disk. ``only`` picks one table by the name of
    its reading, such as ``export.zip/T01.csv``.
    """
    name = name or path.name
    results: list[Reading | Refusal] = []
    try:
        for member in open_sources(path, name, limits):
            if only is None or only.startswith(member.name):
                results += _read_member(member, options_for, only, progress)
            if member.budget.unpacked > limits.unpacked_bytes:
                break
    except InputError as error:
        results.append(_refusal(name, error))
    return results


def _read_member(
    member: Source, options_for: OptionsFor, only: str | None, progress: Progress
) -> Iterator[Reading | Refusal]:
    """Read a plain file, or one file from an archive. A workbook gives a result for each sheet."""
    try:
        sources: Iterable[Source] = [member]
        if workbook.is_workbook(member):
            sources = workbook.sheets(member)
        for source in sources:
            if only is None or only == source.name:
                yield _read_source(source, options_for, progress, is_spare_sheet=source.name != member.name)
    except InputError as error:
        yield _refusal(member.name, error)


def _refusal(name: str, error: InputError, columns: Sequence[Column] = (), is_spare_sheet: bool = False) -> Refusal:
    error_with_file = InputError(error.cause, error.remedy, file=name)
    return Refusal(name, error_with_file, tuple(columns), is_spare_sheet)


def _read_source(
    source: Source, options_for: OptionsFor, progress: Progress, is_spare_sheet: bool
) -> Reading | Refusal:
    """Read one table as the layout, log or time series that it is."""

    def report_progress() -> None:
        share_read = source.bytes_read / max(source.size, 1)
        progress(min(share_read, 1.0), f"Reading {source.name}")

    reader = None
    try:
        table = _open_table(source)
        vendor = vendor_rules.identify(table.header.text, source.name)
        headings = tuple(heading.name for heading in table.headings)
        options = options_for(headings)
        reader = SeriesReader(table, vendor, options, source.limits)
        kind = options.kind or _layout_or_log(table, vendor, reader.columns)
        if kind == "layout":
            reading = _read_layout(source.name, table, options, reader.columns)
        elif kind == "log":
            reading = _read_log(source.name, table, options, reader.columns)
        else:
            reading = _read_series(source.name, vendor, options, reader, report_progress)
        return replace(reading, headings=headings)
    except InputError as error:
        columns = reader.columns if reader else ()
        return _refusal(source.name, error, columns, is_spare_sheet)


def _open_table(source: Source) -> Table:
    """Return the table in a source. Its first bytes decide the format, not its name."""
    signature = source.head(4)
    if signature == parquet.SIGNATURE:
        return parquet.read_parquet(source)
    if signature in netcdf.SIGNATURES:
        return netcdf.read_netcdf(source)
    return read_delimited(source, partial(read_header, file_name=source.name))


def _layout_or_log(table: Table, vendor: Vendor, columns: Sequence[Column]) -> FileKind | None:
    """Return "layout" or "log" for a table that looks like one, and None for a time series."""
    if any(column.role in WIND_ROLES for column in columns):
        return None
    # A reanalysis has latitude and longitude columns too.
    if layouts.is_layout(table) and not vendor.is_reference:
        return "layout"
    if logs.is_log(table):
        return "log"
    return None


def _without_roles(columns: Sequence[Column]) -> tuple[Column, ...]:
    return tuple(Column(name=column.name, example=column.example) for column in columns)


def _read_layout(name: str, table: Table, options: ReadOptions, columns: Sequence[Column]) -> Reading:
    remarks = Remarks()
    layout = layouts.read_layout_table(table, remarks)
    return Reading(
        name=name,
        kind="layout",
        options=options,
        columns=_without_roles(columns),
        layout=layout,
        assumptions=remarks.all_assumptions(),
    )


def _read_log(name: str, table: Table, options: ReadOptions, columns: Sequence[Column]) -> Reading:
    remarks = Remarks()
    periods = logs.read_log_table(table, options, remarks)
    return Reading(
        name=name,
        kind="log",
        options=options,
        columns=_without_roles(columns),
        periods=periods,
        assumptions=remarks.all_assumptions(),
    )


def _read_series(
    name: str, vendor: Vendor, options: ReadOptions, reader: SeriesReader, report_progress: Callable[[], None]
) -> Reading:
    series = reader.read(report_progress)
    # Measurements that only resemble a reanalysis are not labelled as one.
    is_lookalike = vendor.is_reference and not series.is_reference
    return Reading(
        name=name,
        kind="reference" if series.is_reference else "measurements",
        options=options,
        format="" if is_lookalike else vendor.name,
        columns=tuple(reader.columns),
        notes=series.measurements.notes,
        assumptions=series.measurements.assumptions,
        measurements=series.measurements,
        date_order=series.timeline.date_order,
        date_order_is_open=series.timeline.date_order_is_open,
    )
