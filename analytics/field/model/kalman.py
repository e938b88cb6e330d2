"""A Kalman filter for the coefficients of a field, which follow a random walk (Sinner, Pao and King).

The paper's symbols are used in the comments. C holds the regressors, with a row for each turbine. Q is the covariance
of the random walk's steps, and is diagonal. P is the covariance of the coefficients. All variances are in multiples
of a reading's, so the readings' covariance R is the identity.

The update is worked in the space of the few coefficients, not in that of the many turbines. An innovation is a reading
minus what the filter expected of it.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy.linalg import solve_discrete_are

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

#: The variance of the constant term at the start. It is large, because the level is all but unknown.
START_LEVEL_VARIANCE = 1e4
#: The variance of every other coefficient at the start, which holds the slopes near zero until readings come.
START_SLOPE_VARIANCE = 1.0
#: In degrees. Random directions in a calm can wind the field right round between two turbines, and it would stay so.
#: A turbine's direction this far from the farm's is taken for such a twist. The angle is a judgement.
_WIDEST_TURN = 120.0
#: In degrees. While all innovations are within this, no two are over half a turn apart, and their wrapping is sound.
_SAFE_INNOVATION = 90


@dataclass(frozen=True)
class SteadyState:
    """Where the filter settles when every turbine always reports."""

    predicted: Floats
    """P before a row of readings: the solution of the Riccati equation, which is the paper's equation 7."""
    updated: Floats
    """P after it."""
    gain: Floats
    """``[coefficient, turbine]``."""


def steady_state(regressors: Floats, noise: Floats) -> SteadyState:
    """Return the steady state for the matrix C and the diagonal of Q."""
    identity = np.eye(len(noise))
    # Only CᵀC matters, so C's small triangular factor can stand in for it.
    factor = np.linalg.qr(regressors).R
    predicted = solve_discrete_are(identity, factor.T, np.diag(noise), np.eye(len(factor)))
    updated = np.linalg.solve(identity + predicted @ regressors.T @ regressors, predicted)
    return SteadyState(predicted, updated, updated @ regressors.T)


def turbine_share(
    gain_column: Floats, regressor: Floats, reading: float, state: Floats, *, is_direction: bool = False
) -> Floats:
    """Give one turbine's part of the steady-state Kalman update, for a filter that is spread over the turbines.

    The next state is the present one plus the sum of all turbines' parts. A turbine needs no other's reading for its
    part.

    Parameters
    ----------
    gain_column : numpy.ndarray
        This turbine's column of the steady-state gain, with an entry for each coefficient.
    regressor : numpy.ndarray
        The polynomial's terms at this turbine's position: 1, x, y, x², y² and xy, as far as the degree goes.
    reading : float
        This turbine's speed in m/s, or its direction in degrees. NaN if it is missing.
    state : numpy.ndarray
        The polynomial's present coefficients, such that ``regressor @ state`` is in the reading's unit.
    is_direction : bool, default False
        If true, the reading is compared with the field the shorter way round the circle.

    Returns
    -------
    numpy.ndarray
        What to add to each coefficient. All zero for a missing reading.

    References
    ----------
    Sinner, Pao and King, "Estimation of large-scale wind field characteristics using supervisory control and data
    acquisition measurements", equation 11.

    Examples
    --------
    A uniform field stands at 8 m/s, and a turbine with a gain of 0.25 reads 10 m/s:

    >>> turbine_share(np.array([0.25]), np.array([1.0]), 10.0, np.array([8.0])).tolist()
    [0.5]

    A direction of 5° is 10° clockwise of 355°:

    >>> turbine_share(np.array([0.25]), np.array([1.0]), 5.0, np.array([355.0]), is_direction=True).tolist()
    [2.5]
    """
    innovation: Floats = reading - regressor @ state
    if is_direction:
        innovation = circular.difference(innovation)
    return gain_column * np.nan_to_num(innovation)


def run_filter(
    readings: Floats, regressors: Floats, noise: Floats, *, is_direction: bool = False, is_steady: bool = False
) -> tuple[Floats, Floats]:
    """Return the coefficients and their covariance after each row of ``readings[time, turbine]``.

    ``regressors`` is C, whose first column must be the constant, and ``noise`` is the diagonal of Q. The filter starts
    from the mean of the first readings.
    """
    size = len(noise)
    if is_steady:
        start_covariance = steady_state(regressors, noise).updated
    else:
        start_covariance = np.diag([START_LEVEL_VARIANCE] + [START_SLOPE_VARIANCE] * (size - 1))
    states = np.empty((len(readings), size))
    covariances = np.empty((len(readings), size, size), dtype=np.float32)
    # Fixed types and layouts keep numba to one compiled version.
    _filter(
        np.ascontiguousarray(readings, dtype=np.float32),
        np.array(regressors.T, dtype=float, order="C"),
        np.asarray(noise, dtype=float),
        np.array(start_covariance, order="C"),
        is_direction,
        is_steady,
        states,
        covariances,
    )
    return states, covariances


@njit(nogil=True, cache=True, fastmath=FAST_MATH)
def _filter(
    readings: Floats,
    terms: Floats,
    noise: Floats,
    covariance: Floats,
    is_direction: bool,
    is_steady: bool,
    states: Floats,
    covariances: Floats,
) -> None:
    """Fill ``states`` and ``covariances``. ``terms`` is Cᵀ, and ``covariance`` is P, which is updated in place."""
    size, turbine_count = terms.shape
    state = np.zeros(size)
    projected = np.empty(size)
    expected = np.empty(turbine_count)
    innovation = np.empty(turbine_count)
    full_information = terms @ terms.T
    information = np.empty((size, size))
    has_started = False
    for time in range(len(readings)):
        # What the field expects at each turbine.
        row = readings[time]
        present = 0
        for turbine in range(turbine_count):
            expected[turbine] = state[0]
            present += not np.isnan(row[turbine])
        for term in range(1, size):
            for turbine in range(turbine_count):
                expected[turbine] += state[term] * terms[term, turbine]
        if is_direction and size > 1 and _largest_departure(expected, state[0]) > _WIDEST_TURN:
            state[1:] = 0.0
            expected[:] = state[0]

        # The innovations. That of a missing reading is 0.
        for turbine in range(turbine_count):
            miss = row[turbine] - expected[turbine]
            innovation[turbine] = 0.0 if np.isnan(miss) else miss
        if is_direction:
            _wrap_together(innovation, row)
        if present and not has_started:
            has_started = True
            state[0] = innovation.sum() / present
            for turbine in range(turbine_count):
                innovation[turbine] -= 0.0 if np.isnan(row[turbine]) else state[0]

        # The update: the state gains P Cᵀ times the innovations, with P as it is after these readings.
        if not is_steady:
            _fill_information(full_information, terms, row, present, information)
            _update_covariance(covariance, noise, information)
        for term in range(size):
            total = 0.0
            for turbine in range(turbine_count):
                total += terms[term, turbine] * innovation[turbine]
            projected[term] = total
        for i in range(size):
            for j in range(size):
                state[i] += covariance[i, j] * projected[j]
                covariances[time, i, j] = covariance[i, j]
            states[time, i] = state[i]


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _largest_departure(values: Floats, centre: float) -> float:
    largest = 0.0
    for value in values:
        largest = max(largest, abs(value - centre))
    return largest


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _wrap_together(innovation: Floats, row: Floats) -> None:
    """Take each innovation the shorter way round, in place.

    When the wind swings by about half a turn, some turbines would go one way and some the other, which twists the
    field. So large innovations are wrapped about their common direction.
    """
    large_count = 0
    for turbine in range(len(row)):
        innovation[turbine] -= 360.0 * np.rint(innovation[turbine] / 360.0)
        large_count += abs(innovation[turbine]) > _SAFE_INNOVATION
    if large_count:
        east = 0.0
        north = 0.0
        for turbine in range(len(row)):
            if not np.isnan(row[turbine]):
                east += np.sin(np.radians(innovation[turbine]))
                north += np.cos(np.radians(innovation[turbine]))
        common = np.degrees(np.arctan2(east, north))
        for turbine in range(len(row)):
            if not np.isnan(row[turbine]):
                innovation[turbine] -= 360.0 * np.rint((innovation[turbine] - common) / 360.0)


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _fill_information(full_information: Floats, terms: Floats, row: Floats, present: int, information: Floats) -> None:
    """Set ``information`` to CᵀC of the turbines that reported: that of all turbines, less the missing ones' part."""
    size = len(terms)
    for i in range(size):
        for j in range(size):
            information[i, j] = full_information[i, j] if present else 0.0
    if 0 < present < len(row):
        for turbine in range(len(row)):
            if np.isnan(row[turbine]):
                for i in range(size):
                    for j in range(size):
                        information[i, j] -= terms[i, turbine] * terms[j, turbine]


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _update_covariance(covariance: Floats, noise: Floats, information: Floats) -> None:
    """Turn P into ((P + Q)⁻¹ + CᵀC)⁻¹, in place."""
    size = len(noise)
    for term in range(size):
        covariance[term, term] += noise[term]
    _invert(covariance)
    for i in range(size):
        for j in range(size):
            covariance[i, j] += information[i, j]
    _invert(covariance)


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _invert(matrix: Floats) -> None:
    """Invert a positive definite matrix in place with the sweep operator, which keeps it exactly symmetric."""
    size = len(matrix)
    for pivot in range(size):
        reciprocal = 1.0 / matrix[pivot, pivot]
        for i in range(size):
            for j in range(i + 1):
                if i != pivot and j != pivot:
                    matrix[i, j] -= matrix[i, pivot] * matrix[j, pivot] * reciprocal
                    matrix[j, i] = matrix[i, j]
        for i in range(size):
            scaled = matrix[i, pivot] * reciprocal
            matrix[pivot, i] = scaled
            matrix[i, pivot] = scaled
        matrix[pivot, pivot] = -reciprocal
    # Sweeping every pivot leaves the negative of the inverse.
    for i in range(size):
        for j in range(size):
            matrix[i, j] = -matrix[i, j]
