"""Plain names for profile shapes. One rule names the clusters of every group, so that groups can be compared."""

import numpy as np

from analytics.maths.arrays import Floats

#: Each name, and what it means.
SHAPES = {
    "well mixed": "shear exponent under 0.12",
    "moderate shear": "shear exponent of 0.12 to 0.25",
    "strong shear": "shear exponent over 0.25",
    "low-level jet": "fastest at a middle height",
    "inverted": "slower at the top than at the bottom",
    "mid-level dip": "slowest at a middle height",
}

# All five limits are judgements, not fitted to data; the paper does not name its clusters.
# Moderate shear takes in the customary exponents of 1/7 and 0.2. A profile that barely falls is still well mixed.
_INVERTED_UNDER = -0.03
_WELL_MIXED_UNDER = 0.12
_STRONG_SHEAR_OVER = 0.25
# A peak or dip must stand clear of both ends, by a share of the mean speed and by a share of the profile's range.
_CLEARANCE_OF_SPEED = 0.02
_CLEARANCE_OF_RANGE = 0.15


def name_shape(speeds: Floats, exponent: float) -> str:
    """Return the name for a cluster's mean speeds in m/s, lowest height first, and their power-law exponent."""
    clearance = max(_CLEARANCE_OF_SPEED * float(speeds.mean()), _CLEARANCE_OF_RANGE * float(np.ptp(speeds)))
    peak = speeds.max() - max(speeds[0], speeds[-1])
    dip = min(speeds[0], speeds[-1]) - speeds.min()
    if max(peak, dip) > clearance:
        return "low-level jet" if peak >= dip else "mid-level dip"
    if exponent < _INVERTED_UNDER:
        return "inverted"
    if exponent < _WELL_MIXED_UNDER:
        return "well mixed"
    if exponent > _STRONG_SHEAR_OVER:
        return "strong shear"
    return "moderate shear"
