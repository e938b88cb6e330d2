"""A turbine's rated power, from its cell in a layout."""

import re
from dataclasses import replace
from math import pi

from analytics.io.cells import numbers, units
from analytics.io.columns.vocabulary import LAYOUT_COLUMN_NAMES
from analytics.io.columns.words import plain_name
from analytics.io.formats.table import Heading
from analytics.io.remarks import Remarks
from analytics.layout import Position

# From the smallest turbine of a wind farm to above the largest that is built. The limits are less than a thousandfold
# apart, so a number fits them in one unit at most.
_LEAST_KW = 31
_MOST_KW = 30_000
# Rotors are rated at 150 to 600 W for each square metre that they sweep. These limits leave room on both sides.
_LEAST_KW_PER_M2 = 0.03
_MOST_KW_PER_M2 = 1.2

_NUMBER_AND_UNIT = re.compile(r"(?i)(?P<number>.*?)\s*(?P<unit>[km]?w)?", re.DOTALL)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[,.'\s]\d{3})+")


def with_rated_power(position: Position, cell: str, heading: Heading, remarks: Remarks) -> Position:
    """Return a position with the rated power in a cell, in kW. One that no such turbine can have is left out.

    The unit is the cell's, else the heading's, else the one in which the number is possible.
    """
    match = _NUMBER_AND_UNIT.fullmatch(cell)
    in_name = LAYOUT_COLUMN_NAMES["rated_power_kw"].fullmatch(plain_name(heading.name))
    if match is None or in_name is None or numbers.is_missing(cell):
        return position
    stated_unit = units.find(match["unit"] or in_name["unit"] or heading.unit)
    is_stated = stated_unit is not None and stated_unit.base == "kW"
    possible_units = [stated_unit] if stated_unit and is_stated else [units.named(name) for name in ("kW", "MW", "W")]

    least_kw, most_kw = _possible_range(position)
    for unit in possible_units:
        for number in _readings(match["number"]):
            kilowatts = round(number * unit.scale, 6)
            if least_kw <= kilowatts <= most_kw:
                if not is_stated and unit.name != "kW":
                    sentence = f"No unit is given for the rated power of {{columns}}; the values point to {unit.name}."
                    remarks.assume_for_column(sentence, position.name)
                return replace(position, rated_power_kw=kilowatts)
    remarks.assume_for_column(
        "The rated power of {columns} is not possible for such a turbine, and was left out. "
        "Give one turbine's, under a name with its unit, such as 'Rated power (kW)'.",
        position.name,
    )
    return position


def _possible_range(position: Position) -> tuple[float, float]:
    """Return the least and the greatest rated power that the turbine can have, in kW."""
    if not position.rotor_diameter_m:
        return _LEAST_KW, _MOST_KW
    swept_area_m2 = pi * position.rotor_diameter_m**2 / 4
    return _LEAST_KW_PER_M2 * swept_area_m2, _MOST_KW_PER_M2 * swept_area_m2


def _readings(text: str) -> list[float]:
    """Return the numbers that a text can stand for: ``2,050`` is 2050 or 2.05, depending on who wrote it."""
    decimal_mark = "," if text.rfind(",") > text.rfind(".") else "."
    readings = [numbers.to_number(text, decimal_mark)]
    if _THOUSANDS.fullmatch(text):
        readings.insert(0, float(re.sub(r"\D", "", text)))
    return [number for number in readings if number is not None]
