"""Profiles as smooth curves over height, z-normalised so that only their shape is left.

The paper interpolates each profile to 512 points with an Akima spline. That is a cubic Hermite spline, so the 512
points are a linear function of its speeds and slopes at the measured heights. All curves therefore lie in a space of
at most twice as many dimensions as there are heights, and a few coordinates in that space stand for a curve exactly.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.maths.arrays import Floats

#: The number of points on a curve, as in the paper.
POINTS = 512
#: In m/s. A profile with a smaller standard deviation is flat: what is left is rounding, and has no shape.
_FLAT_DEVIATION = 1e-6
#: A singular value under this share of the largest is rounding, and adds no dimension to the basis.
_RANK_TOLERANCE = 1e-10
#: Interpolating in batches of this many profiles limits the memory used.
_PROFILES_AT_ONCE = 20_000
#: In m/s. Speeds are raised to this before their logarithm is taken, since a calm has none.
LEAST_SPEED_FOR_LOGARITHM = 0.1
#: The shear exponents allowed beyond the measured heights, so that one noisy speed cannot run away. A judgement.
_EXTRAPOLATION_EXPONENTS = (-0.5, 1)


@dataclass(frozen=True)
class Curves:
    """One curve for each profile."""

    heights: Floats
    """The measured heights, in m."""
    knots: Floats
    """A row for each profile: its speeds at the measured heights in m/s, then its slopes there in m/s per m."""
    mean: Floats
    """Of each curve's 512 points, in m/s."""
    deviation: Floats
    """The standard deviation of each curve's 512 points, in m/s; 0 for a flat profile."""
    basis: Floats
    """``[dimension, point]``: orthonormal curves of 512 points."""
    shapes: Floats
    """``[profile, dimension]``: each z-normalised curve in that basis, at unit length; all zero for a flat profile."""

    @property
    def grid(self) -> Floats:
        """The heights of the 512 points, in m."""
        return np.linspace(self.heights[0], self.heights[-1], POINTS)

    def normalised_speeds(self) -> Floats:
        """Return the z-normalised speeds at the measured heights, as ``[profile, height]``; 0 for a flat profile."""
        speeds = self.knots[:, : len(self.heights)]
        divisor = np.where(self.deviation > 0, self.deviation, np.inf)
        return (speeds - self.mean[:, None]) / divisor[:, None]

    def speeds_at(self, heights: Floats) -> Floats:
        """Return the speeds in m/s at any heights in m, as ``[profile, height]``.

        Beyond the measured heights, a profile goes on by the power law through its lowest or highest third.
        """
        clipped = np.clip(heights, self.heights[0], self.heights[-1])
        speeds = np.maximum(self.knots @ _hermite_matrix(self.heights, clipped), 0)

        top = len(self.heights) - 1
        third = max(len(self.heights) // 3, 1)
        is_below = heights < clipped
        if is_below.any():
            speeds[:, is_below] *= self._extrapolation_factors(heights[is_below], edge=0, inner=third)
        is_above = heights > clipped
        if is_above.any():
            speeds[:, is_above] *= self._extrapolation_factors(heights[is_above], edge=top, inner=top - third)
        return speeds

    def _extrapolation_factors(self, heights: Floats, edge: int, inner: int) -> Floats:
        """Return the speed at the heights over that at the edge, by the power law through two measured heights."""
        speeds = np.maximum(self.knots[:, [edge, inner]], LEAST_SPEED_FOR_LOGARITHM)
        exponent = np.log(speeds[:, 0] / speeds[:, 1]) / np.log(self.heights[edge] / self.heights[inner])
        exponent = np.clip(exponent, *_EXTRAPOLATION_EXPONENTS)
        return (heights / self.heights[edge]) ** exponent[:, None]


def interpolate(heights: Floats, speeds: Floats) -> Curves:
    """Return the curves through ``speeds[profile, height]`` in m/s, at heights in m."""
    knots = np.hstack([speeds, _akima_slopes(heights, speeds)])
    knots_to_points = _hermite_matrix(heights, np.linspace(heights[0], heights[-1], POINTS))
    knots_to_centred_points = knots_to_points - knots_to_points.mean(axis=1, keepdims=True)

    _, singular_values, basis = np.linalg.svd(knots_to_centred_points, full_matrices=False)
    basis = basis[singular_values > _RANK_TOLERANCE * singular_values[0]]
    coordinates = knots @ (knots_to_centred_points @ basis.T)

    # The basis is orthonormal, so the length of a centred curve is its standard deviation times √512.
    length = np.linalg.norm(coordinates, axis=1)
    has_shape = length > _FLAT_DEVIATION * np.sqrt(POINTS)
    return Curves(
        heights=heights,
        knots=knots,
        mean=knots @ knots_to_points.mean(axis=1),
        deviation=np.where(has_shape, length, 0.0) / np.sqrt(POINTS),
        basis=basis,
        shapes=coordinates / np.where(has_shape, length, np.inf)[:, None],
    )


def _akima_slopes(heights: Floats, speeds: Floats) -> Floats:
    """Return the slope of each profile's Akima spline at the measured heights, in m/s per m."""
    slopes = []
    for batch in np.array_split(speeds, len(speeds) // _PROFILES_AT_ONCE + 1):
        spline = scipy.interpolate.Akima1DInterpolator(heights, batch, axis=1)
        slopes.append(spline(heights, nu=1))
    return np.vstack(slopes)


def _hermite_matrix(measured_heights: Floats, wanted_heights: Floats) -> Floats:
    """Return the matrix that turns speeds and slopes at the measured heights into speeds at the wanted ones."""
    count = len(measured_heights)
    identity = np.eye(2 * count)
    spline = scipy.interpolate.CubicHermiteSpline(measured_heights, identity[:, :count], identity[:, count:], axis=1)
    return spline(wanted_heights)
