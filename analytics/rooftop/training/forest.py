"""A random forest that predicts the sector of the roof's wind from the reference."""

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats, Ints
from analytics.rooftop.sectors import SECTORS
from analytics.work import Progress, in_threads

# These two are the ROSEO paper's.
TREES = 500
_FEWEST_ROWS_IN_LEAF = 4

# A batch is one task for a thread. It has its own random numbers, so the result does not depend on the threads.
_TREES_PER_BATCH = 25
# Bounds the time that a long campaign takes. The value is a judgement, not fitted to data.
_MOST_DRAWS_PER_TREE = 2000
# scikit-learn warns when a tree gets very few rows to a class. Under this many rows, each tree gets them all.
_FEW_ROWS = 10 * SECTORS
_DIRECTION_FEATURE = 1


def sector_probabilities(
    known_features: Floats, known_sectors: Ints, wanted_features: Floats, seed: int, progress: Progress
) -> Floats:
    """Return how likely each sector is for each wanted row, as ``[row, sector]``.

    The features are ``[row, feature]``, and the second feature is a direction.

    The trees grow on rows that are drawn equally from all sectors, which makes rare sectors look common. To undo
    that, each leaf votes with the true counts of the known rows that fall in it.

    The trees are grown one by one, because scikit-learn's forest copies and checks the data for each tree, and holds
    the GIL while it does.
    """
    # scikit-learn is slow to import, and no other command needs it.
    from sklearn import config_context
    from sklearn.tree import DecisionTreeClassifier

    # Rows of like direction take the same way down a tree, which is quicker when they follow each other.
    by_direction = np.argsort(wanted_features[:, _DIRECTION_FEATURE])
    wanted = np.ascontiguousarray(wanted_features[by_direction], dtype=np.float32)
    known = np.ascontiguousarray(known_features, dtype=np.float32)

    rarity = 1 / np.bincount(known_sectors)[known_sectors]
    draw_chances = rarity / rarity.sum()
    row_count = len(known_sectors)
    draws_per_tree = min(row_count, _MOST_DRAWS_PER_TREE)
    batches = TREES // _TREES_PER_BATCH

    def votes_of_batch(batch: int) -> Floats:
        progress(batch / batches, "Learning the wind's direction")
        random = np.random.RandomState([seed, batch])
        classifier = DecisionTreeClassifier(
            min_samples_leaf=_FEWEST_ROWS_IN_LEAF, max_features="sqrt", random_state=random
        )
        votes = np.zeros((len(wanted), SECTORS), dtype=np.float32)
        for drawn in random.choice(row_count, (_TREES_PER_BATCH, draws_per_tree), p=draw_chances):
            times_drawn = np.bincount(drawn, minlength=row_count)
            # Rows that were not drawn have no weight, so leaving them out only saves time.
            rows = np.arange(row_count) if row_count < _FEW_ROWS else np.flatnonzero(times_drawn)
            with config_context(assume_finite=True, skip_parameter_validation=True):
                tree = classifier.fit(known[rows], known_sectors[rows], times_drawn[rows], check_input=False).tree_
            _add_votes(tree.apply(known), known_sectors, tree.node_count, tree.apply(wanted), votes)
        return votes

    all_votes = np.sum(in_threads(votes_of_batch, range(batches)), axis=0)
    original_order = np.argsort(by_direction)
    return all_votes[original_order] / np.float32(TREES)


def warm_up() -> None:
    """Compile the kernel without growing a forest."""
    one_row = np.zeros(1, dtype=np.intp)
    _add_votes(one_row, one_row, 1, one_row, np.zeros((1, SECTORS), dtype=np.float32))


@njit(nogil=True, cache=True, fastmath=True)
def _add_votes(known_leaves: Ints, known_sectors: Ints, node_count: int, wanted_leaves: Ints, votes: Floats) -> None:
    """Add one tree's votes: each wanted row gets the sectors' shares among the known rows in its leaf."""
    leaf_sizes = np.bincount(known_leaves)
    shares = np.zeros((node_count, SECTORS), dtype=np.float32)
    for row, leaf in enumerate(known_leaves):
        shares[leaf, known_sectors[row]] += 1 / leaf_sizes[leaf]
    for row, leaf in enumerate(wanted_leaves):
        for sector in range(SECTORS):
            votes[row, sector] += shares[leaf, sector]
