"""k-Shape (Paparrizos and Gravano 2015): like k-means, but on the shape-based distance. It builds no tree."""

import numpy as np
from scipy import fft

from analytics.maths.arrays import Floats, Ints

#: The search stops here if profiles are still changing cluster. A judgement of running time.
_MOST_ROUNDS = 30
#: Power iteration starts from the members' mean, which is close to the answer, so few steps are taken. A judgement.
_POWER_ITERATIONS = 10
#: Keeps a flat curve from being divided by zero.
_LEAST_LENGTH = 1e-12
#: Leaves every curve some chance of becoming a centre, even when all have the same shape.
_LEAST_DISTANCE = 1e-9


def k_shape(curves: Floats, clusters: int, random: np.random.Generator) -> Ints:
    """Return a cluster number for each row of ``curves[profile, point]``. Clusters that end up empty are dropped."""
    curves = _normalised(curves).astype(np.float32)
    points = curves.shape[1]
    # Padding to twice the length keeps a shifted curve from wrapping round onto itself.
    padded_length = 2 * points
    padded = np.pad(curves, ((0, 0), (0, points)))
    spectra = fft.rfft(curves, padded_length)

    centres = _first_centres(curves, clusters, random)
    labels = np.full(len(curves), -1)
    for _ in range(_MOST_ROUNDS):
        correlations = fft.irfft(spectra[:, None] * fft.rfft(centres, padded_length).conj())  # [curve, centre, lag]
        nearest_centre = correlations.max(axis=2).argmax(axis=1)
        if (nearest_centre == labels).all():
            break
        best_lags = correlations[np.arange(len(curves)), nearest_centre].argmax(axis=1)
        shifted_points = (np.arange(points) + best_lags[:, None]) % padded_length
        aligned = _normalised(np.take_along_axis(padded, shifted_points, axis=1))
        labels = np.unique(nearest_centre, return_inverse=True)[1]
        centres = np.array([_centre_of(aligned[labels == label]) for label in range(labels.max() + 1)])
    return labels


def _normalised(curves: Floats) -> Floats:
    """Return the curves with a mean of 0 and a length of 1."""
    centred = curves - curves.mean(axis=-1, keepdims=True)
    return centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), _LEAST_LENGTH)


def _centre_of(members: Floats) -> Floats:
    """Return the curve with the highest summed squared correlation with the members: their first eigenvector."""
    centre = members.mean(axis=0)
    for _ in range(_POWER_ITERATIONS):
        centre = _normalised(members.T @ (members @ centre))
    return centre


def _first_centres(curves: Floats, clusters: int, random: np.random.Generator) -> Floats:
    """Return curves that are unlike each other, drawn as in k-means++.

    The original method starts from a random partition, which would put every centre at much the same mean profile.
    """
    centres = [curves[random.integers(len(curves))]]
    while len(centres) < clusters:
        best_correlation = (curves @ np.array(centres).T).max(axis=1).astype(float)
        weights = np.maximum(1 - best_correlation, _LEAST_DISTANCE) ** 2
        centres.append(curves[random.choice(len(curves), p=weights / weights.sum())])
    return np.array(centres)
