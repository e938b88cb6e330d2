"""Each turbine's steady difference from the farm, by direction sector: wakes, terrain, and its own sensor.

For speed, the bias is a factor on the farm's mean. For direction, it is an angle from the farm's mean. Both follow
from sums over time, held as ``[sum, sector, turbine]``, where the last sector is for times without a direction.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.field.readings import SECTORS, Readings
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints

# These three are judgements; no fit to data is on record.
#: A turbine's overall bias counts for this many rows in each sector, so that a rare sector stays close to it.
_PRIOR_ROWS = 12
#: Speeds are divided by their factor, so it must stay well above zero.
_LEAST_FACTOR = 0.2
#: The period is cut into this many stretches, which go to the two halves in turn. Both halves then span all of it.
_STRETCHES = 16
#: Of more readings than this, only every second, third... row is used. Neighbouring rows teach much the same.
_MOST_VALUES = 2_000_000
#: The second pass takes the first one's biases out of the farm's mean, which then does not jump when a biased turbine
#: drops out.
_PASSES = 2

# The three sums. The first over the second is the factor for speed, and the tangent of the angle for direction.
_NUMERATOR = 0
_DENOMINATOR = 1
_ROWS = 2


@dataclass(frozen=True)
class Bias:
    """The bias of every turbine in every sector."""

    table: Floats
    """``[sector, turbine]``: a factor for speed, degrees for direction. The last row, which the unknown sector -1
    selects, is the turbine's overall bias."""
    rows: Floats
    """``[sector, turbine]``: the number of readings that each entry rests on."""
    is_direction: bool

    def removed(self, values: Floats, sectors: Ints) -> Floats:
        """Return ``values[time, turbine]`` without their bias."""
        return values - self.table[sectors] if self.is_direction else values / self.table[sectors]

    def removed_at(self, values: Floats, sectors: Ints, turbine: int) -> Floats:
        """Return one turbine's series without its bias."""
        bias = self.table[sectors, turbine]
        return values - bias if self.is_direction else values / bias

    def restored_at(self, values: Floats, sectors: Ints, turbine: int) -> Floats:
        """Return a series of the field with one turbine's bias put back. A speed is never negative."""
        bias = self.table[sectors, turbine]
        return values + bias if self.is_direction else np.maximum(values * bias, 0)

    def spread(self) -> float:
        """Return the root mean square bias over all readings: a fraction for speed, degrees for direction."""
        departures = self.table if self.is_direction else self.table - 1
        # The small term keeps the weights from all being zero.
        return np.sqrt(np.average(departures**2, weights=self.rows + 1e-9))


def no_bias(readings: Readings) -> Bias:
    """Return a bias that changes nothing."""
    shape = (SECTORS + 1, readings.values.shape[1])
    neutral = 0.0 if readings.is_direction else 1.0
    return Bias(np.full(shape, neutral, dtype=np.float32), np.zeros(shape), readings.is_direction)


def learn_bias(readings: Readings) -> Bias:
    """Return the turbines' biases, shrunk by as much as two halves of the data disagree on them."""
    stride = readings.values.size // _MOST_VALUES + 1
    readings = readings.rows(slice(None, None, stride))
    sectors = readings.sectors()
    stretch_of_row = np.arange(len(sectors)) * _STRETCHES // max(len(sectors), 1)
    is_even = stretch_of_row % 2 == 0

    sums_of = _direction_sums if readings.is_direction else _speed_sums
    bias = no_bias(readings)
    for _ in range(_PASSES):
        even_sums = sums_of(readings.values[is_even], sectors[is_even], bias.table)
        odd_sums = sums_of(readings.values[~is_even], sectors[~is_even], bias.table)
        bias = _shrunk_bias(even_sums, odd_sums, readings.is_direction)
    return bias


def _shrunk_bias(even_sums: Floats, odd_sums: Floats, is_direction: bool) -> Bias:
    """Return the bias of both halves together. Its overall part and its pattern by sector are each shrunk."""
    even_overall, even_pattern = _overall_and_pattern(even_sums, is_direction)
    odd_overall, odd_pattern = _overall_and_pattern(odd_sums, is_direction)
    overall, pattern = _overall_and_pattern(even_sums + odd_sums, is_direction)

    rows_in_both = np.minimum(even_sums[_ROWS], odd_sums[_ROWS])
    overall = overall * _reliability(even_overall, odd_overall, rows_in_both.sum(axis=0))
    pattern = pattern * _reliability(even_pattern, odd_pattern, rows_in_both[:SECTORS])

    table = np.vstack([overall + pattern, overall])
    if not is_direction:
        table = np.maximum(1 + table, _LEAST_FACTOR)
    return Bias(table.astype(np.float32), even_sums[_ROWS] + odd_sums[_ROWS], is_direction)


def _overall_and_pattern(sums: Floats, is_direction: bool) -> tuple[Floats, Floats]:
    """Return each turbine's overall bias, and what each sector adds to it: in degrees, or as the factor less 1."""
    overall = sums.sum(axis=1, keepdims=True)
    by_sector = sums[:, :SECTORS]
    smoothed = by_sector / 2 + (np.roll(by_sector, 1, axis=1) + np.roll(by_sector, -1, axis=1)) / 4
    prior = _PRIOR_ROWS * overall / np.maximum(overall[_ROWS], 1)
    # A row for each sector, and then one for all together.
    numerator, denominator, _ = np.concatenate([smoothed + prior, overall], axis=1)

    if is_direction:
        degrees = np.degrees(np.arctan2(numerator, denominator))
        # Keep the sectors on the same turn of the circle as the overall bias.
        departures = degrees[-1] + circular.difference(degrees, degrees[-1])
    else:
        departures = np.divide(numerator, denominator, out=np.ones_like(numerator), where=denominator > 0) - 1
    return departures[-1], departures[:-1] - departures[-1]


def _reliability(one_half: Floats, other_half: Floats, rows: Floats) -> float:
    """Return the share of a pattern that is not chance, from how well two halves of the data agree (Spearman-Brown)."""
    total = (rows * ((one_half + other_half) / 2) ** 2).sum()
    agreed = (rows * one_half * other_half).sum()
    return float(np.clip(agreed / total, 0, 1)) if total > 0 else 0.0


@njit(nogil=True, cache=True)
def _speed_sums(speeds: Floats, sectors: Ints, factors: Floats) -> Floats:
    """Return the sums for a least-squares line through zero, of each turbine's speed against the farm's mean."""
    turbine_count = speeds.shape[1]
    sums = np.zeros((3, SECTORS + 1, turbine_count))
    for time, sector in enumerate(sectors):
        row = speeds[time]
        present = 0
        total = 0.0
        for turbine in range(turbine_count):
            if not np.isnan(row[turbine]):
                present += 1
                total += row[turbine] / factors[sector, turbine]
        if present < 2:  # A lone turbine has nothing to be compared with.
            continue
        farm_mean = total / present
        for turbine in range(turbine_count):
            if not np.isnan(row[turbine]):
                sums[_NUMERATOR, sector, turbine] += row[turbine] * farm_mean
                sums[_DENOMINATOR, sector, turbine] += farm_mean * farm_mean
                sums[_ROWS, sector, turbine] += 1
    return sums


@njit(nogil=True, cache=True)
def _direction_sums(directions: Floats, sectors: Ints, offsets: Floats) -> Floats:
    """Return the summed cross and dot products of each turbine's unit vector with the farm's mean vector."""
    turbine_count = directions.shape[1]
    sums = np.zeros((3, SECTORS + 1, turbine_count))
    east = np.empty(turbine_count)
    north = np.empty(turbine_count)
    sines = np.sin(np.radians(offsets))
    cosines = np.cos(np.radians(offsets))
    for time, sector in enumerate(sectors):
        row = directions[time]
        present = 0
        farm_east = 0.0
        farm_north = 0.0
        for turbine in range(turbine_count):
            if not np.isnan(row[turbine]):
                present += 1
                east[turbine] = np.sin(np.radians(row[turbine]))
                north[turbine] = np.cos(np.radians(row[turbine]))
                # The farm's mean takes each vector turned back by its offset.
                farm_east += east[turbine] * cosines[sector, turbine] - north[turbine] * sines[sector, turbine]
                farm_north += north[turbine] * cosines[sector, turbine] + east[turbine] * sines[sector, turbine]
        if present < 2:  # A lone turbine has nothing to be compared with.
            continue
        farm_east /= present
        farm_north /= present
        for turbine in range(turbine_count):
            if not np.isnan(row[turbine]):
                sums[_NUMERATOR, sector, turbine] += east[turbine] * farm_north - north[turbine] * farm_east
                sums[_DENOMINATOR, sector, turbine] += north[turbine] * farm_north + east[turbine] * farm_east
                sums[_ROWS, sector, turbine] += 1
    return sums
