"""The roof's long-term wind as a table of hours by speed and sector.

Energy from this table is quick to work out, whatever the length of the reference.
"""

from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats, Ints
from analytics.rooftop.turbines import HOURS_PER_YEAR, Turbine

# Bins of 0.01 m/s on a roof whose wind reaches 15 m/s, so that they blur no corner of a power curve. A judgement.
_SPEED_BINS = 1500
# Only keeps a divisor above zero.
_TINY_SPEED = 1e-9
_DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True)
class Climate:
    """The hours of a mean year, by speed and sector."""

    speeds: Floats
    """For each bin, in m/s: the cube root of its mean cubed speed, which keeps its energy."""
    hours: Floats
    """As ``[bin, sector]``."""


def hours_in_mean_year(month: Ints) -> Floats:
    """Return how many hours of a mean year each row stands for, given its month from 1 to 12.

    Each calendar month counts for its own length, however often the reference holds it.
    """
    rows_in_month = np.bincount(month)[month]
    days = _DAYS_IN_MONTH[month - 1] / rows_in_month
    return days * (HOURS_PER_YEAR / days.sum())


def tabulate_climate(speed: Floats, sector_probabilities: Floats, row_hours: Floats) -> Climate:
    """Return the table for rows with these speeds, probabilities ``[row, sector]``, and hours in a mean year."""
    bins_per_speed = _SPEED_BINS / max(speed.max(), _TINY_SPEED)
    # Numbering only the bins that occur leaves no empty one.
    bin_of_row = np.unique((speed * bins_per_speed).astype(int), return_inverse=True)[1]
    hours_by_sector = [np.bincount(bin_of_row, row_hours * probability) for probability in sector_probabilities.T]
    mean_cubed_speed = np.bincount(bin_of_row, row_hours * speed**3) / np.bincount(bin_of_row, row_hours)
    return Climate(np.cbrt(mean_cubed_speed), np.column_stack(hours_by_sector).astype(float))


def energy_by_sector(climate: Climate, turbine: Turbine, edge_factor: float) -> Floats:
    """Return the kWh a year that a turbine would make of each sector's wind, if it took all of it."""
    return turbine.watts(edge_factor * climate.speeds) @ climate.hours / 1000
