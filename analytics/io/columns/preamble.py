"""Facts stated in the lines above a table."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.options import Stamps

_OFFSET = re.compile(r"(?i)(?<![a-z])(?:utc|gmt)(?:\s*[+−-]\s*\d{1,2}(?::?\d\d|\.\d+)?)?(?![a-z])")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
_STAMPS = re.compile(
    r"(?i)(?:time ?stamps?|\btime\b).{0,30}?(?<![a-z])(beginning|start|end)(?![a-z]).{0,20}?(?:interval|period|step)"
)


@dataclass(frozen=True)
class Preamble:
    zone: str | None = None
    unknown_zone: str | None = None
    stamps: Stamps | None = None
    turbine: str | None = None
    speed_unit: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    altitudes: list[float] = field(default_factory=list)


def read_preamble(rows: Sequence[Sequence[str]]) -> Preamble:
    facts = _facts(rows)

    def fact(pattern: str) -> str | None:
        return next((value for key, value in facts.items() if value and re.fullmatch(pattern, key)), None)

    zone_text = fact(r"time ?zone|time sync|tz|utc offset|time offset")
    zone = _zone(zone_text) if zone_text else None
    seconds = fact("utc offset seconds")
    if seconds and re.fullmatch(r"[-+]?\d{1,5}", seconds):
        # Open-Meteo applies this one offset to the whole file, whatever zone it names beside it.
        zone = _zone(f"{int(seconds) / 3600:+g}")
    unit = units.find(fact(r"(wind )?speed units?"))
    return Preamble(
        zone=zone,
        unknown_zone=None if zone else zone_text,
        stamps=stamps_in("\n".join(" ".join(row) for row in rows)),
        turbine=fact(r"turbine( name| id)?"),
        speed_unit=unit.name if unit and unit.base == "m/s" else None,
        latitude=_degrees(fact("lat(itude)?"), 90),
        longitude=_degrees(fact("lon(gitude)?"), 360),
        altitudes=[float(number) for number in re.findall(r"\d+(?:\.\d+)?", fact(r"altitudes.*") or "")],
    )


def zone_in(text: str) -> str | None:
    """The zone in text such as ``Timestamp (UTC+1)`` or ``time [Europe/Paris]``."""
    if match := _OFFSET.search(text):
        return _zone(match[0])
    named = re.search(r"[(\[]([A-Za-z_]+/[A-Za-z_/]+|CET|EET|WET|EST|MST)[)\]]", text)
    return _zone(named[1]) if named else None


def stamps_in(text: str) -> Stamps | None:
    match = _STAMPS.search(text)
    return None if match is None else "end" if match[1].lower() == "end" else "start"


def _facts(rows: Sequence[Sequence[str]]) -> dict[str, str]:
    """``key: value``, ``key=value``, a key with its value in the next cell, or keys above their values."""
    facts: dict[str, str] = {}
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    for cells, below in zip(filled, [*filled[1:], []], strict=False):
        if len(cells) > 2 and len(cells) == len(below) and not any(re.search("[:=]", cell) for cell in cells):
            pairs = list(zip(cells, below, strict=True))
        else:
            pairs = []
            for place, cell in enumerate(cells[:50]):
                key, value = [*re.split("[:=]", cell, maxsplit=1), ""][:2]
                rest = " ".join(cells[place + 1 :])
                pairs.append((key, f"{value} {rest}" if "altitudes" in key.lower() else value.strip() or rest))
        for key, value in pairs:
            facts.setdefault(re.sub(r"[\s_#]+", " ", key).strip().lower(), value.strip())
    return facts


def _zone(text: str) -> str | None:
    match = _OFFSET.search(text)
    for candidate in (text, match[0] if match else "", *text.split()[:1]):
        with suppress(InputError):
            return str(parse_zone(candidate))
    return None


def _degrees(text: str | None, most: float) -> float | None:
    numbers = _NUMBER.findall(text or "")
    if len(numbers) != 1 or abs(value := float(numbers[0].replace(",", "."))) > most:
        return None
    return -value if re.search(r"(?i)\b[sw]\b", text or "") else value
