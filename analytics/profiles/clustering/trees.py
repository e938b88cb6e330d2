"""A tree of similar profiles for each group, cut in advance for every number of clusters."""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.maths.arrays import Floats, Ints
from analytics.profiles.clustering.grouping import group_keys, group_label
from analytics.profiles.clustering.kshape import k_shape
from analytics.profiles.clustering.shape_distance import ShapeDistance
from analytics.profiles.clustering.warping import warping_distances
from analytics.profiles.curves import Curves
from analytics.profiles.options import MOST_CLUSTERS, ProfileOptions
from analytics.profiles.selection import Profiles
from analytics.work import Progress, in_threads

#: For each method, the most profiles that are clustered in one group; of a larger group, a sample is. The sizes are a
#: judgement of running time. With 2,500, an hour's 2,190 ten-minute profiles in a year need no sampling.
LARGEST_GROUP = {"ward": 2500, "dtw": 600, "kshape": 600}
#: For speed, k-Shape sees 64 of a curve's 512 points: the middle of every eight.
_KSHAPE_POINTS = slice(4, None, 8)
#: Profiles that merge at a smaller Ward distance differ only by rounding, and are never put in different clusters.
_SAME_SHAPE_DISTANCE = 1e-5
#: Matching profiles to the sample in batches of this many limits the memory used.
_PROFILES_AT_ONCE = 1000


@dataclass(frozen=True)
class Tree:
    """The clustering of one group."""

    key: int
    """The hour, the month, or the middle of the sector in degrees."""
    label: str
    rows: Ints
    """The group's rows among all profiles."""
    is_sampled: bool
    """Whether only a sample of the group was clustered."""
    merges: Floats | None
    """SciPy's linkage matrix; None for k-Shape or a lone profile."""
    cuts: Ints
    """``cuts[k - 1]`` gives each of the rows its cluster, when there are k. k-Shape has only one cut."""
    leaves: Ints
    """For each leaf of the tree, its index in ``rows``."""

    def labels(self, clusters: int) -> Ints:
        """Return the cluster of each of the rows, where 0 is the largest. There may be fewer than asked for."""
        labels = self.cuts[min(clusters, len(self.cuts)) - 1]
        largest_first = np.argsort(-np.bincount(labels), kind="stable")
        rank_of_label = np.argsort(largest_first)
        return rank_of_label[labels]


def grow_trees(profiles: Profiles, curves: Curves, options: ProfileOptions, progress: Progress) -> list[Tree]:
    """Return a tree for each group that has profiles, in the order of their keys."""
    key_of_profile = group_keys(profiles, options)
    keys = np.unique(key_of_profile[key_of_profile >= 0]).tolist()
    shape_distance = ShapeDistance(curves.basis) if options.method == "ward" else None

    def grow(key: int) -> Tree:
        progress(keys.index(key) / len(keys), "Clustering the profiles")
        return _grow_tree(key, np.flatnonzero(key_of_profile == key), curves, options, shape_distance)

    return in_threads(grow, keys)


def _grow_tree(
    key: int, rows: Ints, curves: Curves, options: ProfileOptions, shape_distance: ShapeDistance | None
) -> Tree:
    # Each group has its own generator, so the order in which the threads run does not matter.
    random = np.random.default_rng([options.seed, key])
    sample_size = min(len(rows), LARGEST_GROUP[options.method])
    leaves = np.sort(random.choice(len(rows), sample_size, replace=False))
    shapes = curves.shapes[rows[leaves]]

    if options.method == "kshape" or len(rows) == 1:
        merges = None
        coarse_curves = shapes @ curves.basis[:, _KSHAPE_POINTS]
        cuts = k_shape(coarse_curves, min(options.clusters, sample_size), random)[None]
    else:
        distances = shape_distance.condensed(shapes) if shape_distance else warping_distances(shapes, curves.basis)
        merges = scipy.cluster.hierarchy.linkage(distances, "ward")
        cuts = cut_tree(merges)

    is_sampled = sample_size < len(rows)
    leaf_of_row = _nearest_leaves(curves.shapes[rows], leaves) if is_sampled else np.arange(len(rows))
    return Tree(
        key=key,
        label=group_label(key, options.group_by),
        rows=rows,
        is_sampled=is_sampled,
        merges=merges,
        cuts=cuts[:, leaf_of_row].astype(np.int8),
        leaves=leaves,
    )


def cut_tree(merges: Floats) -> Ints:
    """Return each leaf's cluster for 1, 2, 3... clusters, as ``[number of clusters - 1, leaf]``.

    In SciPy's linkage matrix the leaves are the first nodes, and merge ``i`` makes node ``leaf_count + i``.
    """
    leaf_count = len(merges) + 1
    children = merges[:, :2].astype(int)
    merges_of_unlike_shapes = int((merges[:, 2] > _SAME_SHAPE_DISTANCE).sum())
    first_undone = len(merges) - min(MOST_CLUSTERS - 1, merges_of_unlike_shapes)

    # The finest cut undoes the last merges. Going down the rest, each node hands its cluster to its children.
    cluster_of_node = np.arange(2 * leaf_count - 1)
    for merge in reversed(range(first_undone)):
        cluster_of_node[children[merge]] = cluster_of_node[leaf_count + merge]
    cuts = [cluster_of_node[:leaf_count]]

    # Each coarser cut makes one of the undone merges again.
    for merge in range(first_undone, len(merges)):
        is_merged = np.isin(cuts[-1], children[merge])
        cuts.append(np.where(is_merged, leaf_count + merge, cuts[-1]))
    return np.array([np.unique(cut, return_inverse=True)[1] for cut in reversed(cuts)])


def _nearest_leaves(shapes: Floats, leaves: Ints) -> Ints:
    """Return, for each of a group's shapes, the sampled one at the least Euclidean distance."""
    sample = shapes[leaves]
    # The b with the least |a - b|² is the one with the greatest a·b - |b|²/2.
    half_squared_length = (sample**2).sum(axis=1) / 2
    batches = np.array_split(shapes, len(shapes) // _PROFILES_AT_ONCE + 1)
    nearest = np.concatenate([(batch @ sample.T - half_squared_length).argmax(axis=1) for batch in batches])
    # A sampled profile keeps its own leaf, even if another has the same shape.
    nearest[leaves] = np.arange(len(leaves))
    return nearest
