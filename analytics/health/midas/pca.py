"""Principal components across sensors, and the turn of one sensor that aligns it best."""

from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats


@dataclass(frozen=True)
class Components:
    """For the first two principal components: their share of all variance, and of each sensor's."""

    explained: Floats
    at_sensor: Floats
    """Shape (2, sensors); missing for sensors without data or without variance."""


@dataclass(frozen=True)
class RotationScan:
    """The leading component's share of variance after turning one sensor's wind anticlockwise by each angle."""

    angles: Floats
    explained_u: Floats
    explained_v: Floats
    explained: Floats
    """Of u and v together, which does not depend on where north is."""
    misalignment: float
    """Degrees clockwise by which the sensor reads high: the peak of the scan, with the mean wind left in."""
    explained_before: float
    explained_after: float


def covariance(series: Floats) -> Floats:
    """Between rows, each pair over the columns that both have: with many sensors, few times have all."""
    present = np.isfinite(series).astype(np.float32)
    centred = np.nan_to_num(series - arrays.mean(series)[:, None].astype(series.dtype))
    count, sums = (present @ present.T).astype(float), (centred @ present.T).astype(float)
    return arrays.divide((centred @ centred.T) - arrays.divide(sums * sums.T, count), np.where(count > 2, count - 1, 0))


def principal_components(series: Floats) -> Components:
    matrix = covariance(series)
    usable = np.diag(matrix) > 1e-9
    explained, at_sensor = np.full(2, np.nan), np.full((2, len(series)), np.nan)
    if usable.sum() > 1:
        matrix = np.nan_to_num(matrix[np.ix_(usable, usable)])
        values, vectors = np.linalg.eigh(matrix)
        values, vectors = np.maximum(values[:-3:-1], 0), vectors[:, :-3:-1]
        explained = np.minimum(values / np.trace(matrix), 1.0)
        at_sensor[:, usable] = np.minimum(values[:, None] * vectors.T**2 / np.diag(matrix), 1.0)
    return Components(explained, at_sensor)


def rotation_scan(u: Floats, v: Floats, sensor: int) -> RotationScan | None:
    """None if the sensor, or every other, lacks a varying wind. Only the covariances turn, not the data."""
    count = len(u)
    both = np.concatenate([u, v])
    joint, means = np.nan_to_num(covariance(both)), np.nan_to_num(arrays.mean(both))
    varies = np.diag(joint)[:count] + np.diag(joint)[count:] > 1e-9
    if not varies[sensor] or varies.sum() < 2:
        return None
    own = [sensor, count + sensor]

    def turned(joint: Floats, angles: Floats) -> tuple[Floats, Floats]:
        cos, sin = np.cos(np.radians(angles)), np.sin(np.radians(angles))
        matrices = []
        for block, mix in ((slice(0, count), np.c_[cos, -sin]), (slice(count, None), np.c_[sin, cos])):
            matrix = np.repeat(joint[None, block, block], len(angles), axis=0)
            matrix[:, sensor, :] = matrix[:, :, sensor] = mix @ joint[own, block]
            matrix[:, sensor, sensor] = np.einsum("ai,ij,aj->a", mix, joint[np.ix_(own, own)], mix)
            matrices.append(matrix)
        return matrices[0], matrices[1]

    def leading(matrices: Floats) -> Floats:
        # Sensors that read in reverse would also line up, so the pattern must have one sign: power iteration
        # on the positive covariances finds that pattern.
        positive, pattern = np.maximum(matrices, 0), np.ones((len(matrices), count, 1))
        for _ in range(12):
            pattern = positive @ pattern
            pattern /= np.maximum(np.linalg.norm(pattern, axis=1, keepdims=True), 1e-300)
        return arrays.divide((pattern * (positive @ pattern)).sum(axis=(1, 2)), np.trace(matrices, axis1=1, axis2=2))

    angles = np.arange(-180.0, 181.0, 2.0)
    of_u, of_v = turned(joint, angles)
    explained = leading(of_u + of_v)
    # Wakes bend the mean wind, and so shift the peak of the variance by a degree or so. About zero, they cannot.
    moments = joint + np.outer(means, means)
    fine = angles[leading(np.add(*turned(moments, angles))).argmax()] + np.linspace(-2, 2, 41)
    best = fine[leading(np.add(*turned(moments, fine))).argmax()]
    return RotationScan(
        angles=angles,
        explained_u=leading(of_u),
        explained_v=leading(of_v),
        explained=explained,
        misalignment=float(circular.difference(best)),
        explained_before=float(explained[angles == 0][0]),
        explained_after=float(leading(np.add(*turned(joint, np.array([best]))))[0]),
    )
