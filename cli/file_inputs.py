"""Reads the files that are named on the command line into a study's inputs. The store is not touched."""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from analytics import wording
from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.io import ColumnOptions, Limits, ReadOptions
from analytics.io.assembly.merge import by_file
from analytics.io.dataset import combine, read_tables
from analytics.io.options import IGNORE
from analytics.io.reading import Reading
from analytics.quality import flag
from analytics.reference import overlapping
from cli.file_flags import quality_options, read_options, side_files, site_timezone
from cli.output import remark
from workspace.catalogue import Inputs
from workspace.settings import Settings

#: Nearly two years. It is a judgement: a clock is not that far out, so the dates have been misread.
_MAX_SHIFT_MINUTES = 1e6
_MAX_COLUMNS_IN_A_MESSAGE = 20


def load_inputs(flags: argparse.Namespace) -> Inputs:
    """Return the files' data, flagged and cut to the period. What was assumed on the way goes to standard error."""
    options = read_options(flags)
    limits = Settings.from_environment().limits
    period = parse_period(flags.start, flags.end, site_timezone(flags))
    if not abs(flags.shift_minutes) < _MAX_SHIFT_MINUTES:  # Written so that NaN is refused too.
        raise InputError(f"A shift of {flags.shift_minutes:g} minutes is too long.", "Check the date order instead.")

    readings = [*_read_main_files(flags, options, limits), *_read_side_files(flags, options, limits)]
    dataset = combine(readings, limits)
    if dataset.measurements is None:
        first = readings[0]
        raise InputError(
            f"This is a {first.kind}, with no time column of measurements.",
            f"Give it with --{first.kind}, beside the measurements.",
            file=first.name,
        )
    side_assumptions = [(reading.name, reading.assumptions) for reading in readings if reading.kind != "measurements"]
    remark("assumed", by_file(side_assumptions))

    flagged = flag(dataset.measurements, quality_options(flags, dataset))
    measurements = flagged.shifted(flags.shift_minutes).between(*period)
    if flags.reference:
        # This raises if the reference misses the period: one that was asked for must not go unused.
        overlapping(dataset.reference, measurements)
    remark("assumed", measurements.assumptions)
    remark("note", measurements.notes)
    return Inputs(measurements, dataset)


def _read_main_files(flags: argparse.Namespace, options: ReadOptions, limits: Limits) -> list[Reading]:
    """Return the tables of the ``FILE``s. As in an upload, each is recognised by what it holds."""
    readings = read_tables(flags.files, options, limits)
    skipped = _skipped_channels(flags, readings)
    if skipped:
        columns = {**dict.fromkeys(skipped, ColumnOptions(role="other")), **options.columns}
        options = replace(options, columns=columns)
        readings = read_tables(flags.files, options, limits)
    if not any(reading.kind == "measurements" for reading in readings):
        # With nothing else to study, the user must mean the reanalysis itself.
        readings = [
            replace(reading, kind="measurements") if reading.kind == "reference" else reading for reading in readings
        ]
    _check_column_names(options, readings)
    return readings


def _read_side_files(flags: argparse.Namespace, options: ReadOptions, limits: Limits) -> list[Reading]:
    readings = []
    for kind, paths in side_files(flags).items():
        if not paths:
            continue
        # A log is written on the logger's clock, so the flags for time apply to it. A reanalysis is not.
        side_options = replace(options, columns={}, kind=kind) if kind == "log" else ReadOptions(kind=kind)
        readings += read_tables(paths, side_options, limits)
    return readings


def _skipped_channels(flags: argparse.Namespace, readings: Sequence[Reading]) -> list[str]:
    """Return the columns that ``--channels`` names, but that the reader did not recognise and so did not load."""
    channels = getattr(flags, "channels", None) or []  # Only the event search has this flag.
    wanted = {name.casefold() for name in channels}
    return [
        column.name
        for reading in readings
        for column in reading.columns
        if column.role == IGNORE and column.name.casefold() in wanted
    ]


def _check_column_names(options: ReadOptions, readings: Sequence[Reading]) -> None:
    """Raise ``InputError`` if ``--column`` names a column that no file has."""
    known = {column.name.casefold(): column.name for reading in readings for column in reading.columns}
    for name in options.columns:
        if name.casefold() not in known:
            known_names = wording.listed(known.values(), _MAX_COLUMNS_IN_A_MESSAGE)
            raise InputError(f"There is no column called '{name}'.", f"The columns are {known_names}.")
