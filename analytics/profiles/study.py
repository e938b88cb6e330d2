"""The profile study, after Molina-García and others (2019)."""

from dataclasses import replace

import numpy as np

from analytics import wording
from analytics.layout import Layout
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements
from analytics.profiles import laws, rotor
from analytics.profiles.curves import Curves, interpolate
from analytics.profiles.options import MOST_CLUSTERS, ProfileOptions
from analytics.profiles.result import Clustering, ProfileResult, cluster_numbers, rebuilding_rmse
from analytics.profiles.selection import Profiles, select_profiles
from analytics.profiles.trees import LARGEST_GROUP, Tree, grow_trees
from analytics.quality.flagging import ensure_flags
from analytics.work import Progress, no_progress, part_of

_WORTH_A_CLUSTER = 0.05  # The share by which one more cluster must lower the error of rebuilding.


def cluster_profiles(
    measurements: Measurements,
    options: ProfileOptions | None = None,
    *,
    layout: Layout | None = None,
    progress: Progress = no_progress,
) -> ProfileResult:
    """Cluster the profiles of a lidar, sodar or mast by shape. A layout gives the default rotor and latitude."""
    options = options or ProfileOptions()
    progress(0.0, "Choosing the profiles")
    profiles, notes = select_profiles(ensure_flags(measurements), options), []
    if options.group_by == "sector":
        profiles = _with_direction(profiles)
    curves = interpolate(profiles.heights, profiles.speeds)
    trees = grow_trees(profiles, curves, options, part_of(progress, 0.1, 0.9))
    if sampled := [tree.label for tree in trees if tree.is_sampled]:
        notes.append(
            f"For {wording.listed(sampled)}, a seeded sample of {LARGEST_GROUP[options.method]:,} profiles was "
            "clustered, and each other profile joined the sampled one most like it."
        )
    progress(0.9, "Comparing numbers of clusters")
    errors = np.empty(0) if options.method == "kshape" else _rebuilding_errors(curves, trees)
    gains = np.flatnonzero(errors[1:] < (1 - _WORTH_A_CLUSTER) * errors[:-1] - 1e-9)
    clustering = Clustering(
        profiles=profiles,
        curves=curves,
        trees=trees,
        layout=layout,
        power_law_rmse=_power_law_rmse(curves),
        veer=rotor.veer(profiles.vane_heights, profiles.directions),
        rmse_by_clusters=errors,
        suggested_clusters=int(gains.max(initial=-1)) + 2 if len(errors) else None,
        span=measurements.span,
        notes=tuple(notes),
    )
    return ProfileResult(clustering, options)


def _with_direction(profiles: Profiles) -> Profiles:
    kept = np.isfinite(circular.mean(profiles.directions))
    if kept.all() or not kept.any():
        return profiles
    return replace(
        profiles,
        time=profiles.time[kept],
        speeds=profiles.speeds[kept],
        directions=profiles.directions[kept],
        left_out=profiles.left_out | {"no_direction": int((~kept).sum())},
        notes=(*profiles.notes, f"Of those, {int((~kept).sum()):,} have no direction and are in no sector."),
    )


def _rebuilding_errors(curves: Curves, trees: list[Tree]) -> Floats:
    return np.array([rebuilding_rmse(curves, cluster_numbers(trees, k)[0]) for k in range(1, MOST_CLUSTERS + 1)])


def _power_law_rmse(curves: Curves) -> float:
    """Of a law fitted to each profile's whole curve, for which the middles of 32 slices stand."""
    heights = curves.grid[8::16]
    return float(np.sqrt(np.mean(laws.power_law(heights, curves.speeds_at(heights)).rmse ** 2)))
