"""The site's wind direction from the reference's, by random forest; and which directions a facade takes."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.work import Progress, in_threads

CLASSES, TREES = 16, 500
_TREES_AT_ONCE, _LEAF = 25, 4
_MOST_DRAWS = 2000  # For each tree, which bounds the time that a long campaign takes.
_SPEED_RANKS = (0.4, 0.65, 0.82, 0.93)  # Finer towards the top, where the energy is.
_PRIOR_HOURS = 3  # Holds the weight of a rare pair of speed and sector near 1.
_FINE = 1440  # Quarter degrees, on which the edges of all classes fall.
_FINE_DEGREES = (np.arange(_FINE) + 0.5) * 360 / _FINE


def class_probabilities(features: Floats, classes: Ints, wanted: Floats, seed: int, progress: Progress) -> Floats:
    """For each wanted row, how likely each of the 16 sectors is.

    The trees grow on balanced classes, which makes rare sectors look common. So each leaf then votes with the true
    counts of the training rows that fall in it.
    """
    from sklearn import config_context  # Slow to import, and no other command needs it.
    from sklearn.tree import DecisionTreeClassifier

    # Rows of like direction take the same way down a tree, which is quicker when they follow each other.
    order = np.argsort(wanted[:, 1])
    features, wanted = (np.ascontiguousarray(table, dtype=np.float32) for table in (features, wanted[order]))
    chances = 1 / np.bincount(classes)[classes]
    chances, batches = chances / chances.sum(), TREES // _TREES_AT_ONCE

    def votes(batch: int) -> Floats:
        """scikit-learn's own forest copies and checks for each tree, and holds the GIL while it does."""
        progress(batch / batches, "Learning the wind's direction")
        random = np.random.RandomState([seed, batch])
        model = DecisionTreeClassifier(min_samples_leaf=_LEAF, max_features="sqrt", random_state=random)
        total = np.zeros((len(wanted), CLASSES), dtype=np.float32)
        for drawn in random.choice(len(classes), (_TREES_AT_ONCE, min(len(classes), _MOST_DRAWS)), p=chances):
            times = np.bincount(drawn, minlength=len(classes))
            # Rows without weight change nothing, but with very few rows to a class the tree would warn.
            rows = np.flatnonzero(times + (len(classes) < 10 * CLASSES))
            with config_context(assume_finite=True, skip_parameter_validation=True):
                tree = model.fit(features[rows], classes[rows], times[rows], check_input=False).tree_
            _vote(tree.apply(features), classes, tree.node_count, tree.apply(wanted), total)
        return total

    return np.sum(in_threads(votes, range(batches)), axis=0)[np.argsort(order)] / np.float32(TREES)


def warm_up() -> None:
    """Compile the kernel without growing a forest."""
    one = np.zeros(1, dtype=np.intp)
    _vote(one, one, 1, one, np.zeros((1, CLASSES), dtype=np.float32))


@njit(nogil=True, cache=True, fastmath=True)
def _vote(trained: Ints, classes: Ints, nodes: int, leaves: Ints, total: Floats) -> None:
    sizes, shares = np.bincount(trained), np.zeros((nodes, CLASSES), dtype=np.float32)
    for row, leaf in enumerate(trained):
        shares[leaf, classes[row]] += 1 / sizes[leaf]
    for row, leaf in enumerate(leaves):
        for sector in range(CLASSES):
            total[row, sector] += shares[leaf, sector]


@dataclass(frozen=True)
class SpeedTie:
    """Ties the predicted sectors to the calibrated speed.

    The two are predicted apart, which would lend the windy side's speeds to the sheltered side. These weights make
    each speed class share out over the sectors as it did in the measurements (iterative proportional fitting).
    """

    floors: Floats
    weights: Floats

    @classmethod
    def of(cls, sectors: Floats, calibrated: Floats, classes: Ints, measured: Floats) -> "SpeedTie":
        bands = np.eye(len(_SPEED_RANKS) + 1)
        own = bands[np.searchsorted(np.quantile(measured, _SPEED_RANKS), measured)]
        wanted = own.T @ np.eye(CLASSES)[classes]
        tie = cls(np.quantile(calibrated, _SPEED_RANKS), np.ones(wanted.shape, dtype=np.float32))
        predicted = bands[np.searchsorted(tie.floors, calibrated)].T
        for _ in range(20):
            got = predicted @ tie.applied(sectors, calibrated)
            tie.weights[:] *= (wanted + _PRIOR_HOURS) / (got + _PRIOR_HOURS * tie.weights)
        return tie

    def applied(self, sectors: Floats, calibrated: Floats) -> Floats:
        tied = sectors * self.weights[np.searchsorted(self.floors, calibrated)]
        return tied / tied.sum(axis=1, keepdims=True)


def facade_range(facade: float, absorption: float) -> tuple[float, float]:
    """The directions that it takes, clockwise from the first to the second."""
    first, last = circular.normalise([facade - absorption, facade + absorption])
    return float(first), float(last)


def share_in_range(direction: Floats, resolution: float, facade: float, absorption: float) -> Floats:
    """How much of each reading's step lies in range: a vane of 16 points says only which sector the wind is in."""
    off = np.abs(circular.difference(direction, facade))
    share = np.clip((absorption - off) / resolution + 0.5, 0, 1)
    return np.nan_to_num(np.minimum(share + np.clip((absorption - 360 + off) / resolution + 0.5, 0, 1), 1))


def resolution_of(direction: Floats) -> float:
    """The step of a coarse vane, in degrees; a quarter of a degree for a fine one."""
    steps = np.diff(np.unique(direction[np.isfinite(direction)].round(1)))
    step = float(np.quantile(steps, 0.25)) if len(steps) else 0.0
    return 360 / round(360 / step) if 4.5 <= step <= 46 else 360 / _FINE


@dataclass(frozen=True)
class WithinSectors:
    """How the wind is spread inside each sector: ``shares[sector, quarter degree]``."""

    shares: Floats

    @classmethod
    def of(cls, direction: Floats, speed: Floats, resolution: float) -> "WithinSectors":
        """Stronger wind counts for more, as it does in the energy."""
        known = np.isfinite(direction)
        levels, level = np.unique((4 * direction[known]).round() / 4, return_inverse=True)
        weights = np.bincount(level, speed[known] ** 2)
        covered = np.abs(circular.difference(_FINE_DEGREES, levels[:, None])) <= max(resolution, 1) / 2
        sectors = np.eye(CLASSES)[circular.sector_of(levels, CLASSES)].T
        even = circular.sector_of(_FINE_DEGREES, CLASSES) == np.arange(CLASSES)[:, None]
        shares = (sectors * weights) @ covered + 1e-9 * even
        return cls(shares / shares.sum(axis=1, keepdims=True))

    def in_range(self, facade: float, absorption: float) -> Floats:
        """The part of each sector's wind that a facade takes."""
        return self.shares @ share_in_range(_FINE_DEGREES, 360 / _FINE, facade, absorption)
