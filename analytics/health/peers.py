"""Which sensors each sensor is compared with."""

from collections import Counter

import numpy as np
import pandas as pd

from analytics.health.wind import Wind
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

PEERS = 6
_FAMILY_SIZE = 3


def remoteness(wind: Wind) -> Floats:
    """A rank of how unlike each two sensors' wind is: by distance, by height, or else by correlation."""
    positions = np.array([sensor.position for sensor in wind.sensors])
    heights = np.log([sensor.height_m or np.nan for sensor in wind.sensors])
    turbine = np.array([sensor.is_turbine for sensor in wind.sensors])
    apart = np.linalg.norm(positions[:, None] - positions, axis=-1)
    if np.isnan(apart[turbine][:, turbine]).any() or (np.isnan(heights) & ~turbine).any():
        apart = _uncorrelatedness(wind)
    on_mast = ~turbine[:, None] & ~turbine & np.isfinite(heights[:, None] - heights)
    return np.nan_to_num(np.where(on_mast, np.abs(heights[:, None] - heights), apart), nan=np.inf)


def _uncorrelatedness(wind: Wind) -> Floats:
    speed = wind.signals[Quantity.SPEED].values
    sample = speed[:, :: max(speed.shape[1] // 5000, 1)]
    return 1 - pd.DataFrame(sample.T).corr(min_periods=20).to_numpy()


def choose_peers(wind: Wind, quantity: Quantity, apart: Floats) -> dict[int, list[int]]:
    """For each sensor with data, its peers from nearest to farthest. If A is B's peer, B is A's."""
    present = np.isfinite(wind.signals[quantity].clean)
    members = [place for place in wind.having(quantity) if present[place].any()]
    families = Counter(wind.sensors[place].family for place in members)
    # Small families have to pool, and one left alone joins the largest.
    pooled = [family for family, size in families.items() if size < _FAMILY_SIZE]
    pool = families.most_common(1)[0][0] if sum(families[family] for family in pooled) == 1 else "pooled"
    group = {place: pool if wind.sensors[place].family in pooled else wind.sensors[place].family for place in members}
    days = np.array([np.bincount(wind.day_of_row, row) > 0 for row in present], dtype=float)
    shared_days = days @ days.T
    peers: dict[int, set[int]] = {place: set() for place in members}
    for place in members:
        others = [k for k in members if k != place and group[k] == group[place] and shared_days[place, k]]
        # A peer that is mostly absent is of little use, however near.
        others.sort(key=lambda k: (shared_days[place, k] < shared_days[place, place] / 2, apart[place, k]))
        for other in others[:PEERS]:
            peers[place].add(other)
            peers[other].add(place)
    return {place: sorted(own, key=lambda k: (apart[place, k], k)) for place, own in peers.items()}


def connected_groups(peers: dict[int, list[int]]) -> list[list[int]]:
    """Sets of two or more sensors linked through their peers, each in an order that follows the links."""
    groups, seen = [], set()
    for start in peers:
        if start in seen or not peers[start]:
            continue
        group = [start]
        seen.add(start)
        for member in group:
            fresh = [other for other in peers[member] if other not in seen]
            seen.update(fresh)
            group += fresh
        groups.append(group)
    return groups
