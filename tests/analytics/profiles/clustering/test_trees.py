import numpy as np
import pytest
from scipy.cluster import hierarchy
from sklearn.metrics import adjusted_rand_score

from analytics.profiles import ProfileOptions, cluster_profiles
from analytics.profiles.clustering.trees import LARGEST_GROUP, cut_tree


def test_cuts_equal_scipys():
    merges = hierarchy.linkage(np.random.default_rng(2).normal(size=(60, 3)), "ward")
    for count, labels in enumerate(cut_tree(merges), 1):
        assert adjusted_rand_score(labels, hierarchy.fcluster(merges, count, "maxclust")) == 1


@pytest.mark.parametrize("method", ["ward", "dtw", "kshape"])
def test_four_clusters_are_the_four_planted_shapes(lidar, method):
    found = cluster_profiles(lidar.measurements, ProfileOptions(clusters=4, group_by="month", method=method))
    assert adjusted_rand_score(lidar.shapes[found.labels.index], found.labels) >= 0.95
    assert found.clustering.suggested_clusters == (None if method == "kshape" else 4)
    assert f"a seeded sample of {LARGEST_GROUP[method]:,} profiles" in " ".join(found.notes)
