"""A Kalman filter for the coefficients of a field, which follow a random walk (Sinner, Pao and King 2020).

Noise is in multiples of a reading's variance, so R is the identity. The update is worked in the space of the few
coefficients, not of the many turbines.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy.linalg import solve_discrete_are

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

#: The variances to start from: the level is all but unknown, and the slopes are near zero.
START_LEVEL, START_SLOPE = 1e4, 1.0
_WIDEST_TURN = 120.0  # Degrees between a turbine's direction and the farm's, past which the field has twisted.


@dataclass(frozen=True)
class SteadyState:
    predicted: Floats
    """The covariance before a reading: the solution of the Riccati equation."""
    updated: Floats
    gain: Floats


def steady_state(regressors: Floats, noise: Floats) -> SteadyState:
    """For the matrix C, with a row for each turbine, and the diagonal of Q."""
    size, root = len(noise), np.linalg.qr(regressors).R
    predicted = solve_discrete_are(np.eye(size), root.T, np.diag(noise), np.eye(len(root)))
    updated = np.linalg.solve(np.eye(size) + predicted @ regressors.T @ regressors, predicted)
    return SteadyState(predicted, updated, updated @ regressors.T)


def turbine_share(
    gain_column: Floats, regressor: Floats, reading: float, state: Floats, *, is_direction: bool = False
) -> Floats:
    """One turbine's part of the steady-state update, from its own column of the gain, position and reading alone.

    The next state is this one plus the sum of all turbines' parts (equation 11). A missing reading adds nothing.
    """
    innovation = reading - regressor @ state
    return gain_column * np.nan_to_num(circular.difference(innovation) if is_direction else innovation)


def run_filter(
    readings: Floats, regressors: Floats, noise: Floats, *, is_direction: bool = False, is_steady: bool = False
) -> tuple[Floats, Floats]:
    """The coefficients and their covariance after each row of ``readings[time, turbine]``.

    The first regressor is the constant. The filter starts from the mean of the first readings.
    """
    size = len(noise)
    start = (
        steady_state(regressors, noise).updated if is_steady else np.diag([START_LEVEL, *[START_SLOPE] * (size - 1)])
    )
    states, covariances = np.empty((len(readings), size)), np.empty((len(readings), size, size), dtype=np.float32)
    _filter(
        np.ascontiguousarray(readings, dtype=np.float32),
        np.array(regressors.T, dtype=float, order="C"),
        np.asarray(noise, dtype=float),
        np.array(start, order="C"),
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
    size, count = terms.shape
    state, pull, fitted, innovation = np.zeros(size), np.empty(size), np.empty(count), np.empty(count)
    whole, information = terms @ terms.T, np.empty((size, size))
    has_started = False
    for time in range(len(readings)):
        row, present = readings[time], 0
        for turbine in range(count):
            fitted[turbine] = state[0]
            present += row[turbine] == row[turbine]
        for term in range(1, size):
            for turbine in range(count):
                fitted[turbine] += state[term] * terms[term, turbine]
        if is_direction and size > 1 and _reach(fitted, state[0]) > _WIDEST_TURN:
            state[1:], fitted[:] = 0.0, state[0]
        for turbine in range(count):
            miss = row[turbine] - fitted[turbine]
            innovation[turbine] = miss if miss == miss else 0.0
        if is_direction:
            _wrap(innovation, row)
        if present and not has_started:
            has_started, state[0] = True, innovation.sum() / present
            for turbine in range(count):
                innovation[turbine] -= state[0] if row[turbine] == row[turbine] else 0.0
        if not is_steady:
            _inform(whole, terms, row, present, information)
            _update_covariance(covariance, noise, information)
        for term in range(size):
            total = 0.0
            for turbine in range(count):
                total += terms[term, turbine] * innovation[turbine]
            pull[term] = total
        for one in range(size):
            for other in range(size):
                state[one] += covariance[one, other] * pull[other]
                covariances[time, one, other] = covariance[one, other]
            states[time, one] = state[one]


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _reach(values: Floats, centre: float) -> float:
    most = 0.0
    for value in values:
        most = max(most, abs(value - centre))
    return most


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _wrap(innovation: Floats, row: Floats) -> None:
    """The shorter way round. When the wind swings by half a turn, all turbines must go the same way."""
    far = 0
    for turbine in range(len(row)):
        innovation[turbine] -= 360.0 * np.rint(innovation[turbine] / 360.0)
        far += abs(innovation[turbine]) > 90
    if far:
        east = north = 0.0
        for turbine in range(len(row)):
            if row[turbine] == row[turbine]:
                east += np.sin(np.radians(innovation[turbine]))
                north += np.cos(np.radians(innovation[turbine]))
        common = np.degrees(np.arctan2(east, north))
        for turbine in range(len(row)):
            if row[turbine] == row[turbine]:
                innovation[turbine] -= 360.0 * np.rint((innovation[turbine] - common) / 360.0)


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _inform(whole: Floats, terms: Floats, row: Floats, present: int, information: Floats) -> None:
    """CᵀC of the turbines that reported: that of all, less the missing ones'."""
    size = len(terms)
    for one in range(size):
        for other in range(size):
            information[one, other] = whole[one, other] if present else 0.0
    for turbine in range(len(row) if 0 < present < len(row) else 0):
        if row[turbine] != row[turbine]:
            for one in range(size):
                for other in range(size):
                    information[one, other] -= terms[one, turbine] * terms[other, turbine]


@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def _update_covariance(covariance: Floats, noise: Floats, information: Floats) -> None:
    """P becomes ((P + Q)⁻¹ + CᵀC)⁻¹."""
    size = len(noise)
    for term in range(size):
        covariance[term, term] += noise[term]
    _invert(covariance)
    for one in range(size):
        for other in range(size):
            covariance[one, other] += information[one, other]
    _invert(covariance)


@njit(nogil=True, cache=True, fastmath=FAST_MATH, error_model="numpy")
def _invert(matrix: Floats) -> None:
    """In place, by sweeping, which keeps a positive definite matrix symmetric."""
    size = len(matrix)
    for pivot in range(size):
        inverse = 1.0 / matrix[pivot, pivot]
        for one in range(size):
            for other in range(one + 1):
                if one != pivot and other != pivot:
                    matrix[one, other] -= matrix[one, pivot] * matrix[other, pivot] * inverse
                    matrix[other, one] = matrix[one, other]
        for one in range(size):
            matrix[pivot, one] = matrix[one, pivot] = matrix[one, pivot] * inverse
        matrix[pivot, pivot] = -inverse
    for one in range(size):
        for other in range(size):
            matrix[one, other] = -matrix[one, other]


@njit(nogil=True, cache=True)
def own_filters(readings: Floats, noise: float, is_direction: bool) -> Floats:
    """The paper's baseline: each reading as predicted by a steady-state filter of that turbine's own past."""
    variance = noise / 2 + np.sqrt(noise**2 + 4 * noise) / 2
    gain, state = variance / (variance + 1), np.full(readings.shape[1], np.nan)
    predicted = np.empty_like(readings)
    for time in range(len(readings)):
        for turbine in range(len(state)):
            reading, predicted[time, turbine] = readings[time, turbine], state[turbine]
            if np.isnan(state[turbine]):
                state[turbine] = reading
            elif not np.isnan(reading):
                miss = reading - state[turbine]
                state[turbine] += gain * (miss - 360.0 * np.rint(miss / 360.0) * is_direction)
    return predicted
