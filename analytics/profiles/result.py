"""The quick part of the study: the trees cut into clusters, and what those mean."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.layout import Layout
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.profiles.compact import CompactProfiles, Rebuilding
from analytics.profiles.curves import Curves
from analytics.profiles.laws import Fits, deaves_harris, log_law, power_law
from analytics.profiles.naming import SHAPES, name_shape
from analytics.profiles.options import ProfileOptions
from analytics.profiles.rotor import Rotor, choose_rotor, energy
from analytics.profiles.selection import Profiles
from analytics.profiles.trees import Tree

_DEFAULT_LATITUDE = 50.0


@dataclass(frozen=True)
class Clustering:
    """All that the quick options leave as it is."""

    profiles: Profiles
    curves: Curves
    trees: list[Tree]
    layout: Layout | None
    power_law_rmse: float
    veer: Floats
    rmse_by_clusters: Floats
    """The error of rebuilding with 1, 2, 3... clusters; empty for k-Shape."""
    suggested_clusters: int | None
    span: tuple[pd.Timestamp, pd.Timestamp]
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Cluster:
    number: int
    """Its row in the result's tables, and its pattern in the compact file."""
    shape: str
    profiles: int
    share: float
    shear_exponent: float
    hub_speed: float
    rotor_speed: float
    energy_error_percent: float
    """How much more energy the hub speed promises than the rotor-equivalent speed gives."""
    veer: float


@dataclass(frozen=True)
class Group:
    key: int
    label: str
    profiles: int
    clusters: tuple[Cluster, ...]
    """The largest first."""

    def patterns_covering(self, share: float) -> int:
        return int(np.searchsorted(np.cumsum([cluster.share for cluster in self.clusters]), share - 1e-9)) + 1

    def share_of(self, shape: str) -> float:
        return sum(cluster.share for cluster in self.clusters if cluster.shape == shape)


@dataclass(frozen=True)
class Shape:
    """All clusters of one name, over all groups."""

    name: str
    share: float
    mean_speeds: Floats
    shear_exponent: float
    energy_error_percent: float
    commonest_in: str


def cluster_numbers(trees: list[Tree], clusters: int) -> tuple[Ints, Ints]:
    """Each profile's cluster, numbered on through all groups; and each group's first number, then the count."""
    numbers, firsts = np.empty(sum(len(tree.rows) for tree in trees), dtype=np.intp), [0]
    for tree in trees:
        numbers[tree.rows] = firsts[-1] + tree.labels(clusters)
        firsts.append(int(numbers[tree.rows].max()) + 1)
    return numbers, np.array(firsts)


def means_by(numbers: Ints, table: Floats) -> Floats:
    return np.column_stack([np.bincount(numbers, column) for column in table.T]) / np.bincount(numbers)[:, None]


def peak_of(shares: Floats) -> int:
    """Round a cycle. Neighbours count too: one large cluster just over the line between two names is no peak."""
    around = np.roll(shares, 1) + shares + np.roll(shares, -1)
    return int(np.where(shares >= shares.max() / 2, around + 1e-3 * shares, -1).argmax())


def rebuilding_rmse(curves: Curves, numbers: Ints) -> float:
    """In m/s over the 512 points of all curves, each rebuilt from its mean, deviation and cluster's pattern."""
    misses = curves.shapes - means_by(numbers, curves.shapes)[numbers]
    return float(np.sqrt(np.mean(np.einsum("ij,ij->i", misses, misses) * curves.deviation**2)))


@dataclass(frozen=True)
class ProfileResult:
    clustering: Clustering
    options: ProfileOptions

    def __post_init__(self) -> None:
        _ = self.rotor  # An impossible one is refused at once.

    def revised(self, options: ProfileOptions) -> Self:
        """For another number of clusters or another rotor, without clustering again."""
        self.options.require_same_slow_part(options)
        return type(self)(self.clustering, options)

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        return self.clustering.span

    @property
    def profiles(self) -> Profiles:
        return self.clustering.profiles

    @cached_property
    def _numbers(self) -> tuple[Ints, Ints]:
        return cluster_numbers(self.clustering.trees, self.options.clusters)

    @property
    def labels(self) -> pd.Series:
        """The number of each profile's cluster, by time."""
        return pd.Series(self._numbers[0], self.profiles.time)

    @cached_property
    def mean_speeds(self) -> Floats:
        return means_by(self._numbers[0], self.profiles.speeds)

    @cached_property
    def patterns(self) -> Floats:
        return means_by(self._numbers[0], self.clustering.curves.normalised)

    @cached_property
    def laws(self) -> dict[str, Fits]:
        heights, layout = self.profiles.heights, self.clustering.layout
        placed = layout.centre[0] if layout and layout.centre else _DEFAULT_LATITUDE
        latitude = placed if self.options.latitude is None else self.options.latitude
        return {
            "power_law": power_law(heights, self.mean_speeds),
            "log_law": log_law(heights, self.mean_speeds),
            "deaves_harris": deaves_harris(heights, self.mean_speeds, latitude),
        }

    @cached_property
    def _rotor(self) -> tuple[Rotor, bool]:
        return choose_rotor(self.profiles.heights, self.options, self.clustering.layout)

    @property
    def rotor(self) -> Rotor:
        return self._rotor[0]

    @cached_property
    def _at_rotor(self) -> Floats:
        """By cluster: the mean hub and rotor-equivalent speeds, and the energy of each."""
        speeds = np.column_stack(self.rotor.speeds(self.clustering.curves))
        return means_by(self._numbers[0], np.hstack([speeds, energy(speeds, self.options.rated_speed)]))

    def _energy_error(self, clusters: Mask) -> float:
        hub, whole = np.bincount(self._numbers[0])[clusters] @ self._at_rotor[clusters, 2:]
        return float(100 * (arrays.divide(hub, whole) - 1))

    @property
    def energy_error_percent(self) -> float:
        return self._energy_error(np.ones(len(self.mean_speeds), dtype=bool))

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        numbers, firsts = self._numbers
        counts, exponents = np.bincount(numbers), self.laws["power_law"].parameters["exponent"]
        errors = 100 * (arrays.divide(self._at_rotor[:, 2], self._at_rotor[:, 3]) - 1)
        veer = self.clustering.veer
        veers = arrays.divide(np.bincount(numbers, np.nan_to_num(veer)), np.bincount(numbers, np.isfinite(veer)))

        def cluster(number: int, of: int) -> Cluster:
            return Cluster(
                number=number,
                shape=name_shape(self.mean_speeds[number], exponents[number]),
                profiles=int(counts[number]),
                share=float(counts[number] / of),
                shear_exponent=float(exponents[number]),
                hub_speed=float(self._at_rotor[number, 0]),
                rotor_speed=float(self._at_rotor[number, 1]),
                energy_error_percent=float(errors[number]),
                veer=float(veers[number]),
            )

        return tuple(
            Group(tree.key, tree.label, len(tree.rows), tuple(cluster(n, len(tree.rows)) for n in range(first, stop)))
            for tree, first, stop in zip(self.clustering.trees, firsts[:-1], firsts[1:], strict=True)
        )

    @cached_property
    def shapes(self) -> tuple[Shape, ...]:
        """The commonest first."""
        names = np.array([cluster.shape for group in self.groups for cluster in group.clusters])
        counts, found = np.bincount(self._numbers[0]), []
        for name in SHAPES:
            if (own := names == name).any():
                speeds = np.average(self.mean_speeds[own], axis=0, weights=counts[own])
                exponent = float(power_law(self.profiles.heights, speeds[None]).parameters["exponent"][0])
                peak = self._peak(name).label
                share = float(counts[own].sum() / counts.sum())
                found.append(Shape(name, share, speeds, exponent, self._energy_error(own), peak))
        return tuple(sorted(found, key=lambda shape: -shape.share))

    def _peak(self, shape: str) -> Group:
        return self.groups[peak_of(np.array([group.share_of(shape) for group in self.groups]))]

    @property
    def headline(self) -> str:
        first, *rest = self.shapes
        text = f"{first.name.capitalize()} is the commonest shape ({first.share:.0%})."
        if not rest or len(self.groups) < 2:
            return text
        second = max(rest, key=lambda shape: np.ptp([group.share_of(shape.name) for group in self.groups]))
        when = {"hour": "at", "month": "in", "sector": "in wind from"}[self.options.group_by]
        share = self._peak(second.name).share_of(second.name)
        return f"{text} {second.name.capitalize()} peaks {when} {second.commonest_in} ({share:.0%})."

    @property
    def rotor_sentence(self) -> str:
        error = self.energy_error_percent
        worst = max((s for s in self.shapes if s.share >= 0.02), key=lambda shape: abs(shape.energy_error_percent))
        return (
            f"For a {self.rotor.diameter_m:.4g} m rotor at {self.rotor.hub_height_m:.4g} m, hub speed alone "
            f"{'overstates' if error > 0 else 'understates'} the energy by {abs(error):.1f}%. Among the shapes it "
            f"errs most for {worst.name}: {worst.energy_error_percent:+.1f}%."
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        (low, high), heights = self.rotor.tips, self.profiles.heights
        found = list(self.profiles.warnings)
        if low < heights[0] - 0.5 or high > heights[-1] + 0.5:
            found.append(
                f"The rotor sweeps {low:g} to {high:g} m, and the profiles cover {heights[0]:g} to {heights[-1]:g} m. "
                "The rest is extrapolated."
            )
        if thin := [group.label for group in self.groups if group.profiles < 3 * self.options.clusters]:
            found.append(
                f"There are under three profiles to a cluster for {wording.listed(thin)}, so those clusters say "
                "little. Use fewer clusters or a longer period."
            )
        return tuple(found)

    @property
    def notes(self) -> tuple[str, ...]:
        guess = ["The rotor is a guess from the measured heights. Give the hub height and diameter of yours."]
        return (*self.profiles.notes, *self.clustering.notes, *guess * self._rotor[1])

    @property
    def reconstruction_rmse(self) -> float:
        return rebuilding_rmse(self.clustering.curves, self._numbers[0])

    def compact(self) -> CompactProfiles:
        names = tuple((group.label, cluster.shape) for group in self.groups for cluster in group.clusters)
        profiles, curves = self.profiles, self.clustering.curves
        return CompactProfiles(
            profiles.heights, self.patterns, names, profiles.time, self._numbers[0], curves.mean, curves.deviation
        )

    def rebuilding(self, compact: CompactProfiles | None = None) -> Rebuilding:
        """Compact profiles, by default this result's own, against those measured at the same times and heights."""
        rebuilt = (compact or self.compact()).rebuilt()
        measured = pd.DataFrame(self.profiles.speeds, self.profiles.time, self.profiles.heights)
        if compact:
            measured = measured.reindex(rebuilt.index, columns=rebuilt.columns).dropna(axis=1, how="all")
            shared = measured.notna().all(axis=1).to_numpy()
            if measured.shape[1] < 3 or not shared.any():
                raise InputError(
                    "These compact profiles share no times, or under three heights, with the measured ones.",
                    "Load them on the site and period that they came from.",
                )
            rebuilt, measured = rebuilt.loc[shared, measured.columns], measured[shared]
        return Rebuilding(rebuilt.index, rebuilt.columns.to_numpy(), rebuilt.to_numpy(), measured.to_numpy())

    def shear_by_month_and_hour(self) -> Floats:
        """The exponent of the mean profile, for 12 months by 24 hours; missing with under six profiles."""
        local = self.profiles.time.tz_convert(parse_zone(self.options.timezone))
        cells, numbers = np.unique((local.month - 1) * 24 + local.hour, return_inverse=True)
        table = np.full(12 * 24, np.nan)
        table[cells] = power_law(self.profiles.heights, means_by(numbers, self.profiles.speeds)).parameters["exponent"]
        table[cells[np.bincount(numbers) < 6]] = np.nan
        return table.reshape(12, 24)

    def to_dict(self) -> dict[str, Any]:
        def fits(number: int) -> dict[str, Any]:
            return {
                name: {"rmse": fit.rmse[number], **{key: values[number] for key, values in fit.parameters.items()}}
                for name, fit in self.laws.items()
            }

        groups = [
            {
                self.options.group_by: group.key,
                "profiles": group.profiles,
                "shares": [cluster.share for cluster in group.clusters],
                "patterns_for_75_percent": group.patterns_covering(0.75),
                "patterns_for_90_percent": group.patterns_covering(0.9),
                "clusters": [
                    {**vars(c), "mean_speeds": self.mean_speeds[c.number].round(3), **fits(c.number)}
                    for c in group.clusters
                ],
            }
            for group in self.groups
        ]
        return {
            "headline": self.headline,
            "profiles_used": len(self.profiles.time),
            "left_out": self.profiles.left_out,
            "instrument": self.profiles.instrument,
            "heights_m": self.profiles.heights,
            "reconstruction_rmse": self.reconstruction_rmse,
            "reconstruction_rmse_at_heights": self.rebuilding().rmse,
            "power_law_rmse": self.clustering.power_law_rmse,
            "suggested_clusters": self.clustering.suggested_clusters,
            "rotor": {**vars(self.rotor), "energy_error_percent": self.energy_error_percent},
            "shapes": [{**vars(shape), "mean_speeds": shape.mean_speeds.round(3)} for shape in self.shapes],
            "hours": [],
            f"{self.options.group_by}s": groups,
            "warnings": self.warnings,
            "notes": self.notes,
        }
