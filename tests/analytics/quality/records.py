"""Simulated readings for the tests of the rules, and a way to see which rows a rule flags."""

import numpy as np

from analytics.quality import QualityOptions, flag

_RANDOM = np.random.default_rng(0)
#: The speeds and directions of 600 rows in which no rule finds anything.
BREEZE = 8 + _RANDOM.normal(0, 0.5, 600)
VEER = (200 + _RANDOM.normal(0, 5, 600)) % 360
ROOF = QualityOptions(site_kind="roof")
OPEN = QualityOptions(site_kind="open")


def edited(values, rows, new):
    """Return a copy of the values with these rows replaced."""
    values = values.copy()
    values[rows] = new
    return values


def flagged(measurements, column, rule, options=None):
    """Return the numbers of the rows that a rule flags in one column."""
    return np.flatnonzero(flag(measurements, options).flags[column].to_numpy() & rule).tolist()
