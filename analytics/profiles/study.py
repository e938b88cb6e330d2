"""The profile study, from measurements to its result."""

import numpy as np

from analytics.layout import Layout
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements
from analytics.profiles.clustering.patterns import rmse_by_cluster_count, suggest_cluster_count
from analytics.profiles.clustering.trees import grow_trees
from analytics.profiles.curves import interpolate
from analytics.profiles.interpretation import shear
from analytics.profiles.options import ProfileOptions
from analytics.profiles.result import Clustering, ProfileResult, interpret
from analytics.profiles.selection import keep_with_direction, select_profiles
from analytics.quality.flagging import ensure_flags
from analytics.work import Progress, no_progress, part_of


def cluster_profiles(
    measurements: Measurements,
    options: ProfileOptions | None = None,
    *,
    layout: Layout | None = None,
    progress: Progress = no_progress,
) -> ProfileResult:
    """Cluster the vertical wind profiles of a lidar, sodar or mast by their shape.

    Each complete profile is interpolated to 512 points and z-normalised, so that only its shape counts. The profiles
    of each hour, month or sector are then clustered, and each cluster is named from its mean speeds.

    Parameters
    ----------
    measurements : Measurements
        Wind speed in m/s at three or more known heights of one instrument. Directions add the veer. The default
        quality flags are applied, unless the measurements have flags already.
    options : ProfileOptions, optional
        By default, nine clusters for each hour of the day, by Ward's method.
    layout : Layout, optional
        Gives the hub height, the rotor diameter and the latitude, where the options leave them open.
    progress : callable, optional
        Called with the share of the work that is done, from 0 to 1, and what comes next. It may raise to cancel.

    Returns
    -------
    ProfileResult
        The clusters of each group, the named shapes, and what they mean for the rotor.

    Raises
    ------
    InputError
        If there are under three heights or two usable profiles, if the instrument or a height in the options is not
        in the data, if grouping by sector finds no direction, or if the rotor would touch the ground.

    References
    ----------
    Molina-García and others, "Vertical wind profile characterization and identification of patterns based on a shape
    clustering algorithm", IEEE Access 7 (2019), doi:10.1109/ACCESS.2019.2902242.

    Examples
    --------
    Two days of a simulated lidar, in which four shapes are planted:

    >>> from analytics.samples import simulate_lidar
    >>> lidar = simulate_lidar(days=2)
    >>> result = cluster_profiles(lidar.measurements, ProfileOptions(clusters=4, group_by="month"))
    >>> sorted(shape.name for shape in result.shapes)
    ['inverted', 'low-level jet', 'strong shear', 'well mixed']
    >>> result.revised(ProfileOptions(clusters=2, group_by="month")).labels.nunique()
    2
    """
    options = options or ProfileOptions()
    progress(0.0, "Choosing the profiles")
    profiles = select_profiles(ensure_flags(measurements), options)
    if options.group_by == "sector":
        profiles = keep_with_direction(profiles)
    curves = interpolate(profiles.heights, profiles.speeds)
    trees = grow_trees(profiles, curves, options, part_of(progress, 0.1, 0.9))

    progress(0.9, "Comparing numbers of clusters")
    if options.method == "kshape":
        # Without a tree, every other number of clusters would be a new run.
        rmse_by_clusters: Floats = np.empty(0)
        suggested_clusters = None
    else:
        rmse_by_clusters = rmse_by_cluster_count(curves, trees)
        suggested_clusters = suggest_cluster_count(rmse_by_clusters)

    clustering = Clustering(
        profiles=profiles,
        curves=curves,
        trees=trees,
        layout=layout,
        span=measurements.span,
        veer=shear.veer(profiles.vane_heights, profiles.directions),
        shear_by_month_and_hour=shear.shear_by_month_and_hour(profiles, options.timezone),
        power_law_rmse=shear.power_law_rmse(curves),
        rmse_by_clusters=rmse_by_clusters,
        suggested_clusters=suggested_clusters,
    )
    return interpret(clustering, options)
