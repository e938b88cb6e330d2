"""Sensors that are silent, stuck or iced. What is found here is left out of the later comparisons."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY, HOUR
from analytics.health.findings import Finding, Kind, Severity
from analytics.health.wind import Wind
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import WIND, Quantity
from analytics.quality import Rule
from analytics.quality import flatlines as stillness

Span = tuple[int, int]
_LONG_GAP, _LONG_SITE_GAP, _LOST_AFTER = DAY, 2 * DAY, 3 * DAY
_STUCK_WATCH, _STUCK_FAULT, _LONGEST_ICING = 3 * HOUR, 12 * HOUR, 2 * DAY
_SAME_EPISODE, _SAME_SPELL, _SAME_WINTER = 3 * HOUR, 7 * DAY, 90 * DAY
_MOST_EPISODES = 4
_FLAT_BAND = 0.05
_DEAD_SPEED, _TURNING_WIND = 1.0, 4.0
_PARTS = {Quantity.SPEED: "speed", Quantity.DIRECTION: "direction"}


def find_outages(wind: Wind) -> list[Finding]:
    speeds = wind.signals[Quantity.SPEED].values[wind.having(Quantity.SPEED)]
    site_wind = arrays.quantile(speeds, 1.0 if len(speeds) == 2 else 0.6, axis=0)
    stuck = {q: np.zeros_like(wind.signals[q].recorded) for q in WIND}
    for quantity in WIND:
        for place in wind.having(quantity):
            stuck[quantity][place] = _stuck_rows(wind, place, quantity, site_wind)
    findings = [*_gaps(wind), *_stuck_and_iced(wind, stuck, site_wind)]
    for quantity, signal in wind.signals.items():
        signal.clean[stuck[quantity] | (signal.flags & (Rule.ICING | Rule.SHADOW).value > 0)] = np.nan
    return findings


def _stuck_rows(wind: Wind, place: int, quantity: Quantity, site_wind: Floats) -> Mask:
    signal = wind.signals[quantity]
    values, rows, day = signal.values[place], max(wind.rows(_STUCK_WATCH), 6), wind.rows(DAY)
    if quantity == Quantity.DIRECTION:
        from_nacelle = wind.sensors[place].channels[quantity].from_nacelle
        # A parked nacelle has no reason to turn.
        values = np.where(wind.idle[place] & from_nacelle, np.nan, values)
        stuck = stillness.stuck_vane(values, site_wind, rows, day, from_nacelle=from_nacelle)
    else:
        is_alone = len(wind.having(quantity)) == 1
        stuck = stillness.stuck_cup(values, site_wind, _FLAT_BAND, rows, day, 7 if is_alone else 1)
        for first, last in _spans(values < _DEAD_SPEED, np.isnan(values), 0, rows):
            stuck[first:last] |= (site_wind[first:last] > _TURNING_WIND).sum() >= rows
    return stuck | (signal.recorded[place] & ~signal.possible[place])


def _spans(rows: Mask, neutral: Mask, bridge: int, least: int) -> list[Span]:
    """Stretches with at least ``least`` of the rows. They run on through neutral rows, and to the end of the data."""
    if rows.sum() < least:
        return []
    telling = np.flatnonzero(rows | ~neutral)
    spans = []
    for first, last in arrays.runs(rows[telling], bridge=bridge):
        if rows[telling[first:last]].sum() >= max(least, (last - first) / 2):
            spans.append((int(telling[first]), len(rows) if last == len(telling) else int(telling[last - 1]) + 1))
    return spans


def _spells(
    wind: Wind, spans: list[Span], most: int = _MOST_EPISODES, within: pd.Timedelta = _SAME_SPELL
) -> list[list[Span]]:
    """Many episodes close together make one finding."""
    spells: list[list[Span]] = []
    for span in spans:
        if len(spans) > most and spells and span[0] - spells[-1][-1][1] <= wind.rows(within):
            spells[-1].append(span)
        else:
            spells.append([span])
    return spells


def _finding(
    wind: Wind, sensor: int | None, kind: Kind, severity: Severity, spell: list[Span], what: str, **details: Any
) -> Finding:
    start, end = wind.period(spell[0][0], spell[-1][1])
    name = None if sensor is None else wind.sensors[sensor].name
    extent = wording.duration(_length(wind, spell))
    if len(spell) > 1:
        what, extent = f"{what} at times", f"{extent} in {len(spell)} episodes"
        details["episodes"] = tuple(wind.period(*span) for span in spell)
    message = f"{name or 'The site'} {what} {wording.period(start, end, wind.zone)} ({extent})."
    return Finding(sensor=name, kind=kind, severity=severity, start=start, end=end, message=message, **details)


def _length(wind: Wind, spell: list[Span]) -> pd.Timedelta:
    return sum(last - first for first, last in spell) * wind.step


def _by_episode(
    wind: Wind, place: int, rows: dict[Quantity, Mask], neutral: Mask, least: int
) -> Iterator[tuple[tuple[Quantity, ...], list[Span]]]:
    """A sensor's spells, with those that hit speed and direction alike given once."""
    bridge = wind.rows(_SAME_EPISODE)
    spans = {q: _spans(rows[q], neutral, bridge, least) for q in WIND if q in wind.sensors[place].channels}
    if len(spans) == 2:
        slack = wind.rows(DAY / 4)
        both = [
            (a, b)
            for a in spans[Quantity.SPEED]
            for b in spans[Quantity.DIRECTION]
            if abs(a[0] - b[0]) <= slack and abs(a[1] - b[1]) <= slack
        ]
        yield from ((WIND, spell) for spell in _spells(wind, [(min(a[0], b[0]), max(a[1], b[1])) for a, b in both]))
        spans = {q: [span for span in spans[q] if all(span != pair[at] for pair in both)] for at, q in enumerate(WIND)}
    for quantity, own in spans.items():
        yield from (((quantity,), spell) for spell in _spells(wind, own))


def _gaps(wind: Wind) -> Iterator[Finding]:
    silent = ~np.any([signal.recorded.any(axis=0) for signal in wind.signals.values()], axis=0)
    nowhere = np.zeros_like(silent)
    for spell in _spells(wind, _spans(silent, nowhere, 0, wind.rows(_LONG_SITE_GAP))):
        yield _finding(
            wind,
            None,
            "gap",
            "watch",
            spell,
            "has no data",
            evidence="No sensor has a value in this period.",
            action="Look for a missing export, or an outage of the logger or the data link.",
            quantities=WIND,
        )
    for place in range(len(wind.sensors)):
        missing = {q: ~wind.signals[q].recorded[place] & ~silent for q in WIND}
        for quantities, spell in _by_episode(wind, place, missing, silent, wind.rows(_LONG_GAP)):
            if all(not wind.signals[q].recorded[place].any() for q in quantities):
                continue  # An empty column was never a sensor.
            is_lost = spell[-1][1] == len(silent) and _length(wind, spell[-1:]) >= _LOST_AFTER
            yield _finding(
                wind,
                place,
                "gap",
                "fault" if is_lost else "watch",
                spell,
                f"has no {_parts(quantities, 'or')}",
                evidence="The site has other data in this period.",
                action="Check the sensor's cable, power and data link; then export the period again.",
                quantities=quantities,
            )


def _parts(quantities: tuple[Quantity, ...], joint: str = "and") -> str:
    return f" {joint} ".join(_PARTS[quantity] for quantity in quantities)


def _stuck_and_iced(wind: Wind, stuck: dict[Quantity, Mask], site_wind: Floats) -> Iterator[Finding]:
    least = max(wind.rows(_STUCK_WATCH), 6)
    recorded = np.sum([wind.signals[q].recorded.sum(axis=0) for q in WIND], axis=0)
    frozen = (np.sum([stuck[q].sum(axis=0) for q in WIND], axis=0) == recorded) & (recorded > 2)
    for spell in _spells(wind, _spans(frozen, recorded == 0, 0, least)):
        yield _finding(
            wind,
            None,
            "stuck",
            "watch",
            spell,
            "repeats the same values on every sensor",
            evidence="All readings stand still together, which no wind does.",
            action="Check the logger or the SCADA link, which held its last values. Discard the period.",
            quantities=WIND,
        )
    for place in range(len(wind.sensors)):
        neutral = frozen | ~np.any([wind.signals[q].recorded[place] for q in WIND], axis=0)
        iced = {q: wind.signals[q].flags[place] & Rule.ICING.value > 0 for q in WIND}
        own = {q: stuck[q][place] & ~frozen for q in WIND}
        for quantity in WIND:
            for first, last in _spans(own[quantity], neutral, wind.rows(_SAME_EPISODE), least):
                is_ice = iced[quantity][first:last].mean() > 0.5 and last - first < wind.rows(_LONGEST_ICING)
                (own if is_ice else iced)[quantity][first:last] = False
        for quantities, spell in _by_episode(wind, place, own, neutral, least):
            yield _stuck_finding(wind, place, quantities, spell, site_wind)
        episodes = _spans(iced[WIND[0]] | iced[WIND[1]], neutral, wind.rows(_SAME_EPISODE), wind.rows(2 * HOUR))
        for spell in _spells(wind, episodes, most=1, within=_SAME_WINTER):
            yield _finding(
                wind,
                place,
                "icing",
                "watch",
                spell,
                "iced up",
                evidence="In freezing weather it stood still, or read far below the other sensors, and then recovered.",
                action="Leave these hours out of energy estimates. If it recurs, check or fit sensor heating.",
                quantities=tuple(q for q in WIND if iced[q][spell[0][0] : spell[-1][1]].any()),
            )


def _stuck_finding(
    wind: Wind, place: int, quantities: tuple[Quantity, ...], spell: list[Span], site_wind: Floats
) -> Finding:
    rows = slice(*max(spell, key=lambda span: span[1] - span[0]))
    value = float(arrays.median(wind.signals[quantities[0]].values[place, rows]))
    if np.isnan(value):
        what = "gives impossible values"
    elif quantities[0] == Quantity.DIRECTION:
        what = f"is stuck at {value:.0f}°"
    else:
        what = "is dead at near zero" if value < _DEAD_SPEED else f"is stuck at {value:.1f} m/s"
    if spell[-1][1] < len(wind.time):
        what = what.replace("is ", "was ").replace("gives", "gave")
    low, high = (float(arrays.quantile(site_wind[rows], share)) for share in (0.0, 1.0))
    meanwhile = f" while the site's wind ranged from {low:.0f} to {high:.0f} m/s" if high - low > 1 else ""
    return _finding(
        wind,
        place,
        "stuck",
        "fault" if _length(wind, spell) >= _STUCK_FAULT else "watch",
        spell,
        what,
        evidence=f"Its {_parts(quantities)} did not follow the wind{meanwhile}.",
        action="Inspect the sensor, its bearings and its wiring, and replace it if need be. Discard the period.",
        quantities=quantities,
    )
