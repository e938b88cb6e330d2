"""Gives each column a role, a unit, a height and a sensor, from the headings alone."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from analytics import wording
from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.columns import components, names, sensors, turbine_names, turbine_signals, twins, vendor_rules
from analytics.io.columns.column import Column
from analytics.io.columns.vendors import Vendor
from analytics.io.columns.vocabulary import OPERATING_ROLES, WIND_ROLES
from analytics.io.columns.words import is_statistic
from analytics.io.formats.table import Heading
from analytics.io.options import IGNORE, ColumnOptions, ReadOptions, U, V
from analytics.measurements import Quantity

#: How many column names a refusal lists.
LISTED_COLUMNS = 8

# From the standard height of a weather station to the top of a lidar's range.
_MIN_BARE_HEIGHT_M = 10
_MAX_BARE_HEIGHT_M = 300
# Turbines are numbered one after another; heights seldom are.
_MAX_CONSECUTIVE_SHARE = 1 / 3
_CHANNEL_NUMBER = re.compile(r"\d\d?")


def interpret(
    headings: Sequence[Heading], vendor: Vendor, altitudes_m: Sequence[float], options: ReadOptions
) -> list[Column]:
    """Return a column for each heading. They are read together, since one name's meaning can depend on the others.

    Each step takes all the columns and returns them revised. The user's corrections come last, and so always count.
    """
    spellings = [vendor_rules.plain_spelling(vendor, heading.name, altitudes_m) for heading in headings]
    spellings = turbine_names.with_plain_tags(spellings)
    columns = [_column_of(heading, spelling) for heading, spelling in zip(headings, spellings, strict=True)]
    columns = _with_bare_heights(columns)
    columns = _with_lone_component_as_speed(columns)
    columns = _with_turbines(columns)
    columns = _without_machine_parts(columns)
    columns = turbine_signals.without_lookalikes(columns, vendor)
    return _with_corrections(columns, options)


def require_wind(columns: Sequence[Column]) -> None:
    """Refuse a table without a wind speed or direction, or whose only speeds are components that do not pair up."""
    roles = {column.role for column in columns}
    if not roles & WIND_ROLES:
        column_names = wording.listed((column.name for column in columns), LISTED_COLUMNS)
        raise InputError(
            f"No wind speed or direction was recognised among {column_names}.",
            "Name the columns like 'wind speed (m/s)' and 'wind direction', or give each its role.",
        )
    unpaired = components.unpaired(columns)
    has_a_pair = len(unpaired) < sum(column.is_component for column in columns)
    if unpaired and not has_a_pair and Quantity.SPEED not in roles:
        raise InputError(
            f"The wind components do not pair up: {wording.listed(map(components.missing_partner_phrase, unpaired))}.",
            "Download both components for the same height, such as u100 with v100.",
        )


def _column_of(heading: Heading, spelling: str) -> Column:
    """Return what one heading says by itself, given its name in plain words."""
    if not spelling:
        return Column(name=heading.name)
    parsed = names.parse(spelling, heading.unit)
    role = parsed.role
    if role in {Quantity.SPEED, Quantity.DIRECTION} and heading.statistic:
        # "Std" in the statistic row makes a speed its standard deviation.
        role = names.parse(f"{heading.statistic} {role}").role or role
    if role in OPERATING_ROLES and is_statistic(heading.statistic):
        role = names.parse(f"{heading.statistic} {spelling}", heading.unit).role
    return Column(
        name=heading.name,
        role=str(role or IGNORE),
        unit=parsed.unit.name if parsed.unit else None,
        height_m=parsed.height_m,
        label=parsed.label,
        boom=parsed.boom,
    )


def _with_bare_heights(columns: list[Column]) -> list[Column]:
    """Take the number in ``ws_100`` or ``u10`` as a height, but not that in ``ws_1, ws_2`` or ``ws_101, ws_102``."""
    numbers = {
        column.label
        for column in columns
        if column.role in WIND_ROLES and column.height_m is None and column.label.isdecimal()
    }
    if not _look_like_heights(numbers):
        return columns
    revised = []
    for column in columns:
        if column.label in numbers and column.height_m is None:
            column = replace(column, height_m=float(column.label), label="")
        revised.append(column)
    return revised


def _look_like_heights(numbers: set[str]) -> bool:
    if not numbers or any(number.startswith("0") for number in numbers):
        return False
    heights = sorted(map(int, numbers))
    if heights[0] < _MIN_BARE_HEIGHT_M or heights[-1] > _MAX_BARE_HEIGHT_M:
        return False
    consecutive = sum(upper - lower == 1 for lower, upper in pairwise(heights))
    return consecutive <= _MAX_CONSECUTIVE_SHARE * len(heights)


def _with_lone_component_as_speed(columns: list[Column]) -> list[Column]:
    """Take a ``V80m`` or ``U80m`` as a speed, where it stands beside a direction and without its other component."""
    roles = {column.role for column in columns}
    if Quantity.DIRECTION not in roles or Quantity.SPEED in roles or {U, V} <= roles:
        return columns
    return [replace(column, role=Quantity.SPEED.value) if column.is_component else column for column in columns]


def _with_turbines(columns: list[Column]) -> list[Column]:
    """Give each column the turbine that its label names."""
    owners = twins.owner_labels(columns)
    turbines = sensors.turbine_labels([column for column in columns if column.label.casefold() not in owners])
    turbines |= {owner.casefold(): owner for owner in owners.values() if owner.casefold() not in turbines}
    revised = []
    for column in columns:
        label = column.label.casefold()
        label = owners.get(label, label).casefold()
        revised.append(replace(column, sensor=turbines.get(label, "")))
    return revised


def _without_machine_parts(columns: list[Column]) -> list[Column]:
    """Ignore a column whose label belongs to no wind sensor, such as the temperature of a 'gearbox bearing'."""
    wind_labels = {column.label.casefold() for column in columns if column.role in WIND_ROLES}
    revised = []
    for column in columns:
        label = column.label.casefold()
        is_plain = not label or _CHANNEL_NUMBER.fullmatch(label) or column.instrument
        is_blade_or_vane = column.role in OPERATING_ROLES and twins.is_mark(label)
        if not (is_plain or is_blade_or_vane or column.sensor or label in wind_labels):
            column = replace(column, role=IGNORE)
        revised.append(column)
    return revised


def _with_corrections(columns: list[Column], options: ReadOptions) -> list[Column]:
    corrections = {name.casefold(): correction for name, correction in options.columns.items()}
    return [_corrected(column, corrections.get(column.name.casefold())) for column in columns]


def _corrected(column: Column, correction: ColumnOptions | None) -> Column:
    if correction is None:
        return column
    column = replace(
        column,
        role=correction.role or column.role,
        height_m=column.height_m if correction.height_m is None else correction.height_m,
        sensor=correction.sensor or column.sensor,
    )
    if not column.holds_values:
        return column
    set_unit = units.find(correction.unit)
    if set_unit and column.quantity != Quantity.OTHER and not units.fits(set_unit, column.quantity):
        raise InputError(
            f"Column '{column.name}' holds {column.quantity.replace('_', ' ')}, which cannot be in {set_unit.name}.",
            "Correct its role or its unit.",
        )
    # The unit from the name is dropped if it does not fit the corrected role.
    unit = set_unit or units.find(column.unit)
    return replace(column, unit=unit.name if unit and units.fits(unit, column.quantity) else None)
