"""How far each sensor lies from its healthy peers, and how much of that is natural. docs/health.md has examples."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.health.changes.excursions import Excess
from analytics.health.sensors.peers import NEAREST_PEERS
from analytics.health.witnesses.peers.baseline import Baseline
from analytics.health.witnesses.peers.group import SAME_HEIGHT_SHARE, PeerGroup
from analytics.health.witnesses.peers.pairs import PairDifferences
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask

# These are judgements of what healthy sensors do; no fit to data is on record.
_PEER_QUANTILE = 0.75  # A sensor may lie as far out as the upper quartile of its peers.
_VEER_DEGREES_PER_M = 0.05  # The wind turns with height: 5° over 100 m.
_TERRAIN_DEVIATIONS = 3  # Times the peers' median deviation: about two standard deviations.
# How far the seasons move a difference across heights, for each unit of log height. For speed it is a change of 0.05
# in the shear exponent.
_SEASONAL_VEER_DEGREES = 3.0
_SEASONAL_SHEAR_PERCENT = 5.0


@dataclass(frozen=True)
class PeerOffset:
    """One sensor against its nearest healthy peers, by day and as levels. NaN on days when it has none."""

    size: Floats
    excess: Excess


def offset_from_peers(differences: PairDifferences, baseline: Baseline, sensor: int, is_healthy: Mask) -> PeerOffset:
    """A sensor's offset from those others that ``is_healthy`` marks, for each sensor and day."""
    group = differences.group
    scale = group.scale
    others = np.array([other for other in np.argsort(group.remoteness[sensor], kind="stable") if other != sensor])
    # On days when every other sensor has a finding, those that are merely near the baseline will do.
    is_usable = np.where(is_healthy[others].any(axis=0), is_healthy[others], baseline.looks_healthy[others])
    is_among_nearest = is_usable & (np.cumsum(is_usable, axis=0) <= NEAREST_PEERS)
    is_ever_used = is_among_nearest.any(axis=1)
    others = others[is_ever_used]
    nearest_errors = np.where(is_among_nearest[is_ever_used], baseline.errors[others], np.nan)
    size = scale.wrap(baseline.errors[sensor] - scale.median(nearest_errors, axis=0))
    no_excess = np.zeros(len(size))
    if baseline.shear_is_unknown:
        return PeerOffset(size, Excess(no_excess, no_excess))

    # A peer that has since gone wrong still shows how far healthy sensors lie apart here, so its last healthy error
    # is held.
    peers = others[:NEAREST_PEERS]
    while_healthy = np.where(is_usable[is_ever_used][:NEAREST_PEERS], baseline.errors[peers], np.nan)
    peer_errors = pd.DataFrame(while_healthy.T).ffill().bfill().to_numpy().T
    peer_median = scale.median(peer_errors, axis=0)
    from_median = scale.wrap(baseline.errors[sensor] - peer_median)
    peers_towards_it = scale.wrap(peer_errors - peer_median) * np.sign(from_median)
    over_all_peers = np.abs(from_median) - arrays.quantile(peers_towards_it, 1.0, axis=0)
    if baseline.even_split:
        return PeerOffset(size, Excess(no_excess, over_all_peers))
    allowance = _allowance(differences, sensor, peers, peers_towards_it, is_high=from_median > 0)
    return PeerOffset(size, Excess(np.abs(from_median) - allowance, over_all_peers))


def _allowance(
    differences: PairDifferences, sensor: int, peers: Ints, peers_towards_it: Floats, is_high: Mask
) -> Floats:
    """By day, how far from its peers' median a healthy sensor might be.

    ``peers_towards_it`` is each peer's own distance from that median, positive on the side where the sensor lies.
    """
    group = differences.group
    scale = group.scale
    is_on_mast = group.log_heights is not None and len(peers) > 0
    height_m = group.sensors[sensor].height_m or 0
    peers_above_m = np.array([(group.sensors[peer].height_m or 0) - height_m for peer in peers])
    peers_spread = arrays.quantile(peers_towards_it, _PEER_QUANTILE, axis=0)
    if scale.is_circular:
        veer = _VEER_DEGREES_PER_M * abs(float(np.median(peers_above_m))) if is_on_mast else 0.0
        return peers_spread + veer
    has_twin = is_on_mast and np.abs(peers_above_m).min() <= SAME_HEIGHT_SHARE * height_m
    if has_twin:
        return peers_spread

    median_deviation = arrays.median(np.abs(peers_towards_it), axis=0)
    for_terrain = np.clip(_TERRAIN_DEVIATIONS * median_deviation, scale.fault, 2 * scale.fault)
    # A sensor's own error shows from every direction; a turbine that is merely upwind has sectors without it.
    reach_below, reach_above = differences.sector_reach(sensor)
    for_wakes = np.where(is_high, reach_below, reach_above) + scale.watch
    return np.maximum(for_terrain, for_wakes)


def seasonal_allowance(group: PeerGroup, sensor: int) -> float:
    """The step, in degrees or percent, that the seasons alone can make in a sensor's level.

    It is 0 except on a mast where the sensor has just one or two peers, too few to take each day's shear out.
    """
    peers = group.peers[sensor]
    if group.log_heights is None or len(peers) > 2:
        return 0.0
    to_nearest_height = float(np.abs(group.log_heights[peers] - group.log_heights[sensor]).min())
    return (_SEASONAL_VEER_DEGREES if group.scale.is_circular else _SEASONAL_SHEAR_PERCENT) * to_nearest_height
