"""Tells a turbine's pitch and vane angle from the columns of other instruments that have the same names."""

import re
from collections.abc import Sequence
from dataclasses import replace

from analytics.io.columns.column import Column
from analytics.io.columns.vendors import Vendor
from analytics.io.columns.vocabulary import GROUP_KEY_NAMES, OPERATING_ROLES, TURBINE_NAME
from analytics.io.columns.words import plain_name
from analytics.io.options import IGNORE
from analytics.measurements import Quantity

_BLADE = re.compile(r"(?i)blade|blds|blatt")
#: Found in the name of a column that says how a buoy, a ship or a lidar lies.
_ATTITUDE = re.compile(r"(?i)(?<![a-z])(?:roll(?!ing|er)|heave|tilt)|(?-i:Roll(?![a-z]))")


def without_lookalikes(columns: Sequence[Column], vendor: Vendor) -> list[Column]:
    """Ignore the pitch of a lidar or a buoy, and the angle of a vane that stands on no nacelle."""
    names = {plain_name(column.name) for column in columns}
    has_rotor = any(column.role in {Quantity.POWER, Quantity.ROTOR_SPEED} for column in columns)
    is_instrument = bool(vendor.instrument) or (not has_rotor and _is_mast_lidar_or_buoy(columns))

    def is_lookalike(column: Column) -> bool:
        if column.role not in OPERATING_ROLES or _BLADE.search(column.name):
            return False
        name = plain_name(column.name)
        has_its_roll = "pitch" in name and name.replace("pitch", "roll") in names
        is_on_instrument = column.height_m is not None or (bool(column.instrument) and not column.sensor)
        return is_instrument or is_on_instrument or has_its_roll

    return [replace(column, role=IGNORE) if is_lookalike(column) else column for column in columns]


def _is_mast_lidar_or_buoy(columns: Sequence[Column]) -> bool:
    """Return whether a table reports its own tilt, or else names no turbine and measures the wind at stated heights."""
    if any(_ATTITUDE.search(column.name) for column in columns):
        return True
    for column in columns:
        if column.sensor or column.role == Quantity.NACELLE_POSITION:
            return False
        if column.role == IGNORE and TURBINE_NAME.search(column.name):
            return False
    has_height_key = any(GROUP_KEY_NAMES["height"].fullmatch(plain_name(column.name)) for column in columns)
    speeds = [column for column in columns if column.role == Quantity.SPEED]
    return has_height_key or any(speed.height_m is not None or speed.instrument for speed in speeds)
