"""Where each sensor stands against its healthy peers, day by day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.health.comparison import log_heights
from analytics.health.levels import Levels, height_spans
from analytics.health.peers import PEERS
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Mask

_VEER_DEGREES_PER_M = 0.05
_PROFILE_SENSORS = 4
_SURELY_OFF_REFERENCE = 30.0  # Whole farms sit up to some 25° from a reanalysis.


@dataclass(frozen=True)
class Scale:
    """Thresholds in the unit of the levels: degrees, or 100 × a log ratio."""

    watch: float
    fault: float
    is_circular: bool

    def in_user_units(self, level: float) -> float:
        return float(self.all_in_user_units(np.asarray(level)))

    def all_in_user_units(self, levels: Floats) -> Floats:
        return circular.difference(levels) if self.is_circular else 100 * np.expm1(levels / 100)


@dataclass(frozen=True)
class Standing:
    """One sensor against its nearest healthy peers. Missing on days when it has none."""

    size: Floats
    beyond_doubt: Floats
    """How much of ``size`` is more than position, height and the peers' own spread can explain."""
    beyond_peers: Floats
    """How far it lies outside the range of those peers."""


class Field:
    """A group's levels, tied to the day on which the sensors agree best."""

    def __init__(self, levels: Levels, scale: Scale, apart: Floats, off_reference: Floats | None) -> None:
        self._levels, self._scale, self._wrap = levels, scale, levels.pairs.wrap
        self._sensors = [levels.pairs.wind.sensors[member] for member in levels.pairs.members]
        self._apart = apart[np.ix_(levels.pairs.members, levels.pairs.members)]
        self._log_heights = log_heights(levels.pairs.wind, levels.pairs.members)
        reading = levels.level + levels.offset[:, None]
        heights = self._log_heights
        self._has_profile = heights is not None and bool(height_spans(heights))
        # Fewer than four cups cannot tell shear from error, so they are judged by their own history alone.
        self._is_sheared = self._has_profile and len(reading) < _PROFILE_SENSORS and not scale.is_circular
        day = 0 if self._is_sheared else self._best_day(reading)
        self.daily = [levels.residual(sensor) for sensor in range(len(reading))]
        self.seen: Mask = np.isfinite([daily.values for daily in self.daily])
        self.camps: tuple[Mask, Mask] | None = None
        """Two equally large sets of sensors that disagree throughout."""
        expected = self._profile(reading[:, day])
        anchor = self._wrap(reading[:, day] - expected)
        self._centre = float(levels.typical(anchor[self._majority(anchor, off_reference)]))
        self.error = self._wrap(reading - (expected + self._centre)[:, None])
        self._centre += float(levels.typical(expected))
        from_anchor = self._wrap(reading - reading[:, day, None])
        self.healthy: Mask = np.abs(self.error if scale.is_circular and not self.camps else from_anchor) < scale.fault

    def _best_day(self, reading: Floats) -> int:
        links = np.array(self._levels.pairs.links)
        apart = self._wrap(reading[links[:, 0]] - reading[links[:, 1]])
        return int(np.minimum(np.abs(apart), 2 * self._scale.fault).sum(axis=0).argmin())

    def _profile(self, reading: Floats) -> Floats:
        """What height alone does to each sensor: a robust line in log height (Theil-Sen)."""
        heights = self._log_heights
        if heights is None or not self._has_profile or len(heights) < _PROFILE_SENSORS:
            return reading if self._is_sheared else np.zeros(len(reading))
        spans = height_spans(heights)
        slope = np.median([self._wrap(reading[a] - reading[b]) / (heights[a] - heights[b]) for a, b in spans])
        return slope * (heights - heights.mean())

    def _majority(self, anchor: Floats, off_reference: Floats | None) -> Mask:
        reach = self._scale.fault * (1 if self._scale.is_circular else 2)
        near = np.abs(self._wrap(anchor[:, None] - anchor)) < reach
        largest = near[near.sum(axis=1).argmax()]
        rivals = [row for row in near if row.sum() == largest.sum() and not (row & largest).any()]
        if not rivals:
            return largest
        if off_reference is not None:
            camps = [largest, *rivals]
            off = np.array([abs(float(self._levels.typical(off_reference[camp]))) for camp in camps])
            if np.diff(np.sort(off)[:2])[0] > _SURELY_OFF_REFERENCE:
                return camps[int(off.argmin())]
        self.camps = largest, rivals[0]
        return largest

    def standing(self, sensor: int, healthy: Mask) -> Standing:
        others = np.array([k for k in np.argsort(self._apart[sensor], kind="stable") if k != sensor])
        # On days when every peer has a finding, those that are merely near the group will do.
        usable = np.where(healthy[others].any(axis=0), healthy[others], self.healthy[others])
        nearest = usable & (np.cumsum(usable, axis=0) <= PEERS)
        used = nearest.any(axis=1)
        others, usable, nearest = others[used], usable[used], nearest[used]
        size = self._wrap(
            self.error[sensor] - self._levels.typical(np.where(nearest, self.error[others], np.nan), axis=0)
        )

        # A peer that has since gone wrong still shows how far healthy sensors lie apart here.
        held = pd.DataFrame(np.where(usable, self.error[others], np.nan)[:PEERS].T).ffill().bfill().to_numpy().T
        middle = self._levels.typical(held, axis=0)
        apart = self._wrap(self.error[sensor] - middle)
        towards = self._wrap(held - middle) * np.sign(apart)
        beyond_peers = np.abs(apart) - arrays.quantile(towards, 1.0, axis=0)
        if self._is_sheared:
            return Standing(size, np.zeros(len(size)), np.zeros(len(size)))
        beyond_doubt = (
            np.zeros(len(size))
            if self.camps
            else np.abs(apart) - self._doubt(sensor, others[:PEERS], towards, apart > 0)
        )
        return Standing(size, beyond_doubt, beyond_peers)

    def _doubt(self, sensor: int, others: np.ndarray, towards: Floats, is_high: Mask) -> Floats:
        """How far from its peers a healthy sensor might be. ``towards`` is theirs, counted towards its side."""
        own = self._sensors[sensor]
        on_mast = self._log_heights is not None and len(others) > 0
        rise = np.array([(self._sensors[k].height_m or 0) - (own.height_m or 0) for k in others])
        quartile = arrays.quantile(towards, 0.75, axis=0)
        if self._scale.is_circular:
            return quartile + (_VEER_DEGREES_PER_M * abs(float(np.median(rise))) if on_mast else 0.0)
        if on_mast and np.abs(rise).min() <= 0.05 * (own.height_m or 0):
            return quartile  # Its twin stands in the same wind.
        terrain = np.clip(3 * arrays.median(np.abs(towards), axis=0), self._scale.fault, 2 * self._scale.fault)
        # A sensor's own error shows from every direction; a turbine that is merely upwind has sectors without it.
        wakes = np.where(is_high, *self._levels.pairs.sector_reach(sensor))
        return np.maximum(terrain, wakes + self._scale.watch)

    def healthy_level(self) -> Floats:
        """By day, what to add to the direction that the group agrees on to get that of its healthy sensors."""
        return self._centre + np.nan_to_num(self._levels.typical(np.where(self.healthy, self.error, np.nan), axis=0))

    def shear_allowance(self, sensor: int) -> float:
        """With only two peers on a mast, the seasons' shear cannot be taken out, and moves the ratio this much."""
        peers = self._levels.pairs.peers[sensor]
        if self._log_heights is None or len(peers) > 2:
            return 0.0
        return (3.0 if self._scale.is_circular else 5.0) * float(
            np.abs(self._log_heights[peers] - self._log_heights[sensor]).min()
        )
