"""The columns that say which row this is: its time and, in a long table, its sensor, height or node."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from analytics import wording
from analytics.errors import InputError
from analytics.io.cells import dates, numbers
from analytics.io.columns import names
from analytics.io.formats.table import Table
from analytics.io.options import SENSOR, TIME, ReadOptions

_TIME_NAME = re.compile(r"time|date|stamp|epoch|unix|zeit|datum|fecha|horodat|^(?:ts|t|dt|utc|column 1)$")
_CLOCK_NAME = re.compile(r"(?:time|hour|hr|hh ?mm|uhrzeit|zeit|heure|hora)(?: (?:utc|local|lst))?")
_PART_NAMES = ("year|yyyy|yr", "month|mo|mm", "day|dy|dd", "hour|hr|hh", "minute|min|mn|mi", "second|sec|ss")
_OWNER = (
    r"(?:wind ?)?turbine|wtg|wt|wec|wea|turb|asset|unit|device|sensor|station|mast|tower|anlage|machine"
    r"|eolienne|aerogenerador|anemometer|instrument"
)
TURBINE_NAME = re.compile(r"(?i)turb|wtg|wec|wea|asset")
SENSOR_NAME = re.compile(rf"(?:{_OWNER}) ?(?:name|id|no|nr|number|code|label|title)?|name|id|label")
_WEAK_SENSOR_NAME = re.compile(r"(?:site|location|logger|plant|source|node) ?(?:name|id)?")
LATITUDE_NAME = re.compile(r"lat(?:itude)?(?: (?:deg|degrees|n|north|wgs84|dd))*")
LONGITUDE_NAME = re.compile(r"(?:long?|lng|longitude)(?: (?:deg|degrees|e|east|wgs84|dd))*")
_LONG_KEYS = {
    "height": re.compile(r"(?:measurement )?(?:height|altitude|level|z)(?: agl)?(?: m)?"),
    "latitude": LATITUDE_NAME,
    "longitude": LONGITUDE_NAME,
    "variable": re.compile(r"(?:variable|signal|parameter|quantity|tag|channel|metric|measurement) ?(?:name|id)?"),
    "unit": re.compile(r"units?|uom"),
}
_VALUE_NAME = re.compile(r"value|val|reading|wert")


@dataclass
class Keys:
    time: list[int]
    """One column, a date and a time of day, or year, month, day and so on."""
    long: dict[str, int] = field(default_factory=dict)
    """The column of each of ``sensor``, ``height``, ``latitude``, ``longitude``, ``variable`` and ``unit``."""
    value: int | None = None
    """The one column of values, where another column names the variable."""


def plain_name(name: str) -> str:
    """A heading in lower case, with single spaces for punctuation."""
    return re.sub(r"[\W_]+", " ", name.casefold()).strip()


def find_keys(table: Table, options: ReadOptions) -> Keys:
    chosen = {column.casefold(): setting.role for column, setting in options.columns.items() if setting.role}
    roles = [chosen.get(heading.name.casefold()) for heading in table.headings]
    free = {place: plain_name(heading.name) for place, heading in enumerate(table.headings) if not roles[place]}
    time = [place for place, role in enumerate(roles) if role == TIME] or _time_columns(table, free)
    if not time:
        raise InputError(
            f"There is no time column among {wording.listed((h.name for h in table.headings), 8)}.",
            "Add a column of timestamps such as 2015-06-09 14:30, or mark the one that holds them as the time.",
        )
    free = {place: name for place, name in free.items() if place not in time and table.cells(place)}
    keys = Keys(time, value=next((place for place, name in free.items() if _VALUE_NAME.fullmatch(name)), None))
    for key, pattern in _LONG_KEYS.items():
        place = next((place for place, name in free.items() if pattern.fullmatch(name)), None)
        if place is not None and (keys.value is not None or key not in {"variable", "unit"}):
            keys.long[key] = place
    free = {place: name for place, name in free.items() if place not in keys.long.values()}
    sensor = roles.index(SENSOR) if SENSOR in roles else _sensor_column(table, free, keys)
    if sensor is not None:
        keys.long["sensor" if keys.value is None or "variable" in keys.long else "variable"] = sensor
    if "variable" not in keys.long:
        keys.value = None
    return keys


def _mostly(table: Table, place: int, test: Callable[[str], bool]) -> bool:
    cells = table.cells(place)[:20]
    return bool(cells) and sum(map(test, cells)) >= len(cells) / 2


def _time_columns(table: Table, free: dict[int, str]) -> list[int]:
    def preference(place: int) -> tuple[bool, ...]:
        name = free[place]
        still = len(set(table.cells(place))) == 1
        return still, name != "valid time", "utc" not in name, bool(re.search(r"\b(?:end|stop|to)\b", name))

    dated = sorted((place for place in free if _mostly(table, place, dates.is_date)), key=preference)
    dated = dated or [
        place for place, name in free.items() if _TIME_NAME.search(name) and _mostly(table, place, dates.is_time_number)
    ]
    clocks = [place for place in free if _mostly(table, place, dates.is_clock)] or [
        place
        for place, name in free.items()
        if place not in dated and _CLOCK_NAME.fullmatch(name) and _mostly(table, place, numbers.is_number)
    ]
    parts = [next((place for place, name in free.items() if re.fullmatch(p, name)), None) for p in _PART_NAMES]
    for place in dated:
        cells = filter(dates.is_date, table.cells(place))
        # A spreadsheet writes a plain date as midnight, with the time of day in the next column.
        timed = any(dates.has_clock(cell) and not re.search(r"[ T]0?0:00(?::00)?$", cell) for cell in cells)
        if timed:
            return [place]
    if dated:
        minute = [parts[4]] if clocks[:1] == [parts[3]] and parts[4] is not None else []
        return [dated[0], *clocks[:1], *minute]
    found = [*parts, None][: [*parts, None].index(None)]
    return [place for place in found if place is not None] if len(found) > 3 else []


def _sensor_column(table: Table, free: dict[int, str], keys: Keys) -> int | None:
    """A column that tells rows of the same time apart, or is named as a turbine id."""

    def distinct_rows(*places: int) -> int:
        return len({tuple(row[place] for place in (*keys.time, *places)) for row in table.sample})

    def is_text(place: int) -> bool:
        tests = numbers.is_number, numbers.is_missing, dates.is_date, dates.is_clock
        return not _mostly(table, place, lambda cell: any(test(cell) for test in tests))

    def repeats(place: int) -> bool:
        return len(set(table.cells(place))) <= max(len(table.sample) / 2, 1) or distinct_rows(place) > distinct_rows()

    has_heights = any(names.parse(heading.name).height_m for heading in table.headings)
    for place, name in free.items():
        # On a mast, a constant station name says less than the columns do.
        constant = len(set(table.cells(place))) == 1
        if (
            SENSOR_NAME.fullmatch(name)
            and repeats(place)
            and not (constant and has_heights and not TURBINE_NAME.search(name))
        ):
            return place
    others = distinct_rows(*keys.long.values())
    for place, name in free.items():
        unnamed = is_text(place) and names.parse(table.headings[place].name).role is None
        separates = distinct_rows(place, *keys.long.values()) >= 1.5 * others
        if (unnamed and separates) or (_WEAK_SENSOR_NAME.fullmatch(name) and (separates or not has_heights)):
            return place
    return None
