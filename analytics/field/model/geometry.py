"""Positions as regressors, which polynomials a layout can carry, and how it splits into sub-farms and folds.

Points are arrays of ``[turbine, east and north]``.
"""

import enum
from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats, Ints

# These five are judgements; no fit to data is on record.
#: The least ratio of the regressors' smallest singular value to their largest. Below it, the turbines stand on a line
#: or a curve, and the field across that is a guess.
_LEAST_SINGULAR_RATIO = 0.03
#: The most variance, in multiples of a reading's, that a fit to the other turbines may have at an average turbine.
_MOST_LEFT_OUT_VARIANCE = 4.0
#: A sub-farm takes in the turbines up to this multiple of the radius of its core.
_OVERLAP = 1.35
#: A sub-farm's weight is exp(-this × (distance / radius)²), relative to that of the nearest sub-farm.
_BLEND_STEEPNESS = 2
#: This is taken off every weight, so that far sub-farms get none and need not be evaluated.
_BLEND_CUTOFF = 0.03

#: Each fold is a run of the filter, so a large farm leaves its turbines out in this many groups.
_FOLDS = 10
#: Up to this many turbines, grouping would save little, and each is left out alone.
_MOST_LEFT_OUT_ALONE = 12

# These keep a division from being by zero.
_LEAST_SPREAD = 1e-9
_MOST_LEVERAGE = 1 - 1e-9
_LEAST_RADIUS = 1e-6


class Obstacle(enum.Enum):
    """Why a farm cannot carry a polynomial of some degree."""

    NO_LAYOUT = enum.auto()
    TOO_FEW_TURBINES = enum.auto()
    POORLY_SPREAD = enum.auto()


@dataclass(frozen=True)
class SubFarm:
    """A part of the farm that has a polynomial of its own."""

    members: Ints
    """The turbines of its core, and those near enough to overlap."""
    centre: Floats
    radius: float
    """Of its core."""


def coefficient_count(degree: int) -> int:
    """Return the number of terms in a polynomial of two variables: 1, 3 or 6."""
    return (degree + 1) * (degree + 2) // 2


def regressors(points: Floats, degree: int) -> Floats:
    """Return 1, x, y, x², y² and xy of each point along the last axis, as far as the degree goes."""
    x, y = np.moveaxis(points, -1, 0)
    terms = [np.ones(x.shape), x, y, x * x, y * y, x * y]
    return np.stack(terms[: coefficient_count(degree)], axis=-1)


def obstacle_to(points: Floats, degree: int) -> Obstacle | None:
    """Return why turbines at these points cannot carry a polynomial of this degree; None if they can."""
    if degree == 0:
        return None
    if len(points) <= coefficient_count(degree):
        # With one turbine left out, the rest must still fix every coefficient.
        return Obstacle.TOO_FEW_TURBINES

    centred = points - points.mean(axis=0)
    spread = max(np.sqrt((centred**2).sum(axis=1).mean()), _LEAST_SPREAD)
    left_vectors, singular_values, _ = np.linalg.svd(regressors(centred / spread, degree), full_matrices=False)
    is_in_line = singular_values[-1] < _LEAST_SINGULAR_RATIO * singular_values[0]
    leverage = np.minimum((left_vectors**2).sum(axis=1), _MOST_LEVERAGE)
    left_out_variance = np.mean(leverage / (1 - leverage))
    if is_in_line or left_out_variance > _MOST_LEFT_OUT_VARIANCE:
        return Obstacle.POORLY_SPREAD
    return None


def split_into_subfarms(points: Floats, count: int) -> list[SubFarm]:
    """Return this many overlapping sub-farms, made by halving the largest across its longest axis again and again."""
    cores = [np.arange(len(points))]
    while len(cores) < count:
        largest = cores.pop(int(np.argmax([len(core) for core in cores])))
        centred = points[largest] - points[largest].mean(axis=0)
        longest_axis = np.linalg.svd(centred, full_matrices=False).Vh[0]
        cores += np.array_split(largest[np.argsort(centred @ longest_axis)], 2)

    subfarms = []
    for core in cores:
        centre = points[core].mean(axis=0)
        distances = np.linalg.norm(points - centre, axis=1)
        radius = max(float(distances[core].max()), _LEAST_RADIUS)
        subfarms.append(SubFarm(np.flatnonzero(distances <= _OVERLAP * radius), centre, radius))
    return subfarms


def blend_weights(subfarms: list[SubFarm], points: Floats) -> Floats:
    """Return weights as ``[point, sub-farm]``, which fall smoothly with distance and reach zero."""
    centres = np.array([subfarm.centre for subfarm in subfarms])
    radii = np.array([subfarm.radius for subfarm in subfarms])
    squared_distances = ((points[:, None] - centres) ** 2).sum(axis=2) / radii**2
    beyond_nearest = squared_distances - squared_distances.min(axis=1, keepdims=True)
    return np.maximum(np.exp(-_BLEND_STEEPNESS * beyond_nearest) - _BLEND_CUTOFF, 0)


def nearest_neighbours(points: Floats, candidates: Ints, count: int) -> Ints:
    """Return each turbine's nearest others among the candidates, as ``[turbine, rank]``; -1 where there are too few."""
    distances = np.linalg.norm(points[:, None] - points[candidates], axis=2)
    distances[candidates, np.arange(len(candidates))] = np.inf  # No turbine is its own neighbour.
    nearest_first = np.argsort(distances, axis=1, kind="stable")[:, :count]
    is_another = np.isfinite(np.take_along_axis(distances, nearest_first, axis=1))
    neighbours = np.where(is_another, candidates[nearest_first], -1)
    return np.pad(neighbours, ((0, 0), (0, count - neighbours.shape[1])), constant_values=-1)


def folds(points: Floats, turbines: Ints) -> list[Ints]:
    """Return the turbines in groups to leave out together: one at a time or, in a large farm, several far apart."""
    if len(turbines) <= _MOST_LEFT_OUT_ALONE:
        return list(turbines[:, None])
    distances = np.linalg.norm(points[turbines, None] - points[turbines], axis=2)
    distance_to_fold = np.full((_FOLDS, len(turbines)), np.inf)
    fold_of = np.empty(len(turbines), dtype=int)
    for index in range(len(turbines)):
        # Of the folds that are smallest so far, a turbine joins the one whose members are farthest from it.
        sizes = np.bincount(fold_of[:index], minlength=_FOLDS)
        farthest = np.where(sizes == sizes.min(), distance_to_fold[:, index], -1).argmax()
        fold_of[index] = farthest
        distance_to_fold[farthest] = np.minimum(distance_to_fold[farthest], distances[index])
    return [turbines[fold_of == fold] for fold in range(_FOLDS)]
