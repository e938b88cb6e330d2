"""The fast way to the densities of ``mpdf``: share the points out among a grid's nodes, then convolve with the kernel.

Along a row of the grid, Epanechnikov's kernel is a parabola that is cut off at zero. The third difference of a parabola
is zero, so that of the kernel has only three terms at each of its two edges. The convolution is done with those few
terms, and three running sums then undo the differences. The work for a row does not grow with the kernel's width.

Arrays here always have three axes: plane, row and column, or z, y and x. With fewer dimensions, the leading axes have
length 1.
"""

import math
from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats, Ints

_AXES = 3
#: Empty nodes at both ends of each row, so that the convolution needs no bounds checks.
_PAD = 2
#: In cells squared. The points of a stuck sensor lie on a line, which would leave the kernel without width. So their
#: standard deviation is taken to be at least a tenth of a cell in every direction. A judgement, not fitted to data.
_LEAST_VARIANCE = 0.01
#: A third difference under this is the rounding error of one that is zero.
_ZERO_DIFFERENCE = 1e-12


@dataclass(frozen=True)
class BinnedPoints:
    """A sample, reduced to what its density needs."""

    shares: Floats
    """Each node's share of the points, on three axes, and with padding at both ends of each row."""
    covariance: Floats
    """The points' covariance matrix, in their own dimensions and units."""


def bin_points(points: Floats, low: Floats, spacing: Floats, shape: tuple[int, ...]) -> BinnedPoints:
    """Return points shared out among the nodes of the grid with this first node, spacing and shape.

    A point with a missing value is left out. One outside the grid counts in the total and the covariance, but goes to
    no node.
    """
    dimensions = len(shape)
    unused_axes = _AXES - dimensions
    shares = np.zeros((1,) * unused_axes + shape[:-1] + (shape[-1] + 2 * _PAD,))
    sums = np.zeros(_AXES)
    products = np.zeros((_AXES, _AXES))
    count = _spread(np.ascontiguousarray(points, dtype=np.float64), low, 1 / spacing, shares, sums, products)
    count = max(count, 1.0)
    shares /= count

    mean = sums[unused_axes:] / count
    centred_products = products[unused_axes:, unused_axes:] - count * np.outer(mean, mean)
    covariance_in_cells = centred_products / max(count - 1, 1.0)
    narrowest_variance = np.linalg.eigvalsh(covariance_in_cells)[0]
    covariance_in_cells += np.eye(dimensions) * max(_LEAST_VARIANCE - narrowest_variance, 0.0)
    return BinnedPoints(shares, covariance_in_cells * np.outer(spacing, spacing))


@njit(nogil=True, cache=True)
def _spread(points: Floats, low: Floats, scale: Floats, shares: Floats, sums: Floats, products: Floats) -> float:
    """Fill ``shares``, ``sums`` and ``products`` in one pass over the points, and return how many were complete.

    Each point is divided among the corners of its cell, of which the nearer get more (linear binning). ``sums`` and
    ``products`` add up the coordinates z, y and x, and their products, measured in cells.
    """
    dimensions = points.shape[1]
    planes = shares.shape[0]
    rows = shares.shape[1]
    columns = shares.shape[2] - 2 * _PAD
    count = sum_z = sum_y = sum_x = 0.0
    sum_zz = sum_yz = sum_yy = sum_xz = sum_xy = sum_xx = 0.0
    for point in range(len(points)):
        x = (points[point, -1] - low[-1]) * scale[-1]
        y = (points[point, -2] - low[-2]) * scale[-2] if dimensions > 1 else 0.0
        z = (points[point, -3] - low[-3]) * scale[-3] if dimensions > 2 else 0.0
        if math.isnan(x + y + z):
            continue
        count += 1
        sum_z += z
        sum_y += y
        sum_x += x
        sum_zz += z * z
        sum_yz += y * z
        sum_yy += y * y
        sum_xz += x * z
        sum_xy += x * y
        sum_xx += x * x
        if not (0 <= x <= columns - 1 and 0 <= y <= rows - 1 and 0 <= z <= planes - 1):
            continue

        # The cell's first corner, and how far the point lies beyond it along each axis, from 0 to 1.
        first_plane = int(z)
        row = int(y)
        column = int(x)
        beyond_z = z - first_plane
        beyond_y = y - row
        beyond_x = x - column
        next_row = min(row + 1, rows - 1)
        left = column + _PAD
        right = left + 1
        for layer in range(2 if dimensions > 2 else 1):
            weight = beyond_z if layer else 1 - beyond_z
            plane = min(first_plane + layer, planes - 1)
            shares[plane, row, left] += weight * (1 - beyond_y) * (1 - beyond_x)
            shares[plane, row, right] += weight * (1 - beyond_y) * beyond_x
            shares[plane, next_row, left] += weight * beyond_y * (1 - beyond_x)
            shares[plane, next_row, right] += weight * beyond_y * beyond_x
    sums[0] = sum_z
    sums[1] = sum_y
    sums[2] = sum_x
    products[0, 0] = sum_zz
    products[1, 1] = sum_yy
    products[2, 2] = sum_xx
    products[0, 1] = products[1, 0] = sum_yz
    products[0, 2] = products[2, 0] = sum_xz
    products[1, 2] = products[2, 1] = sum_xy
    return count


def smooth(binned: BinnedPoints, kernel: Floats, cell_volume: float) -> Floats:
    """Return the density at each node, on three axes: the shares, convolved with the kernel scaled to a volume of 1.

    The kernel has an odd length along each axis, with its centre in the middle.
    """
    kernel = kernel.reshape((1,) * (_AXES - kernel.ndim) + kernel.shape)
    # Three zeros at each end bring the kernel's edges into the difference. Three more let its last terms be read
    # in threes.
    zeros = np.zeros((*kernel.shape[:2], 3))
    third_difference = np.diff(np.concatenate([zeros, kernel, zeros, zeros], axis=2), n=3)
    third_difference[np.abs(third_difference) < _ZERO_DIFFERENCE] = 0.0
    kernel_volume = kernel.sum() * cell_volume
    return _convolve(binned.shares, third_difference / kernel_volume, kernel.shape[2] // 2)


@njit(nogil=True, cache=True)
def _occupied_columns(shares: Floats) -> tuple[Ints, Ints]:
    """Return, for each plane and row, its first column with a share and the one after its last; 0 and 0 if empty."""
    planes = shares.shape[0]
    rows = shares.shape[1]
    columns = shares.shape[2] - 2 * _PAD
    starts = np.zeros((planes, rows), dtype=np.int64)
    stops = np.zeros((planes, rows), dtype=np.int64)
    for plane in range(planes):
        for row in range(rows):
            start = 0
            stop = columns
            while stop > 0 and shares[plane, row, _PAD + stop - 1] == 0:
                stop -= 1
            while start < stop and shares[plane, row, _PAD + start] == 0:
                start += 1
            starts[plane, row] = start
            stops[plane, row] = stop
    return starts, stops


@njit(nogil=True, cache=True)
def _kernel_edges(third_difference: Floats) -> Ints:
    """Return the plane, row and first column of each group of three terms. All other terms are zero."""
    edges = np.empty((third_difference.size, _AXES), dtype=np.int64)
    count = 0
    for plane in range(third_difference.shape[0]):
        for row in range(third_difference.shape[1]):
            column = 0
            while column < third_difference.shape[2] - 2:
                if third_difference[plane, row, column] != 0:
                    edges[count, 0] = plane
                    edges[count, 1] = row
                    edges[count, 2] = column
                    count += 1
                    column += 2
                column += 1
    return edges[:count]


@njit(nogil=True, cache=True, fastmath={"contract"})
def _convolve(shares: Floats, third_difference: Floats, reach: int) -> Floats:
    """Return the shares convolved with a kernel, given its third difference and its reach along a row, in nodes."""
    planes = shares.shape[0]
    rows = shares.shape[1]
    columns = shares.shape[2] - 2 * _PAD
    starts, stops = _occupied_columns(shares)
    edges = _kernel_edges(third_difference)
    result = np.zeros((planes, rows, columns))
    # The third difference of one row of the result, which begins `reach` nodes before the grid does.
    line = np.zeros(columns + third_difference.shape[2] + _PAD)
    # Unsigned indices spare numba its check for negative ones.
    one = np.uint64(1)
    two = np.uint64(2)
    for plane in range(planes):
        for row in range(rows):
            line_start = len(line)
            line_stop = 0
            for edge in range(len(edges)):
                kernel_plane = edges[edge, 0]
                kernel_row = edges[edge, 1]
                kernel_column = edges[edge, 2]
                source_plane = plane + third_difference.shape[0] // 2 - kernel_plane
                source_row = row + third_difference.shape[1] // 2 - kernel_row
                if 0 <= source_plane < planes and 0 <= source_row < rows and stops[source_plane, source_row] > 0:
                    start = starts[source_plane, source_row]
                    stop = stops[source_plane, source_row] + 2  # The second and third terms reach further.
                    offset = np.uint64(kernel_column)
                    first_term = third_difference[kernel_plane, kernel_row, kernel_column]
                    second_term = third_difference[kernel_plane, kernel_row, kernel_column + 1]
                    third_term = third_difference[kernel_plane, kernel_row, kernel_column + 2]
                    for column in range(np.uint64(start), np.uint64(stop)):
                        line[column + offset] += (
                            first_term * shares[source_plane, source_row, column + two]
                            + second_term * shares[source_plane, source_row, column + one]
                            + third_term * shares[source_plane, source_row, column]
                        )
                    line_start = min(line_start, start + kernel_column)
                    line_stop = max(line_stop, stop + kernel_column)

            # Three running sums undo the three differences. The line is cleared on the way, for the next row.
            second_difference = first_difference = value = 0.0
            for node in range(line_start, line_stop):
                second_difference += line[node]
                first_difference += second_difference
                value += first_difference
                line[node] = 0.0
                if reach <= node < reach + columns:
                    result[plane, row, node - reach] = max(value, 0.0)  # Rounding can leave it just below zero.
    return result
