"""Reads the facts that are stated in the lines above a table, such as its time zone."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.cells.dates import SECONDS_PER_HOUR
from analytics.io.formats.table import Row
from analytics.io.options import Stamps

MAX_LATITUDE = 90
MAX_LONGITUDE = 360  # Reanalyses count from 0 to 360 degrees east.

_UTC_OFFSET = re.compile(r"(?i)(?<![a-z])(?:utc|gmt)(?:\s*[+−-]\s*\d{1,2}(?::?\d\d|\.\d+)?)?(?![a-z])")
_ZONE_IN_BRACKETS = re.compile(r"[(\[]([A-Za-z_]+/[A-Za-z_/]+|CET|EET|WET|EST|MST)[)\]]")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
# Such as "Time stamps indicate the beginning of the averaging period".
_STAMPED_EDGE = re.compile(
    r"(?i)(?:time ?stamps?|\btime\b).{0,30}?(?<![a-z])(beginning|start|end)(?![a-z]).{0,20}?(?:interval|period|step)"
)
_MAX_FACTS_PER_ROW = 50


@dataclass(frozen=True)
class Preamble:
    """What the lines above a table state. None means that they do not say."""

    zone: str | None = None
    unknown_zone: str | None = None
    """The text of a time zone that is stated but could not be understood."""
    stamps: Stamps | None = None
    turbine: str | None = None
    speed_unit: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    altitudes_m: list[float] = field(default_factory=list)
    """The heights of a lidar's levels, where its columns are only numbered."""


def read_preamble(rows: Sequence[Row]) -> Preamble:
    """Return what the rows above a table's headings state."""
    facts = _facts(rows)
    zone_text = _look_up(facts, r"time ?zone|time sync|tz|utc offset|time offset")
    zone = _understood_zone(zone_text) if zone_text else None
    offset_seconds = _look_up(facts, "utc offset seconds")
    if offset_seconds and re.fullmatch(r"[-+]?\d{1,5}", offset_seconds):
        # Open-Meteo applies this one offset to the whole file, whatever zone it names beside it.
        zone = _understood_zone(f"{int(offset_seconds) / SECONDS_PER_HOUR:+g}")
    speed_unit = units.find(_look_up(facts, r"(wind )?speed units?"))
    altitudes_text = _look_up(facts, r"altitudes.*") or ""
    return Preamble(
        zone=zone,
        unknown_zone=None if zone else zone_text,
        stamps=stamps_in("\n".join(" ".join(row) for row in rows)),
        turbine=_look_up(facts, r"turbine( name| id)?"),
        speed_unit=speed_unit.name if speed_unit and speed_unit.base == "m/s" else None,
        latitude=_degrees(_look_up(facts, "lat(itude)?") or "", MAX_LATITUDE),
        longitude=_degrees(_look_up(facts, "lon(gitude)?") or "", MAX_LONGITUDE),
        altitudes_m=[float(number) for number in re.findall(r"\d+(?:\.\d+)?", altitudes_text)],
    )


def zone_in(text: str) -> str | None:
    """Return the zone in a text such as ``Timestamp (UTC+1)`` or ``time [Europe/Paris]``."""
    if offset := _UTC_OFFSET.search(text):
        return _understood_zone(offset[0])
    if named := _ZONE_IN_BRACKETS.search(text):
        return _understood_zone(named[1])
    return None


def stamps_in(text: str) -> Stamps | None:
    """Return which edge of the interval the timestamps mark, if a text such as ``Time (end of interval)`` says."""
    match = _STAMPED_EDGE.search(text)
    if match is None:
        return None
    return "end" if match[1].lower() == "end" else "start"


def _facts(rows: Sequence[Row]) -> dict[str, str]:
    """Return every value by its key, in lower case with single spaces. Of two with one key, the first counts."""
    facts: dict[str, str] = {}
    filled_rows = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    for cells, cells_below in zip(filled_rows, [*filled_rows[1:], []], strict=False):
        if _are_keys_above_values(cells, cells_below):
            pairs = list(zip(cells, cells_below, strict=True))
        else:
            pairs = _pairs_in_row(cells)
        for key, value in pairs:
            plain_key = re.sub(r"[\s_#]+", " ", key).strip().lower()
            facts.setdefault(plain_key, value.strip())
    return facts


def _are_keys_above_values(cells: Row, cells_below: Row) -> bool:
    # Two cells are more likely a key with its value.
    return len(cells) > 2 and len(cells) == len(cells_below) and not any(re.search("[:=]", cell) for cell in cells)


def _pairs_in_row(cells: Row) -> list[tuple[str, str]]:
    """Return each cell read as ``key: value``, as ``key=value``, or as a key whose value is the rest of the row."""
    pairs = []
    for index, cell in enumerate(cells[:_MAX_FACTS_PER_ROW]):
        key, *after_key = re.split("[:=]", cell, maxsplit=1)
        value = "".join(after_key)
        rest_of_row = " ".join(cells[index + 1 :])
        if "altitudes" in key.lower():
            value = f"{value} {rest_of_row}"  # The list may start in the key's cell and go on in the next ones.
        elif not value.strip():
            value = rest_of_row
        pairs.append((key, value))
    return pairs


def _look_up(facts: Mapping[str, str], key_pattern: str) -> str | None:
    """Return the first value that is not empty and whose whole key matches."""
    for key, value in facts.items():
        if value and re.fullmatch(key_pattern, key):
            return value
    return None


def _understood_zone(text: str) -> str | None:
    """Return the zone that the whole text names, or else an offset in it, or else its first word."""
    offset = _UTC_OFFSET.search(text)
    offset_text = offset[0] if offset else ""
    for candidate in (text, offset_text, *text.split()[:1]):
        with suppress(InputError):
            return str(parse_zone(candidate))
    return None


def _degrees(text: str, limit: float) -> float | None:
    """Return a coordinate in decimal degrees, negative to the south and west; None if it is not one."""
    numbers = _NUMBER.findall(text)
    if len(numbers) != 1:
        return None
    degrees = float(numbers[0].replace(",", "."))
    if abs(degrees) > limit:
        return None
    return -degrees if re.search(r"(?i)\b[sw]\b", text) else degrees
