"""Stretches in which a sensor's reading does not move, and whether that is a fault or a calm.

These work on plain arrays, for the quality rules and the health study alike. The constants are judgements; no fit to
data is on record.
"""

import numpy as np
from numba import njit

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Mask

#: In m/s. Below this, a sound cup may stand still for want of wind.
_CALM_SPEED = 1.0
#: In m/s. Below this, a sound vane may stand still. It takes more wind to swing a vane than to turn a cup.
_VANE_CALM_SPEED = 2.0
#: In m/s. With more wind than this at the site, every sound cup turns.
_SURE_WIND = 3.0

#: In degrees. The mean direction of a free vane does not stay within this for hours.
_VANE_BAND = 0.2
# Electrical noise can ride on a seized sensor. So a wider band counts too, but only if it holds for a whole day.
_NOISY_VANE_BAND = 4.0
_NOISY_CUP_BAND_FACTOR = 10
#: A stretch inside the wide band is taken for a noiseless flat line if this share of it is inside the narrow one.
_NOISELESS_SHARE = 0.8
#: A nacelle or a 16-point vane moves in steps, and must rest this many times as long. That makes three hours a day.
_STEPWISE_REST_FACTOR = 8
#: Keeps readings that differ by exactly the band inside it, whatever their rounding in binary.
_ROUNDING_ALLOWANCE = 1e-9

_COMPASS_POINTS = 16
_DEGREES_PER_POINT = 360 / _COMPASS_POINTS
#: In degrees. Loggers round a point such as 22.5° to 22° or 23°.
_POINT_TOLERANCE = 1
#: About this many readings are enough to tell a 16-point vane from a fine one.
_SAMPLE_ROWS = 5000
#: A vane whose readings are sometimes averaged reports points if over half of them are on a point, and if at least
#: three points each hold over 2% of them. A fine vane is on a point 9% of the time, unless it is stuck on one.
_LEAST_SHARE_ON_POINTS = 0.5
_LEAST_POINTS_IN_USE = 3
_LEAST_SHARE_OF_A_POINT = 0.02


def still(values: Floats, band: float, rows: int, *, is_circular: bool = False) -> Mask:
    """Return which rows are among ``rows`` or more successive readings that all lie within ``band`` of each other.

    Missing rows are skipped: they neither count nor end a stretch.

    >>> still(np.array([5.0, 7.0, 7.0, np.nan, 7.0, 4.0]), band=0.05, rows=3).tolist()
    [False, True, True, False, True, False]
    """
    present = np.isfinite(values)
    readings = circular.unwrapped(values[present]) if is_circular else values[present].astype(float)
    is_still = np.zeros(len(values), dtype=bool)
    is_still[present] = _still(readings, float(band) + _ROUNDING_ALLOWANCE, max(int(rows), 2))
    return is_still


@njit(nogil=True, cache=True)
def _still(values: Floats, band: float, rows: int) -> Mask:
    """Slide a window along the values, as long as the band allows, and mark it wherever it holds enough rows."""
    is_still = np.zeros(len(values), dtype=np.bool_)
    # The window runs from `first` to `last`, and its values from `low` to `high`.
    first = 0
    low = high = values[0] if len(values) else 0.0
    first_unmarked = 0
    for last in range(len(values)):
        low = min(low, values[last])
        high = max(high, values[last])
        if high - low > band:
            # Start again from this row, and walk back to the earliest one that still fits in the band with it.
            first = last
            low = high = values[last]
            while first > 0 and max(high, values[first - 1]) - min(low, values[first - 1]) <= band:
                first -= 1
                low = min(low, values[first])
                high = max(high, values[first])
        if last - first + 1 >= rows:
            for row in range(max(first, first_unmarked), last + 1):
                is_still[row] = True
            first_unmarked = last + 1
    return is_still


def stuck_cup(speed: Floats, site_wind: Floats, band: float, rows: int, day_rows: int, calm_days: float) -> Mask:
    """Return the rows in which a cup is stuck: within ``band`` m/s for ``rows`` readings, or nearly so for a day.

    A flat line near zero is a calm, unless ``site_wind`` shows that other cups turn, or it lasts ``calm_days``.
    ``day_rows`` is the number of rows in a day.
    """
    is_flat = still(speed, band, rows)
    for start, stop in arrays.runs(is_flat, bridge=1):
        if _is_calm(speed[start:stop], site_wind[start:stop], longest_rows=calm_days * day_rows):
            is_flat[start:stop] = False
    is_nearly_flat = still(speed, _NOISY_CUP_BAND_FACTOR * band, max(day_rows, rows))
    is_windy = (speed > _CALM_SPEED) | (site_wind > _SURE_WIND)
    return _with_noisy_stretches(is_flat, is_nearly_flat & is_windy)


def _is_calm(speed: Floats, site_wind: Floats, longest_rows: float) -> bool:
    """Return whether a lack of wind can explain one flat line. An unknown site wind does not speak against that."""
    if len(speed) >= longest_rows or arrays.median(speed) >= _CALM_SPEED:
        return False
    other_cups_turn = arrays.median(site_wind) > _SURE_WIND
    return not other_cups_turn


def _with_noisy_stretches(in_narrow_band: Mask, in_wide_band: Mask) -> Mask:
    """Return the rows in the narrow band, and those stretches in the wide band that the narrow one mostly misses.

    Where it finds most of a stretch, the narrow band is left to mark the ends, which it does more sharply.
    """
    is_stuck = in_narrow_band.copy()
    for start, stop in arrays.runs(in_wide_band):
        if in_narrow_band[start:stop].mean() < _NOISELESS_SHARE:
            is_stuck[start:stop] = True
    return is_stuck


def stuck_vane(direction: Floats, site_wind: Floats, rows: int, day_rows: int, *, from_nacelle: bool) -> Mask:
    """Return the rows in which a vane is stuck: still for ``rows`` readings, or nearly so for a day, in wind.

    A nacelle position or a 16-point vane can rest for hours in any wind, so it must be still for longer.
    ``day_rows`` is the number of rows in a day.
    """
    if from_nacelle or is_coarse(direction):
        least_rows = rows * _STEPWISE_REST_FACTOR
        is_stuck = still(direction, _VANE_BAND, least_rows, is_circular=True)
    else:
        least_rows = rows
        is_stuck = _with_noisy_stretches(
            in_narrow_band=still(direction, _VANE_BAND, least_rows, is_circular=True),
            in_wide_band=still(direction, _NOISY_VANE_BAND, max(day_rows, least_rows), is_circular=True),
        )
    for start, stop in arrays.runs(is_stuck):
        is_calm = site_wind[start:stop] < _VANE_CALM_SPEED
        windy_rows = (~is_calm).sum()  # An unknown wind counts as blowing.
        if windy_rows < min(least_rows, stop - start) / 2:
            is_stuck[start:stop] = False
    return is_stuck


def is_coarse(direction: Floats) -> bool:
    """Return whether a vane reports 16 compass points, and so rests on one value for hours when it is sound."""
    sample = direction[:: max(len(direction) // _SAMPLE_ROWS, 1)]
    points = sample[np.isfinite(sample)] / _DEGREES_PER_POINT
    nearest_points = np.rint(points)
    is_on_point = np.abs(points - nearest_points) < _POINT_TOLERANCE / _DEGREES_PER_POINT
    rows_by_point = np.bincount(nearest_points[is_on_point].astype(int) % _COMPASS_POINTS)
    if is_on_point.all():
        # A vane that only ever shows one point is stuck.
        return bool(np.count_nonzero(rows_by_point) > 1)
    # A row that averages two readings can lie between two points.
    points_in_use = (rows_by_point > _LEAST_SHARE_OF_A_POINT * len(points)).sum()
    return bool(is_on_point.mean() > _LEAST_SHARE_ON_POINTS and points_in_use >= _LEAST_POINTS_IN_USE)
