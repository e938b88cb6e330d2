"""Finds a turbine's columns that are named as a wind direction, but hold the vane's angle to the nacelle."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from analytics.io.assembly.channels import ColumnSeries
from analytics.io.assembly.convert import sample_of
from analytics.io.cells import units
from analytics.io.cells.sentinels import find_sentinels
from analytics.io.columns.column import Column
from analytics.io.columns.vocabulary import OPERATING_ROLES, TURBINE_ROLES
from analytics.io.options import ReadOptions
from analytics.io.remarks import Remarks
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

# These limits are judgements. A turbine follows the wind, so its vane stays near 0°, now to one side and now to the
# other. A vane that is stuck near 0° stays on one side.
_MAX_MEDIAN_DEGREES = 15
_MIN_SHARE_ON_EACH_SIDE = 0.1
_FEWEST_VALUES = 12
# A north wind looks the same. There was none if the turbine's other bearings are mostly this far from north.
_NOT_NORTHERLY_DEGREES = 45
# And no wind stays that close to north for this long.
_LONGEST_NORTH_WIND = timedelta(days=28)

_READ_AS_VANE_ANGLE = (
    "{columns} stays near 0° on both sides, so it was read as the vane's angle to the nacelle. "
    "Set its role to 'direction' if it is measured from north."
)


def with_vane_angles(
    written: Sequence[ColumnSeries], duration: timedelta, options: ReadOptions, remarks: Remarks
) -> list[Column]:
    """Return the columns, with the role of a vane's angle for each direction whose values show it to be one.

    ``written`` has the values as the file gives them, and ``duration`` is the time that they cover. A role that the
    user has set stays.
    """
    columns = [column for column, _ in written]
    turbines = {column.sensor for column in columns if column.role in TURBINE_ROLES | OPERATING_ROLES}
    set_by_user = {name.casefold() for name, correction in options.columns.items() if correction.role}
    bearings = {
        index: _degrees(column, values)
        for index, (column, values) in enumerate(written)
        if column.role in {Quantity.DIRECTION, Quantity.NACELLE_POSITION} and turbines and _is_on_nacelle(column)
    }
    # In a long table, the rows name the turbine and the columns do not.
    is_long = "" in turbines

    revised = list(columns)
    for index, degrees in bearings.items():
        column = columns[index]
        if column.role != Quantity.DIRECTION or column.name.casefold() in set_by_user:
            continue
        if not (is_long or column.sensor in turbines) or not _stays_around_zero(degrees):
            continue
        # A twin vane, which stays around 0° as well, says nothing about where the wind came from.
        others = [
            other_degrees
            for other, other_degrees in bearings.items()
            if (is_long or columns[other].sensor == column.sensor)
            and (columns[other].role == Quantity.NACELLE_POSITION or not _stays_around_zero(other_degrees))
        ]
        if not _may_be_north_wind(degrees, others, duration):
            revised[index] = replace(column, role=Quantity.RELATIVE_DIRECTION.value)
            remarks.assume_for_column(_READ_AS_VANE_ANGLE, column.name)
    return revised


def _is_on_nacelle(column: Column) -> bool:
    return column.height_m is None and not column.instrument


def _degrees(column: Column, values: Floats) -> Floats:
    """Return a sample of a column's angles in degrees, without the missing ones."""
    sample = sample_of(values)
    sample = sample[np.isfinite(sample) & ~find_sentinels(sample, column.quantity)]
    return sample * units.named(column.unit or "°").scale


def _median_from_zero(degrees: Floats) -> float:
    return float(arrays.median(np.abs(circular.difference(degrees))))


def _stays_around_zero(degrees: Floats) -> bool:
    if len(degrees) < _FEWEST_VALUES:
        return False
    signed = circular.difference(degrees)
    share_on_rarer_side = min(np.mean(signed < 0), np.mean(signed > 0))
    return bool(share_on_rarer_side >= _MIN_SHARE_ON_EACH_SIDE) and _median_from_zero(degrees) < _MAX_MEDIAN_DEGREES


def _may_be_north_wind(degrees: Floats, other_bearings: Sequence[Floats], duration: timedelta) -> bool:
    """Return whether angles that stay around 0° could be a wind from the north."""
    distances = [_median_from_zero(other) for other in other_bearings if len(other)]
    if distances:
        return max(distances) < _NOT_NORTHERLY_DEGREES
    # With nothing to compare, the sign tells: directions from north are seldom written below zero.
    is_signed = np.mean(degrees < 0) >= _MIN_SHARE_ON_EACH_SIDE
    return not is_signed and duration <= _LONGEST_NORTH_WIND
