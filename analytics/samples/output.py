"""Lowering a turbine's output in a record, real or simulated, so that its pitch and rotor speed go with it.

Nothing here knows the type of turbine: the knee of its power curve, and how its rotor follows the power, come from
the record.
"""

from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from analytics.samples.scada import FEATHERED_PITCH

#: This quantile of the power is taken as the rated power. It is under the maximum so as to pass over spikes.
_RATED_QUANTILE = 0.998
#: A power curve starts to bend at about this share of the rated power, and is flat from this many times that speed.
_KNEE_SHARE = 0.8
_FLAT_OVER_KNEE_SPEED = 1.25
#: The speed at the knee is the median over the rows whose share of the rated power is this close to the knee's.
_KNEE_BAND = 0.05
#: Without a speed, a row counts as at full load above this share of the rated power.
_FULL_LOAD_SHARE = 0.97
#: To shed a share of its power, a rotor pitches by this many degrees times the root of that share: 11° for half.
_SHEDDING_PITCH = 15.0
#: The usual rotor speed at a power is the median in one of this many bins, each with as many rows.
_ROTOR_BINS = 20


@dataclass(frozen=True)
class Operation:
    """A sound turbine's series over a whole record. A series that it does not log is all NaN.

    Each method returns the series that change, over the whole record.
    """

    speed: Floats
    power: Floats
    pitch: Floats
    rotor_speed: Floats
    rated_power_kw: float

    def weakened(self, factor: float) -> dict[Quantity, Floats]:
        """Return the series of a turbine that makes ``factor`` times the power at partial load."""
        exposure = np.where(self.power > 0, self._exposure(factor), 0)
        power = self.power * (1 + exposure * (factor - 1))
        # A gain cannot take the turbine beyond its rating.
        power = np.minimum(power, np.maximum(self.power, self.rated_power_kw))
        # A rotor that falls short of rated power has less to shed, so its blades stay nearer to their working angle.
        working_pitch = arrays.median(np.where(exposure == 1, self.pitch, np.nan))
        shedding_pitch = np.where((exposure < 1) & (factor < 1), self.pitch - working_pitch, 0)
        return {
            Quantity.POWER: power,
            Quantity.PITCH: self.pitch - exposure * np.nan_to_num(shedding_pitch),
            Quantity.ROTOR_SPEED: self._rotor_speed_at(power),
        }

    def capped(self, share_of_rated: float) -> dict[Quantity, Floats]:
        """Return the series of a turbine that pitches its blades to stay under a share of its rated power."""
        power = np.minimum(self.power, share_of_rated * self.rated_power_kw)
        shed_share = np.nan_to_num(arrays.divide(self.power - power, np.abs(self.power)))
        return {
            Quantity.POWER: power,
            Quantity.PITCH: self.pitch + _SHEDDING_PITCH * np.sqrt(shed_share),
            Quantity.ROTOR_SPEED: self._rotor_speed_at(power),
        }

    def parked(self) -> dict[Quantity, Floats]:
        """Return the series of a turbine that stands still with its blades feathered. What is missing stays so."""
        return {
            Quantity.POWER: np.minimum(self.power, 0),
            Quantity.PITCH: np.maximum(self.pitch, FEATHERED_PITCH),
            Quantity.ROTOR_SPEED: np.minimum(self.rotor_speed, 0),
        }

    def _exposure(self, factor: float) -> Floats:
        """Return how much of a loss shows in each row: 1 at partial load, fading to 0 where there is wind to spare."""
        load = self.power / self.rated_power_kw
        is_at_knee = np.abs(load - _KNEE_SHARE) < _KNEE_BAND
        knee_speed = arrays.median(np.where(is_at_knee, self.speed, np.nan))
        # Power grows with the cube of the speed, so a weaker rotor needs this much more wind for its rated power.
        flat_speed = _FLAT_OVER_KNEE_SPEED * knee_speed / np.cbrt(min(factor, 1))
        by_speed = np.clip((flat_speed - self.speed) / (flat_speed - knee_speed), 0, 1)
        return np.where(np.isnan(by_speed), load < _FULL_LOAD_SHARE, by_speed)

    def _rotor_speed_at(self, power: Floats) -> Floats:
        """Return the rotor speed, moved by as much as it usually differs between the sound power and this one."""
        is_turning = (self.power > 0) & (self.rotor_speed > 0)
        if is_turning.sum() < _ROTOR_BINS:
            return self.rotor_speed
        rows_by_power = np.flatnonzero(is_turning)[np.argsort(self.power[is_turning])]
        bins = np.array_split(rows_by_power, _ROTOR_BINS)
        powers = [np.median(self.power[rows]) for rows in bins]
        rotor_speeds = [np.median(self.rotor_speed[rows]) for rows in bins]
        change = np.interp(power, powers, rotor_speeds) - np.interp(self.power, powers, rotor_speeds)
        return np.maximum(self.rotor_speed + np.where(is_turning, change, 0), np.minimum(self.rotor_speed, 0))


def highest_steady_power(power: Floats) -> float:
    """Return the power in kW that a turbine reaches at full load, provided that its record has such rows."""
    return float(arrays.quantile(power, _RATED_QUANTILE))
