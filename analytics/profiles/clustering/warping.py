"""Dynamic time warping (DTW) between profile shapes: a distance that lets features move up or down."""

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats
from analytics.profiles.curves import POINTS

#: Warping takes time with the square of the points, so it sees only this many of a curve's 512. A judgement.
_WARPING_POINTS = 32
#: A feature may move by this many of those points, which is a quarter of the height range. A judgement.
_WARPING_BAND = 8
#: The cost of a path that is not allowed. It stands in for infinity, which ``fastmath`` rules out.
_FORBIDDEN = 1e30


def warping_distances(shapes: Floats, basis: Floats) -> Floats:
    """Return the distance between each pair of shapes, in the order of SciPy's condensed matrices.

    A distance is the root mean square difference of two z-normalised curves along their best warping path.
    """
    points = np.linspace(0, POINTS - 1, _WARPING_POINTS).round().astype(int)
    curves = np.sqrt(POINTS) * shapes @ basis[:, points]
    return _warp(np.ascontiguousarray(curves.T), _WARPING_BAND)


@njit(nogil=True, cache=True, fastmath=True)
def _warp(curves: Floats, band: int) -> Floats:
    """Take ``curves[point, profile]``, so that the innermost loop compares one profile with all later ones at once."""
    points, count = curves.shape
    distances = np.empty(count * (count - 1) // 2)
    start = 0
    for profile in range(count - 1):
        later_count = count - profile - 1
        # A row of the cost table depends only on the row before, so two rows take turns.
        cost = np.full((2, points + 1, later_count), _FORBIDDEN)
        cost[0, 0] = 0
        for i in range(points):
            previous = cost[i % 2]
            current = cost[1 - i % 2]
            current[max(i - band, 0)] = _FORBIDDEN
            for j in range(max(i - band, 0), min(i + band + 1, points)):
                value = curves[i, profile]
                later_values = curves[j, profile + 1 :]
                for other in range(later_count):
                    cheapest = min(previous[j, other], previous[j + 1, other], current[j, other])
                    current[j + 1, other] = cheapest + (value - later_values[other]) ** 2
        distances[start : start + later_count] = np.sqrt(cost[points % 2, points] / points)
        start += later_count
    return distances
