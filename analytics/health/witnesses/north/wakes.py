"""How far the site's direction lies from true north, from the bearings of its wakes.

A coarse search over the whole circle, week by week, finds the offset and any time at which all vanes turned together.
Within each such period, a dip is then fitted to every wake, and their spread gives the uncertainty.
"""

import math
from dataclasses import dataclass

import numpy as np

from analytics.clock import HOUR
from analytics.health.changes.segmentation import cheapest_path, runs_between_steps
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.north.wake_pairs import WakePair, output_balance, wake_pairs
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints

_BIN_DEGREES = 2
_BINS = 360 // _BIN_DEGREES
_BIN_DIRECTIONS = np.arange(_BINS) * float(_BIN_DEGREES)
_MOST_PAIRS = 60  # The nearest. More would add time, and no accuracy.
_BLOCK_DAYS = 7
_INDEPENDENT_AFTER = 3 * HOUR
# The usual wake five diameters downwind, as it shows in 10-minute data: the output balance at its middle, and its
# standard deviation in degrees. The search needs only their order of magnitude.
_USUAL_DEPTH = 0.25
_USUAL_DIAMETERS = 5
_USUAL_WIDTH_DEGREES = 8.0
# The rest were tuned on La Haute Borne, and checked on pairs of its and Kelmarsh's turbines.
_TURN_PENALTY = 30.0  # What a turn of all vanes must gain in log-likelihood, for each four pairs.
_LEAST_TURN_DEGREES = 8.0
_LEAST_DEPTH_SHARE = 0.5  # Of the usual depth. Fainter dips may be those of turbines in other places.
_LEAST_GAIN = 15.0  # Over there being no wakes at all. Less means that the layout does not fit the data.
_MOST_RIVAL_SHARE = 0.5  # Of that gain. Turbines that are not in the data cast wakes too, which fit other offsets.
_FIT_REACH_DEGREES = 30  # On either side of where the dip is expected.
_CENTRES = np.arange(-12, 12.1, 0.5)
_WIDTHS = (4.0, 6.0, 8.0, 11.0)
_LEAST_ROWS_ON_EACH_FLANK = 20
_FULL_WEIGHT_ROWS = 30  # A fuller bin weighs no more, so that the prevailing wind does not pull the dip towards it.
_LEAST_DEPTH = 0.06
_LEAST_EXPLAINED_SHARE = 0.5  # Of what a straight line leaves.
_LEAST_WAKE_SPREAD_DEGREES = 3.0  # Terrain turns each wake by a few degrees, which few wakes would not show.
_MOST_WAKE_SPREAD_DEGREES = 5.0  # Dips that agree less than this fit a wrong layout by chance.
_SHARED_DEVIATION_DEGREES = 1.0  # Veer and the rotor's swirl turn all wakes alike, and a map grid is not quite north.


@dataclass(frozen=True)
class SiteNorth:
    """Over a half-open range of days, the site's direction minus the true one, in degrees."""

    first_day: int
    end_day: int
    error: float
    deviation: float
    wakes: int
    """The number of wakes that it rests on; 0 if it comes from the reference."""


def north_by_wakes(site: SiteSignals, screening: Screening, direction: Floats) -> list[SiteNorth]:
    """The periods in which the wakes show north, in order. ``direction`` is the site's, in degrees for each row."""
    pairs = wake_pairs(site)[:_MOST_PAIRS]
    if not pairs:
        return []
    block_of_row = site.day_of_row // _BLOCK_DAYS
    blocks = int(block_of_row[-1]) + 1
    sector = circular.sector_of(direction, _BINS)
    # For each block and offset: how well the usual wakes match there, and how well they would if they were there.
    match = np.zeros((blocks, _BINS))
    full_match = np.zeros((blocks, _BINS))
    binned = []
    for pair in pairs:
        balance = output_balance(screening, pair.turbine, pair.neighbour)
        used = np.isfinite(balance) & (sector >= 0)
        if not used.any():
            continue
        balance = balance[used] - arrays.median(balance[used])
        cells = block_of_row[used] * _BINS + sector[used]
        rows = np.bincount(cells, minlength=blocks * _BINS).reshape(blocks, _BINS)
        sums = np.bincount(cells, balance, blocks * _BINS).astype(float).reshape(blocks, _BINS)
        variance = max(float(np.var(balance)), 1e-4) * site.rows_in(_INDEPENDENT_AFTER)
        expected = _usual_balance(pair)
        match += sums @ expected / variance
        full_match += rows @ expected**2 / variance
        binned.append((pair, rows, sums))

    # Wakes are deeper on some sites than on others. The costs are negative log-likelihoods for this site's depth.
    depth = np.clip(
        np.nan_to_num(arrays.divide(match.sum(axis=0), full_match.sum(axis=0))).max(), _LEAST_DEPTH_SHARE, 1
    )
    costs = depth**2 * full_match / 2 - depth * match
    path = cheapest_path(costs, _TURN_PENALTY * math.sqrt(max(len(binned) / 4, 1)))
    periods = []
    for first, end in runs_between_steps(_BIN_DIRECTIONS[path], _LEAST_TURN_DEGREES, is_circular=True):
        total = costs[first:end].sum(axis=0)
        rough = float(_BIN_DIRECTIONS[total.argmin()])
        gain = -total.min()
        rival_gain = -total[np.abs(circular.difference(_BIN_DIRECTIONS, rough)) > _FIT_REACH_DEGREES].min()
        if gain < _LEAST_GAIN or rival_gain > _MOST_RIVAL_SHARE * gain:
            continue
        centres = []
        for pair, rows, sums in binned:
            rows_by_sector = rows[first:end].sum(axis=0)
            balance = arrays.divide(sums[first:end].sum(axis=0), rows_by_sector)
            centres.append(_dip_centre(balance, rows_by_sector, pair.bearing + rough))
            centres.append(_dip_centre(-balance, rows_by_sector, pair.bearing + 180 + rough))
        found = np.array([centre for centre in centres if centre is not None])
        if len(found) and arrays.robust_spread(found) <= _MOST_WAKE_SPREAD_DEGREES:
            spread = max(arrays.robust_spread(found), _LEAST_WAKE_SPREAD_DEGREES)
            deviation = math.hypot(spread / math.sqrt(len(found)), _SHARED_DEVIATION_DEGREES)
            error = float(circular.difference(rough + np.median(found)))
            periods.append(
                SiteNorth(first * _BLOCK_DAYS, min(end * _BLOCK_DAYS, site.days), error, deviation, len(found))
            )
    return periods


def _dip(degrees_off_centre: Floats, width: float) -> Floats:
    return -np.exp(-0.5 * (degrees_off_centre / width) ** 2)


def _usual_balance(pair: WakePair) -> Floats:
    """For each sector and offset, the output balance that a pair's two wakes usually give."""
    depth = _USUAL_DEPTH * min(_USUAL_DIAMETERS / pair.diameters, 1.0)
    true_direction = _BIN_DIRECTIONS[:, None] - _BIN_DIRECTIONS
    waked = _dip(circular.difference(true_direction, pair.bearing), _USUAL_WIDTH_DEGREES)
    waking = _dip(circular.difference(true_direction, pair.bearing + 180), _USUAL_WIDTH_DEGREES)
    return depth * (waked - waking)


def _dip_centre(balance: Floats, rows: Ints, expected: float) -> float | None:
    """How many degrees clockwise of ``expected`` a dip lies; None if there is no clear one with both flanks seen."""
    off_expected = circular.difference(_BIN_DIRECTIONS, expected)
    near = (np.abs(off_expected) <= _FIT_REACH_DEGREES) & (rows > 0)
    angles = off_expected[near]
    on_a_flank = (np.abs(angles) > _USUAL_WIDTH_DEGREES / 2) & (np.abs(angles) < 2 * _USUAL_WIDTH_DEGREES)
    flank_rows = [rows[near][on_a_flank & side].sum() for side in (angles < 0, angles > 0)]
    if min(flank_rows) < _LEAST_ROWS_ON_EACH_FLANK or near.sum() < _FIT_REACH_DEGREES / _BIN_DEGREES:
        return None

    # Weighted least squares of a dip on a sloping line, for every centre and width: first the line is taken out.
    root_weights = np.sqrt(np.minimum(rows[near], _FULL_WEIGHT_ROWS))
    line, _ = np.linalg.qr(np.column_stack([root_weights, root_weights * angles]))
    shapes = np.concatenate([_dip(angles - _CENTRES[:, None], width) for width in _WIDTHS]) * root_weights
    shapes -= shapes @ line @ line.T
    observed = balance[near] * root_weights
    observed -= line @ (line.T @ observed)
    depths = shapes @ observed / (shapes**2).sum(axis=1)
    explained = np.where(depths > 0, depths * (shapes @ observed), 0)
    best = int(explained.argmax())
    centre = float(_CENTRES[best % len(_CENTRES)])
    is_clear = depths[best] >= _LEAST_DEPTH and explained[best] >= _LEAST_EXPLAINED_SHARE * (observed @ observed)
    return centre if is_clear and abs(centre) < _CENTRES[-1] else None
