"""The flags of every command that reads data files, and the options that they stand for."""

import argparse
from dataclasses import fields
from typing import Any, get_args

from analytics.errors import InputError
from analytics.io import ColumnOptions, ReadOptions
from analytics.io.dataset import Dataset
from analytics.io.options import DateOrder, FileKind, Stamps
from analytics.options import parse_number
from analytics.quality import QualityOptions, Rule
from analytics.quality.options import SiteKind
from cli.output import add_json_flag

#: The quality options that are numbers. The other three have flags of their own.
_THRESHOLDS = [field.name for field in fields(QualityOptions) if field.name not in {"site_kind", "off", "periods"}]
_COLUMN_PARTS = ("role", "unit", "height", "sensor")


def add_file_flags(parser: argparse.ArgumentParser, *, files_are_optional: bool = False) -> None:
    """Add ``FILE...``, and the flags that say how to read and screen the files."""
    parser.add_argument("files", nargs="*" if files_are_optional else "+", metavar="FILE")
    add_json_flag(parser)
    parser.add_argument("--from", dest="start", metavar="TIME", help="such as 2015-06-01 or 2015-06-01T12:00")
    parser.add_argument("--to", dest="end", metavar="TIME", help="a date includes that whole day")
    parser.add_argument(
        "--timezone", metavar="ZONE", help="the site's: for files that state none, --from, --to and messages"
    )
    parser.add_argument(
        "--reference", nargs="+", action="extend", default=[], metavar="F", help="reanalysis, such as ERA5"
    )
    parser.add_argument("--layout", metavar="F", help="turbine names, positions and hub heights")

    reading = parser.add_argument_group("reading the measurements")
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

    quality = parser.add_argument_group("quality flags")
    quality.add_argument("--site-kind", choices=get_args(SiteKind))
    quality.add_argument("--skip-rule", action="append", default=[], choices=[rule.key for rule in Rule])
    quality.add_argument(
        "--threshold", action="append", default=[], metavar="NAME=X", help=f"one of: {', '.join(_THRESHOLDS)}"
    )
    quality.add_argument(
        "--log", action="append", default=[], metavar="F", help="bad periods: sensor, start, stop, reason"
    )


def site_timezone(flags: argparse.Namespace) -> str:
    """Return the zone for the period and for the dates in messages."""
    return flags.timezone or "UTC"


def side_files(flags: argparse.Namespace) -> dict[FileKind, list[str]]:
    """Return the files after ``--reference``, ``--layout`` and ``--log``, by their kind."""
    return {"reference": flags.reference, "layout": [flags.layout] if flags.layout else [], "log": flags.log}


def read_options(flags: argparse.Namespace) -> ReadOptions:
    """Return the options for reading the ``FILE``s."""
    return ReadOptions(
        columns=dict(_parse_column(text) for text in flags.column),
        timezone=flags.timezone,
        file_timezone=flags.file_timezone,
        date_order=flags.date_order,
        stamps=flags.stamps,
        speed_unit=flags.speed_unit,
    )


def _parse_column(text: str) -> tuple[str, ColumnOptions]:
    """Return the name and the corrections in ``NAME=ROLE,UNIT,HEIGHT,SENSOR``. Parts may be empty or left off."""
    name, _, corrections = text.rpartition("=")
    if not name:
        raise InputError(f"--column '{text}' names no column.", "Write it like 'Ch1=speed,mph,80'.")
    # The last part, the sensor's name, may itself hold commas.
    values = corrections.split(",", maxsplit=len(_COLUMN_PARTS) - 1)
    parts = {part: value.strip() for part, value in zip(_COLUMN_PARTS, values, strict=False) if value.strip()}
    height_m = parse_number(parts["height"], "--column") if "height" in parts else None
    return name, ColumnOptions(
        role=parts.get("role"), unit=parts.get("unit"), height_m=height_m, sensor=parts.get("sensor")
    )


def quality_options(flags: argparse.Namespace, dataset: Dataset) -> QualityOptions:
    """Return the options for flagging the measurements, with the bad periods from the dataset's logs."""
    thresholds: dict[str, Any] = {}
    for text in flags.threshold:
        name, _, value = text.partition("=")
        if name not in _THRESHOLDS:
            raise InputError(f"'{name}' is not a threshold.", f"Use one of: {', '.join(_THRESHOLDS)}.")
        thresholds[name] = parse_number(value, "--threshold")
    return QualityOptions(site_kind=flags.site_kind, off=tuple(flags.skip_rule), periods=dataset.periods, **thresholds)
