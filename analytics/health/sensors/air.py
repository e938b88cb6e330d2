"""The site's air: its temperature, and the density that scales a turbine's power."""

import numpy as np

from analytics.maths import arrays, resample
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements, Quantity
from analytics.quality import Rule

STANDARD_DENSITY = 1.225  # kg/m³, at 15 °C and sea level.
_STANDARD_PRESSURE_HPA = 1013.25
_GAS_CONSTANT = 287.05  # J/(kg K), of dry air.
_ZERO_CELSIUS_K = 273.15
_MOST_CHANNELS = 15  # Enough for a median that a few faulty sensors do not move.


def site_median(measurements: Measurements, quantity: Quantity, bins: resample.Bins) -> Floats:
    """For each row, the median of the site's channels of a quantity; NaN where there is none."""
    channels = measurements.select(quantity)[:_MOST_CHANNELS]
    series = [bins.mean(measurements.series(channel, without=Rule.RANGE | Rule.MANUAL)) for channel in channels]
    return arrays.median(np.array(series), axis=0) if series else np.full(len(bins.time), np.nan)


def air_density(measured: Floats, temperature: Floats, pressure: Floats) -> Floats:
    """For each row, in kg/m³: as measured, or else of dry air at that temperature (°C) and pressure (hPa).

    A missing pressure is taken as the usual one, since only changes of density matter. Holes are bridged by a straight
    line, and without any temperature the density is the standard one.
    """
    usual_pressure = np.nan_to_num(arrays.median(pressure), nan=_STANDARD_PRESSURE_HPA)
    pascal = 100 * np.where(np.isfinite(pressure), pressure, usual_pressure)
    density = pascal / (_GAS_CONSTANT * (temperature + _ZERO_CELSIUS_K))
    # The two differ by the site's altitude, so mixing them would make steps.
    if np.isfinite(measured).sum() >= np.isfinite(density).sum():
        density = measured
    known = np.flatnonzero(np.isfinite(density))
    if not len(known):
        return np.full(len(density), STANDARD_DENSITY)
    return np.interp(np.arange(len(density)), known, density[known])
