"""Positions as regressors, what a layout can carry, and how it splits into sub-farms and folds."""

from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats, Ints

_THINNEST = 0.03  # Of the regressors' largest singular value: less, and the turbines stand in a line or on a curve.
_MOST_INFLATION = 4.0  # The mean variance of a turbine's fit from the others, over a reading's.
_OVERLAP = 1.35  # A sub-farm reaches this far beyond the radius of its core.
_MOST_FOLDS = 10


def regressors(points: Floats, degree: int) -> Floats:
    """1, x, y, x², y², xy, as far as the degree goes."""
    x, y = points[..., 0], points[..., 1]
    return np.stack([np.ones(x.shape), x, y, x * x, y * y, x * y][: (degree + 1) * (degree + 2) // 2], axis=-1)


def why_not(points: Floats, degree: int) -> str | None:
    """Why turbines at these points cannot carry a polynomial of this degree; None if they can."""
    if degree == 0:
        return None
    if len(points) <= (size := (degree + 1) * (degree + 2) // 2):
        return f"it takes at least {size + 1} turbines with a position"
    centred = points - points.mean(axis=0)
    terms = regressors(centred / max(np.sqrt((centred**2).sum(axis=1).mean()), 1e-9), degree)
    left, sizes, _ = np.linalg.svd(terms, full_matrices=False)
    leverage = np.minimum((left**2).sum(axis=1), 1 - 1e-9)
    if sizes[-1] < _THINNEST * sizes[0] or np.mean(leverage / (1 - leverage)) > _MOST_INFLATION:
        return "the turbines are too few, or stand too nearly in line"
    return None


@dataclass(frozen=True)
class SubFarm:
    members: Ints
    centre: Floats
    radius: float


def split(points: Floats, count: int) -> list[SubFarm]:
    """Cores of like size, cut across their longest axis, each widened to overlap its neighbours."""
    cores = [np.arange(len(points))]
    while len(cores) < count:
        core = cores.pop(int(np.argmax([len(each) for each in cores])))
        centred = points[core] - points[core].mean(axis=0)
        cores += np.array_split(core[np.argsort(centred @ np.linalg.svd(centred, full_matrices=False)[2][0])], 2)
    found = []
    for core in cores:
        centre = points[core].mean(axis=0)
        distances = np.linalg.norm(points - centre, axis=1)
        radius = max(float(distances[core].max()), 1e-6)
        found.append(SubFarm(np.flatnonzero(distances <= _OVERLAP * radius), centre, radius))
    return found


def blend(subfarms: list[SubFarm], points: Floats) -> Floats:
    """``[point, sub-farm]``: weights that fall smoothly with distance, and reach zero."""
    centres, radii = np.array([each.centre for each in subfarms]), np.array([each.radius for each in subfarms])
    squares = ((points[:, None] - centres) ** 2).sum(axis=2) / radii**2
    return np.maximum(np.exp(-2 * (squares - squares.min(axis=1, keepdims=True))) - 0.03, 0)


def nearest(points: Floats, among: Ints, count: int) -> Ints:
    """For each point, its nearest others among these; -1 where there are too few."""
    distances = np.linalg.norm(points[:, None] - points[among], axis=2)
    distances[among, np.arange(len(among))] = np.inf
    order = np.argsort(distances, axis=1, kind="stable")[:, :count]
    found = np.where(np.isfinite(np.take_along_axis(distances, order, axis=1)), among[order], -1)
    return np.pad(found, ((0, 0), (0, count - found.shape[1])), constant_values=-1)


def folds(points: Floats, among: Ints) -> list[Ints]:
    """Turbines to leave out together: one at a time or, in a large farm, several that stand far apart."""
    if len(among) <= _MOST_FOLDS + 2:
        return list(among[:, None])
    distances = np.linalg.norm(points[among, None] - points[among], axis=2)
    clearance, fold_of = np.full((_MOST_FOLDS, len(among)), np.inf), np.empty(len(among), dtype=int)
    for place in range(len(among)):
        sizes = np.bincount(fold_of[:place], minlength=_MOST_FOLDS)
        fold_of[place] = fold = np.where(sizes == sizes.min(), clearance[:, place], -1).argmax()
        clearance[fold] = np.minimum(clearance[fold], distances[place])
    return [among[fold_of == fold] for fold in range(_MOST_FOLDS)]
