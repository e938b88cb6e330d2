"""What a user can tell the reader, and how much it is willing to read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.io.cells import units
from analytics.measurements import Quantity

DateOrder = Literal["dmy", "mdy", "ymd"]
Stamps = Literal["start", "end"]
FileKind = Literal["measurements", "reference", "layout", "log"]

U, V, TIME, SENSOR, IGNORE = "u", "v", "time", "sensor", "ignore"
ROLES = (*(quantity.value for quantity in Quantity), U, V, TIME, SENSOR, IGNORE)


@dataclass(frozen=True, kw_only=True)
class ColumnOptions:
    """A correction to one column. None leaves that part to the reader."""

    role: str | None = None
    unit: str | None = None
    height_m: float | None = None
    sensor: str | None = None

    def __post_init__(self) -> None:
        if self.role is not None and self.role not in ROLES:
            raise InputError(f"'{self.role}' is not a column role.", f"Use one of: {', '.join(ROLES)}.")
        if self.unit is not None and units.find(self.unit) is None:
            raise InputError(f"'{self.unit}' is not a known unit.", f"Use one of: {', '.join(units.NAMES)}.")
        if self.height_m is not None and not 0 <= self.height_m <= 10_000:
            raise InputError(f"{self.height_m:g} m is not a possible height.", "Give metres above ground.")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Answers to what a file may leave open. None leaves the question to the file."""

    timezone: str | None = None
    """The zone of timestamps in files that state none."""
    file_timezone: str | None = None
    """The zone of timestamps without an offset, even where the file's header names another."""
    date_order: DateOrder | None = None
    stamps: Stamps | None = None
    speed_unit: str | None = None
    """The unit of speed columns that state none."""
    kind: FileKind | None = None
    columns: Mapping[str, ColumnOptions] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for zone in filter(None, (self.timezone, self.file_timezone)):
            parse_zone(zone)
        for value, choices in ((self.date_order, DateOrder), (self.stamps, Stamps), (self.kind, FileKind)):
            if value is not None and value not in get_args(choices):
                raise InputError(f"'{value}' is not understood.", f"Use {' or '.join(get_args(choices))}.")
        if self.speed_unit is not None and not units.fits(units.find(self.speed_unit), Quantity.SPEED):
            raise InputError(f"'{self.speed_unit}' is not a unit of speed.", "Use m/s, km/h, mph or knots.")


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds well above real use, so that a wrong or hostile file cannot exhaust the machine."""

    file_bytes: int = 2**30
    unpacked_bytes: int = 4 * 2**30
    line_bytes: int = 2**20
    columns: int = 5_000
    archive_members: int = 5_000
    values: int = 250_000_000

    def check_size(self, size: int) -> None:
        if size > self.file_bytes:
            raise InputError(
                f"The file is larger than the limit of {_megabytes(self.file_bytes)}.",
                "Split it by year or by turbine; the parts are joined again on reading.",
            )

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked_bytes:
            raise InputError(
                f"The file unpacks to more than the limit of {_megabytes(self.unpacked_bytes)}.",
                "Split it into smaller archives.",
            )

    def check_line(self, size: int) -> None:
        if size > self.line_bytes:
            raise InputError(
                f"A line is longer than the limit of {_megabytes(self.line_bytes)}.",
                "Check that this is a table with one row per line.",
            )

    def check_columns(self, count: int) -> None:
        if count > self.columns:
            raise InputError(
                f"The table has {count:,} columns, above the limit of {self.columns:,}.",
                "Export only the wind, temperature and power columns.",
            )

    def check_values(self, count: int) -> None:
        if count > self.values:
            raise InputError(
                f"The table would hold more than the limit of {self.values:,} values.",
                "Use a shorter period, fewer columns, or 10-minute means.",
            )


def _megabytes(size: int) -> str:
    return f"{size / 2**20:,.4g} MB"
