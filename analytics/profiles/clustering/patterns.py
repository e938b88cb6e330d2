"""Trees cut into clusters, and how well each cluster's pattern, its mean shape, stands for its members."""

import numpy as np

from analytics.maths.arrays import Floats, Ints
from analytics.profiles.clustering.trees import Tree
from analytics.profiles.curves import Curves
from analytics.profiles.options import MOST_CLUSTERS

#: One more cluster must lower the error of rebuilding by this share. A judgement, not fitted to data.
_WORTH_A_CLUSTER = 0.05
#: In m/s. A smaller gain is rounding.
_LEAST_GAIN = 1e-9


def number_clusters(trees: list[Tree], clusters: int) -> Ints:
    """Return each profile's cluster. The numbers run on from group to group, and a group's largest comes first."""
    cluster_numbers = np.empty(sum(len(tree.rows) for tree in trees), dtype=np.intp)
    first_number = 0
    for tree in trees:
        labels = tree.labels(clusters)
        cluster_numbers[tree.rows] = first_number + labels
        first_number += int(labels.max()) + 1
    return cluster_numbers


def means_by(numbers: Ints, table: Floats) -> Floats:
    """Return a table whose row n is the mean of the rows that have the number n."""
    sums = np.column_stack([np.bincount(numbers, column) for column in table.T])
    return sums / np.bincount(numbers)[:, None]


def rebuilding_rmse(curves: Curves, cluster_numbers: Ints) -> float:
    """Return the error in m/s, over all 512 points, of rebuilding each curve from its mean, deviation and pattern."""
    shape_errors = curves.shapes - means_by(cluster_numbers, curves.shapes)[cluster_numbers]
    squared_lengths = np.einsum("ij,ij->i", shape_errors, shape_errors)
    return float(np.sqrt(np.mean(squared_lengths * curves.deviation**2)))


def rmse_by_cluster_count(curves: Curves, trees: list[Tree]) -> Floats:
    """Return the error of rebuilding in m/s, with 1, 2, 3... clusters in each group."""
    counts = range(1, MOST_CLUSTERS + 1)
    return np.array([rebuilding_rmse(curves, number_clusters(trees, count)) for count in counts])


def suggest_cluster_count(rmse_by_count: Floats) -> int:
    """Return the highest number of clusters that is clearly better than one fewer; 1 if none is."""
    counts = np.arange(2, len(rmse_by_count) + 1)
    is_worth_it = rmse_by_count[1:] < (1 - _WORTH_A_CLUSTER) * rmse_by_count[:-1] - _LEAST_GAIN
    return int(counts[is_worth_it].max(initial=1))
