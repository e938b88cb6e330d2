"""How speed and direction change with height, taken from the profiles themselves and not from their clusters."""

import numpy as np

from analytics.clock import parse_zone
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.profiles.clustering.patterns import means_by
from analytics.profiles.curves import Curves
from analytics.profiles.interpretation.laws import power_law
from analytics.profiles.selection import Profiles

_MONTHS = 12
_HOURS = 24
#: A month and hour with fewer profiles has no exponent. Six are one hour of ten-minute data.
_LEAST_PROFILES = 6
#: For speed, the middles of 32 equal slices stand for a curve's 512 points.
_SLICE_MIDDLES = slice(8, None, 16)


def shear_by_month_and_hour(profiles: Profiles, timezone: str) -> Floats:
    """Return the shear exponent of the mean profile as ``[month, hour]`` in site time; NaN with too few profiles."""
    site_time = profiles.time.tz_convert(parse_zone(timezone))
    cells, cell_of_profile = np.unique((site_time.month - 1) * _HOURS + site_time.hour, return_inverse=True)
    mean_speeds = means_by(cell_of_profile, profiles.speeds)

    exponents = np.full(_MONTHS * _HOURS, np.nan)
    exponents[cells] = power_law(profiles.heights, mean_speeds).parameters["exponent"]
    exponents[cells[np.bincount(cell_of_profile) < _LEAST_PROFILES]] = np.nan
    return exponents.reshape(_MONTHS, _HOURS)


def power_law_rmse(curves: Curves) -> float:
    """Return the error in m/s of a power law fitted to each whole curve, which the patterns are compared with."""
    heights = curves.grid[_SLICE_MIDDLES]
    fits = power_law(heights, curves.speeds_at(heights))
    return float(np.sqrt(np.mean(fits.rmse**2)))


def veer(vane_heights: Floats, directions: Floats) -> Floats:
    """Return each profile's veer, in degrees clockwise for each 100 m of height; NaN with under two directions.

    It is the slope of the straight line through those of ``directions[profile, height]`` that are present.
    """
    turn = circular.difference(directions, circular.mean(directions)[:, None])
    height = np.where(np.isfinite(turn), vane_heights, np.nan)
    height -= arrays.mean(height)[:, None]
    degrees_per_metre = arrays.divide(np.nansum(height * turn, axis=1), np.nansum(height**2, axis=1))
    return 100 * degrees_per_metre
