"""The shadow rule: a cup in the lee of its mast, found by comparing it with its twin at the same height."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd

from analytics.clock import DAY
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Channel
from analytics.quality.context import Flags, RuleContext, SuspectRows, is_remote

# These are judgements, not fitted to data.
#: Sectors of 5°, since a mast's shadow is only a few tens of degrees wide.
_SECTORS = 72
#: In m/s. In lighter wind, friction and rounding make the ratio of two cups erratic.
_LEAST_SPEED = 3.0
#: A sector with fewer rows has too unsteady a median to be judged.
_LEAST_ROWS_IN_SECTOR = 15
#: Cups whose heights differ by no more than this share are twins. Shear parts them by under 1%.
_TWIN_HEIGHT_SHARE = 0.03
#: The twins' usual ratio is taken anew for each span this long, so that a cup that goes wrong is not seen as a shadow.
_BASELINE_SPAN = 30 * DAY


def find_shadow(context: RuleContext, flags: Flags) -> Iterator[SuspectRows]:
    """Yield the rows in which the wind comes from a sector where a cup reads low against its twin.

    ``flags`` are those of the other rules, which tell when a vane cannot be trusted.
    """
    if not context.vanes:
        return
    mast_cups = [cup for cup in context.cups if cup.height_m and not is_remote(cup) and cup.sensor == cup.column]
    for cup, twin in combinations(mast_cups, 2):
        if not _are_twins(cup, twin):
            continue
        sector = circular.sector_of(_direction_at(context, cup, flags), _SECTORS)
        excess_percent = _excess_by_sector(context, cup, twin, sector)
        cup_is_low = excess_percent.index[excess_percent < -context.options.shadow_percent]
        twin_is_low = excess_percent.index[excess_percent > context.options.shadow_percent]
        yield SuspectRows(cup, np.isin(sector, cup_is_low))
        yield SuspectRows(twin, np.isin(sector, twin_is_low))


def _are_twins(cup: Channel, other: Channel) -> bool:
    height_m = cup.height_m or 0.0
    other_height_m = other.height_m or 0.0
    are_level = abs(height_m - other_height_m) <= _TWIN_HEIGHT_SHARE * max(height_m, other_height_m)
    return are_level and cup.instrument == other.instrument


def _direction_at(context: RuleContext, cup: Channel, flags: Flags) -> Floats:
    """Return the wind direction at a cup: in each row, that of the nearest vane with a reading and no flag."""
    nearest_first = sorted(context.vanes, key=lambda vane: abs((vane.height_m or 0) - (cup.height_m or 0)))
    direction = np.full(len(context.measurements.time), np.nan)
    for vane in nearest_first:
        to_fill = np.isnan(direction) & (flags[vane.name] == 0)
        direction[to_fill] = context.values(vane)[to_fill]
    return direction


def _excess_by_sector(context: RuleContext, cup: Channel, twin: Channel, sector: Ints) -> pd.Series:
    """Return by how many percent a cup reads higher against its twin than usual, for each sector with enough rows."""
    speed = context.values(cup)
    twin_speed = context.values(twin)
    is_usable = (np.minimum(speed, twin_speed) > _LEAST_SPEED) & (sector >= 0)
    # The logarithm of the ratio treats the two cups alike, and is close to their relative difference.
    ratio_percent = pd.Series(100 * np.log(speed[is_usable] / twin_speed[is_usable]))
    span_number = np.flatnonzero(is_usable) // context.rows_in(_BASELINE_SPAN)
    usual_percent = ratio_percent.groupby(span_number).transform("median")
    by_sector = (ratio_percent - usual_percent).groupby(sector[is_usable])
    return by_sector.median()[by_sector.size() >= _LEAST_ROWS_IN_SECTOR]
