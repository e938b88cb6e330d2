"""What each turbine was doing in each row: stopped, starting, at partial load, at rated power, or curtailed."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.quality import flatlines

# Shares are of rated power. They are judgements from how pitch-regulated turbines work, and were not fitted to data.
_STARTING_SHARE = 0.04  # Below this a turbine cuts in and out within a row, and its own consumption shows.
_RATED_SHARE = 0.8  # Above this, gusts reach rated power within a row, so power no longer tells the wind.
_RATED_QUANTILE = 0.999  # Of the power, where the layout gives no rating. It passes over a few spikes.
_CREDIBLE_RATING = (0.1, 1.25)  # The highest power as a share of the layout's rating; outside this, a unit is wrong.
# A set point holds the power within this band for this many rows, which the wind hardly ever does.
_SET_POINT_BAND_SHARE = 0.005
_SET_POINT_ROWS = 3
_LOWEST_SET_POINT_SHARE = 0.1  # Light wind does hold the power that still.
# The usual pitch at some power is this quantile of the rows there, so that it holds for a turbine that is often
# curtailed. Blades further out than that by this angle are shedding power.
_USUAL_PITCH_QUANTILE = 0.15
_PITCHED_OUT_DEGREES = 2.0
_POWER_CLASSES = 20
# A rotor slower than this share of its lowest generating speed, taken as this quantile, stood for part of the row.
_SLOW_ROTOR_SHARE = 0.9
_LOWEST_ROTOR_QUANTILE = 0.05


class OperatingState(IntEnum):
    """A turbine's operating state in one row."""

    UNKNOWN = 0
    STOPPED = 1
    STARTING = 2
    """Near cut-in, or running for only a part of the row."""
    PARTIAL_LOAD = 3
    RATED = 4
    """At rated power, or on the knee of the power curve."""
    CURTAILED = 5


@dataclass(frozen=True)
class Turbine:
    """One turbine's own signals, with a value for each of the site's rows."""

    power: Floats
    """In kW."""
    power_column: str
    rated_kw: float
    states: Ints
    vane_angle: Floats | None
    """Degrees clockwise from the nacelle's axis."""

    def is_in(self, *states: OperatingState) -> Mask:
        """The rows in any of these states."""
        return np.isin(np.arange(len(OperatingState)), states)[self.states]


def rated_power(power: Floats, stated_kw: float | None) -> float:
    """The rating in kW that the layout states, if the power bears it out; else the highest power that is reached."""
    highest = float(arrays.quantile(power, _RATED_QUANTILE))
    lowest_share, highest_share = _CREDIBLE_RATING
    if stated_kw and lowest_share <= highest / stated_kw <= highest_share:
        return stated_kw
    return highest


def operating_states(power: Floats, rated_kw: float, pitch: Floats | None, rotor_speed: Floats | None) -> Ints:
    """Each row's ``OperatingState``, from power in kW and, where they are logged, pitch in degrees and rotor speed.

    The wind speed has no say. Otherwise a faulty cup would choose the rows that it is then judged on.
    """
    share = power / rated_kw
    states = np.full(len(power), OperatingState.UNKNOWN, dtype=np.uint8)
    states[share <= 0] = OperatingState.STOPPED
    states[share > 0] = OperatingState.STARTING
    states[share >= _STARTING_SHARE] = OperatingState.PARTIAL_LOAD
    states[share > _RATED_SHARE] = OperatingState.RATED

    is_partial = states == OperatingState.PARTIAL_LOAD
    is_held = flatlines.still(share, _SET_POINT_BAND_SHARE, _SET_POINT_ROWS) & (share > _LOWEST_SET_POINT_SHARE)
    if pitch is not None:
        is_held |= _is_pitched_out(pitch, share, is_partial)
    states[is_partial & is_held] = OperatingState.CURTAILED

    is_stopped = states == OperatingState.STOPPED
    ran_in_part = np.r_[False, is_stopped[:-1]] | np.r_[is_stopped[1:], False]
    if rotor_speed is not None:
        lowest_generating = arrays.quantile(rotor_speed[is_partial], _LOWEST_ROTOR_QUANTILE)
        ran_in_part |= rotor_speed < _SLOW_ROTOR_SHARE * lowest_generating
    states[is_partial & ran_in_part] = OperatingState.STARTING
    return states


def _is_pitched_out(pitch: Floats, share: Floats, is_partial: Mask) -> Mask:
    """The rows at partial load in which the blades stand further out than they usually do at that power."""
    rows = np.flatnonzero(is_partial & np.isfinite(pitch))
    classes = (share[rows] * _POWER_CLASSES).astype(int)
    is_out = np.zeros(len(pitch), dtype=bool)
    for power_class in np.unique(classes):
        in_class = rows[classes == power_class]
        is_out[in_class] = (
            pitch[in_class] > arrays.quantile(pitch[in_class], _USUAL_PITCH_QUANTILE) + _PITCHED_OUT_DEGREES
        )
    return is_out
