"""Plain names for profile shapes. One rule names the clusters of every group, which is what matches them."""

import numpy as np

from analytics.maths.arrays import Floats

SHAPES = {
    "well mixed": "shear exponent under 0.12",
    "moderate shear": "shear exponent of 0.12 to 0.25",
    "strong shear": "shear exponent over 0.25",
    "low-level jet": "fastest at a middle height",
    "inverted": "slower at the top than at the bottom",
    "mid-level dip": "slowest at a middle height",
}
_MIXED_UNDER, _STRONG_OVER, _INVERTED_UNDER = 0.12, 0.25, -0.03
# A peak or dip stands clear of both ends by this share of the speed, and this share of the profile's range.
_OF_SPEED, _OF_RANGE = 0.02, 0.15


def name_shape(speeds: Floats, exponent: float) -> str:
    """From a cluster's mean speeds, lowest height first, and their power-law exponent."""
    clear = max(_OF_SPEED * float(speeds.mean()), _OF_RANGE * float(np.ptp(speeds)))
    peak, dip = speeds.max() - max(speeds[0], speeds[-1]), min(speeds[0], speeds[-1]) - speeds.min()
    if max(peak, dip) > clear:
        return "low-level jet" if peak >= dip else "mid-level dip"
    if exponent < _INVERTED_UNDER:
        return "inverted"
    return "well mixed" if exponent < _MIXED_UNDER else "strong shear" if exponent > _STRONG_OVER else "moderate shear"
