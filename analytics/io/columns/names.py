"""What a column's name says: quantity, statistic, height, unit and whose it is.

Names are cut into words without relying on letter case, so ``Spd80mNStd`` and ``SPD80MNSTD`` read alike.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from analytics.io.cells import units
from analytics.io.cells.units import Unit
from analytics.io.options import U, V
from analytics.measurements import Quantity

_WORDS_BY_MEANING = {
    "speed": "speed speeds spd ws wspd wsp vel velocity anem anemo anemometer cup ff hws geschwindigkeit "
    "vitesse velocidad velocidade velocita snelheid hastighed hastighet",
    "direction": "direction directions dir wd wdir drct vane wa dd richtung direccion direcao direzione "
    "richting retning riktning",
    "nacelle": "nacelle nac wnac gondel",
    "yaw": "yaw ya",
    "position": "position pos angle heading orientation azimuth",
    "turbulence": "turbulence turb ti",
    "temperature": "temperature temp tmp ot tair tamb airtc temperatur temperatura",
    "pressure": "pressure pres press baro barometer bar bp ps sp luftdruck",
    "humidity": "humidity hum rh",
    "density": "density dens rho",
    "power": "power pwr pow leistung puissance potencia",
    "availability": "availability avail",
    "quality": "quality",
    "u": "u uwnd ugrd eastward zonal",
    "v": "v vwnd vgrd northward meridional",
    "t": "t",
    "p": "p",
    "vertical": "vertical vert",
    "mean": "mean avg ave av average averaged smp sample wvc wvt mittel",
    "std": "std sd stdev stddev dev deviation standard sigma dispersion",
    "max": "max maximum gust gusts hi high peak",
    "min": "min minimum low lull",
    "wind": "wind wnd vent viento vento vind",
    "filler": "horizontal horiz hor at of the in du del de do abs absolute true intensity component comp air "
    "surface surf barometric atmospheric active act data "
    "station height ch channel analog sensor value measured scalar wmet wtur",
    "ambient": "out outdoor outside ambient amb ext external env",
    "hub": "hub",
    "relative": "relative rel",
    "foreign": "rotor rot generator gen shaft gear gearbox fan pump rpm pitch blade sound radial error err "
    "misalignment offset adjusted estimated estimate est expected forecast term setpoint limit count counts "
    "status flag flags run chill dew inside int internal reactive apparent factor curve shear veer "
    "correction corrections samples cable bft beaufort hz ptemp panel id serial batt battery volt volts voltage",
}
_MEANING = {word: meaning for meaning, words in _WORDS_BY_MEANING.items() for word in words.split()}
_STATISTICS = ("std", "max", "min", "mean")
_LETTERS = ("u", "v", "t", "p")
_BY_STATISTIC = {
    ("speed", "mean"): Quantity.SPEED,
    ("speed", "std"): Quantity.SPEED_STD,
    ("speed", "max"): Quantity.SPEED_MAX,
    ("speed", "min"): Quantity.SPEED_MIN,
    ("direction", "mean"): Quantity.DIRECTION,
    ("direction", "std"): Quantity.DIRECTION_STD,
}
_MEAN_ONLY = {
    "quality": Quantity.SIGNAL_QUALITY,
    "availability": Quantity.AVAILABILITY,
    "turbulence": Quantity.TURBULENCE_INTENSITY,
    "vertical": Quantity.VERTICAL_SPEED,
    "nacelle_position": Quantity.NACELLE_POSITION,
    "temperature": Quantity.TEMPERATURE,
    "pressure": Quantity.PRESSURE,
    "humidity": Quantity.HUMIDITY,
    "density": Quantity.AIR_DENSITY,
    "power": Quantity.POWER,
}
_WEATHER = ("density", "temperature", "pressure", "humidity", "power")
_SUBJECTS = {*_MEAN_ONLY, "speed", "direction", "yaw", "nacelle", "wind"}
_BY_UNIT = {"m/s": "speed", "°C": "temperature", "hPa": "pressure", "kg/m³": "density"}

_FOREIGN_UNITS = {"rpm", "hz", "v", "volts", "mv", "bft"}

_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # Full-width forms of ASCII.
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_INTERVAL = re.compile(r"(?<![a-z\d])\d+[ _-]?(?:min(?:utes?)?|sec)(?![a-z])")
_HEIGHT = re.compile(
    r"(?<![\d.])(\d+(?:[.,]\d+)?)[ _]?(m(?:et(?:er|re)s?)?|ft|feet)"
    r"(?=$|[^a-z/]|[nsewab]{1,3}(?:$|[^a-z]|std|sd|max|min|avg|mean)|std|max|min|avg|mean|agl|"
    r"north|south|east|west|wind|speed|spd|dir|temp|ti|wd)"
    r"(?:[ _]*(north|south|east|west|[ns][ns]?[ew]|e[ns]e|w[ns]w|[nsewab])(?=$|[^a-z]|std|sd|max|min|avg|mean))?"
)
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_CAMEL = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^A-Z]+")


@dataclass(frozen=True)
class Name:
    """A parsed column name. ``label`` is what is left over, such as a turbine id or ``LiDAR``."""

    role: str | None = None
    unit: Unit | None = None
    height_m: float | None = None
    boom: str = ""
    label: str = ""


@dataclass(frozen=True)
class _Word:
    start: int
    end: int
    meaning: str | None


@lru_cache(maxsize=8192)
def parse(name: str, unit_text: str = "") -> Name:
    """Read a column name, with the unit from its unit row if there is one."""
    text, unit = _take_unit(name[:200].translate(_NARROW))
    unit = unit or units.find(unit_text)
    folded = _INTERVAL.sub(lambda match: " " * len(match[0]), _fold(text))
    height, boom = None, ""
    if match := _HEIGHT.search(folded):
        height = float(match[1].replace(",", ".")) * (1.0 if match[2][0] == "m" else 0.3048)
        boom = match[3] or ""
        folded = folded[: match.start()] + " " * len(match[0]) + folded[match.end() :]
    words = _words(text, folded)
    meanings = {word.meaning for word in words if word.meaning}
    # In turbine makers' tags, "Wd" is short for wind, and "Sp" after it for speed.
    if re.search(r"wdspd|windsp(?![a-z])", folded):
        meanings = meanings - {"direction", "pressure"} | {"wind", "speed"}
    elif "wddir" in folded:
        meanings.add("wind")
    if re.search(r"\b[zw][ _-]?wind", folded):
        meanings.add("vertical")
        words = [word for word in words if folded[word.start : word.end] not in {"z", "w"}]
    is_electrical = "wind" not in meanings and re.search(r"[(\[]v[)\]]", folded)
    is_foreign = is_electrical or unit_text.strip().lower() in _FOREIGN_UNITS or units.find(name)
    role = None if is_foreign else _role(meanings, unit, has_height=height is not None)
    label = _label(text, words)
    if role == Quantity.SPEED and not unit and "speed" not in meanings and re.fullmatch(r"\D+", label):
        role = None  # "Wind" alone is a speed, but "Wind turbine name" is not.
    return Name(role, unit, height, boom, label)


def is_statistic(text: str) -> bool:
    """Whether a header cell only names a statistic, such as ``Avg``."""
    return _MEANING.get(text.strip().lower()) in _STATISTICS


def _fold(text: str) -> str:
    """Lower case without accents, character for character, so that positions still match."""
    return "".join(unicodedata.normalize("NFD", character)[0].lower()[0] for character in text)


def _take_unit(name: str) -> tuple[str, Unit | None]:
    for match in _BRACKETS.finditer(name):
        if unit := units.find(match[1]):
            return name[: match.start()] + name[match.end() :], unit
    for match in re.finditer(r"[\s_,-]+|(?=[°%])", name):
        tail = name[match.end() :]
        # "80 m S" and "80m_W" end in a boom, not in a unit.
        is_boom = tail.lower() == "w" or (name[: match.start()][-1:].isdigit() and re.match(r"(?i)m[ _]?s$", tail))
        if match.start() and not is_boom and (unit := units.find(tail)):
            return name[: match.start()], unit
    for match in re.finditer(r"(?i)(?<![a-z])(?:m/s|km/h|kmh|kph|mph|knots|kts|(?<=[a-z]_)ms)(?![a-z])", name):
        return name[: match.start()] + name[match.end() :], units.find(match[0])
    return name, None


def _words(text: str, folded: str) -> list[_Word]:
    words: list[_Word] = []
    for token in _TOKEN.finditer(folded):
        pieces = [(token.start(), token[0])]
        if _split(token[0]) is None:
            humps = _CAMEL.finditer(text[token.start() : token.end()])
            pieces = [(token.start() + hump.start(), _fold(hump[0])) for hump in humps]
        for start, piece in pieces:
            known = _split(piece)
            for word in known or (piece,):
                words.append(_Word(start, start + len(word), _MEANING[word] if known else None))
                start += len(word)
    has_subject = any(word.meaning in _SUBJECTS - {"wind"} for word in words)
    letters = sum(word.meaning in _LETTERS for word in words)

    def is_id(place: int, word: _Word) -> bool:
        """In ``T1_speed`` or ``Turb01_u``, the word before the number names the turbine."""
        numbered = re.match(r"[ _-]?\d", folded[word.end :])
        if folded[word.start : word.end] in {"turb", "wa", "sensor", "station"} and numbered:
            return any(other.meaning in {*_SUBJECTS, *_LETTERS} for other in words[place + 1 :])
        return word.meaning in _LETTERS and bool(numbered) and (has_subject or (place == 0 and letters > 1))

    return [replace(word, meaning=None) if is_id(place, word) else word for place, word in enumerate(words)]


@lru_cache(maxsize=8192)
def _split(run: str, *, whole: bool = True) -> tuple[str, ...] | None:
    """A run of letters as known words, if it is made of nothing else."""
    if run in _MEANING and (whole or len(run) > 1):
        return (run,)
    for size in range(min(len(run) - 1, 15), 1, -1):
        if run[:size] in _MEANING and (rest := _split(run[size:], whole=False)):
            return (run[:size], *rest)
    return (run[0], run[1:]) if whole and run[0] in _LETTERS and is_statistic(run[1:]) else None


def _label(text: str, words: list[_Word]) -> str:
    stretches: list[list[int]] = []
    follows_unknown = False
    for word in words:
        if word.meaning is None and follows_unknown:
            stretches[-1][1] = word.end
        elif word.meaning is None:
            stretches.append([word.start, word.end])
        follows_unknown = word.meaning is None
    return " ".join(text[start:end] for start, end in stretches)


def _role(meanings: set[str], unit: Unit | None, *, has_height: bool) -> str | None:
    subject = _subject(meanings, unit, has_height=has_height)
    if subject is None or "foreign" in meanings or ("relative" in meanings and subject != "humidity"):
        return None
    statistic = next((name for name in _STATISTICS if name in meanings), "mean")
    if subject in {U, V}:
        fitting = unit is None or units.fits(unit, Quantity.SPEED)
        return subject if statistic == "mean" and fitting else None
    quantity = _BY_STATISTIC.get((subject, statistic)) or (statistic == "mean" and _MEAN_ONLY.get(subject))
    return quantity if quantity and (unit is None or units.fits(unit, quantity)) else None


def _subject(meanings: set[str], unit: Unit | None, *, has_height: bool) -> str | None:
    base = unit.base if unit else None
    if meanings & {"quality", "availability"}:
        # Only a remote sensor's availability, which goes with a height, says anything about the wind.
        remote = has_height and "turbulence" not in meanings
        return ("quality" if "quality" in meanings else "availability") if remote else None
    if "turbulence" in meanings:
        return "turbulence"
    if "vertical" in meanings:
        return "vertical" if meanings & {"speed", "wind"} else None
    if weather := next((subject for subject in _WEATHER if subject in meanings), None):
        is_inside = meanings & {"nacelle", "hub"} and weather == "temperature" and "ambient" not in meanings
        return None if is_inside or meanings & {"yaw", "speed", "direction"} else weather
    if meanings & {"nacelle", "yaw"} and not meanings & {"wind", "speed"}:
        return "nacelle_position" if meanings & {"yaw", "position", "direction"} or base == "°" else None
    if "direction" in meanings:
        # A vane's position or angle is measured from the nacelle, not from north.
        return None if "position" in meanings else "direction"
    if component := next((letter for letter in (U, V) if letter in meanings), None):
        return component
    if "speed" in meanings:
        return None if "yaw" in meanings else "speed"
    if "t" in meanings and (has_height or base == "°C"):
        return "temperature"
    if "p" in meanings:
        return "pressure" if has_height or base == "hPa" else "power"
    if "wind" in meanings and base in {"°", None}:
        return "direction" if base else "speed"
    return _BY_UNIT.get(base or "")
