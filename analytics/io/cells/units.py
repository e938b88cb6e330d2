"""Units as people write them, and their conversion to the library's own."""

import re
from dataclasses import dataclass
from math import pi

from analytics.measurements import Quantity


@dataclass(frozen=True)
class Unit:
    """A unit of measurement. ``value * scale + offset`` is in the ``base`` unit."""

    name: str
    base: str
    spellings: str
    """A regular expression for the unit in lower case, without spaces or brackets."""
    scale: float = 1.0
    offset: float = 0.0


METRES_PER_FOOT = 0.3048

# One or two odd characters are a degree sign that was written in another code page.
_DEGREE = r"(?:[^\x00-\x7f]{1,2}|\?|deg(?:rees?)?_?)?"
_UNITS = (
    Unit(
        "m/s",
        "m/s",
        r"m[/_]?s(?:ec)?|m[.·*]?s(?:\*\*|\^)?(?:-1|⁻¹)|mps|m(?:et(?:er|re)s?)?(?:/|_?per_?)s(?:ec(?:ond)?)?",
    ),
    Unit("km/h", "m/s", r"km[/_]?hr?|km?ph|km\.?h\^?-1|kilomet(?:er|re)s?(?:/|per)hour", 1 / 3.6),
    Unit("mph", "m/s", r"mp/?h|mi(?:les?)?(?:/|per)h(?:ou)?r?", 0.44704),
    Unit("knots", "m/s", r"knots?|kts?|kn", 1852 / 3600),
    Unit("ft/s", "m/s", r"ft/s(?:ec)?|fps", METRES_PER_FOOT),
    Unit("cm/s", "m/s", r"cm/s(?:ec)?", 0.01),
    Unit("°", "°", r"[\x80-\xff˚]{1,2}|deg(?:ree)?s?\.?|grad|(?:°|deg(?:rees)?_?)(?:n|true)"),
    Unit("rad", "°", r"rad(?:ians?)?", 180 / pi),
    Unit("°C", "°C", _DEGREE + r"(?:c|cel[sc]ius)|℃"),
    Unit("°F", "°C", _DEGREE + r"(?:f|fahrenheit)", 5 / 9, -160 / 9),
    Unit("K", "°C", _DEGREE + r"(?:k|kelvin)", 1.0, -273.15),
    Unit("hPa", "hPa", r"hpa|mb(?:ar)?|millibars?"),
    Unit("Pa", "hPa", r"pa", 0.01),
    Unit("kPa", "hPa", r"kpa", 10.0),
    Unit("inHg", "hPa", r"in\.?hg", 33.8639),
    Unit("mmHg", "hPa", r"mmhg", 1.33322),
    Unit("kW", "kW", r"kw"),
    Unit("W", "kW", r"w|watts?", 0.001),
    Unit("MW", "kW", r"mw", 1000.0),
    Unit("rpm", "rpm", r"rpm|(?:1|u|r|tr|rev)/min|min\^?(?:-1|⁻¹)"),
    Unit("rad/s", "rpm", r"rad/s(?:ec)?", 30 / pi),
    Unit("kg/m³", "kg/m³", r"kg[/_]?m(?:\^|\*\*)?-?[3³]"),
    Unit("%", "fraction", r"%(?:rh)?|percent|pct", 0.01),
    Unit("fraction", "fraction", r"fraction|0-1"),
)
_PATTERNS = [(re.compile(unit.spellings), unit) for unit in _UNITS]
NAMES = tuple(unit.name for unit in _UNITS)


def find(text: str | None) -> Unit | None:
    """Return the unit that this text spells, or None if it spells none."""
    squeezed = re.sub(r"[\s()\[\]]", "", (text or "").lower())
    for pattern, unit in _PATTERNS:
        if pattern.fullmatch(squeezed):
            return unit
    return None


def named(name: str) -> Unit:
    """Return the unit with this name, which must be one of ``NAMES``."""
    return _UNITS[NAMES.index(name)]


def fits(unit: Unit | None, quantity: Quantity) -> bool:
    """Return whether the quantity can be given in this unit."""
    if unit is None or not quantity.unit:
        return False
    return unit.base == named(quantity.unit).base


def conversion(unit: Unit, quantity: Quantity) -> tuple[float, float]:
    """Return the scale and the offset from a unit to the one that the library holds the quantity in."""
    return unit.scale / named(quantity.unit).scale, unit.offset
