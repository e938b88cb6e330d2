"""Quantile mapping from the reference's speed to the roof's, in groups by sector and season."""

from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints

# The ROSEO paper groups by the reference's direction in 8 sectors, and by the quarters of the calendar year.
_GROUP_SECTORS = 8
_QUARTERS = 4
#: A group with fewer rows takes a broader method's map. The value is a judgement, not fitted to data.
FEWEST_ROWS_IN_GROUP = 60
#: Each method that maps by groups, and the one that stands in for its thin groups.
BROADER_METHOD = {"directional": "simple", "seasonal": "simple", "combined": "directional"}

# Past the highest known speed, the slope is the ratio of the means of the top tenth: a judgement, and steadier than
# the ratio of the two highest values.
_ROWS_PER_TOP_ROW = 10
# These only keep a divisor above zero.
_TINY_SPEED = 1e-9
_TINY_VARIANCE = 1e-12


@dataclass(frozen=True)
class GroupedReference:
    """The reference at each of its times, with the groups that each time belongs to."""

    speed: Floats
    """In m/s, with no two equal."""
    sector: Ints
    """-1 in a calm."""
    quarter: Ints


@dataclass(frozen=True)
class CalibratedSpeeds:
    """The roof's speed as each method predicts it."""

    speeds: dict[str, Floats]
    """In m/s, for the four mappings and for ``linear``, a regression that is there only for comparison."""
    thin_groups: dict[str, int]
    """For each method with groups, how many of them had too few rows for a map of their own."""


def group_reference(speed: Floats, direction: Floats, month: Ints, random: np.random.Generator) -> GroupedReference:
    """Return the reference ready for mapping. Months count from 1."""
    return GroupedReference(
        speed=spread_ties(speed, random),
        sector=circular.sector_of(direction, _GROUP_SECTORS),
        quarter=(month - 1) // 3,
    )


def spread_ties(speed: Floats, random: np.random.Generator) -> Floats:
    """Return the speeds with equal ones spread at random over their step, so that each has a rank of its own.

    Calms and coarsely rounded speeds give many equal values.
    """
    levels, level_of_row = np.unique(speed, return_inverse=True)
    midpoints = (levels[1:] + levels[:-1]) / 2
    edges = np.r_[levels[0], midpoints, levels[-1]]
    is_tied = np.bincount(level_of_row)[level_of_row] > 1
    spread = random.uniform(edges[level_of_row], edges[level_of_row + 1])
    return np.where(is_tied, spread, speed)


def quantile_map(known_reference: Floats, known_measured: Floats, wanted_reference: Floats) -> Floats:
    """Return, for each wanted reference speed, the measured speed that has the same rank among the known ones.

    Past either end of the known speeds, the map goes on in proportion.
    """
    reference = np.sort(known_reference)
    measured = np.sort(known_measured)
    top_rows = max(len(reference) // _ROWS_PER_TOP_ROW, 1)
    slope_past_top = measured[-top_rows:].mean() / max(reference[-top_rows:].mean(), _TINY_SPEED)
    if reference[0] > 0:
        reference = np.r_[0, reference]
        measured = np.r_[0, measured]
    excess = np.maximum(wanted_reference - reference[-1], 0)
    return np.interp(wanted_reference, reference, measured) + slope_past_top * excess


def calibrate_speeds(
    reference: GroupedReference, known_rows: Ints, known_measured: Floats, wanted_rows: Ints
) -> CalibratedSpeeds:
    """Return each method's speeds at the wanted rows of the reference, learnt from those measured at the known rows."""
    known_reference = reference.speed[known_rows]
    wanted_reference = reference.speed[wanted_rows]
    groups_by_method = {
        "directional": reference.sector,
        "seasonal": reference.quarter,
        "combined": np.where(reference.sector < 0, -1, _QUARTERS * reference.sector + reference.quarter),
    }

    speeds = {"simple": quantile_map(known_reference, known_measured, wanted_reference)}
    thin_groups = {}
    for method, group_of_row in groups_by_method.items():
        known_groups = group_of_row[known_rows]
        wanted_groups = group_of_row[wanted_rows]
        speeds[method] = speeds[BROADER_METHOD[method]].copy()
        thin_groups[method] = 0
        for group in np.unique(wanted_groups[wanted_groups >= 0]):
            is_known = known_groups == group
            if is_known.sum() < FEWEST_ROWS_IN_GROUP:
                thin_groups[method] += 1
                continue
            is_wanted = wanted_groups == group
            speeds[method][is_wanted] = quantile_map(
                known_reference[is_known], known_measured[is_known], wanted_reference[is_wanted]
            )
    speeds["linear"] = _linear_regression(known_reference, known_measured, wanted_reference)
    return CalibratedSpeeds(speeds, thin_groups)


def _linear_regression(known_reference: Floats, known_measured: Floats, wanted_reference: Floats) -> Floats:
    """Return the speeds on the least-squares line, and zero where that is negative."""
    covariance = np.cov(known_reference, known_measured, bias=True)[0, 1]
    slope = covariance / max(known_reference.var(), _TINY_VARIANCE)
    return np.maximum(known_measured.mean() + slope * (wanted_reference - known_reference.mean()), 0)
