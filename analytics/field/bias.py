"""Each turbine's steady difference from the farm, by direction sector: wakes, terrain, and its own sensor."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numba import njit

from analytics.field.readings import SECTORS, Readings
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints

_PRIOR_ROWS = 12  # A sector's own rows must outweigh this many before it departs from the turbine's overall bias.
_LEAST_GAIN, _BLOCKS = 0.2, 16
_MOST_VALUES = 2_000_000  # Past this, every second or third row teaches as much.


@dataclass(frozen=True)
class Bias:
    table: Floats
    """``[sector, place]``: a factor for speed, degrees for direction. The last row is for an unknown sector."""
    rows: Floats
    """How many each entry rests on."""
    is_direction: bool

    @classmethod
    def none(cls, readings: Readings) -> Self:
        shape = (SECTORS + 1, readings.values.shape[1])
        return cls(np.full(shape, not readings.is_direction, dtype=np.float32), np.zeros(shape), readings.is_direction)

    @classmethod
    def learn(cls, readings: Readings) -> Self:
        """Twice over: the second time against a farm mean that does not jump when a biased turbine drops out."""
        readings = readings.rows(slice(None, None, readings.values.size // _MOST_VALUES + 1))
        bias, sectors = cls.none(readings), readings.sectors()
        half = np.arange(len(sectors)) * _BLOCKS // max(len(sectors), 1) % 2
        for _ in range(2):
            one, other = (
                _sums(readings.values[half == side], sectors[half == side], bias.table, readings.is_direction)
                for side in (0, 1)
            )
            tables = [_departures(sums, readings.is_direction) for sums in (one, other, one + other)]
            own, shared = ([table[:-1] - table[-1] for table in tables], [table[-1] for table in tables])
            rows = np.minimum(one[2], other[2])
            overall = shared[2] * _reliability(shared[0], shared[1], rows.sum(axis=0))
            table = np.vstack([overall + own[2] * _reliability(own[0], own[1], rows[:-1]), overall])
            table = table if readings.is_direction else np.maximum(1 + table, _LEAST_GAIN)
            bias = cls(table.astype(np.float32), one[2] + other[2], readings.is_direction)
        return bias

    def removed(self, values: Floats, sectors: Ints) -> Floats:
        return values - self.table[sectors] if self.is_direction else values / self.table[sectors]

    def restored(self, values: Floats, sectors: Ints, place: int) -> Floats:
        own = self.table[sectors, place]
        return values + own if self.is_direction else np.maximum(values * own, 0)


def _departures(sums: Floats, is_direction: bool) -> Floats:
    """By sector, smoothed over its neighbours, and then overall: degrees, or the factor less 1."""
    overall, own = sums.sum(axis=1, keepdims=True), sums[:, :-1]
    smooth = own / 2 + (np.roll(own, 1, axis=1) + np.roll(own, -1, axis=1)) / 4
    one, other, _ = np.concatenate([smooth + _PRIOR_ROWS * overall / np.maximum(overall[2], 1), overall], axis=1)
    if not is_direction:
        return np.divide(one, other, out=np.ones_like(one), where=other > 0) - 1
    degrees = np.degrees(np.arctan2(one, other))
    return degrees[-1] + circular.difference(degrees, degrees[-1])


def _reliability(one: Floats, other: Floats, rows: Floats) -> float:
    """The share of a pattern that is not chance, from how well two halves of the data agree (Spearman-Brown)."""
    whole = (rows * ((one + other) / 2) ** 2).sum()
    return float(np.clip((rows * one * other).sum() / whole, 0, 1)) if whole > 0 else 0.0


@njit(nogil=True, cache=True)
def _sums(values: Floats, sectors: Ints, table: Floats, is_direction: bool) -> Floats:
    """By sector and place, what the bias is the ratio or the angle of, and the number of rows."""
    count = values.shape[1]
    sums, east, north = np.zeros((3, SECTORS + 1, count)), np.empty(count), np.empty(count)
    sines, cosines = np.sin(np.radians(table)), np.cos(np.radians(table))
    for time, sector in enumerate(sectors):
        row, present, one, other = values[time], 0, 0.0, 0.0
        for place in range(count):
            if not np.isnan(row[place]):
                present += 1
                if is_direction:
                    east[place], north[place] = np.sin(np.radians(row[place])), np.cos(np.radians(row[place]))
                    one += east[place] * cosines[sector, place] - north[place] * sines[sector, place]
                    other += north[place] * cosines[sector, place] + east[place] * sines[sector, place]
                else:
                    one += row[place] / table[sector, place]
        one, other = one / max(present, 1), other / max(present, 1)
        for place in range(count if present > 1 else 0):
            if not np.isnan(row[place]):
                sums[0, sector, place] += east[place] * other - north[place] * one if is_direction else row[place] * one
                sums[1, sector, place] += north[place] * other + east[place] * one if is_direction else one * one
                sums[2, sector, place] += 1
    return sums
