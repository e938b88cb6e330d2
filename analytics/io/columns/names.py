"""What one column's name says: its quantity, unit and height, and whose it is."""

import re
from dataclasses import dataclass
from functools import lru_cache

from analytics.io.cells import units
from analytics.io.cells.units import Unit
from analytics.io.columns import turbine_names, vocabulary
from analytics.io.columns.words import find_words, fold, unknown_text
from analytics.io.options import U, V
from analytics.measurements import Quantity

_MAX_NAME_CHARACTERS = 200
# East Asian text has full-width forms of the ASCII characters, at a fixed distance from them.
_FULL_WIDTH_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}

_IN_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_BEFORE_TRAILING_UNIT = re.compile(r"[\s_,-]+|(?=[°%])")
_SPEED_UNIT_ANYWHERE = re.compile(r"(?i)(?<![a-z])(?:m/s|km/h|kmh|kph|mph|knots|kts|(?<=[a-z]_)ms)(?![a-z])")
# The "10min" of "WindSpeed_10min_avg", which is no minimum.
_AVERAGING_INTERVAL = re.compile(r"(?<![a-z\d])\d+[ _-]?(?:min(?:utes?)?|sec)(?![a-z])")
_HEIGHT = re.compile(
    r"(?<![\d.])(?P<height>\d+(?:[.,]\d+)?)[ _]?(?P<unit>m(?!ean)(?:et(?:er|re)s?)?|ft|feet)"
    # What may follow, so that the "m" of "10mm" or "5m/s" is not taken for metres.
    r"(?=$|[^a-z/]|[nsewab]{1,3}(?:$|[^a-z]|std|sd|max|min|avg|mean)|std|max|min|avg|mean|agl|"
    r"north|south|east|west|wind|speed|spd|dir|temp|ti|wd)"
    # The boom that the sensor is on: a point of the compass, or A or B.
    r"(?:[ _]*(?P<boom>north|south|east|west|[ns][ns]?[ew]|e[ns]e|w[ns]w|[nsewab])"
    r"(?=$|[^a-z]|std|sd|max|min|avg|mean))?"
)
_MAKERS_WIND_SPEED = re.compile(r"wdspd|windsp(?![a-z])")
_VERTICAL_WIND = re.compile(r"\b[zw][ _-]?wind")
_VOLTS = re.compile(r"[(\[]v[)\]]")


@dataclass(frozen=True)
class ParsedName:
    """What a column's name says."""

    role: str | None = None
    """A quantity, ``u`` or ``v``; None if the name is of nothing that a study uses."""
    unit: Unit | None = None
    height_m: float | None = None
    boom: str = ""
    """The side of the mast that the sensor is on, such as ``n``."""
    label: str = ""
    """What is left of the name, such as a turbine's id or ``LiDAR``."""


@lru_cache(maxsize=8192)
def parse(name: str, unit_text: str = "") -> ParsedName:
    """Return what a column's name says. ``unit_text`` is its cell in the unit row, if there is one."""
    spelling = turbine_names.with_plain_phrases(name[:_MAX_NAME_CHARACTERS].translate(_FULL_WIDTH_TO_ASCII))
    text, unit = _take_unit(spelling)
    unit = unit or units.find(unit_text)
    folded = _AVERAGING_INTERVAL.sub(_as_spaces, fold(text))
    folded, height_m, boom = _take_height(folded)

    words = find_words(text, folded)
    meanings = {word.meaning for word in words if word.meaning}
    # In turbine makers' tags, "Wd" is short for wind, and "Sp" after it for speed.
    if _MAKERS_WIND_SPEED.search(folded):
        meanings -= {"direction", "pressure"}
        meanings |= {"wind", "speed"}
    elif "wddir" in folded:
        meanings.add("wind")
    if _VERTICAL_WIND.search(folded):
        meanings.add("vertical")
        words = [word for word in words if folded[word.start : word.end] not in {"z", "w"}]
    label = unknown_text(text, words)

    is_voltage = "wind" not in meanings and _VOLTS.search(folded)
    has_foreign_unit = unit_text.strip().lower() in vocabulary.FOREIGN_UNITS
    is_only_a_unit = units.find(name) is not None
    role = None
    if not (is_voltage or has_foreign_unit or is_only_a_unit):
        role = _role(meanings, unit, has_height=height_m is not None)
    if role == Quantity.SPEED and not unit and "speed" not in meanings and re.fullmatch(r"\D+", label):
        role = None  # "Wind" alone is a speed, but "Wind turbine name" is not.
    return ParsedName(role, unit, height_m, boom, label)


def _as_spaces(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _take_unit(name: str) -> tuple[str, Unit | None]:
    """Return the name without its unit, and the unit: one in brackets, else at the end, else a speed's anywhere."""
    for match in _IN_BRACKETS.finditer(name):
        if unit := units.find(match[1]):
            return name[: match.start()] + name[match.end() :], unit
    for match in _BEFORE_TRAILING_UNIT.finditer(name):
        before = name[: match.start()]
        ending = name[match.end() :]
        unit = units.find(ending)
        if before and unit and not _is_boom(before, ending) and not _is_third_blade(before, ending):
            return before, unit
    if speed_unit := _SPEED_UNIT_ANYWHERE.search(name):
        return name[: speed_unit.start()] + name[speed_unit.end() :], units.find(speed_unit[0])
    return name, None


def _is_boom(before: str, ending: str) -> bool:
    """Return whether an ending that spells a unit is a boom: "80m_W" is not in watts, nor "80 m S" in m/s."""
    if ending.lower() == "w":
        return True
    return before[-1].isdigit() and bool(re.match(r"(?i)m[ _]?s$", ending))


def _is_third_blade(before: str, ending: str) -> bool:
    """Return whether an ending that spells a unit is a blade: "Pitch C" is not in degrees Celsius."""
    return ending.lower() == "c" and "pitch" in before


def _take_height(folded: str) -> tuple[str, float | None, str]:
    """Return the name with spaces over its height and boom, the height in metres, and the boom."""
    match = _HEIGHT.search(folded)
    if match is None:
        return folded, None, ""
    height = float(match["height"].replace(",", "."))
    if not match["unit"].startswith("m"):
        height *= units.METRES_PER_FOOT
    remainder = folded[: match.start()] + _as_spaces(match) + folded[match.end() :]
    return remainder, height, match["boom"] or ""


def _role(meanings: set[str], unit: Unit | None, *, has_height: bool) -> str | None:
    """Return the role for a name with these meanings, provided that the unit fits it."""
    subject = _subject(meanings, unit, has_height=has_height)
    if subject is None or "foreign" in meanings:
        return None
    if "relative" in meanings and subject not in {"humidity", "relative_direction"}:
        return None
    if "blade" in meanings and subject != "pitch":
        return None
    statistic = next((statistic for statistic in vocabulary.STATISTICS if statistic in meanings), "mean")

    if subject in {U, V}:
        unit_fits = unit is None or units.fits(unit, Quantity.SPEED)
        return subject if statistic == "mean" and unit_fits else None
    quantity = vocabulary.QUANTITY_OF_STATISTIC.get((subject, statistic))
    if quantity is None and statistic == "mean":
        quantity = vocabulary.QUANTITY_OF_MEAN.get(subject)
    if quantity is None or (unit is not None and not units.fits(unit, quantity)):
        return None
    return quantity


def _subject(meanings: set[str], unit: Unit | None, *, has_height: bool) -> str | None:
    """Return what a name with these meanings is about. The first rule that applies decides."""
    base_unit = unit.base if unit else None

    if signal := _turbine_signal(meanings):
        return signal if meanings - {signal} <= vocabulary.BESIDE_TURBINE_SIGNAL[signal] else None
    if meanings & {"quality", "availability"}:
        # Only a remote sensor's availability, which goes with a height, says anything about the wind.
        if not has_height or "turbulence" in meanings:
            return None
        return "quality" if "quality" in meanings else "availability"
    if "turbulence" in meanings:
        return "turbulence"
    if "vertical" in meanings:
        return "vertical" if meanings & {"speed", "wind"} else None

    for subject in vocabulary.AIR_AND_POWER:
        if subject in meanings:
            is_inside_turbine = subject == "temperature" and meanings & {"nacelle", "hub"} and "ambient" not in meanings
            has_second_subject = meanings & {"yaw", "speed", "direction"}
            return None if is_inside_turbine or has_second_subject else subject

    if meanings & {"nacelle", "yaw"} and not meanings & {"wind", "speed"}:
        is_angle = meanings & {"yaw", "position", "direction"} or base_unit == "°"
        return "nacelle_position" if is_angle else None
    if "direction" in meanings:
        # A vane's position or angle is measured from the nacelle, not from north.
        return None if "position" in meanings else "direction"
    for component in (U, V):
        if component in meanings:
            return component
    if "speed" in meanings:
        return None if "yaw" in meanings else "speed"
    return _subject_of_vague_name(meanings, base_unit, has_height=has_height)


def _turbine_signal(meanings: set[str]) -> str | None:
    """Return which of a turbine's own signals a name mentions, if any."""
    is_about_wind = "wind" in meanings or "nacelle" not in meanings
    if {"relative", "direction"} <= meanings and is_about_wind:
        return "relative_direction"
    return next((signal for signal in vocabulary.BESIDE_TURBINE_SIGNAL if signal in meanings), None)


def _subject_of_vague_name(meanings: set[str], base_unit: str | None, *, has_height: bool) -> str | None:
    """Return the subject of a name such as ``T2m``, ``P`` or ``Wind``, in which the unit or a height decides."""
    if "t" in meanings and (has_height or base_unit == "°C"):
        return "temperature"
    if "p" in meanings:
        return "pressure" if has_height or base_unit == "hPa" else "power"
    if "wind" in meanings and base_unit == "°":
        return "direction"
    if "wind" in meanings and base_unit is None:
        return "speed"
    return vocabulary.SUBJECT_OF_UNIT.get(base_unit or "")
