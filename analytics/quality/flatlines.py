"""Stretches in which a sensor's reading does not move."""

import numpy as np
from numba import njit

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Mask

_CALM_SPEED, _SURE_WIND = 1.0, 3.0
_VANE_BAND, _NOISY_VANE_BAND = 0.2, 4.0


def still(values: Floats, band: float, rows: int, *, is_circular: bool = False) -> Mask:
    """Rows that are among ``rows`` successive readings within ``band`` of each other. Missing rows are skipped."""
    present = np.isfinite(values)
    readings = circular.unwrapped(values[present]) if is_circular else values[present].astype(float)
    result = np.zeros(len(values), dtype=bool)
    result[present] = _still(readings, float(band) + 1e-9, max(int(rows), 2))
    return result


@njit(nogil=True, cache=True)
def _still(values: Floats, band: float, rows: int) -> Mask:
    result = np.zeros(len(values), dtype=np.bool_)
    first = 0
    low = high = values[0] if len(values) else 0.0
    marked = 0
    for last in range(len(values)):
        low, high = min(low, values[last]), max(high, values[last])
        if high - low > band:
            # Walk back to the earliest row that still fits in the band with this one.
            first, low, high = last, values[last], values[last]
            while first and max(high, values[first - 1]) - min(low, values[first - 1]) <= band:
                first -= 1
                low, high = min(low, values[first]), max(high, values[first])
        if last - first + 1 >= rows:
            for row in range(max(first, marked), last + 1):
                result[row] = True
            marked = last + 1
    return result


def stuck_cup(speed: Floats, site_wind: Floats, band: float, rows: int, day_rows: int, calm_days: float) -> Mask:
    """A flat line near zero is a calm, unless other cups turn or it outlasts any calm."""
    flat = still(speed, band, rows)
    for first, last in arrays.runs(flat, bridge=1):
        is_low = arrays.median(speed[first:last]) < _CALM_SPEED
        if is_low and last - first < calm_days * day_rows and not arrays.median(site_wind[first:last]) > _SURE_WIND:
            flat[first:last] = False
    # Electrical noise can ride on a seized cup.
    jittery = still(speed, 10 * band, max(day_rows, rows)) & ((speed > _CALM_SPEED) | (site_wind > _SURE_WIND))
    return _either(flat, jittery)


def _either(exact: Mask, loose: Mask) -> Mask:
    """Where a stretch is mostly exactly still, that marks its ends more sharply than the loose band."""
    for first, last in arrays.runs(loose):
        if exact[first:last].mean() < 0.8:
            exact[first:last] = True
    return exact


def stuck_vane(direction: Floats, site_wind: Floats, rows: int, day_rows: int, *, from_nacelle: bool) -> Mask:
    """A vane may rest in a calm, and a nacelle or a 16-point vane may rest for hours in any wind."""
    if from_nacelle or is_coarse(direction):
        rows *= 8
        stuck = still(direction, _VANE_BAND, rows, is_circular=True)
    else:
        jittery = still(direction, _NOISY_VANE_BAND, max(day_rows, rows), is_circular=True)
        stuck = _either(still(direction, _VANE_BAND, rows, is_circular=True), jittery)
    for first, last in arrays.runs(stuck):
        if (~(site_wind[first:last] < 2 * _CALM_SPEED)).sum() < min(rows, last - first) / 2:
            stuck[first:last] = False
    return stuck


def is_coarse(direction: Floats) -> bool:
    """Whether a vane reports compass points, and so rests on one value for hours when healthy.

    Rows that average two of its readings can lie between points, so most of them will do.
    """
    sample = direction[:: max(len(direction) // 5000, 1)]
    points = sample[np.isfinite(sample)] / 22.5
    on_point = np.abs(points - np.rint(points)) < 1 / 22.5
    counts = np.bincount(np.rint(points[on_point]).astype(int) % 16)
    if on_point.all():
        return bool(np.count_nonzero(counts) > 1)
    return bool(on_point.mean() > 0.5 and (counts > 0.02 * len(points)).sum() > 2)
