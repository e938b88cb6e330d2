"""The slow part of the study: profiles in groups, and each group's clusters for every number of them."""

import calendar
from dataclasses import dataclass

import numpy as np
import scipy

from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.profiles.curves import Curves
from analytics.profiles.distances import ShapeDistance, warping_distances
from analytics.profiles.kshape import k_shape
from analytics.profiles.options import MOST_CLUSTERS, ProfileOptions
from analytics.profiles.selection import Profiles
from analytics.work import Progress, in_threads

#: In a larger group, a sample of this size is clustered and each other profile joins the sampled one most like it.
LARGEST_GROUP = {"ward": 2500, "dtw": 600, "kshape": 600}
_SECTORS = 12


@dataclass(frozen=True)
class Tree:
    key: int
    """The hour, the month, or the middle of the sector in degrees."""
    label: str
    rows: Ints
    is_sampled: bool
    merges: Floats | None
    """SciPy's linkage matrix; None for k-Shape or a lone profile."""
    cuts: Ints
    """``cuts[k - 1]`` labels the rows with k clusters, or with as many as there are."""
    leaves: Ints
    """For each leaf of the tree, its place in ``rows``."""

    def labels(self, clusters: int) -> Ints:
        """Numbered from the largest cluster to the smallest."""
        labels = self.cuts[min(clusters, len(self.cuts)) - 1]
        return np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels]


def grow_trees(profiles: Profiles, curves: Curves, options: ProfileOptions, progress: Progress) -> list[Tree]:
    keys = _group_keys(profiles, options)
    present = np.unique(keys[keys >= 0]).tolist()
    shape_distance = ShapeDistance(curves.basis) if options.method == "ward" else None

    def grow(key: int) -> Tree:
        progress(present.index(key) / len(present), "Clustering the profiles")
        rows = np.flatnonzero(keys == key)
        random, most = np.random.default_rng([options.seed, key]), LARGEST_GROUP[options.method]
        leaves = np.sort(random.choice(len(rows), min(len(rows), most), replace=False))
        shapes, merges = curves.shapes[rows[leaves]], None
        if options.method == "kshape" or len(rows) == 1:
            cuts = k_shape(shapes @ curves.basis[:, 4::8], min(options.clusters, len(leaves)), random)[None]
        else:
            distances = shape_distance.condensed(shapes) if shape_distance else warping_distances(shapes, curves.basis)
            merges = scipy.cluster.hierarchy.linkage(distances, "ward")
            cuts = _cuts(merges)
        nearest = _nearest(curves.shapes[rows], leaves) if len(rows) > most else np.arange(len(rows))
        label = {"hour": f"{key:02}:00", "month": calendar.month_abbr[key % 13], "sector": f"{key}°"}[options.group_by]
        return Tree(key, label, rows, len(rows) > most, merges, cuts[:, nearest].astype(np.int8), leaves)

    return in_threads(grow, present)


def _group_keys(profiles: Profiles, options: ProfileOptions) -> Ints:
    if options.group_by != "sector":
        return getattr(profiles.time.tz_convert(parse_zone(options.timezone)), options.group_by).to_numpy()
    sectors = circular.sector_of(circular.mean(profiles.directions), _SECTORS)
    if (sectors < 0).all():
        raise InputError("This instrument has no wind direction with a height.", "Group by hour or by month.")
    return sectors * (360 // _SECTORS)


def _cuts(merges: Floats) -> Ints:
    """Undo the last merges one at a time. Profiles that are the same stay together."""
    count = len(merges) + 1
    splits = min(MOST_CLUSTERS - 1, int((merges[:, 2] > 1e-5).sum()))
    top = np.arange(2 * count - 1)
    pairs = merges[:, :2].astype(int)
    for merge in range(count - 2 - splits, -1, -1):
        top[pairs[merge]] = top[count + merge]
    cuts = [top[:count]]
    for merge in range(count - 1 - splits, count - 1):
        cuts.append(np.where(np.isin(cuts[-1], pairs[merge]), count + merge, cuts[-1]))
    return np.array([np.unique(cut, return_inverse=True)[1] for cut in cuts[::-1]])


def _nearest(shapes: Floats, leaves: Ints) -> Ints:
    sample = shapes[leaves]
    half_length = (sample**2).sum(axis=1) / 2
    parts = np.array_split(shapes, len(shapes) // 1000 + 1)
    nearest = np.concatenate([(part @ sample.T - half_length).argmax(axis=1) for part in parts])
    nearest[leaves] = np.arange(len(leaves))
    return nearest
