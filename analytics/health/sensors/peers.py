"""Which sensors each sensor is compared with."""

from collections import Counter

import numpy as np
import pandas as pd

from analytics.health.sensors.signals import SiteSignals
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

#: For each sensor that has data, the indices of its peers from nearest to farthest. If A is B's peer, B is A's.
Peers = dict[int, list[int]]

#: A judgement: two faulty peers among six are still outvoted, and the work grows only in line with the farm.
NEAREST_PEERS = 6
_SMALLEST_FAMILY = 3  # It takes three sensors to tell which one is wrong.
_ROWS_FOR_CORRELATION = 5000  # Enough to rank neighbours; more would only take time.
_LEAST_SHARED_ROWS = 20


def remoteness(site: SiteSignals) -> Floats:
    """For each two sensors, a number that is larger the less alike their wind is. Only its order has a meaning.

    It is the difference in log height on a mast, else the distance on the ground, else one minus the correlation.
    """
    positions = np.array([sensor.position for sensor in site.sensors])
    log_heights = np.log([sensor.height_m or np.nan for sensor in site.sensors])
    is_turbine = np.array([sensor.is_turbine for sensor in site.sensors])

    apart = np.linalg.norm(positions[:, None] - positions, axis=-1)
    lacks_a_position = np.isnan(apart[is_turbine][:, is_turbine]).any()
    lacks_a_height = (np.isnan(log_heights) & ~is_turbine).any()
    if lacks_a_position or lacks_a_height:
        apart = 1 - _speed_correlations(site)

    height_apart = np.abs(log_heights[:, None] - log_heights)
    both_on_mast = ~is_turbine[:, None] & ~is_turbine & np.isfinite(height_apart)
    return np.nan_to_num(np.where(both_on_mast, height_apart, apart), nan=np.inf)


def _speed_correlations(site: SiteSignals) -> Floats:
    speed = site.signals[Quantity.SPEED].values
    sample = speed[:, :: max(speed.shape[1] // _ROWS_FOR_CORRELATION, 1)]
    return pd.DataFrame(sample.T).corr(min_periods=_LEAST_SHARED_ROWS).to_numpy()


def choose_peers(site: SiteSignals, readings: Floats, apart: Floats) -> Peers:
    """Each sensor's nearest in its own family, and any that chose it, among those that have readings.

    ``apart`` is their ``remoteness``.
    """
    present = np.isfinite(readings)
    sensors = np.flatnonzero(present.any(axis=1)).tolist()
    family = _pooled_families(site, sensors)
    has_day = np.array([site.count_by_day(rows) > 0 for rows in present], dtype=float)
    shared_days = has_day @ has_day.T

    def nearest(sensor: int) -> list[int]:
        def rank(other: int) -> tuple[bool, float]:
            # A peer that is mostly absent is of little use, however near.
            is_mostly_absent = shared_days[sensor, other] < shared_days[sensor, sensor] / 2
            return is_mostly_absent, apart[sensor, other]

        candidates = [
            other
            for other in sensors
            if other != sensor and family[other] == family[sensor] and shared_days[sensor, other]
        ]
        return sorted(candidates, key=rank)[:NEAREST_PEERS]

    linked: dict[int, set[int]] = {sensor: set() for sensor in sensors}
    for sensor in sensors:
        for other in nearest(sensor):
            linked[sensor].add(other)
            linked[other].add(sensor)
    return {sensor: sorted(linked[sensor], key=lambda other: (apart[sensor, other], other)) for sensor in sensors}


def _pooled_families(site: SiteSignals, sensors: list[int]) -> dict[int, str]:
    """Each sensor's family. Families that are too small form one pool, and a sensor left alone joins the largest."""
    family = {sensor: site.sensors[sensor].family for sensor in sensors}
    sizes = Counter(family.values())
    in_small_families = [sensor for sensor in sensors if sizes[family[sensor]] < _SMALLEST_FAMILY]
    pool = sizes.most_common(1)[0][0] if len(in_small_families) == 1 else "pooled"
    return family | dict.fromkeys(in_small_families, pool)


def connected_groups(peers: Peers) -> list[list[int]]:
    """The sets of two or more sensors that are linked through their peers.

    In each, every sensor but the first has a peer that comes before it.
    """
    groups = []
    grouped = set()
    for first in peers:
        if first in grouped or not peers[first]:
            continue
        group = [first]
        grouped.add(first)
        for member in group:  # A breadth-first search: the list grows while it is walked.
            newcomers = [other for other in peers[member] if other not in grouped]
            grouped.update(newcomers)
            group += newcomers
        groups.append(group)
    return groups
