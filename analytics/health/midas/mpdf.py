"""Multidimensional probability density functions (MPDF), and the volume that two of them share.

A density is estimated by putting a small hill, the kernel, on every point. The kernel is Epanechnikov's, an upturned
paraboloid, and is stretched by the points' covariance so that it has the shape of their cloud. The bandwidth is its
radius. This module has the statistics, and ``smoothing`` the compiled loops that make them fast.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.health.midas import smoothing
from analytics.maths.arrays import Floats
from analytics.work import in_threads

#: By the number of dimensions, the nodes along each axis: fewer with more axes, to bound the work. In two dimensions,
#: ``benchmarks.health`` checks that the score on this grid is within 0.002 of the exact one.
_DEFAULT_NODES = {1: 1001, 2: 251, 3: 61}
#: The kernels of the outermost points reach past them, so a grid is wider by this share at each end. A judgement.
_MARGIN_SHARE = 0.12
#: In the points' unit. It gives a grid some width even if all points are the same.
_LEAST_MARGIN = 1e-3
#: By the number of dimensions, the volume of a ball of radius 1.
_BALL_VOLUME = {1: 2.0, 2: math.pi, 3: 4 * math.pi / 3}
#: The bootstrap tries bandwidths between these multiples of the reference bandwidth. A judgement.
_CANDIDATE_RANGE = (0.5, 2.0)


@dataclass(frozen=True)
class Grid:
    """Evenly spaced nodes in one, two or three dimensions, on which densities are worked out and compared.

    Attributes
    ----------
    low, high : numpy.ndarray
        The first and the last node along each axis, in the points' units.
    shape : tuple of int
        The number of nodes along each axis.

    Examples
    --------
    >>> grid = Grid(low=np.array([0.0, -1.0]), high=np.array([10.0, 1.0]), shape=(11, 5))
    >>> grid.spacing.tolist(), grid.cell_volume
    ([1.0, 0.5], 0.5)
    """

    low: Floats
    high: Floats
    shape: tuple[int, ...]

    @classmethod
    def around(cls, samples: Sequence[Floats], nodes: int | None = None) -> "Grid":
        """Make one grid that holds several samples, so that their densities can be compared.

        Parameters
        ----------
        samples : sequence of numpy.ndarray
            Each has one row for each point, and one column for each of up to three dimensions. NaN is ignored.
        nodes : int, optional
            The number of nodes along each axis. By default 1001, 251 or 61, for one, two or three dimensions.

        Returns
        -------
        Grid
            It reaches past the outermost points by 12% of their range, to leave room for the kernel.

        Examples
        --------
        >>> grid = Grid.around([np.array([[0.0], [4.0]]), np.array([[10.0]])])
        >>> grid.low.tolist(), grid.high.tolist(), grid.shape
        ([-1.2], [11.2], (1001,))
        """
        low = np.min([np.nanmin(sample, axis=0) for sample in samples], axis=0).astype(float)
        high = np.max([np.nanmax(sample, axis=0) for sample in samples], axis=0).astype(float)
        margin = np.maximum(_MARGIN_SHARE * (high - low), _LEAST_MARGIN)
        dimensions = len(low)
        nodes_per_axis = nodes or _DEFAULT_NODES[dimensions]
        return cls(low - margin, high + margin, (nodes_per_axis,) * dimensions)

    @property
    def spacing(self) -> Floats:
        """The distance between neighbouring nodes along each axis."""
        return (self.high - self.low) / (np.array(self.shape) - 1)

    @property
    def axes(self) -> list[Floats]:
        """For each axis, the coordinates of its nodes."""
        return [np.linspace(low, high, nodes) for low, high, nodes in zip(self.low, self.high, self.shape, strict=True)]

    @property
    def cell_volume(self) -> float:
        """The length, area or volume that one node stands for: the product of the spacings."""
        return float(self.spacing.prod())


def reference_bandwidth(points: int, dimensions: int) -> float:
    """Return the best bandwidth for this many points, were they normal, in standard deviations.

    The formula is for Epanechnikov's kernel (Silverman 1986, section 4.3.2).
    """
    constant = 8 * (dimensions + 4) * (2 * math.sqrt(math.pi)) ** dimensions / _BALL_VOLUME[dimensions]
    return (constant / points) ** (1 / (dimensions + 4))


def density(points: Floats, grid: Grid, bandwidth: float) -> Floats:
    """Estimate the probability density of a sample, with Epanechnikov's kernel stretched by the sample's covariance.

    Parameters
    ----------
    points : numpy.ndarray
        One row for each point, and one column for each of the grid's axes, such as u and v in m/s. Rows with a
        missing value are left out.
    grid : Grid
        Where to work out the density. What lies outside it is lost.
    bandwidth : float
        The kernel's radius, in standard deviations of the points. ``bootstrap_bandwidth`` chooses one.

    Returns
    -------
    numpy.ndarray
        The density at each node, with the grid's shape. For u and v, it is a probability per (m/s)². Multiplied by
        ``grid.cell_volume``, it sums to 1 on a grid that holds all of it.

    References
    ----------
    MIDAS: A Benchmarking Multi-Criteria Method for the Identification of Defective Anemometers in Wind Farms.
    Energies 12(1), 28.

    Examples
    --------
    >>> wind = np.random.default_rng(0).normal(0, 3, (1000, 2))
    >>> grid = Grid.around([wind])
    >>> estimate = density(wind, grid, bandwidth=0.7)
    >>> estimate.shape, round(float(estimate.sum() * grid.cell_volume), 3)
    ((251, 251), 1.0)
    """
    return _smoothed(_binned(points, grid), grid, bandwidth)


def shared_volume(first: Floats, second: Floats, grid: Grid) -> float:
    """Score how alike two densities are, by the volume that lies under both. This is the MPDF score.

    Parameters
    ----------
    first, second : numpy.ndarray
        Two results of ``density`` on the same grid.
    grid : Grid
        That grid.

    Returns
    -------
    float
        From 0 for densities that do not touch, to 1 for equal ones.

    References
    ----------
    MIDAS: A Benchmarking Multi-Criteria Method for the Identification of Defective Anemometers in Wind Farms.
    Energies 12(1), 28.

    Examples
    --------
    Two normal distributions, one standard deviation apart, share about 0.6:

    >>> sound = np.random.default_rng(0).normal(size=(5000, 2))
    >>> biased = sound + [1, 0]
    >>> grid = Grid.around([sound, biased])
    >>> round(shared_volume(density(sound, grid, 0.5), density(biased, grid, 0.5), grid), 1)
    0.6
    """
    volume = float(np.minimum(first, second).sum()) * grid.cell_volume
    return min(volume, 1.0)


def bootstrap_bandwidth(
    points: Floats, grid: Grid, *, candidates: int = 11, resamples: int = 20, seed: int = 0
) -> float:
    """Choose the bandwidth for a sample's density by a smoothed bootstrap.

    A pilot density, with the bandwidth that would be best for normal data, stands in for the truth. New samples are
    drawn from it. The candidate whose densities of those come closest to the pilot, by integrated squared error, wins.

    Parameters
    ----------
    points : numpy.ndarray
        One row for each point, and one column for each of the grid's axes. Rows with a missing value are left out.
    grid : Grid
        Where the densities are compared. A coarser grid is quicker.
    candidates : int, default 11
        How many bandwidths to try, from half to twice the pilot's in equal ratios.
    resamples : int, default 20
        How many samples to draw.
    seed : int, default 0
        The same seed gives the same bandwidth.

    Returns
    -------
    float
        The kernel's radius in standard deviations of the points, as ``density`` takes it.

    References
    ----------
    MIDAS: A Benchmarking Multi-Criteria Method for the Identification of Defective Anemometers in Wind Farms.
    Energies 12(1), 28.

    Examples
    --------
    >>> wind = np.random.default_rng(0).normal(0, 3, (1000, 2))
    >>> round(bootstrap_bandwidth(wind, Grid.around([wind], nodes=61)), 1)
    0.8
    """
    points = points[np.isfinite(points).all(axis=1)].astype(float)
    count, dimensions = points.shape
    pilot_bandwidth = reference_bandwidth(count, dimensions)
    binned = _binned(points, grid)
    pilot = _smoothed(binned, grid, pilot_bandwidth)
    kernel_stretch = pilot_bandwidth * np.linalg.cholesky(binned.covariance)
    bandwidths = pilot_bandwidth * np.geomspace(*_CANDIDATE_RANGE, candidates)

    def errors_of_one_resample(resample_seed: np.random.SeedSequence) -> list[float]:
        resample = _binned(_draw_from_density(points, kernel_stretch, resample_seed), grid)
        return [float(np.square(_smoothed(resample, grid, bandwidth) - pilot).sum()) for bandwidth in bandwidths]

    # Each resample has a seed of its own, so the result does not depend on the order in which the threads run.
    errors = in_threads(errors_of_one_resample, np.random.SeedSequence(seed).spawn(resamples))
    return float(bandwidths[np.mean(errors, axis=0).argmin()])


def _draw_from_density(points: Floats, kernel_stretch: Floats, seed: np.random.SeedSequence) -> Floats:
    """Return as many points again, drawn from their density: each is a random one of them, moved within its kernel.

    ``kernel_stretch`` is the matrix that maps the ball of radius 1 onto the kernel.
    """
    random = np.random.default_rng(seed)
    count, dimensions = points.shape
    # The first d coordinates of a random point on the unit sphere in d + 4 dimensions follow Epanechnikov's kernel.
    normal = random.standard_normal((dimensions + 4, count))
    lengths = np.sqrt(np.einsum("ij,ij->j", normal, normal))
    within_ball = normal[:dimensions] / lengths
    within_kernel = np.einsum("ij,jk->ki", kernel_stretch, within_ball)
    return points[random.integers(count, size=count)] + within_kernel


def _binned(points: Floats, grid: Grid) -> smoothing.BinnedPoints:
    return smoothing.bin_points(points, grid.low, grid.spacing, grid.shape)


def _smoothed(binned: smoothing.BinnedPoints, grid: Grid, bandwidth: float) -> Floats:
    """Return the density of binned points at the grid's nodes."""
    kernel = _epanechnikov_kernel(binned.covariance, grid, bandwidth)
    return smoothing.smooth(binned, kernel, grid.cell_volume).reshape(grid.shape)


def _epanechnikov_kernel(covariance: Floats, grid: Grid, bandwidth: float) -> Floats:
    """Return the kernel's height at the nodes round its centre: 1 there, and falling to 0 at its edge."""
    # The kernel's edge is an ellipse, which this matrix describes in units of the grid's cells.
    ellipse = bandwidth**2 * covariance / np.outer(grid.spacing, grid.spacing)
    reaches = np.minimum(np.sqrt(np.diag(ellipse)), grid.shape).astype(int)
    offsets_by_axis = [np.arange(-reach, reach + 1) for reach in reaches]
    offsets = np.stack(np.meshgrid(*offsets_by_axis, indexing="ij"), axis=-1)
    squared_radius = np.einsum("...i,ij,...j->...", offsets, np.linalg.inv(ellipse), offsets)
    return np.maximum(1 - squared_radius, 0.0)
