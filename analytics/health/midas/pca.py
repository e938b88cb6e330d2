"""Principal components across sensors, and the turn of one sensor that aligns it best with the others.

Sound sensors on one site all follow the same wind, so one principal component explains nearly all of their variance.
A sensor that it explains poorly is suspect. If turning that sensor's wind raises the share, its vane is misaligned.
"""

from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats

#: The first is the shared wind, and the second the largest departure from it.
_COMPONENTS = 2
#: In (m/s)². A variance no larger is the rounding error of a stuck sensor.
_ZERO_VARIANCE = 1e-9
#: Two sensors with fewer times in common have no covariance worth the name.
_LEAST_COMMON_TIMES = 3

#: The scan goes round in steps of this many degrees, and then searches a step either side of its peak in 0.1° steps.
_SCAN_STEP_DEGREES = 2.0
_FINE_SCAN_ANGLES = 41
#: The shared wind dwarfs the other components, so power iteration settles in a few rounds. The number is a judgement.
_POWER_ITERATIONS = 12
#: Keeps a pattern of zeros from being divided by zero.
_SMALLEST_NORM = 1e-300


@dataclass(frozen=True)
class Components:
    """How much variance the first two principal components explain, as shares from 0 to 1."""

    explained: Floats
    """For each component, its share of the variance of all sensors; NaN if under two sensors vary."""
    at_sensor: Floats
    """Its share of each sensor's variance, with shape (2, sensors); NaN for a sensor that lacks data or is constant."""


@dataclass(frozen=True)
class RotationScan:
    """The leading component's share of the variance, after one sensor's wind is turned anticlockwise by each angle."""

    angles: Floats
    """In degrees, from -180 to 180."""
    explained_u: Floats
    """The share for the eastward wind, at each angle."""
    explained_v: Floats
    """The share for the northward wind, at each angle."""
    explained: Floats
    """The share for both together, which does not depend on where north is."""
    misalignment: float
    """The degrees clockwise by which the sensor reads high: the peak of the scan, with the mean wind left in."""
    explained_before: float
    """The share for both together, with the sensor as it is."""
    explained_after: float
    """The same, with the sensor turned back by its misalignment."""


def covariance(series: Floats) -> Floats:
    """Return the covariance matrix of series given as one row for each sensor, and one column for each time.

    Each pair of sensors uses the times that both have, because on a large farm few times have all sensors.
    """
    present = np.isfinite(series).astype(np.float32)
    centred = np.nan_to_num(series - arrays.mean(series)[:, None].astype(series.dtype))
    common_times = (present @ present.T).astype(float)
    # sums[i, j] adds up sensor i over the times that it shares with j. Its mean over just those times is not quite 0.
    sums = (centred @ present.T).astype(float)
    products = (centred @ centred.T) - arrays.divide(sums * sums.T, common_times)
    degrees_of_freedom = np.where(common_times >= _LEAST_COMMON_TIMES, common_times - 1, 0)
    return arrays.divide(products, degrees_of_freedom)


def principal_components(series: Floats) -> Components:
    """Return what the first two principal components explain of series given as one row for each sensor."""
    matrix = covariance(series)
    varies = np.diag(matrix) > _ZERO_VARIANCE
    at_sensor = np.full((_COMPONENTS, len(series)), np.nan)
    if varies.sum() < _COMPONENTS:
        return Components(np.full(_COMPONENTS, np.nan), at_sensor)

    matrix = np.nan_to_num(matrix[np.ix_(varies, varies)])
    eigenvalues, eigenvectors = np.linalg.eigh(matrix)  # The smallest comes first.
    # Covariances over different times need not agree with each other, which can take a share below 0 or above 1.
    variances = np.maximum(eigenvalues[::-1][:_COMPONENTS], 0)
    patterns = eigenvectors.T[::-1][:_COMPONENTS]
    explained = np.minimum(variances / np.trace(matrix), 1.0)
    at_sensor[:, varies] = np.minimum(variances[:, None] * patterns**2 / np.diag(matrix), 1.0)
    return Components(explained, at_sensor)


def rotation_scan(u: Floats, v: Floats, sensor: int) -> RotationScan | None:
    """Return how well one sensor agrees with the others as its wind is turned through a full circle.

    ``u`` and ``v`` are the eastward and northward wind, with one row for each sensor, and ``sensor`` is the row to
    turn. The result is None if that sensor's wind does not vary, or no other's does.
    """
    sensors = len(u)
    u_then_v = np.concatenate([u, v])
    covariances = np.nan_to_num(covariance(u_then_v))
    variances = np.diag(covariances)
    varies = variances[:sensors] + variances[sensors:] > _ZERO_VARIANCE
    if not varies[sensor] or varies.sum() < 2:
        return None

    angles = np.arange(-180.0, 180.0 + _SCAN_STEP_DEGREES, _SCAN_STEP_DEGREES)
    u_matrices, v_matrices = _with_sensor_turned(covariances, sensor, angles)
    explained = _leading_share(u_matrices + v_matrices)

    # Wakes bend the mean wind, which shifts the peak of the variance by a degree or so. So the angle comes from the
    # second moments about zero, which keep the mean wind in.
    means = np.nan_to_num(arrays.mean(u_then_v))
    moments = covariances + np.outer(means, means)
    rough_peak = angles[_share_when_turned(moments, sensor, angles).argmax()]
    fine_angles = rough_peak + np.linspace(-_SCAN_STEP_DEGREES, _SCAN_STEP_DEGREES, _FINE_SCAN_ANGLES)
    peak = fine_angles[_share_when_turned(moments, sensor, fine_angles).argmax()]
    return RotationScan(
        angles=angles,
        explained_u=_leading_share(u_matrices),
        explained_v=_leading_share(v_matrices),
        explained=explained,
        misalignment=float(circular.difference(peak)),
        explained_before=float(explained[angles == 0][0]),
        explained_after=float(_share_when_turned(covariances, sensor, np.array([peak]))[0]),
    )


def _share_when_turned(joint: Floats, sensor: int, angles: Floats) -> Floats:
    """Return the leading component's share of u and v together, with the sensor turned by each angle."""
    u_matrices, v_matrices = _with_sensor_turned(joint, sensor, angles)
    return _leading_share(u_matrices + v_matrices)


def _with_sensor_turned(joint: Floats, sensor: int, angles: Floats) -> tuple[Floats, Floats]:
    """Return, for each angle, the sensors' covariance matrix of u and that of v, with one sensor turned anticlockwise.

    ``joint`` is the covariance matrix of every sensor's u followed by every sensor's v. A turned component is a
    weighted sum of the sensor's u and v, so its covariances follow from these, with no further pass over the data.
    """
    sensors = len(joint) // 2
    sensor_u_and_v = [sensor, sensors + sensor]
    within_sensor = joint[np.ix_(sensor_u_and_v, sensor_u_and_v)]

    def turned(component: slice, weights: Floats) -> Floats:
        matrices = np.repeat(joint[None, component, component], len(angles), axis=0)
        with_others = weights @ joint[sensor_u_and_v, component]
        matrices[:, sensor, :] = with_others
        matrices[:, :, sensor] = with_others
        matrices[:, sensor, sensor] = np.einsum("ai,ij,aj->a", weights, within_sensor, weights)
        return matrices

    cos = np.cos(np.radians(angles))
    sin = np.sin(np.radians(angles))
    u_matrices = turned(slice(0, sensors), weights=np.c_[cos, -sin])
    v_matrices = turned(slice(sensors, None), weights=np.c_[sin, cos])
    return u_matrices, v_matrices


def _leading_share(matrices: Floats) -> Floats:
    """Return, for each covariance matrix, the share of its variance in the strongest pattern that has one sign.

    The ordinary first component would explain a sensor that reads in reverse just as well, with a negative weight.
    Power iteration on the positive covariances alone finds the pattern in which all sensors move together.
    """
    positive = np.maximum(matrices, 0)
    pattern = np.ones((*matrices.shape[:2], 1))
    for _ in range(_POWER_ITERATIONS):
        pattern = positive @ pattern
        pattern /= np.maximum(np.linalg.norm(pattern, axis=1, keepdims=True), _SMALLEST_NORM)
    pattern_variance = (pattern * (positive @ pattern)).sum(axis=(1, 2))
    return arrays.divide(pattern_variance, np.trace(matrices, axis1=1, axis2=2))
