"""Mast shadow, found from two cups at one height."""

from itertools import combinations

import numpy as np
import pandas as pd

from analytics.maths import arrays, circular
from analytics.measurements import Channel
from analytics.quality.options import Rule
from analytics.quality.record import Record, is_remote

_SECTORS = 72
_LEAST_SPEED, _LEAST_ROWS = 3.0, 15
_PAIR_HEIGHT_SHARE = 0.03


def flag_shadow(record: Record) -> None:
    """Flag a cup in the sectors where it reads low against its twin, compared with their usual ratio."""
    cups = [cup for cup in record.cups if cup.height_m and not is_remote(cup) and cup.sensor == cup.column]
    for cup, twin in combinations(cups, 2):
        if not _are_paired(cup, twin) or not record.vanes:
            continue
        sector = circular.sector_of(_direction_at(record, cup), _SECTORS)
        speeds = record.values(cup), record.values(twin)
        usable = (np.minimum(*speeds) > _LEAST_SPEED) & (sector >= 0)
        ratio = pd.Series(100 * np.log(speeds[0][usable] / speeds[1][usable]))
        # Against the median of each month or so, a cup that goes wrong does not pass for a shadow.
        month = np.flatnonzero(usable) // record.rows(pd.Timedelta(days=30))
        by_sector = (ratio - ratio.groupby(month).transform("median")).groupby(sector[usable])
        excess = by_sector.median()[by_sector.size() >= _LEAST_ROWS]
        for channel, sign in ((cup, -1), (twin, 1)):
            shaded = excess.index[sign * excess > record.options.shadow_percent]
            record.mark(channel, Rule.SHADOW, np.isin(sector, shaded))


def _are_paired(cup: Channel, other: Channel) -> bool:
    heights = cup.height_m or 0.0, other.height_m or 0.0
    return cup.instrument == other.instrument and abs(heights[0] - heights[1]) <= _PAIR_HEIGHT_SHARE * max(heights)


def _direction_at(record: Record, cup: Channel) -> arrays.Floats:
    """From the nearest vane that works at the time."""
    direction = np.full(len(record.measurements.time), np.nan)
    for vane in sorted(record.vanes, key=lambda vane: abs((vane.height_m or 0) - (cup.height_m or 0))):
        works = np.isnan(direction) & (record.flags[vane.name] == 0)
        direction[works] = record.values(vane)[works]
    return direction
