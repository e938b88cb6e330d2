"""k-Shape (Paparrizos and Gravano 2015): the partitional alternative to Ward's tree."""

import numpy as np
from scipy import fft

from analytics.maths.arrays import Floats, Ints

_ROUNDS = 30


def k_shape(curves: Floats, clusters: int, random: np.random.Generator) -> Ints:
    """A cluster number for each curve. Clusters that end up empty are gone."""
    curves = _unit(curves).astype(np.float32)
    points = curves.shape[1]
    spectra = fft.rfft(curves, 2 * points)
    padded = np.pad(curves, ((0, 0), (0, points)))
    centres, labels = _spread_centres(curves, clusters, random), np.full(len(curves), -1)
    for _ in range(_ROUNDS):
        correlations = fft.irfft(spectra[:, None] * fft.rfft(centres, 2 * points).conj())
        nearest = correlations.max(axis=2).argmax(axis=1)
        if (nearest == labels).all():
            break
        lags = correlations[np.arange(len(curves)), nearest].argmax(axis=1)
        aligned = _unit(np.take_along_axis(padded, (np.arange(points) + lags[:, None]) % (2 * points), axis=1))
        labels = np.unique(nearest, return_inverse=True)[1]
        centres = np.array([_shape_of(aligned[labels == label]) for label in range(labels.max() + 1)])
    return labels


def _unit(curves: Floats) -> Floats:
    centred = curves - curves.mean(axis=-1, keepdims=True)
    return centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-12)


def _shape_of(members: Floats) -> Floats:
    """The curve with the highest summed squared correlation with the members: their first eigenvector."""
    shape = members.mean(axis=0)
    for _ in range(10):
        shape = _unit(members.T @ (members @ shape))
    return shape


def _spread_centres(curves: Floats, clusters: int, random: np.random.Generator) -> Floats:
    """As in k-means++. The original's random partition starts every centre at the same mean profile."""
    centres = [curves[random.integers(len(curves))]]
    while len(centres) < clusters:
        weights = np.maximum(1 - (curves @ np.array(centres).T).max(axis=1).astype(float), 1e-9) ** 2
        centres.append(curves[random.choice(len(curves), p=weights / weights.sum())])
    return np.array(centres)
