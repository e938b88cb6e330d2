"""From a record to complete profiles: which instrument, which heights and which rows."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.errors import InputError
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity
from analytics.profiles.options import ProfileOptions
from analytics.quality.options import FALSE_READING, Rule

UNNAMED = "unnamed"
_LEAST_HEIGHTS, _MOST_HEIGHTS = 3, 40
_SHARE_WORTH_A_HEIGHT = 2 / 3  # Of the profiles that the three best heights alone would give.


@dataclass(frozen=True)
class Profiles:
    time: pd.DatetimeIndex
    heights: Floats
    speeds: Floats
    """One row for each time, one column for each height."""
    vane_heights: Floats
    directions: Floats
    instrument: str
    left_out: dict[str, int]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def select_profiles(measurements: Measurements, options: ProfileOptions) -> Profiles:
    instrument, cups = _instrument(measurements, options.instrument)
    levels = _by_height(cups)
    speeds = {height: _speed_at(measurements, own) for height, own in levels.items()}
    heights = _wanted_heights(list(levels), options.heights) if options.heights else _fit_heights(speeds)
    table = np.column_stack([speeds[height] for height in heights])

    complete = np.isfinite(table).all(axis=1)
    present = np.all([np.isfinite([measurements.series(c) for c in levels[h]]).any(axis=0) for h in heights], axis=0)
    kept = complete & ((table < options.min_speed).mean(axis=1) <= 0.5) & (table.max(axis=1) > 0)
    left_out = {"missing": ~present, "flagged": present & ~complete, "light_wind": complete & ~kept}
    counts = {reason: int(rows.sum()) for reason, rows in left_out.items()}
    why = (
        f"{counts['missing']:,} with a missing value, {counts['flagged']:,} with a flagged one, and "
        f"{counts['light_wind']:,} with more than half their speeds under {options.min_speed:g} m/s"
    )
    if kept.sum() < 2:
        raise InputError(
            f"Too few profiles are left, after leaving out {why}.", "Choose other heights, or a lower least speed."
        )
    source = f" of the {instrument} instrument" if instrument != UNNAMED else ""
    notes = [
        f"Used {wording.counted(int(kept.sum()), 'profile')} at {len(heights)} heights{source}, "
        f"from {heights[0]:g} to {heights[-1]:g} m. Left out: {why}."
    ]
    if not options.heights and (unused := [f"{height:g} m" for height in levels if height not in heights]):
        notes.append(f"Heights left out, as too often missing or too many: {wording.listed(unused, 12)}.")
    warnings = ["With three heights a profile can bend only once, so jets and dips are uncertain."] * (
        len(heights) == 3
    )

    vanes = _by_height([c for c in measurements.select(Quantity.DIRECTION) if c.height_m and _label(c) == instrument])
    directions = np.empty((int(kept.sum()), len(vanes)))
    for place, own in enumerate(vanes.values()):
        directions[:, place] = circular.mean([measurements.series(c, without=FALSE_READING)[kept] for c in own], axis=0)
    return Profiles(
        measurements.time[kept],
        np.array(heights),
        table[kept],
        np.array(list(vanes)),
        directions,
        instrument,
        counts,
        tuple(notes),
        tuple(warnings),
    )


def _label(channel: Channel) -> str:
    return channel.instrument or UNNAMED


def instruments(channels: list[Channel]) -> dict[str, list[Channel]]:
    """The speeds of known height, by instrument."""
    found = defaultdict(list)
    for channel in channels:
        if channel.quantity == Quantity.SPEED and (channel.height_m or 0) > 0:
            found[_label(channel)].append(channel)
    return found


def _instrument(measurements: Measurements, wanted: str | None) -> tuple[str, list[Channel]]:
    found = instruments([c for c in measurements.channels if np.isfinite(measurements.series(c)).any()])
    if wanted:
        names = [name for name in found if name.casefold() == wanted.casefold()]
        if not names:
            raise InputError(f"There is no instrument called '{wanted}'.", f"Use {wording.listed(found) or 'none'}.")
    else:
        names = sorted(found, key=lambda name: -len(_by_height(found[name])))
    heights = [f"{height:g} m" for height in _by_height(found[names[0]])] if names else []
    if len(heights) < _LEAST_HEIGHTS:
        has = f"only {wording.listed(heights)}" if heights else "no speed with a known height"
        raise InputError(
            f"A profile needs wind speed at three or more heights from one instrument, and this data has {has}.",
            "Use a lidar, sodar or mast file. If heights were not recognised, give them with Review on the data "
            "page, or with --column.",
        )
    return names[0], found[names[0]]


def _by_height(channels: list[Channel]) -> dict[float, list[Channel]]:
    levels = defaultdict(list)
    for channel in sorted(channels, key=lambda each: each.height_m or 0.0):
        levels[float(channel.height_m or 0.0)].append(channel)
    return levels


def _speed_at(measurements: Measurements, cups: list[Channel]) -> Floats:
    """The mean of the cups at one height; one in the mast's shadow counts only when it is alone."""
    clear, any_true = (
        arrays.mean(np.array([measurements.series(cup, without=rules) for cup in cups]), axis=0)
        for rules in (FALSE_READING | Rule.SHADOW, FALSE_READING)
    )
    return np.where(np.isfinite(clear), clear, any_true)


def _wanted_heights(levels: list[float], wanted: tuple[float, ...]) -> list[float]:
    known = f"The heights are {wording.listed((f'{level:g}' for level in levels), 50)} m."
    for height in wanted:
        if min(abs(level - height) for level in levels) > 0.5:
            raise InputError(f"There is no speed at {height:g} m.", known)
    heights = sorted({min(levels, key=lambda level: abs(level - height)) for height in wanted})
    if not _LEAST_HEIGHTS <= len(heights) <= _MOST_HEIGHTS:
        raise InputError(f"A profile takes from three to {_MOST_HEIGHTS} heights.", known)
    return heights


def _fit_heights(speeds: dict[float, Floats]) -> list[float]:
    """As many heights as do not cost too many complete profiles, adding the least costly first."""
    waiting = {height: np.isfinite(values) for height, values in speeds.items()}
    complete = np.ones(len(next(iter(speeds.values()))), dtype=bool)
    chosen: list[float] = []
    floor = 0.0
    while waiting:
        height = max(waiting, key=lambda each: np.count_nonzero(complete & waiting[each]))
        complete = complete & waiting.pop(height)
        if complete.sum() < floor:
            break
        chosen.append(height)
        if len(chosen) == _LEAST_HEIGHTS:
            floor = _SHARE_WORTH_A_HEIGHT * complete.sum()
    spread = np.unique(np.linspace(0, len(chosen) - 1, _MOST_HEIGHTS).round().astype(int))
    return [sorted(chosen)[place] for place in spread]
