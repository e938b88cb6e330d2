"""What a simulated turbine logs in a given wind: power, pitch, rotor speed, two cups, its vane and the temperature."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.clock import DAY, HOUR
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Quantity
from analytics.samples.weather import daily_cycle, red_noise

#: One turbine's series, keyed by column and quantity.
Signals = dict[tuple[str, Quantity], Floats]

_STEP = pd.Timedelta(minutes=10)
_ROWS_PER_HOUR = HOUR // _STEP
_ROWS_PER_DAY = DAY // _STEP
_DAYS_PER_YEAR = 365.25

# A typical onshore turbine. Speeds are in m/s.
RATED_POWER_KW = 3000.0
ROTOR_DIAMETER_M = 112.0
_POWER_COEFFICIENT = 0.44
_CUT_IN_SPEED = 3.0
_CUT_OUT_SPEED = 25.0
#: What the drive train takes whatever the load, and what a turbine that stands still draws from the grid.
_FIXED_LOSS_KW = 50.0
_IDLE_POWER_KW = -5.0
#: Gusts within the ten minutes round the power curve's knee. The higher this is, the sharper the knee.
_KNEE_SHARPNESS = 6
#: Above this speed the blades pitch, by the factor times the excess speed to the exponent: 22° at 22 m/s.
_PITCHING_SPEED = 10.3
_PITCH_FACTOR = 4.3
_PITCH_EXPONENT = 0.66
FEATHERED_PITCH = 88.0
#: The blades wait at this angle for the wind to rise to the cut-in speed.
_WAITING_PITCH = 45.0
#: The tips move this many times as fast as the wind, between the rotor's limits in rpm.
_TIP_SPEED_RATIO = 8.0
_ROTOR_SPEED_LIMITS = (6.0, 13.5)
#: A turbine stops about once a month, for a time that is exponentially distributed.
_DAYS_BETWEEN_STOPS = 30
_MEAN_STOP_HOURS = 5

# The air is that of an inland site in central Europe. Temperatures are in °C.
_MEAN_TEMPERATURE = 9.0
_YEARLY_SWING = 8.0
_WARMEST_DAY_OF_YEAR = 200
_DAILY_SWING = 2.5
_WARMEST_HOUR = 14
_WEATHER_DEGREES = 3.5
_WEATHER_MEMORY_DAYS = 3
#: The standard atmosphere has this density in kg/m³ at this temperature. The pressure is taken to stay as it is.
_STANDARD_DENSITY = 1.225
_STANDARD_KELVIN = 288.15
_ZERO_CELSIUS_IN_KELVIN = 273.15
#: Shear and turbulence change what a rotor makes of the wind at its hub, for all turbines alike. As shares of the
#: speed, these are the amplitude over the year, and the standard deviation with the weather.
_SEASONAL_SHARE = 0.02
_SHARED_WEATHER_SHARE = 0.006

# Each error is a sum of parts, given as (standard deviation as a share of the speed, memory in rows). Together they
# make a cup scatter by about 0.8% a day against its turbine's power, as it does on real farms.
#: The rotor feels the wind over its whole disc, and the nacelle only at one point.
_ROTOR_ERROR = ((0.015, 1), (0.005, _ROWS_PER_DAY / 2))
#: Both cups stand in the same disturbed flow behind the rotor.
_NACELLE_ERROR = ((0.02, 1), (0.006, _ROWS_PER_DAY / 2), (0.002, 10 * _ROWS_PER_DAY))
_CUP_ERROR = ((0.01, 1), (0.002, _ROWS_PER_DAY))
#: The standard deviation of the second cup's calibration against the first's, as a share.
_CALIBRATION_SHARE = 0.01
#: The nacelle lags the wind, so the vane's angle to it has this standard deviation in degrees.
_YAW_LAG_DEGREES = 4.0
#: The standard deviation of a thermometer's calibration, in °C.
_THERMOMETER_ERROR = 0.3


@dataclass(frozen=True)
class Air:
    """What all turbines of a farm share besides the wind, for each row."""

    temperature: Floats
    """In °C."""
    speed_factor: Floats
    """Turns the wind's speed into the speed that gives the same power in standard air."""


def simulate_air(random: np.random.Generator, time: pd.DatetimeIndex) -> Air:
    """Return the air over a farm at ten-minute times."""
    season = np.cos(2 * np.pi * (time.day_of_year.to_numpy() - _WARMEST_DAY_OF_YEAR) / _DAYS_PER_YEAR)
    warmth, mixing = red_noise(random, (2, len(time)), _WEATHER_MEMORY_DAYS * _ROWS_PER_DAY)
    temperature = (
        _MEAN_TEMPERATURE
        + _YEARLY_SWING * season
        + _DAILY_SWING * daily_cycle(time, _WARMEST_HOUR)
        + _WEATHER_DEGREES * warmth
    )
    relative_density = _STANDARD_KELVIN / (temperature + _ZERO_CELSIUS_IN_KELVIN)
    inflow_factor = 1 - _SEASONAL_SHARE * season + _SHARED_WEATHER_SHARE * mixing
    return Air(temperature, np.cbrt(relative_density) * inflow_factor)


def turbine_signals(random: np.random.Generator, speed: Floats, direction: Floats, air: Air) -> Signals:
    """Return what a turbine logs of the true wind at its hub. Where the speed is NaN, it logs nothing."""
    rows = len(speed)
    rotor_wind = speed * air.speed_factor * _error_factor(random, rows, _ROTOR_ERROR)
    nacelle_wind = speed * _error_factor(random, rows, _NACELLE_ERROR)
    first_cup = nacelle_wind * _error_factor(random, rows, _CUP_ERROR)
    second_cup = nacelle_wind * _error_factor(random, rows, _CUP_ERROR) * random.normal(1, _CALIBRATION_SHARE)

    is_stopped = _draw_stops(random, rows) | (speed > _CUT_OUT_SPEED)
    is_waiting = rotor_wind < _CUT_IN_SPEED
    is_still = is_stopped | is_waiting
    pitch = np.select([is_stopped, is_waiting], [FEATHERED_PITCH, _WAITING_PITCH], _pitch(rotor_wind))
    signals = {
        ("speed", Quantity.SPEED): first_cup,
        ("direction", Quantity.DIRECTION): direction,
        ("speed 2", Quantity.SPEED): second_cup,
        ("power", Quantity.POWER): np.where(is_still, _IDLE_POWER_KW, _power_kw(rotor_wind)),
        ("pitch", Quantity.PITCH): pitch,
        ("rotor speed", Quantity.ROTOR_SPEED): np.where(is_still, 0, _rotor_rpm(rotor_wind)),
        ("relative direction", Quantity.RELATIVE_DIRECTION): random.normal(0, _YAW_LAG_DEGREES, rows),
        ("temperature", Quantity.TEMPERATURE): air.temperature + random.normal(0, _THERMOMETER_ERROR),
    }
    is_missing = np.isnan(speed)
    return {key: np.where(is_missing, np.nan, values) for key, values in signals.items()}


def _error_factor(random: np.random.Generator, rows: int, parts: tuple[tuple[float, float], ...]) -> Floats:
    """Return a factor near 1 for each row, which wanders on each part's time scale."""
    factor = np.ones(rows)
    for share, memory_rows in parts:
        factor += share * red_noise(random, rows, memory_rows)
    return factor


def _draw_stops(random: np.random.Generator, rows: int) -> Mask:
    """Return the rows in which the turbine stands still for service or after an alarm."""
    is_stopped = np.zeros(rows, dtype=bool)
    stops = random.poisson(rows / (_DAYS_BETWEEN_STOPS * _ROWS_PER_DAY))
    for first_row in random.integers(rows, size=stops):
        length = round(random.exponential(_MEAN_STOP_HOURS * _ROWS_PER_HOUR))
        is_stopped[first_row : first_row + length] = True
    return is_stopped


def _power_kw(speed: Floats) -> Floats:
    """Return the power in standard air: it grows with the cube of the speed, and bends over to the rated power."""
    swept_area = np.pi * ROTOR_DIAMETER_M**2 / 4
    captured_kw = _POWER_COEFFICIENT * _STANDARD_DENSITY / 2 * swept_area * speed**3 / 1000
    share_of_rated = np.maximum(captured_kw - _FIXED_LOSS_KW, 0) / RATED_POWER_KW
    return RATED_POWER_KW * share_of_rated / (1 + share_of_rated**_KNEE_SHARPNESS) ** (1 / _KNEE_SHARPNESS)


def _pitch(speed: Floats) -> Floats:
    return _PITCH_FACTOR * np.maximum(speed - _PITCHING_SPEED, 0) ** _PITCH_EXPONENT


def _rotor_rpm(speed: Floats) -> Floats:
    turns_per_second = _TIP_SPEED_RATIO * speed / (np.pi * ROTOR_DIAMETER_M)
    return np.clip(60 * turns_per_second, *_ROTOR_SPEED_LIMITS)
