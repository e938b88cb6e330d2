"""The profile study's result, and the quick stages that lead to it from a finished clustering."""

from dataclasses import dataclass

import pandas as pd

from analytics.layout import Layout
from analytics.maths.arrays import Floats, Ints
from analytics.profiles import wording
from analytics.profiles.clustering.patterns import means_by, number_clusters, rebuilding_rmse
from analytics.profiles.clustering.trees import Tree
from analytics.profiles.compact import CompactProfiles, Rebuilding, compare_where_shared, compare_with_source
from analytics.profiles.curves import Curves
from analytics.profiles.export import result_as_dict
from analytics.profiles.interpretation import summary
from analytics.profiles.interpretation.laws import Fits, choose_latitude, fit_laws
from analytics.profiles.interpretation.rotor import Rotor, choose_rotor
from analytics.profiles.interpretation.summary import Group, Shape
from analytics.profiles.options import ProfileOptions
from analytics.profiles.selection import Profiles


@dataclass(frozen=True, kw_only=True)
class Clustering:
    """The outcome of the slow stages, which no quick option changes."""

    profiles: Profiles
    curves: Curves
    trees: list[Tree]
    layout: Layout | None
    span: tuple[pd.Timestamp, pd.Timestamp]
    """The start and end of the record."""
    veer: Floats
    """Of each profile, in degrees clockwise for each 100 m of height."""
    shear_by_month_and_hour: Floats
    """``[month, hour]``: the shear exponent of the mean profile."""
    power_law_rmse: float
    """The error in m/s of a power law fitted to each profile."""
    rmse_by_clusters: Floats
    """The error in m/s of rebuilding with 1, 2, 3... clusters; empty for k-Shape."""
    suggested_clusters: int | None
    """None for k-Shape."""


@dataclass(frozen=True, kw_only=True)
class ProfileResult:
    """What `cluster_profiles` found.

    Of the attributes, ``groups``, ``shapes``, ``labels``, ``headline`` and ``notes`` are public. The rest serve the
    pages and may change.

    Attributes
    ----------
    groups : tuple of Group
        Each hour, month or sector that has profiles, with its ``key``, ``label``, number of ``profiles`` and
        ``clusters``.
    shapes : tuple of Shape
        Each named shape, the commonest first, with its ``name``, ``share`` (a fraction), ``mean_speeds`` (m/s),
        ``shear_exponent``, ``energy_error_percent`` and the group that it is ``commonest_in``.
    headline : str
        The answer, in one or two sentences.
    notes : tuple of str
        Which data was used, and what was assumed.
    warnings : tuple of str
        Reasons to distrust the result.
    rotor_sentence : str
        What the shapes mean for the rotor.
    options : ProfileOptions
        Those that this result is for.
    clustering : Clustering
        The outcome of the slow stages.
    cluster_numbers : numpy.ndarray
        The cluster of each profile. The numbers run on from group to group.
    mean_speeds : numpy.ndarray
        ``[cluster, height]``, in m/s.
    patterns : numpy.ndarray
        ``[cluster, height]``: the mean z-normalised speeds.
    laws : dict of str to Fits
        The power law, the log law and Deaves-Harris, fitted to ``mean_speeds``.
    rotor : Rotor
        The one that the profiles are judged for.
    energy_error_percent : float
        How much more energy the hub speed promises than the rotor-equivalent speed gives, over all profiles.
    reconstruction_rmse : float
        The error in m/s, over the 512 points, of rebuilding each profile from its cluster's pattern.
    """

    groups: tuple[Group, ...]
    shapes: tuple[Shape, ...]
    headline: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    rotor_sentence: str
    options: ProfileOptions
    clustering: Clustering
    cluster_numbers: Ints
    mean_speeds: Floats
    patterns: Floats
    laws: dict[str, Fits]
    rotor: Rotor
    energy_error_percent: float
    reconstruction_rmse: float

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """The start and end of the record."""
        return self.clustering.span

    @property
    def profiles(self) -> Profiles:
        """The profiles that were clustered."""
        return self.clustering.profiles

    @property
    def labels(self) -> pd.Series:
        """The number of each profile's cluster, by time."""
        return pd.Series(self.cluster_numbers, self.profiles.time)

    def revised(self, options: ProfileOptions) -> "ProfileResult":
        """Give the result for another number of clusters, rotor or latitude, without clustering again.

        Parameters
        ----------
        options : ProfileOptions
            They may differ from this result's only in the quick options.

        Returns
        -------
        ProfileResult
            The same as running the study with these options.

        Raises
        ------
        InputError
            If the rotor would touch the ground.
        ValueError
            If an option differs that is not quick.
        """
        self.options.require_same_slow_part(options)
        return interpret(self.clustering, options)

    def compact(self) -> CompactProfiles:
        """Give the profiles in their compact form.

        Returns
        -------
        CompactProfiles
            The clusters' patterns, and three numbers for each profile.
        """
        return CompactProfiles(
            heights=self.profiles.heights,
            patterns=self.patterns,
            pattern_names=tuple((group.label, cluster.shape) for group in self.groups for cluster in group.clusters),
            time=self.profiles.time,
            pattern=self.cluster_numbers,
            mean=self.clustering.curves.mean,
            deviation=self.clustering.curves.deviation,
        )

    def rebuilding(self, compact: CompactProfiles | None = None) -> Rebuilding:
        """Return compact profiles, by default this result's, beside those measured at the same times and heights."""
        if compact is None:
            return compare_with_source(self.compact(), self.profiles)
        return compare_where_shared(compact, self.profiles)

    def to_dict(self) -> dict[str, object]:
        """Give the result as ``anemoscope profiles --json`` does.

        Returns
        -------
        dict
            With the keys that docs/commands.md lists.
        """
        return result_as_dict(self)


def interpret(clustering: Clustering, options: ProfileOptions) -> ProfileResult:
    """Return the result of cutting the trees into clusters, describing those, and putting that into words.

    Raises an ``InputError`` if the rotor would touch the ground.
    """
    profiles = clustering.profiles
    curves = clustering.curves
    rotor = choose_rotor(profiles.heights, options, clustering.layout)

    cluster_numbers = number_clusters(clustering.trees, options.clusters)
    means = summary.average_clusters(
        cluster_numbers, profiles.speeds, clustering.veer, curves, rotor, options.rated_speed
    )
    laws = fit_laws(profiles.heights, means.speeds, choose_latitude(options.latitude, clustering.layout))
    shear_exponents = laws["power_law"].parameters["exponent"]
    groups = summary.summarise_groups(clustering.trees, cluster_numbers, means, shear_exponents)
    shapes = summary.summarise_shapes(groups, means, profiles.heights)
    energy_error_percent = summary.overall_energy_error(means)

    return ProfileResult(
        groups=groups,
        shapes=shapes,
        options=options,
        clustering=clustering,
        cluster_numbers=cluster_numbers,
        mean_speeds=means.speeds,
        patterns=means_by(cluster_numbers, curves.normalised_speeds()),
        laws=laws,
        rotor=rotor,
        energy_error_percent=energy_error_percent,
        reconstruction_rmse=rebuilding_rmse(curves, cluster_numbers),
        headline=wording.headline(shapes, groups, options.group_by),
        rotor_sentence=wording.rotor_sentence(rotor, energy_error_percent, shapes),
        warnings=wording.warnings(profiles, groups, rotor, options),
        notes=wording.notes(profiles, clustering.trees, rotor, options),
    )
