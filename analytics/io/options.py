"""What a user can tell the reader, and how much the reader is willing to read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.cells.dates import DateOrder
from analytics.measurements import Quantity

#: Which edge of its averaging interval a timestamp marks.
Stamps = Literal["start", "end"]
FileKind = Literal["measurements", "reference", "layout", "log"]

# A column's role is the quantity that it holds, or one of these five.
U = "u"  # The wind's component towards the east.
V = "v"  # The wind's component towards the north.
TIME = "time"
SENSOR = "sensor"  # Says whose row this is: the turbine, the height or the grid node.
IGNORE = "ignore"
ROLES = (*(quantity.value for quantity in Quantity), U, V, TIME, SENSOR, IGNORE)

# Far above any mast, lidar or sodar, so a greater height is a slip of the keyboard.
_MAX_HEIGHT_M = 10_000
_MEGABYTE = 2**20
_GIGABYTE = 2**30


@dataclass(frozen=True, kw_only=True)
class ColumnOptions:
    """A correction to how one column is read. None leaves that part to the reader.

    Attributes
    ----------
    role : str or None
        A quantity such as ``"speed"`` or ``"direction"``; a wind component, ``"u"`` or ``"v"``; or ``"time"``,
        ``"sensor"`` or ``"ignore"``.
    unit : str or None
        The unit that the file's values are in, such as ``"mph"``.
    height_m : float or None
        The sensor's height above ground, in metres.
    sensor : str or None
        The name of the turbine that the column belongs to.

    Raises
    ------
    InputError
        If the role or the unit is not known, or the height is not between 0 and 10,000 m.

    Examples
    --------
    >>> ColumnOptions(role="speed", unit="mph", height_m=80)
    ColumnOptions(role='speed', unit='mph', height_m=80, sensor=None)
    """

    role: str | None = None
    unit: str | None = None
    height_m: float | None = None
    sensor: str | None = None

    def __post_init__(self) -> None:
        if self.role is not None and self.role not in ROLES:
            raise InputError(f"'{self.role}' is not a column role.", f"Use one of: {', '.join(ROLES)}.")
        if self.unit is not None and units.find(self.unit) is None:
            raise InputError(f"'{self.unit}' is not a known unit.", f"Use one of: {', '.join(units.NAMES)}.")
        if self.height_m is not None and not 0 <= self.height_m <= _MAX_HEIGHT_M:
            raise InputError(f"{self.height_m:g} m is not a possible height.", "Give metres above ground.")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Answers to what a file may leave open. None leaves the question to the file.

    Attributes
    ----------
    timezone : str or None
        The zone of timestamps in files that state none, such as ``"Europe/Paris"`` or ``"UTC+1"``.
    file_timezone : str or None
        The zone of timestamps without an offset, even where the file's header names another.
    date_order : {"dmy", "mdy", "ymd"} or None
        Whether the day, the month or the year comes first in a date.
    stamps : {"start", "end"} or None
        Which edge of its averaging interval a timestamp marks.
    speed_unit : str or None
        The unit of speed columns that state none, such as ``"km/h"``.
    kind : {"measurements", "reference", "layout", "log"} or None
        What the file holds. ``read_measurements`` and its siblings set this themselves.
    columns : mapping of str to ColumnOptions
        Corrections to single columns, by the column's name in any letter case.

    Raises
    ------
    InputError
        If a zone, a choice or the unit is not understood.

    Examples
    --------
    >>> options = ReadOptions(timezone="Europe/Paris", columns={"Ch1": ColumnOptions(role="speed", unit="mph")})
    >>> options.columns["Ch1"].unit
    'mph'
    >>> ReadOptions(speed_unit="kW")
    Traceback (most recent call last):
    analytics.errors.InputError: 'kW' is not a unit of speed. Use m/s, km/h, mph or knots.
    """

    timezone: str | None = None
    file_timezone: str | None = None
    date_order: DateOrder | None = None
    stamps: Stamps | None = None
    speed_unit: str | None = None
    kind: FileKind | None = None
    columns: Mapping[str, ColumnOptions] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for zone in (self.timezone, self.file_timezone):
            if zone:
                parse_zone(zone)  # Raises on a zone that it does not know.
        _check_choice(self.date_order, get_args(DateOrder))
        _check_choice(self.stamps, get_args(Stamps))
        _check_choice(self.kind, get_args(FileKind))
        if self.speed_unit is not None and not units.fits(units.find(self.speed_unit), Quantity.SPEED):
            raise InputError(f"'{self.speed_unit}' is not a unit of speed.", "Use m/s, km/h, mph or knots.")


def _check_choice(value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"'{value}' is not understood.", f"Use {' or '.join(choices)}.")


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds well above real use, so that a wrong or hostile file cannot exhaust the machine.

    Each ``check_`` method raises an ``InputError`` if its argument is above the limit.

    Attributes
    ----------
    file_bytes : int
        The size of a file as it is given, in bytes.
    unpacked_bytes : int
        What a compressed file or a whole archive may unpack to, in bytes.
    line_bytes : int
        The length of one line of text, in bytes.
    columns : int
        The number of columns in a table, and of sensors in a long table.
    archive_members : int
        The number of files in a zip archive.
    values : int
        The number of values in one record. Each takes 8 bytes of memory.

    Examples
    --------
    >>> Limits(columns=100).check_columns(250)
    Traceback (most recent call last):
    analytics.errors.InputError: The table has 250 columns, above the limit of 100. Export only ...
    """

    file_bytes: int = _GIGABYTE
    unpacked_bytes: int = 4 * _GIGABYTE
    line_bytes: int = _MEGABYTE
    columns: int = 5_000
    archive_members: int = 5_000
    values: int = 250_000_000

    def check_size(self, size: int) -> None:
        """Refuse a file of ``size`` bytes if that is too large."""
        if size > self.file_bytes:
            raise InputError(
                f"The file is larger than the limit of {_megabytes(self.file_bytes)}.",
                "Split it by year or by turbine; the parts are joined again on reading.",
            )

    def check_unpacked(self, size: int) -> None:
        """Refuse a file that unpacks to ``size`` bytes if that is too much."""
        if size > self.unpacked_bytes:
            raise InputError(
                f"The file unpacks to more than the limit of {_megabytes(self.unpacked_bytes)}.",
                "Split it into smaller archives.",
            )

    def check_line(self, size: int) -> None:
        """Refuse a line of ``size`` bytes if that is too long."""
        if size > self.line_bytes:
            raise InputError(
                f"A line is longer than the limit of {_megabytes(self.line_bytes)}.",
                "Check that this is a table with one row per line.",
            )

    def check_columns(self, count: int) -> None:
        """Refuse a table of ``count`` columns if those are too many."""
        if count > self.columns:
            raise InputError(
                f"The table has {count:,} columns, above the limit of {self.columns:,}.",
                "Export only the wind, temperature and power columns.",
            )

    def check_values(self, count: int) -> None:
        """Refuse a record of ``count`` values if those are too many."""
        if count > self.values:
            raise InputError(
                f"The table would hold more than the limit of {self.values:,} values.",
                "Use a shorter period, fewer columns, or 10-minute means.",
            )


def _megabytes(size: int) -> str:
    return f"{size / _MEGABYTE:,.4g} MB"
