"""Brings a column's numbers to the library's units, with sentinels made missing.

This is where a column's values first meet what its name says, so checks of the one against the other belong here.
"""

import numpy as np

from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.cells.numbers import Numbers
from analytics.io.cells.sentinels import find_sentinels
from analytics.io.columns.column import Column
from analytics.io.remarks import Remarks
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

# Without a stated unit, a column is in the first unit whose floor its median reaches. The floors lie between the
# usual values in each unit: air is at about 283 K, 50 °F or 10 °C, and 101,300 Pa, 1,013 hPa, 101 kPa or 30 inHg.
# No turbine makes 20,000 kW for half of the time, and no turbulence intensity is 1.5 as a fraction.
_UNITS_BY_MAGNITUDE = {
    Quantity.TEMPERATURE: ((150, "K"), (45, "°F"), (-np.inf, "°C")),
    Quantity.PRESSURE: ((20_000, "Pa"), (400, "hPa"), (50, "kPa"), (-np.inf, "inHg")),
    Quantity.POWER: ((20_000, "W"), (-np.inf, "kW")),
    Quantity.TURBULENCE_INTENSITY: ((1.5, "%"), (-np.inf, "fraction")),
}
# The unit is judged on about this many values, evenly spread.
_SAMPLED_VALUES = 20_000

# Radians reach about half a turn and take many values. Sector numbers, or a vane stuck near north, do not.
_MIN_LARGEST_RADIANS = 3
_MIN_DISTINCT_RADIANS = 100

# A vane's reading may be up to one turn outside 0° to 360°.
_MIN_DIRECTION = -360
_MAX_DIRECTION = 720
# An angle measured from the nacelle is often negative, and stays small because the turbine follows the wind.
_RELATIVE_MIN_NEGATIVE_SHARE = 0.2
_RELATIVE_MAX_MEDIAN_DEGREES = 20
# No turbine that follows the wind stands this far askew for half of the time.
_ASKEW_DEGREES = 45

_PLACEHOLDERS = "Read {values} as missing in {columns}, because -999, NaN, --- and their like are placeholders."
_NO_SPEED_UNIT = (
    "No known unit is given for {columns}; m/s was assumed. Set the unit if the speeds are in km/h, mph or knots."
)
_IMPOSSIBLE_DIRECTIONS = "Left out {values} that cannot be directions, in {columns}."
_LOOKS_RELATIVE = (
    "{columns} stays near 0° on both sides, like a vane angle measured from the nacelle, but was read "
    "as a direction from north. Set its role to 'relative direction' if it is not one."
)
_LOOKS_ABSOLUTE = (
    "{columns} was read as the vane's angle to the nacelle, but is mostly far from 0°. "
    "Set its role to 'direction' if it is measured from north, or else to 'ignore'."
)


def account_for_text(cells: Numbers, column_name: str, remarks: Remarks) -> None:
    """Note a column's cells that were not plain numbers, and refuse the column if they mix units."""
    remarks.note_values(_PLACEHOLDERS, column_name, cells.placeholders)
    if cells.unreadable:
        remarks.note(
            f"Column '{column_name}' has text that is not a number in {cells.unreadable:,} of its cells, "
            f"such as '{cells.examples[0]}'; those are missing."
        )
    if len(cells.cell_units) > 1:
        raise InputError(f"Column '{column_name}' mixes units in its cells.", "Export it in one unit.")


def convert_in_place(values: Floats, column: Column, speed_unit: str | None, remarks: Remarks) -> str | None:
    """Overwrite the values with those in the library's unit, and return the unit that they were taken to be in.

    ``speed_unit`` is for a speed column that states none. Working in place spares a copy of the whole record.
    """
    quantity = column.quantity
    is_sentinel = find_sentinels(values, quantity)
    values[is_sentinel] = np.nan
    remarks.note_values(_PLACEHOLDERS, column.name, int(np.count_nonzero(is_sentinel)))
    if quantity == Quantity.OTHER:
        return column.unit

    unit = units.named(column.unit or _unstated_unit(values, column, speed_unit, remarks))
    scale, offset = units.conversion(unit, quantity)
    if scale != 1.0 or offset != 0.0:
        values *= scale
        values += offset
    if quantity.is_circular:
        _wrap_in_place(values, column, remarks)
    if quantity == Quantity.RELATIVE_DIRECTION:
        _centre_in_place(values, column, remarks)
    return unit.name


def sample_of(values: Floats) -> Floats:
    """Return enough of a column's values to judge it by, evenly spread."""
    stride = max(values.size // _SAMPLED_VALUES, 1)
    return values.ravel()[::stride]


def _unstated_unit(values: Floats, column: Column, speed_unit: str | None, remarks: Remarks) -> str:
    """Return the likeliest unit of a column that states none."""
    quantity = column.quantity
    if quantity.unit == "m/s":
        # The size of a speed does not tell its unit: a windy site in m/s looks like a calm one in km/h.
        if speed_unit is None and quantity == Quantity.SPEED:
            remarks.assume_for_column(_NO_SPEED_UNIT, column.name)
        return speed_unit or "m/s"

    sample = sample_of(values)
    if quantity in {Quantity.AVAILABILITY, Quantity.SIGNAL_QUALITY} and arrays.quantile(sample, 1) <= 1:
        return "fraction"
    if quantity.is_circular and _look_like_radians(sample):
        remarks.assume_for_column("{columns} never exceeds 2π, so it was read as radians.", column.name)
        return "rad"
    if quantity not in _UNITS_BY_MAGNITUDE:
        return quantity.unit

    median = float(arrays.median(sample))
    unit = next((name for floor, name in _UNITS_BY_MAGNITUDE[quantity] if median >= floor), quantity.unit)
    if unit == quantity.unit:
        remarks.note_column(f"No unit is given for {{columns}}; {unit} was taken.", column.name)
    else:
        remarks.assume_for_column(f"No unit is given for {{columns}}; the values point to {unit}.", column.name)
    return unit


def _look_like_radians(angles: Floats) -> bool:
    largest = np.fmax.reduce(angles, initial=0)
    return bool(_MIN_LARGEST_RADIANS < largest <= 2 * np.pi) and len(np.unique(angles)) > _MIN_DISTINCT_RADIANS


def _wrap_in_place(degrees: Floats, column: Column, remarks: Remarks) -> None:
    """Bring angles into 0° to 360°, and remark on those that do not look like directions from north."""
    is_outside = (degrees < 0) | (degrees >= 360)
    outside = degrees[is_outside]
    is_impossible = np.zeros(len(outside), dtype=bool)
    # A nacelle counts its turns past north; a vane has no reason to.
    if column.quantity == Quantity.DIRECTION:
        is_impossible = (outside < _MIN_DIRECTION) | (outside > _MAX_DIRECTION)
    degrees[is_outside] = np.where(is_impossible, np.nan, circular.normalise(outside))
    remarks.note_values(_IMPOSSIBLE_DIRECTIONS, column.name, int(is_impossible.sum()))

    is_often_negative = (outside < 0).sum() > _RELATIVE_MIN_NEGATIVE_SHARE * np.count_nonzero(np.isfinite(degrees))
    if is_often_negative:
        median_from_zero = arrays.median(np.abs(circular.difference(degrees.ravel())))
        if median_from_zero < _RELATIVE_MAX_MEDIAN_DEGREES:
            remarks.assume_for_column(_LOOKS_RELATIVE, column.name)


def _centre_in_place(degrees: Floats, column: Column, remarks: Remarks) -> None:
    """Bring angles from the nacelle into -180° to 180°. Those beyond a full turn are left for the range rule."""
    size = np.abs(degrees)
    is_past_half_turn = (size > 180) & (size <= 360)
    degrees[is_past_half_turn] = circular.difference(degrees[is_past_half_turn])
    if arrays.median(np.abs(sample_of(degrees))) > _ASKEW_DEGREES:
        remarks.assume_for_column(_LOOKS_ABSOLUTE, column.name)
