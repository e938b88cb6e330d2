"""Giving each column a role, a unit, a height and a sensor."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from analytics import wording
from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.columns import names, vendors
from analytics.io.formats.table import Heading
from analytics.io.options import IGNORE, SENSOR, TIME, ColumnOptions, ReadOptions, U, V
from analytics.measurements import Quantity

WIND_ROLES = {Quantity.SPEED, Quantity.DIRECTION, Quantity.NACELLE_POSITION, U, V}
_DIRECTION_ROLES = {Quantity.DIRECTION, Quantity.DIRECTION_STD}
_SPEED_ROLES = {Quantity.SPEED, U, V}
_INSTRUMENT = re.compile(r"(?i)lidar|sodar|mast|met|tower|sonic")
_HEIGHT_RANGE_M = (10, 300)


@dataclass(frozen=True, kw_only=True)
class Column:
    """How one column of a file is read."""

    name: str
    role: str = IGNORE
    unit: str | None = None
    height_m: float | None = None
    sensor: str = ""
    """The turbine that the name points to; empty where the column stands for itself."""
    label: str = ""
    boom: str = ""
    example: str = ""
    is_derived: bool = False
    """Worked out from two wind components."""

    @property
    def holds_values(self) -> bool:
        return self.role not in {IGNORE, TIME, SENSOR}

    @property
    def quantity(self) -> Quantity:
        return Quantity.SPEED if self.role in {U, V} else Quantity(self.role)

    @property
    def instrument(self) -> str:
        return self.label if _INSTRUMENT.search(self.label) else ""


def interpret(
    headings: Sequence[Heading], vendor: vendors.Vendor, altitudes: list[float], options: ReadOptions
) -> list[Column]:
    """Read the headings together, since what one name means can depend on the others."""
    columns = []
    for heading in headings:
        spelling = vendors.plain_spelling(vendor, heading.name, altitudes)
        name = names.parse(spelling, heading.unit) if spelling else names.Name()
        if name.role in {Quantity.SPEED, Quantity.DIRECTION} and heading.statistic:
            name = replace(name, role=names.parse(heading.statistic + " " + str(name.role)).role or name.role)
        unit = name.unit.name if name.unit else None
        role = str(name.role or IGNORE)
        columns.append(
            Column(name=heading.name, role=role, unit=unit, height_m=name.height_m, label=name.label, boom=name.boom)
        )
    columns = _with_lone_v_as_speed(_with_bare_heights(columns))
    turbines = _turbine_labels(columns)
    columns = [_checked_against_wind(column, columns, turbines) for column in columns]
    corrections = {name.casefold(): setting for name, setting in options.columns.items()}
    return [_corrected(column, corrections.get(column.name.casefold())) for column in columns]


def _with_bare_heights(columns: list[Column]) -> list[Column]:
    """In ``ws_100`` and ``u10`` the number is a height; in ``ws_1, ws_2`` or ``ws_101, ws_102`` it is not."""
    bare = {c.label for c in columns if c.role in WIND_ROLES and c.height_m is None and c.label.isdecimal()}
    heights = sorted(map(int, bare))
    low, high = _HEIGHT_RANGE_M
    if (
        not bare
        or any(label.startswith("0") for label in bare)
        or not low <= heights[0] <= heights[-1] <= high
        or sum(b - a == 1 for a, b in pairwise(heights)) > len(heights) / 3
    ):
        return columns
    return [
        replace(c, height_m=float(c.label), label="") if c.label in bare and c.height_m is None else c for c in columns
    ]


def _with_lone_v_as_speed(columns: list[Column]) -> list[Column]:
    """Beside a direction, a ``V80m`` or ``U80m`` without its other component is a speed."""
    roles = {column.role for column in columns}
    if Quantity.DIRECTION not in roles or Quantity.SPEED in roles or {U, V} <= roles:
        return columns
    return [replace(c, role=Quantity.SPEED.value) if c.role in {U, V} else c for c in columns]


def _turbine_labels(columns: list[Column]) -> dict[str, str]:
    """Labels that name a turbine, as opposed to an instrument or a logger channel, by their folded form."""
    by_label: dict[str, list[Column]] = defaultdict(list)
    for column in columns:
        if column.label and column.role in WIND_ROLES:
            by_label[column.label.casefold()].append(column)
    roles = {label: [column.role for column in group] for label, group in by_label.items()}
    single = [label for label, found in roles.items() if len(set(found)) == len(found)]
    paired = [label for label in single if _SPEED_ROLES & set(roles[label]) and len(roles[label]) > 1]
    level = len({column.height_m for label in paired for column in by_label[label]}) == 1
    named = [
        label
        for label in single
        if re.search(r"[^\W\d].*\d", label) and all(column.height_m is None for column in by_label[label])
    ]
    numbered_only = all(label.isdecimal() for label in paired) and len(paired) < len(by_label)
    farm = paired if len(paired) > 1 and (level or len(paired) > 5) and not numbered_only else []
    return {label: by_label[label][0].label for label in (*named, *farm)}


def _checked_against_wind(column: Column, columns: list[Column], turbines: dict[str, str]) -> Column:
    """Name a column's turbine. A 'gearbox bearing' temperature belongs to no wind sensor, so is left out."""
    label = column.label.casefold()
    is_plain = not label or re.fullmatch(r"\d\d?", label) or column.instrument
    if not is_plain and not any(other.role in WIND_ROLES and other.label.casefold() == label for other in columns):
        return replace(column, role=IGNORE)
    return replace(column, sensor=turbines.get(label, ""))


def _corrected(column: Column, setting: ColumnOptions | None) -> Column:
    if setting is None:
        return column
    stated = units.find(setting.unit)
    column = replace(
        column,
        role=setting.role or column.role,
        height_m=column.height_m if setting.height_m is None else setting.height_m,
        sensor=setting.sensor or column.sensor,
    )
    if not column.holds_values:
        return column
    if stated and column.quantity != Quantity.OTHER and not units.fits(stated, column.quantity):
        raise InputError(
            f"Column '{column.name}' holds {column.quantity.replace('_', ' ')}, which cannot be in {stated.name}.",
            "Correct its role or its unit.",
        )
    unit = stated or units.find(column.unit)
    return replace(column, unit=unit.name if unit and units.fits(unit, column.quantity) else None)


def require_wind(columns: Sequence[Column]) -> None:
    roles = {column.role for column in columns}
    if not roles & WIND_ROLES:
        raise InputError(
            f"No wind speed or direction was recognised among {wording.listed((c.name for c in columns), 8)}.",
            "Name the columns like 'wind speed (m/s)' and 'wind direction', or give each its role.",
        )
    lacking = missing_components(columns)
    if lacking and Quantity.SPEED not in roles and len(lacking) == sum(c.role in {U, V} for c in columns):
        raise InputError(
            f"The wind components do not pair up: {wording.listed(lacking)}.",
            "Download both components for the same height, such as u100 with v100.",
        )


def partner(column: Column, columns: Sequence[Column]) -> Column | None:
    """The other wind component of the same sensor and height."""
    wanted = (V if column.role == U else U, column.height_m, column.label.casefold(), column.sensor)
    return next((c for c in columns if (c.role, c.height_m, c.label.casefold(), c.sensor) == wanted), None)


def missing_components(columns: Sequence[Column]) -> list[str]:
    """A phrase for each wind component that lacks its partner, such as ``v100 is missing for u100``."""
    phrases = []
    for column in columns:
        if column.role in {U, V} and partner(column, columns) is None:
            other = V if column.role == U else U
            name = re.sub(rf"(?i)(?<![a-z]){column.role}(?![a-z])", other, column.name, count=1)
            phrases.append(f"{name if name != column.name else other} is missing for {column.name}")
    return phrases


def sensor_names(columns: Sequence[Column]) -> list[str]:
    """Each column's sensor: its turbine or, for a statistic, the column of the mean that it belongs to."""

    def owner(column: Column) -> str:
        if column.sensor or column.role in WIND_ROLES or not column.holds_values:
            return column.sensor or column.name
        if column.quantity.unit != "m/s" and column.role not in {
            *_DIRECTION_ROLES,
            Quantity.TURBULENCE_INTENSITY,
            Quantity.AVAILABILITY,
            Quantity.SIGNAL_QUALITY,
        }:
            return column.name
        kind = Quantity.DIRECTION if column.role in _DIRECTION_ROLES else Quantity.SPEED
        means = [c for c in columns if c.role == kind and c.height_m == column.height_m]
        same = [c for c in means if (c.label.casefold(), c.boom) == (column.label.casefold(), column.boom)]
        match = same or (means if len(means) == 1 else [])
        return owner(match[0]) if match else column.name

    return [owner(column) for column in columns]
