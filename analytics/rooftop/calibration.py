"""Quantile mapping from the reference's speed to the site's, in groups by sector and season."""

from dataclasses import dataclass

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints

SECTORS, LEAST_ROWS = 8, 60


def quantile_map(reference: Floats, measured: Floats, wanted: Floats) -> Floats:
    """The measured speed of the same rank. Past either end, speeds go on in proportion."""
    x, y = np.sort(reference), np.sort(measured)
    top = -max(len(x) // 10, 1)
    slope = y[top:].mean() / max(x[top:].mean(), 1e-9)
    if x[0] > 0:
        x, y = np.r_[0, x], np.r_[0, y]
    return np.interp(wanted, x, y) + slope * np.maximum(wanted - x[-1], 0)


def without_ties(speed: Floats, random: np.random.Generator) -> Floats:
    """Equal speeds, as from coarse steps or calms, spread over their step, so that each has a rank of its own."""
    levels, level = np.unique(speed, return_inverse=True)
    edges = np.r_[levels[0], (levels[1:] + levels[:-1]) / 2, levels[-1]]
    is_tied = np.bincount(level)[level] > 1
    return np.where(is_tied, random.uniform(edges[level], edges[level + 1]), speed)


@dataclass(frozen=True)
class Groups:
    """The reference's speed, sector and quarter at each time."""

    speed: Floats
    sector: Ints
    quarter: Ints

    @classmethod
    def of(cls, speed: Floats, direction: Floats, month: Ints, random: np.random.Generator) -> "Groups":
        return cls(without_ties(speed, random), circular.sector_of(direction, SECTORS), (month - 1) // 3)

    def calibrated(self, train: Ints, measured: Floats, wanted: Ints) -> tuple[dict[str, Floats], dict[str, int]]:
        """Each method's speeds at the wanted rows, and how many of its groups were too thin for a map of their own."""
        x, asked = self.speed[train], self.speed[wanted]
        speeds, thin = {"simple": quantile_map(x, measured, asked)}, {}
        both = np.where(self.sector < 0, -1, 4 * self.sector + self.quarter)
        for method, keys, broader in (
            ("directional", self.sector, "simple"),
            ("seasonal", self.quarter, "simple"),
            ("combined", both, "directional"),
        ):
            speeds[method], thin[method] = speeds[broader].copy(), 0
            known, needed = keys[train], keys[wanted]
            for key in np.unique(needed[needed >= 0]):
                if (own := known == key).sum() < LEAST_ROWS:
                    thin[method] += 1
                else:
                    speeds[method][needed == key] = quantile_map(x[own], measured[own], asked[needed == key])
        slope = np.cov(x, measured, bias=True)[0, 1] / max(x.var(), 1e-12)
        speeds["linear"] = np.maximum(measured.mean() + slope * (asked - x.mean()), 0)
        return speeds, thin
