"""Files named on the command line, and the flags for reading them, to a study's inputs."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from typing import Any, get_args

from analytics import wording
from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.io import ColumnOptions, ReadOptions
from analytics.io.assembly.merge import by_file
from analytics.io.columns.roles import IGNORE
from analytics.io.dataset import Dataset, combine, read_tables
from analytics.io.options import DateOrder, FileKind, Stamps
from analytics.io.reading import Reading
from analytics.options import parse_number
from analytics.quality import QualityOptions, Rule, flag
from analytics.quality.options import SiteKind
from analytics.reference import overlapping
from workspace.catalogue import Inputs
from workspace.settings import Settings

_THRESHOLDS = [field.name for field in fields(QualityOptions) if field.name not in {"site_kind", "off", "periods"}]


def add_arguments(command: argparse.ArgumentParser, files: str = "+") -> None:
    command.add_argument("files", nargs=files, metavar="FILE")
    command.add_argument("--json", action="store_true", help="print one JSON object")
    command.add_argument("--from", dest="start", metavar="TIME", help="such as 2015-06-01 or 2015-06-01T12:00")
    command.add_argument("--to", dest="end", metavar="TIME", help="a date includes that whole day")
    command.add_argument(
        "--timezone", metavar="ZONE", help="the site's: for files that state none, --from, --to and messages"
    )
    command.add_argument(
        "--reference", nargs="+", action="extend", default=[], metavar="F", help="reanalysis, such as ERA5"
    )
    command.add_argument("--layout", metavar="F", help="turbine names, positions and hub heights")
    reading = command.add_argument_group("reading the measurements")
    reading.add_argument("--file-timezone", metavar="ZONE", help="overrule the zone in the files' headers")
    reading.add_argument("--date-order", choices=get_args(DateOrder))
    reading.add_argument("--stamps", choices=get_args(Stamps), help="which edge of its interval a timestamp marks")
    reading.add_argument("--speed-unit", metavar="UNIT", help="for speeds without one: m/s, km/h, mph or knots")
    reading.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=ROLE[,UNIT[,HEIGHT[,SENSOR]]]",
        help="correct a column, such as 'Ch1=speed,mph,80'; empty parts stay as read",
    )
    reading.add_argument("--shift-minutes", type=float, default=0.0, metavar="X", help="move all timestamps later")
    quality = command.add_argument_group("quality flags")
    quality.add_argument("--site-kind", choices=get_args(SiteKind))
    quality.add_argument("--skip-rule", action="append", default=[], choices=[rule.key for rule in Rule])
    quality.add_argument(
        "--threshold", action="append", default=[], metavar="NAME=X", help=f"one of: {', '.join(_THRESHOLDS)}"
    )
    quality.add_argument(
        "--log", action="append", default=[], metavar="F", help="bad periods: sensor, start, stop, reason"
    )


def read_options(chosen: argparse.Namespace) -> ReadOptions:
    columns = {}
    for text in chosen.column:
        name, _, settings = text.rpartition("=")
        if not name:
            raise InputError(f"--column '{text}' names no column.", "Write it like 'Ch1=speed,mph,80'.")
        role, unit, height, sensor = (part.strip() or None for part in [*settings.split(",", 3), "", "", ""][:4])
        columns[name] = ColumnOptions(
            role=role, unit=unit, height_m=parse_number(height, "--column") if height else None, sensor=sensor
        )
    names = ("timezone", "file_timezone", "date_order", "stamps", "speed_unit")
    return ReadOptions(columns=columns, **{name: getattr(chosen, name) for name in names})


def quality_options(chosen: argparse.Namespace, dataset: Dataset) -> QualityOptions:
    thresholds: dict[str, Any] = {}
    for name, _, value in (text.partition("=") for text in chosen.threshold):
        if name not in _THRESHOLDS:
            raise InputError(f"'{name}' is not a threshold.", f"Use one of: {', '.join(_THRESHOLDS)}.")
        thresholds[name] = parse_number(value, "--threshold")
    return QualityOptions(
        site_kind=chosen.site_kind, off=tuple(chosen.skip_rule), periods=dataset.periods, **thresholds
    )


def load(chosen: argparse.Namespace, remark: Callable[[str, Iterable[str]], None]) -> Inputs:
    """Like the upload, this sorts the files by what they hold. Without measurements, a reanalysis is the subject."""
    options, limits = read_options(chosen), Settings.from_environment().limits
    period = parse_period(chosen.start, chosen.end, chosen.timezone or "UTC")
    if not abs(chosen.shift_minutes) < 1e6:
        raise InputError(f"A shift of {chosen.shift_minutes:g} minutes is too long.", "Check the date order instead.")
    readings = read_tables(chosen.files, options, limits)
    if unread := _unread_channels(chosen, readings):
        options = replace(options, columns={**dict.fromkeys(unread, ColumnOptions(role="other")), **options.columns})
        readings = read_tables(chosen.files, options, limits)
    if not any(reading.kind == "measurements" for reading in readings):
        readings = [replace(r, kind="measurements") if r.kind == "reference" else r for r in readings]
    _check_column_names(options, readings)
    extras: dict[FileKind, list[str]] = {
        "reference": chosen.reference,
        "layout": list(filter(None, [chosen.layout])),
        "log": chosen.log,
    }
    for kind, paths in extras.items():
        # A log is written on the logger's clock; a reanalysis is not.
        own = replace(options, columns={}, kind=kind) if kind == "log" else ReadOptions(kind=kind)
        readings += read_tables(paths, own, limits) if paths else []
    dataset = combine(readings, limits)
    if dataset.measurements is None:
        kind = readings[0].kind
        raise InputError(
            f"This is a {kind}, with no time column of measurements.",
            f"Give it with --{kind}, beside the measurements.",
            file=readings[0].name,
        )
    remark("assumed", by_file([(r.name, r.assumptions) for r in readings if r.kind != "measurements"]))
    measurements = (
        flag(dataset.measurements, quality_options(chosen, dataset)).shifted(chosen.shift_minutes).between(*period)
    )
    if chosen.reference:
        overlapping(dataset.reference, measurements)  # One that was asked for must not go unused.
    remark("assumed", measurements.assumptions)
    remark("note", measurements.notes)
    return Inputs(measurements, dataset)


def _unread_channels(chosen: argparse.Namespace, readings: Sequence[Reading]) -> list[str]:
    """Columns that a study was asked to search, and that the reader did not know and so did not load."""
    wanted = {name.casefold() for name in getattr(chosen, "channels", None) or ()}
    return [c.name for reading in readings for c in reading.columns if c.role == IGNORE and c.name.casefold() in wanted]


def _check_column_names(options: ReadOptions, readings: Sequence[Reading]) -> None:
    known = {column.name.casefold(): column.name for reading in readings for column in reading.columns}
    for name in options.columns:
        if name.casefold() not in known:
            raise InputError(
                f"There is no column called '{name}'.", f"The columns are {wording.listed(known.values(), 20)}."
            )
