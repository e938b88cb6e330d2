"""The figures of each cluster, gathered by group and by named shape."""

from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.profiles.clustering.patterns import means_by
from analytics.profiles.clustering.trees import Tree
from analytics.profiles.curves import Curves
from analytics.profiles.interpretation.laws import power_law
from analytics.profiles.interpretation.naming import SHAPES, name_shape
from analytics.profiles.interpretation.rotor import (
    Rotor,
    energy_error_percent,
    hub_and_equivalent_speeds,
    relative_power,
)

#: Shares that add up to a target but for rounding have reached it.
_SHARE_ROUNDING = 1e-9
#: Between groups that tie with their neighbours counted, the group's own share decides, with this small weight.
_TIE_BREAK_WEIGHT = 1e-3


@dataclass(frozen=True, kw_only=True)
class Cluster:
    """Profiles of one group that have much the same shape."""

    number: int
    """Its row in the result's tables, and its pattern in the compact file."""
    shape: str
    """The name of its mean profile."""
    profiles: int
    share: float
    """Of its group's profiles, as a fraction."""
    shear_exponent: float
    """Of the power law through its mean speeds."""
    hub_speed: float
    """The mean, in m/s."""
    rotor_speed: float
    """The mean rotor-equivalent speed, in m/s."""
    energy_error_percent: float
    """How much more energy the hub speed promises than the rotor-equivalent speed gives."""
    veer: float
    """The mean, in degrees clockwise for each 100 m of height; NaN if it is not measured."""


@dataclass(frozen=True)
class Group:
    """The profiles of one hour of the day, one month or one sector."""

    key: int
    """The hour, the month, or the middle of the sector in degrees."""
    label: str
    profiles: int
    clusters: tuple[Cluster, ...]
    """The largest first."""

    def patterns_covering(self, share: float) -> int:
        """Return how many of the largest clusters it takes to hold this fraction of the group's profiles."""
        covered = np.cumsum([cluster.share for cluster in self.clusters])
        return int(np.searchsorted(covered, share - _SHARE_ROUNDING)) + 1

    def share_of(self, shape: str) -> float:
        """Return the fraction of the group's profiles that are in clusters of this name."""
        return sum(cluster.share for cluster in self.clusters if cluster.shape == shape)


@dataclass(frozen=True)
class Shape:
    """All clusters of one name, over all groups."""

    name: str
    share: float
    """Of all profiles, as a fraction."""
    mean_speeds: Floats
    """At each measured height, in m/s."""
    shear_exponent: float
    """Of the power law through those speeds."""
    energy_error_percent: float
    """How much more energy the hub speed promises than the rotor-equivalent speed gives."""
    commonest_in: str
    """The label of the group in which it peaks."""


@dataclass(frozen=True)
class ClusterMeans:
    """Means over each cluster's profiles. Every array has a row for each cluster number."""

    counts: Ints
    speeds: Floats
    """``[cluster, height]``, in m/s."""
    rotor_speeds: Floats
    """Two columns, in m/s: the speed at the hub, and the rotor-equivalent speed."""
    powers: Floats
    """Two columns: the relative power by each of those two speeds."""
    veer: Floats
    """In degrees for each 100 m, over the profiles that have one."""


def average_clusters(
    cluster_numbers: Ints, speeds: Floats, veer: Floats, curves: Curves, rotor: Rotor, rated_speed: float
) -> ClusterMeans:
    """Return the means of each cluster, from the speeds, the veer and the curve of each profile."""
    rotor_speeds = np.column_stack(hub_and_equivalent_speeds(rotor, curves))
    veer_sums = np.bincount(cluster_numbers, np.nan_to_num(veer))
    veer_counts = np.bincount(cluster_numbers, np.isfinite(veer))
    return ClusterMeans(
        counts=np.bincount(cluster_numbers),
        speeds=means_by(cluster_numbers, speeds),
        rotor_speeds=means_by(cluster_numbers, rotor_speeds),
        powers=means_by(cluster_numbers, relative_power(rotor_speeds, rated_speed)),
        veer=arrays.divide(veer_sums, veer_counts),
    )


def summarise_groups(
    trees: list[Tree], cluster_numbers: Ints, means: ClusterMeans, shear_exponents: Floats
) -> tuple[Group, ...]:
    """Return a group for each tree, with its clusters named and described."""
    energy_errors = energy_error_percent(means.powers[:, 0], means.powers[:, 1])
    groups = []
    for tree in trees:
        clusters = [
            Cluster(
                number=number,
                shape=name_shape(means.speeds[number], shear_exponents[number]),
                profiles=int(means.counts[number]),
                share=float(means.counts[number] / len(tree.rows)),
                shear_exponent=float(shear_exponents[number]),
                hub_speed=float(means.rotor_speeds[number, 0]),
                rotor_speed=float(means.rotor_speeds[number, 1]),
                energy_error_percent=float(energy_errors[number]),
                veer=float(means.veer[number]),
            )
            for number in np.unique(cluster_numbers[tree.rows]).tolist()
        ]
        groups.append(Group(tree.key, tree.label, len(tree.rows), tuple(clusters)))
    return tuple(groups)


def summarise_shapes(groups: tuple[Group, ...], means: ClusterMeans, heights: Floats) -> tuple[Shape, ...]:
    """Return each named shape that occurs, the commonest first."""
    name_of_cluster = np.array([cluster.shape for group in groups for cluster in group.clusters])
    shapes = []
    for name in SHAPES:
        has_name = name_of_cluster == name
        if not has_name.any():
            continue
        mean_speeds = np.average(means.speeds[has_name], axis=0, weights=means.counts[has_name])
        shape = Shape(
            name=name,
            share=float(means.counts[has_name].sum() / means.counts.sum()),
            mean_speeds=mean_speeds,
            shear_exponent=float(power_law(heights, mean_speeds[None]).parameters["exponent"][0]),
            energy_error_percent=_pooled_energy_error(means, has_name),
            commonest_in=peak_group(groups, name).label,
        )
        shapes.append(shape)
    return tuple(sorted(shapes, key=lambda shape: -shape.share))


def overall_energy_error(means: ClusterMeans) -> float:
    """Return the energy error of hub speed over all profiles, in percent."""
    return _pooled_energy_error(means, np.ones(len(means.counts), dtype=bool))


def _pooled_energy_error(means: ClusterMeans, is_included: Mask) -> float:
    by_hub_speed, by_equivalent_speed = means.counts[is_included] @ means.powers[is_included]
    return float(energy_error_percent(by_hub_speed, by_equivalent_speed))


def peak_group(groups: tuple[Group, ...], shape: str) -> Group:
    """Return the group in which a named shape peaks."""
    return groups[peak_of(np.array([group.share_of(shape) for group in groups]))]


def peak_of(shares: Floats) -> int:
    """Return the index of the peak, among shares that run round a cycle such as the hours of a day.

    Each share counts together with its two neighbours. Otherwise one large cluster that falls just over the line
    between two names would make a peak. The peak itself must have at least half the largest share.
    """
    with_neighbours = np.roll(shares, 1) + shares + np.roll(shares, -1)
    is_candidate = shares >= shares.max() / 2
    return int(np.where(is_candidate, with_neighbours + _TIE_BREAK_WEIGHT * shares, -1).argmax())
