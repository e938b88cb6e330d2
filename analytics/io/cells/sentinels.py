"""Sentinels: the numbers, such as -999, that loggers write where they have no value."""

import numpy as np

from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Quantity

_FOR_EVERY_QUANTITY = (-99999, -9999.99, -9999.9, -9999, -7999, -6999, -999.99, -999.9, -999, 99999)
_FOR_SMALL_QUANTITIES = (-1000, -99.99, -99.9, -99, 999, 999.9, 999.99, 6999, 7999, 9998, 9999, 9999.9, 9999.99)
# 999 hPa and 999 kW are true values, so these quantities have fewer sentinels.
_LARGE_QUANTITIES = {Quantity.PRESSURE, Quantity.POWER, Quantity.OTHER}
_FOR_LARGE_QUANTITIES = (-99, 9998, 9999)
# No measurement is this large. It catches fill values such as 1e20 and the largest 32-bit numbers.
_HUGE = 1e9
# Single precision stores -999.9 as -999.90002, so values are compared to the decimals that sentinels have.
_DECIMALS = 2


def find_sentinels(values: Floats, quantity: Quantity) -> Mask:
    """Return where the values, still in the file's unit, are sentinels."""
    further = _FOR_LARGE_QUANTITIES if quantity in _LARGE_QUANTITIES else _FOR_SMALL_QUANTITIES
    sentinels = np.array([*_FOR_EVERY_QUANTITY, *further])

    # Two comparisons rule out nearly every value, which spares them the slower search.
    highest_negative = sentinels[sentinels < 0].max()
    lowest_positive = sentinels[sentinels > 0].min()
    is_extreme = (values <= highest_negative) | (values >= lowest_positive)
    if not is_extreme.any():
        return is_extreme

    extremes = values[is_extreme]
    rounded = np.round(np.clip(extremes, -_HUGE, _HUGE), _DECIMALS)
    is_sentinel = np.zeros_like(is_extreme)
    is_sentinel[is_extreme] = (np.abs(extremes) >= _HUGE) | np.isin(rounded, sentinels)
    return is_sentinel
