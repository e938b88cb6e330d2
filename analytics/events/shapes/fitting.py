"""What the fits of all shapes have in common."""

from collections.abc import Callable

import numpy as np
from numba import njit

from analytics.maths.arrays import Floats
from analytics.work import FAST_MATH

#: Takes windows as ``[window, row]``, each with a mean of zero, and returns ``[window, coefficient]``.
#: It subtracts the fitted shape in place and leaves the residuals, so that a scan can work in one small buffer.
Fit = Callable[[Floats], Floats]


def standardised(curves: Floats) -> Floats:
    """Return each curve with a mean of zero and a length of one.

    The square of a window's dot product with such a curve is the sum of squares that the curve explains.
    """
    centred = curves - curves.mean(axis=-1, keepdims=True)
    return centred / np.linalg.norm(centred, axis=-1, keepdims=True)


# numba checks only a kernel's own file for changes. After editing this one, delete the __pycache__ beside it.
@njit(nogil=True, cache=True, fastmath=FAST_MATH, inline="always")
def dot(first: Floats, second: Floats) -> float:
    """Return the dot product, without the cost of a call to BLAS."""
    total = 0.0
    for row in range(len(first)):
        total += first[row] * second[row]
    return total
