"""From a record to complete profiles: which instrument, which heights and which rows."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Measurements, Quantity
from analytics.profiles.options import ProfileOptions
from analytics.quality.options import FALSE_READING, Rule
from analytics.wording import listed

#: The instrument of a channel that names none.
UNNAMED = "unnamed"
#: Through two heights, every normalised profile is one of two straight lines.
LEAST_HEIGHTS = 3
#: The time taken by the shape distances grows with the number of heights. The limit is a judgement.
_MOST_HEIGHTS = 40
#: A further height must keep this share of the profiles that the best three give. A judgement, not fitted to data.
_SHARE_WORTH_A_HEIGHT = 2 / 3
#: A profile with more than this share of its speeds under the least speed is left out, as in the paper.
_MOST_LIGHT_WIND_SHARE = 0.5
#: A height that is asked for may be rounded to the metre.
_HEIGHT_TOLERANCE_M = 0.5


@dataclass(frozen=True)
class Profiles:
    """The complete profiles of one instrument, and what was left out to get them."""

    time: pd.DatetimeIndex
    heights: Floats
    """In m, lowest first."""
    speeds: Floats
    """``[time, height]``, in m/s. None is missing."""
    vane_heights: Floats
    """In m, lowest first."""
    directions: Floats
    """``[time, vane height]``, in degrees. Some may be missing."""
    instrument: str
    left_out: dict[str, int]
    """The number of rows for each reason: ``missing``, ``flagged``, ``light_wind`` and perhaps ``no_direction``."""
    unused_heights: tuple[float, ...]
    """The instrument's other heights, in m."""


def select_profiles(measurements: Measurements, options: ProfileOptions) -> Profiles:
    """Return the rows in which one instrument has a good speed at every height, and the wind is not too light."""
    instrument, cups = _choose_instrument(measurements, options.instrument)
    cups_by_height = _by_height(cups)
    speeds_by_height = {height: _mean_speed(measurements, cups) for height, cups in cups_by_height.items()}
    if options.heights:
        heights = _match_heights(list(cups_by_height), options.heights)
    else:
        heights = _choose_heights(speeds_by_height)
    speeds = np.column_stack([speeds_by_height[height] for height in heights])

    is_recorded = np.all([_any_recorded(measurements, cups_by_height[height]) for height in heights], axis=0)
    is_complete = np.isfinite(speeds).all(axis=1)
    light_wind_share = (speeds < options.min_speed).mean(axis=1)
    is_kept = is_complete & (light_wind_share <= _MOST_LIGHT_WIND_SHARE) & (speeds.max(axis=1) > 0)
    left_out = {
        "missing": int((~is_recorded).sum()),
        "flagged": int((is_recorded & ~is_complete).sum()),
        "light_wind": int((is_complete & ~is_kept).sum()),
    }
    if is_kept.sum() < 2:
        raise InputError(
            f"Too few profiles are left, after leaving out {describe_left_out(left_out, options.min_speed)}.",
            "Choose other heights, or a lower least speed.",
        )

    vane_heights, directions = _directions(measurements, instrument, is_kept)
    return Profiles(
        time=measurements.time[is_kept],
        heights=np.array(heights),
        speeds=speeds[is_kept],
        vane_heights=vane_heights,
        directions=directions,
        instrument=instrument,
        left_out=left_out,
        unused_heights=tuple(height for height in cups_by_height if height not in heights),
    )


def keep_with_direction(profiles: Profiles) -> Profiles:
    """Return the profiles that have a direction. If none has, all are returned, and grouping by sector refuses them."""
    has_direction = np.isfinite(circular.mean(profiles.directions))
    if has_direction.all() or not has_direction.any():
        return profiles
    return replace(
        profiles,
        time=profiles.time[has_direction],
        speeds=profiles.speeds[has_direction],
        directions=profiles.directions[has_direction],
        left_out=profiles.left_out | {"no_direction": int((~has_direction).sum())},
    )


def describe_left_out(left_out: dict[str, int], min_speed: float) -> str:
    """Return the counts of rows left out as a phrase, which the refusal and the notes share."""
    return (
        f"{left_out['missing']:,} with a missing value, {left_out['flagged']:,} with a flagged one, and "
        f"{left_out['light_wind']:,} with more than half their speeds under {min_speed:g} m/s"
    )


def instruments(channels: list[Channel]) -> dict[str, list[Channel]]:
    """Return the speed channels that have a known height, by the name of their instrument."""
    cups_by_instrument = defaultdict(list)
    for channel in channels:
        if channel.quantity == Quantity.SPEED and (channel.height_m or 0) > 0:
            cups_by_instrument[_instrument_of(channel)].append(channel)
    return cups_by_instrument


def _instrument_of(channel: Channel) -> str:
    return channel.instrument or UNNAMED


def _choose_instrument(measurements: Measurements, wanted: str | None) -> tuple[str, list[Channel]]:
    """Return the name and the speed channels of the wanted instrument, or else of the one with the most heights."""
    with_data = [channel for channel in measurements.channels if np.isfinite(measurements.series(channel)).any()]
    cups_by_instrument = instruments(with_data)
    if wanted:
        matches = [name for name in cups_by_instrument if name.casefold() == wanted.casefold()]
        if not matches:
            known = listed(cups_by_instrument) or "none"
            raise InputError(f"There is no instrument called '{wanted}'.", f"Use {known}.")
        instrument = matches[0]
    else:
        instrument = max(
            cups_by_instrument, key=lambda name: len(_by_height(cups_by_instrument[name])), default=UNNAMED
        )

    cups = cups_by_instrument.get(instrument, [])
    heights = [f"{height:g} m" for height in _by_height(cups)]
    if len(heights) < LEAST_HEIGHTS:
        available = f"only {listed(heights)}" if heights else "no speed with a known height"
        raise InputError(
            f"A profile needs wind speed at three or more heights from one instrument, and this data has {available}.",
            "Use a lidar, sodar or mast file. If heights were not recognised, give them with Review on the data "
            "page, or with --column.",
        )
    return instrument, cups


def _by_height(channels: list[Channel]) -> dict[float, list[Channel]]:
    """Return the channels at each height in m, lowest first."""
    channels_by_height = defaultdict(list)
    for channel in sorted(channels, key=lambda channel: channel.height_m or 0.0):
        channels_by_height[float(channel.height_m or 0.0)].append(channel)
    return channels_by_height


def _any_recorded(measurements: Measurements, cups: list[Channel]) -> Mask:
    """Return the rows in which any of the cups has a value, flagged or not."""
    return np.logical_or.reduce([np.isfinite(measurements.series(cup)) for cup in cups])


def _mean_speed(measurements: Measurements, cups: list[Channel]) -> Floats:
    """Return the mean of the cups at one height, in m/s. A cup in the mast's shadow counts only if no other does."""

    def mean_without(rules: Rule) -> Floats:
        return arrays.mean(np.array([measurements.series(cup, without=rules) for cup in cups]), axis=0)

    clear_of_the_mast = mean_without(FALSE_READING | Rule.SHADOW)
    shadow_included = mean_without(FALSE_READING)
    return np.where(np.isfinite(clear_of_the_mast), clear_of_the_mast, shadow_included)


def _directions(measurements: Measurements, instrument: str, is_kept: Mask) -> tuple[Floats, Floats]:
    """Return the heights of the instrument's vanes in m, and their mean direction as ``[kept row, height]``."""
    vanes = [
        channel
        for channel in measurements.select(Quantity.DIRECTION)
        if channel.height_m and _instrument_of(channel) == instrument
    ]
    vanes_by_height = _by_height(vanes)
    directions = np.empty((int(is_kept.sum()), len(vanes_by_height)))
    for column, vanes_at_height in enumerate(vanes_by_height.values()):
        readings = [measurements.series(vane, without=FALSE_READING)[is_kept] for vane in vanes_at_height]
        directions[:, column] = circular.mean(readings, axis=0)
    return np.array(list(vanes_by_height)), directions


def _match_heights(measured: list[float], wanted: tuple[float, ...]) -> list[float]:
    """Return the measured heights that the wanted ones stand for, in m, lowest first."""
    remedy = f"The heights are {listed((f'{height:g}' for height in measured), 50)} m."
    matched = set()
    for height in wanted:
        nearest = measured[int(np.abs(np.array(measured) - height).argmin())]
        if abs(nearest - height) > _HEIGHT_TOLERANCE_M:
            raise InputError(f"There is no speed at {height:g} m.", remedy)
        matched.add(nearest)
    if not LEAST_HEIGHTS <= len(matched) <= _MOST_HEIGHTS:
        raise InputError(f"A profile takes from three to {_MOST_HEIGHTS} heights.", remedy)
    return sorted(matched)


def _choose_heights(speeds_by_height: dict[float, Floats]) -> list[float]:
    """Return as many heights as can be had without losing too many complete profiles, in m, lowest first.

    A lidar often loses its top heights. So heights are added one at a time, the one that loses the fewest rows first.
    """
    candidates = {height: np.isfinite(speeds) for height, speeds in speeds_by_height.items()}
    row_count = len(next(iter(speeds_by_height.values())))
    is_complete = np.ones(row_count, dtype=bool)
    heights: list[float] = []
    least_rows = 0.0
    while candidates:
        best_height = max(candidates, key=lambda height: np.count_nonzero(is_complete & candidates[height]))
        is_complete = is_complete & candidates.pop(best_height)
        if is_complete.sum() < least_rows:
            break
        heights.append(best_height)
        if len(heights) == LEAST_HEIGHTS:
            least_rows = _SHARE_WORTH_A_HEIGHT * is_complete.sum()

    # Of too many heights, an evenly spread choice is kept.
    heights.sort()
    kept = np.unique(np.linspace(0, len(heights) - 1, _MOST_HEIGHTS).round().astype(int))
    return [heights[index] for index in kept]
