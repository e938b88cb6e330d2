"""Multidimensional probability densities (MPDF) and the volume that two of them share.

The kernel is Epanechnikov's, stretched by the sample covariance. Points are spread linearly onto the grid.
Along a grid row the kernel is a cut-off parabola, whose third difference has at most six terms; so the
convolution takes two short passes for each row of the kernel and three running sums, whatever its width.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats
from analytics.work import in_threads

_NODES = {1: 1001, 2: 251, 3: 61}
_PAD = 2  # Empty nodes at both ends of each row, so that the convolution needs no bounds checks.
_BALL_VOLUME = {1: 2.0, 2: math.pi, 3: 4 * math.pi / 3}


@dataclass(frozen=True)
class Grid:
    """Evenly spaced nodes in one, two or three dimensions."""

    low: Floats
    high: Floats
    shape: tuple[int, ...]

    @classmethod
    def around(cls, samples: Sequence[Floats], nodes: int | None = None) -> "Grid":
        """One grid for several samples of shape (points, dimensions), with room for the kernel's skirts."""
        low = np.min([np.nanmin(sample, axis=0) for sample in samples], axis=0).astype(float)
        high = np.max([np.nanmax(sample, axis=0) for sample in samples], axis=0).astype(float)
        margin = np.maximum(0.12 * (high - low), 1e-3)
        return cls(low - margin, high + margin, (nodes or _NODES[len(low)],) * len(low))

    @property
    def spacing(self) -> Floats:
        return (self.high - self.low) / (np.array(self.shape) - 1)

    @property
    def axes(self) -> list[Floats]:
        return [np.linspace(*bounds) for bounds in zip(self.low, self.high, self.shape, strict=True)]

    @property
    def cell_volume(self) -> float:
        return float(self.spacing.prod())


def reference_bandwidth(points: int, dimensions: int) -> float:
    """The best bandwidth were the data normal, in standard deviations (Silverman 1986, section 4.3.2)."""
    constant = 8 * (dimensions + 4) * (2 * math.sqrt(math.pi)) ** dimensions / _BALL_VOLUME[dimensions]
    return (constant / points) ** (1 / (dimensions + 4))


def density(points: Floats, grid: Grid, bandwidth: float) -> Floats:
    """The density of ``points`` (one per row) at the grid's nodes. Rows with a missing value are left out."""
    return _smoothed(*_binned(points, grid), grid, bandwidth)


def shared_volume(first: Floats, second: Floats, grid: Grid) -> float:
    """The MPDF score: 1 for equal densities, 0 for ones that do not touch."""
    return min(float(np.minimum(first, second).sum()) * grid.cell_volume, 1.0)


def bootstrap_bandwidth(
    points: Floats, grid: Grid, *, candidates: int = 11, resamples: int = 20, seed: int = 0
) -> float:
    """The bandwidth with the least integrated squared error in a smoothed bootstrap.

    Resamples are drawn from a pilot density with the reference bandwidth, which stands in for the truth.
    """
    points = points[np.isfinite(points).all(axis=1)].astype(float)
    count, dimensions = points.shape
    pilot_bandwidth = reference_bandwidth(count, dimensions)
    shares, covariance = _binned(points, grid)
    pilot = _smoothed(shares, covariance, grid, pilot_bandwidth)
    stretch = pilot_bandwidth * np.linalg.cholesky(covariance)
    bandwidths = pilot_bandwidth * np.geomspace(0.5, 2.0, candidates)

    def errors(seeds: np.random.SeedSequence) -> list[float]:
        random = np.random.default_rng(seeds)
        # The first d coordinates of a point on the unit sphere in d + 4 dimensions follow the kernel.
        sphere = random.standard_normal((dimensions + 4, count))
        noise = sphere[:dimensions] / np.sqrt(np.einsum("ij,ij->j", sphere, sphere))
        binned = _binned(points[random.integers(count, size=count)] + np.einsum("ij,jk->ki", stretch, noise), grid)
        return [float(np.square(_smoothed(*binned, grid, bandwidth) - pilot).sum()) for bandwidth in bandwidths]

    return float(
        bandwidths[np.mean(in_threads(errors, np.random.SeedSequence(seed).spawn(resamples)), axis=0).argmin()]
    )


def _binned(points: Floats, grid: Grid) -> tuple[Floats, Floats]:
    """Each node's share of the points, as three dimensions, and the points' covariance."""
    dimensions = len(grid.shape)
    shares = np.zeros((1,) * (3 - dimensions) + grid.shape[:-1] + (grid.shape[-1] + 2 * _PAD,))
    moments = np.zeros((4, 4))
    _spread(np.ascontiguousarray(points, dtype=np.float64), grid.low, 1 / grid.spacing, shares, moments)
    count = max(moments[3, 3], 1.0)
    mean = moments[3, 3 - dimensions : 3] / count
    products = np.tril(moments[3 - dimensions : 3, 3 - dimensions : 3])
    in_cells = (products + np.tril(products, -1).T - count * np.outer(mean, mean)) / max(count - 1, 1.0)
    # A stuck sensor has no spread across its line, which would leave the kernel without width.
    in_cells += np.eye(dimensions) * max(0.01 - np.linalg.eigvalsh(in_cells)[0], 0.0)
    shares /= count
    return shares, in_cells * np.outer(grid.spacing, grid.spacing)


@njit(nogil=True, cache=True)
def _spread(points: Floats, low: Floats, scale: Floats, shares: Floats, moments: Floats) -> None:
    """Linear binning, and the sums for mean and covariance, in one pass. Unused leading axes stay at 0."""
    dimensions = points.shape[1]
    depth, height, width = shares.shape[0], shares.shape[1], shares.shape[2] - 2 * _PAD
    n = sz = sy = sx = szz = syz = syy = sxz = sxy = sxx = 0.0
    for row in range(len(points)):
        x = (points[row, -1] - low[-1]) * scale[-1]
        y = (points[row, -2] - low[-2]) * scale[-2] if dimensions > 1 else 0.0
        z = (points[row, -3] - low[-3]) * scale[-3] if dimensions > 2 else 0.0
        if math.isnan(x + y + z):
            continue
        n, sz, sy, sx = n + 1, sz + z, sy + y, sx + x
        szz, syz, syy, sxz, sxy, sxx = (szz + z * z, syz + y * z, syy + y * y, sxz + x * z, sxy + x * y, sxx + x * x)
        if not (0 <= x <= width - 1 and 0 <= y <= height - 1 and 0 <= z <= depth - 1):
            continue
        i, j, k = int(z), int(y), int(x)
        above, left, right = min(j + 1, height - 1), k + _PAD, k + _PAD + 1
        for layer in range(2 if dimensions > 2 else 1):
            weight = z - i if layer else 1 - (z - i)
            plane = min(i + layer, depth - 1)
            shares[plane, j, left] += weight * (1 - (y - j)) * (1 - (x - k))
            shares[plane, j, right] += weight * (1 - (y - j)) * (x - k)
            shares[plane, above, left] += weight * (y - j) * (1 - (x - k))
            shares[plane, above, right] += weight * (y - j) * (x - k)
    moments[0, 0], moments[1, 0], moments[1, 1] = szz, syz, syy
    moments[2, 0], moments[2, 1], moments[2, 2] = sxz, sxy, sxx
    moments[3, 0], moments[3, 1], moments[3, 2], moments[3, 3] = sz, sy, sx, n


def _smoothed(shares: Floats, covariance: Floats, grid: Grid, bandwidth: float) -> Floats:
    shape = bandwidth**2 * covariance / np.outer(grid.spacing, grid.spacing)
    reach = np.minimum(np.sqrt(np.diag(shape)), grid.shape).astype(int)
    offsets = np.stack(np.meshgrid(*(np.arange(-r, r + 1) for r in reach), indexing="ij"), axis=-1)
    kernel = np.maximum(1 - np.einsum("...i,ij,...j->...", offsets, np.linalg.inv(shape), offsets), 0.0)
    kernel = kernel.reshape((1,) * (3 - kernel.ndim) + kernel.shape)
    edge = np.zeros((*kernel.shape[:2], 3))
    third = np.diff(np.concatenate([edge, kernel, edge, edge], axis=2), n=3)
    third[np.abs(third) < 1e-12] = 0.0
    return _convolve(shares, third / (kernel.sum() * grid.cell_volume), int(reach[-1])).reshape(grid.shape)


@njit(nogil=True, cache=True, fastmath={"contract"})
def _convolve(shares: Floats, third: Floats, reach: int) -> Floats:
    """``third`` is the kernel's third difference along rows. Its terms come in threes, and are added so."""
    depth, height, width = shares.shape[0], shares.shape[1], shares.shape[2] - 2 * _PAD
    # Only the occupied part of each row needs adding.
    begin, end = np.zeros((depth, height), dtype=np.int64), np.zeros((depth, height), dtype=np.int64)
    for i in range(depth):
        for j in range(height):
            first, last = 0, width
            while last and shares[i, j, _PAD + last - 1] == 0:
                last -= 1
            while first < last and shares[i, j, _PAD + first] == 0:
                first += 1
            begin[i, j], end[i, j] = first, last
    taps, count = np.empty((third.size, 3), dtype=np.int64), 0
    for i in range(third.shape[0]):
        for j in range(third.shape[1]):
            k = 0
            while k < third.shape[2] - 2:
                if third[i, j, k] != 0:
                    taps[count, 0], taps[count, 1], taps[count, 2] = i, j, k
                    count, k = count + 1, k + 2
                k += 1
    result = np.zeros((depth, height, width))
    line = np.zeros(width + third.shape[2] + _PAD)
    one, two = np.uint64(1), np.uint64(2)  # Unsigned indices spare numba its check for negative ones.
    for i in range(depth):
        for j in range(height):
            first, last = len(line), 0
            for tap in range(count):
                a, b, shift = taps[tap, 0], taps[tap, 1], taps[tap, 2]
                plane, row = i + third.shape[0] // 2 - a, j + third.shape[1] // 2 - b
                if 0 <= plane < depth and 0 <= row < height and end[plane, row]:
                    start, stop, offset = begin[plane, row], end[plane, row] + 2, np.uint64(shift)
                    w0, w1, w2 = third[a, b, shift], third[a, b, shift + 1], third[a, b, shift + 2]
                    for x in range(np.uint64(start), np.uint64(stop)):
                        line[x + offset] += (
                            w0 * shares[plane, row, x + two]
                            + w1 * shares[plane, row, x + one]
                            + w2 * shares[plane, row, x]
                        )
                    first, last = min(first, start + shift), max(last, stop + shift)
            once = twice = thrice = 0.0
            for k in range(first, last):
                once += line[k]
                twice += once
                thrice += twice
                line[k] = 0.0
                if reach <= k < reach + width:
                    result[i, j, k - reach] = max(thrice, 0.0)
    return result
