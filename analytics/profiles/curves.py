"""Profiles as Akima curves over height, z-normalised, held in a small basis.

An Akima curve is a cubic Hermite spline, so its 512 points are a linear function of its values and slopes at the
measured heights. Those few numbers stand for the whole curve, exactly.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.maths.arrays import Floats

POINTS = 512
_FLAT = 1e-6  # m/s of deviation, below which a profile has no shape.


@dataclass(frozen=True)
class Curves:
    heights: Floats
    knots: Floats
    """Each profile's speeds, then its slopes."""
    mean: Floats
    deviation: Floats
    """Of the 512 points; 0 for a flat profile."""
    basis: Floats
    """Orthonormal rows of 512 points."""
    shapes: Floats
    """Each z-normalised curve in that basis, at unit length; all zero for a flat profile."""

    @property
    def grid(self) -> Floats:
        return np.linspace(self.heights[0], self.heights[-1], POINTS)

    @property
    def normalised(self) -> Floats:
        """The z-normalised speeds at the measured heights."""
        speeds = self.knots[:, : len(self.heights)]
        return (speeds - self.mean[:, None]) / np.where(self.deviation > 0, self.deviation, np.inf)[:, None]

    def speeds_at(self, heights: Floats) -> Floats:
        """Beyond the measured heights, a profile goes on by the power law of its outer third."""
        measured = self.heights
        inside = np.clip(heights, measured[0], measured[-1])
        speeds = np.maximum(self.knots @ _hermite(measured, inside), 0)
        inner = max(len(measured) // 3, 1)
        for beyond, edge, other in ((heights < inside, 0, inner), (heights > inside, len(measured) - 1, -1 - inner)):
            if beyond.any():
                pair = np.maximum(self.knots[:, [edge, other % len(measured)]], 0.1)
                exponent = np.log(pair[:, 0] / pair[:, 1]) / np.log(measured[edge] / measured[other])
                speeds[:, beyond] *= (heights[beyond] / measured[edge]) ** np.clip(exponent, -0.5, 1)[:, None]
        return speeds


def interpolate(heights: Floats, speeds: Floats) -> Curves:
    slopes = np.vstack(
        [
            scipy.interpolate.Akima1DInterpolator(heights, part, axis=1)(heights, 1)
            for part in np.array_split(speeds, len(speeds) // 20_000 + 1)
        ]
    )
    knots = np.hstack([speeds, slopes])
    to_points = _hermite(heights, np.linspace(heights[0], heights[-1], POINTS))
    centred = to_points - to_points.mean(axis=1, keepdims=True)
    _, sizes, basis = np.linalg.svd(centred, full_matrices=False)
    basis = basis[sizes > 1e-10 * sizes[0]]
    coordinates = knots @ (centred @ basis.T)
    length = np.linalg.norm(coordinates, axis=1)
    has_shape = length > _FLAT * np.sqrt(POINTS)
    shapes = coordinates / np.where(has_shape, length, np.inf)[:, None]
    return Curves(heights, knots, knots @ to_points.mean(axis=1), has_shape * length / np.sqrt(POINTS), basis, shapes)


def _hermite(heights: Floats, wanted: Floats) -> Floats:
    """The matrix from values and slopes at the heights to values at the wanted ones."""
    unit = np.eye(2 * len(heights))
    return scipy.interpolate.CubicHermiteSpline(heights, unit[:, : len(heights)], unit[:, len(heights) :], axis=1)(
        wanted
    )
