"""The energy that a turbine loses while it gives less than its wind allows."""

import math

import numpy as np
import pandas as pd

from analytics.clock import HOUR
from analytics.health.changes.contrast import Estimate
from analytics.health.findings import INTERVAL_DEVIATIONS, LostEnergy
from analytics.health.sensors.operation import OperatingState, Turbine
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Floats

_HOURS_IN_A_YEAR = 8766
# The loss is measured at partial load. From this share of rated power the curve bends over, and the loss fades to none.
_KNEE_SHARE = 0.7
# Each turbine's knee is its own. This is that doubt, as a standard deviation of the whole loss. A judgement.
_MODEL_SHARE = 0.1


def lost_energy(
    site: SiteSignals,
    turbine: Turbine,
    start: pd.Timestamp,
    end: pd.Timestamp | None,
    ramp_end: pd.Timestamp | None,
    wind_lost: Estimate,
    power_exponent: float,
) -> LostEnergy | None:
    """The energy lost in a period in which the rotor wind was lower by the level ``wind_lost``; None without output.

    Each row's power is raised to what it would have been, up to rated power. Stopped and curtailed rows lose nothing,
    and neither do rows without data. ``power_exponent`` turns a share of wind into one of power.
    """
    rows = site.rows_between(start, end)
    is_free = turbine.is_in(OperatingState.STARTING, OperatingState.PARTIAL_LOAD, OperatingState.RATED)[rows]
    power = np.where(is_free, turbine.power[rows], 0).astype(float)
    hours = site.step / HOUR
    produced_mwh = float(np.nansum(np.maximum(turbine.power[rows], 0), dtype=float)) * hours / 1000
    if not produced_mwh > 0:
        return None
    share_of_ramp: Floats | float = 1.0
    if ramp_end is not None and ramp_end > start:
        share_of_ramp = np.clip(np.asarray((site.time[rows] - start) / (ramp_end - start)), 0, 1)

    exponent = power_exponent * np.clip((1 - power / turbine.rated_kw) / (1 - _KNEE_SHARE), 0, 1)

    def mwh(level: float, share: Floats | float = share_of_ramp) -> float:
        healthy_power = np.minimum(power * np.exp(exponent * max(level, 0) * share / 100), turbine.rated_kw)
        return float(np.maximum(healthy_power - power, 0).sum()) * hours / 1000

    half_width = INTERVAL_DEVIATIONS * math.hypot(wind_lost.deviation, _MODEL_SHARE * wind_lost.value)
    # The fault's own season may be calm or windy, so a year's output is taken from the whole record.
    yearly_mwh = float(arrays.mean(np.maximum(turbine.power, 0))) * _HOURS_IN_A_YEAR / 1000
    return LostEnergy(
        mwh=mwh(wind_lost.value),
        low_mwh=mwh(wind_lost.value - half_width),
        high_mwh=mwh(wind_lost.value + half_width),
        mwh_per_year=mwh(wind_lost.value, share=1.0) / produced_mwh * yearly_mwh,
    )
