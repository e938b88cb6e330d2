"""What a simulated farm's turbines make of the wind, and what their sensors log of it.

Noise is given in parts, each as a standard deviation and the days over which it is remembered. A share is a share of
the wind's speed. The parts were sized to give the daily scatter of real farms, and not on the health study's results.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.causes.events import cap_by_row, size_by_row
from benchmarks.causes.plants import CUT_OUT_SPEED, wake_table
from benchmarks.causes.winds import ROWS_PER_DAY

ROW = 1 / ROWS_PER_DAY
ROWS_PER_HOUR = ROWS_PER_DAY / 24

#: The wind at one turbine against the farm's, in shares and in degrees. With the wakes, the terrain and the cups' own
#: errors, this makes cups scatter by about 2% a day against each other.
LOCAL_SPEED = ((0.05, 2 * ROW), (0.016, 0.5), (0.007, 20))
LOCAL_DIRECTION = ((3.0, 2 * ROW), (1.0, 0.5), (0.5, 20))
#: The terrain speeds up and turns the wind at each turbine by direction, with these standard deviations.
TERRAIN_SHARE = 0.02
TERRAIN_DEGREES = 1.0
#: Wakes travel at an angle to the mast's direction, in degrees. Its slow part does not average out in a year.
WAKE_DIRECTION = ((2.5, 2 * ROW), (1.0, 1), (0.7, 365))
#: The turbulence intensity is in this range on average, is this much higher by day, and wanders with the weather.
MEAN_TURBULENCE = (0.07, 0.12)
DAILY_TURBULENCE = 0.02
TURBULENCE = ((0.02, 2),)

#: The range of a farm's daily scatter of a cup against its own power, less the other turbines', as a share.
OWN_POWER_SCATTERS = (0.006, 0.013)
#: The cup's error, in multiples of that scatter. With the cup's own noise, they add up to about 1 over a day.
OWN_POWER_PARTS = ((2.4, ROW), (0.78, 0.5), (0.47, 15))
#: What each cup adds by itself, and how its calibration differs from the other's, in shares.
CUP = ((0.012, ROW), (0.002, 1), (0.0015, 30))
CUP_CALIBRATION = 0.015
#: The range of what a cup reads behind a rotor that stands still, over what it reads behind one that turns.
STILL_ROTOR_GAINS = (0.96, 1.08)
#: Shear and veer change the power of all turbines alike: the range of the yearly amplitude, and the weather's part.
SEASONAL_SHARES = (0.01, 0.025)
SHARED_INFLOW = ((0.01, 2),)
#: Askew, a rotor's power and a nacelle cup's reading fall with the cosine to an exponent in these ranges.
YAW_EXPONENTS = (1.6, 2.2)
CUP_YAW_EXPONENTS = (0.0, 0.3)
#: Gusts within ten minutes round the power curve, with this standard deviation as a share.
GUST_SHARE = 0.09
GUST_POINTS = 9
#: The nacelle lags the wind by this much, in degrees.
YAW_LAG = ((4.5, ROW),)

#: A turbine stops briefly about this often, in days, for this many hours on average. Its wake is left as it is.
DAYS_BETWEEN_STOPS = 15
MEAN_STOP_HOURS = 4
MISSING_SHARE = 0.003
#: A turbine that makes under this share of its rated power idles, and draws the second share from the grid.
IDLING_SHARE = 0.002
IDLE_DRAW = 0.001
#: The blades' angles in degrees. To shed power they pitch by the factor times the spare m/s to the exponent.
WAITING_PITCH = 45
FEATHERED_PITCH = 88
PITCH_FACTOR = 4.3
PITCH_EXPONENT = 0.66
STANDARD_KELVIN = 288.15
ZERO_CELSIUS = 273.15
#: The standard deviation of a thermometer's calibration, and the yearly swing at a site without one, in °C.
THERMOMETER_ERROR = 0.5
UNLOGGED_SWING = 8


@dataclass(frozen=True)
class Character:
    """What a farm's turbines share, and differ in from other farms'. The ranges above explain each."""

    own_power_scatter: float
    yaw_exponent: float
    cup_yaw_exponent: float
    still_rotor_gain: float


def draw_character(random):
    """Return a farm's character."""
    ranges = (OWN_POWER_SCATTERS, YAW_EXPONENTS, CUP_YAW_EXPONENTS, STILL_ROTOR_GAINS)
    return Character(*(round(random.uniform(*limits), 4) for limits in ranges))


def simulate_scada(random, plant, character, wind, events, north_errors):
    """Return the farm's table, with a row for each turbine and time, and the MWh that each turbine's fault cost it.

    That energy is what the turbine would have made more in the same wind, in the rows that it logged.
    """
    wake_shares = _wake_shares(random, plant, wind, events)
    inflow_factor = _inflow_factor(random, wind)
    tables = []
    lost_mwh = []
    for turbine, name in enumerate(plant.names):
        speed, direction = _local_wind(random, wind, wake_shares[:, turbine])
        faults = {
            kind: size_by_row(events, kind, turbine, wind.index)
            for kind in ("vane", "north", "cup", "second cup", "power")
        }
        cap = cap_by_row(events, turbine, wind.index)
        cap[_draw_stops(random, len(wind)) | (speed > CUT_OUT_SPEED)] = 0

        cosine = np.cos(np.radians(faults["vane"]))
        rotor_wind = speed * inflow_factor
        sound_power, _ = _run(plant, rotor_wind, 1.0, cap)
        power, pitch = _run(plant, rotor_wind * cosine ** (character.yaw_exponent / 3), 1 + faults["power"] / 100, cap)
        nacelle_wind = speed * cosine**character.cup_yaw_exponent * np.where(cap == 0, character.still_rotor_gain, 1)
        nacelle_wind *= 1 + character.own_power_scatter * _noise(random, len(wind), OWN_POWER_PARTS)
        logged_direction = direction + north_errors[turbine] + faults["north"] + faults["vane"]
        vane_angle = _noise(random, len(wind), YAW_LAG)
        columns = {
            "Turbine": name,
            "Timestamp (UTC)": wind.index,
            "Wind speed (m/s)": _cup_reading(random, nacelle_wind, faults["cup"]),
            "Wind speed sensor 2 (m/s)": _cup_reading(random, nacelle_wind, faults["second cup"]),
            "Nacelle position (°)": np.round((logged_direction - vane_angle) % 360, 1),
            "Vane position (°)": np.round(vane_angle, 1),
            "Wind direction (°)": np.round(logged_direction % 360, 1),
            "Power (kW)": np.round(power),
            "Blade pitch (°)": np.round(pitch, 1),
        }
        if "temperature" in wind:
            temperature = wind["temperature"].to_numpy() + random.normal(0, THERMOMETER_ERROR)
            columns["Ambient temperature (°C)"] = np.round(temperature, 1)
        is_logged = np.isfinite(speed) & (random.random(len(wind)) > MISSING_SHARE)
        tables.append(pd.DataFrame(columns)[is_logged])
        lost_mwh.append((sound_power - power)[is_logged].sum() / ROWS_PER_HOUR / 1000)
    return pd.concat(tables, ignore_index=True), lost_mwh


def _noise(random, rows, parts):
    """Return a sum of first-order autoregressive processes."""
    total = np.zeros(rows)
    for deviation, memory_days in parts:
        carried_over = np.exp(-ROW / memory_days)
        draws = random.standard_normal(rows)
        draws[1:] *= np.sqrt(1 - carried_over**2)
        total += deviation * lfilter([1], [1, -carried_over], draws)
    return total


def _wake_shares(random, plant, wind, events):
    """Return the share of the free speed at each rotor, by row and turbine, with a table for each state of the farm."""
    time = wind.index
    turbines = range(len(plant.names))
    askew = np.column_stack([size_by_row(events, "vane", turbine, time) for turbine in turbines])
    caps_kw = plant.rated_kw * np.column_stack([cap_by_row(events, turbine, time) for turbine in turbines])
    direction = wind["direction"].to_numpy() + _noise(random, len(time), WAKE_DIRECTION)
    speed = wind["speed"].to_numpy()
    # The masts' clocks are in different zones, so the hour of the most turbulence is drawn.
    daily_cycle = np.cos(2 * np.pi * (time.hour.to_numpy() / 24 + random.random()))
    turbulence = random.uniform(*MEAN_TURBULENCE) + DAILY_TURBULENCE * daily_cycle
    turbulence += _noise(random, len(time), TURBULENCE)

    shares = np.full(askew.shape, np.nan)
    states = pd.DataFrame(np.hstack([askew, caps_kw]))[np.isfinite(speed)]
    for _, in_state in states.groupby(list(states.columns)):
        rows = in_state.index.to_numpy()
        look_up = wake_table(plant, askew[rows[0]], caps_kw[rows[0]])
        shares[rows] = look_up(direction[rows], speed[rows], turbulence[rows])
    return shares


def _inflow_factor(random, wind):
    """Return what turns the speed at a hub into the speed that gives the same power in standard air and shear."""
    summer = -np.cos(2 * np.pi * wind.index.day_of_year.to_numpy() / 365)
    if "temperature" in wind:
        kelvin = wind["temperature"].to_numpy() + ZERO_CELSIUS
    else:
        kelvin = STANDARD_KELVIN + UNLOGGED_SWING * summer
    shear_factor = 1 - random.uniform(*SEASONAL_SHARES) * summer + _noise(random, len(wind), SHARED_INFLOW)
    return np.cbrt(STANDARD_KELVIN / kelvin) * shear_factor


def _local_wind(random, wind, wake_share):
    """Return the true speed and direction at one hub."""
    direction = wind["direction"].to_numpy()
    angle = np.radians(direction)
    # Each row has a mean of 0 and, with standard normal weights, they sum to a standard deviation of 1.
    harmonics = np.array([np.sin(angle), np.cos(angle), np.sin(2 * angle), np.cos(2 * angle)]) / np.sqrt(2)
    speed_up = TERRAIN_SHARE * (random.standard_normal() + random.standard_normal(len(harmonics)) @ harmonics)
    turning = TERRAIN_DEGREES * random.standard_normal(len(harmonics)) @ harmonics
    speed = wind["speed"].to_numpy() * wake_share * (1 + speed_up + _noise(random, len(wind), LOCAL_SPEED))
    return speed, direction + turning + _noise(random, len(wind), LOCAL_DIRECTION)


def _draw_stops(random, rows):
    is_stopped = np.zeros(rows, dtype=bool)
    for first_row in random.integers(rows, size=random.poisson(rows * ROW / DAYS_BETWEEN_STOPS)):
        is_stopped[first_row : first_row + round(random.exponential(MEAN_STOP_HOURS * ROWS_PER_HOUR))] = True
    return is_stopped


def _run(plant, speed, efficiency, cap):
    """Return the power in kW and the pitch in degrees, each as the mean over the gusts of ten minutes."""
    gusts, weights = np.polynomial.hermite_e.hermegauss(GUST_POINTS)
    weights /= weights.sum()
    speeds = (1 + GUST_SHARE * gusts[:, None]) * speed
    at_partial_load = np.interp(np.minimum(speeds, plant.rated_speed), *plant.power_curve)
    available = efficiency * at_partial_load * np.maximum(speeds / plant.rated_speed, 1) ** 3
    limit = plant.rated_kw * np.minimum(cap, 1)
    power = weights @ np.minimum(available, limit)
    # Power grows with the cube of the speed, so this is the speed beyond what the limit needs.
    spare_speed = speeds * (1 - np.cbrt(limit / np.maximum(available, np.maximum(limit, 1))))
    pitch = weights @ (PITCH_FACTOR * spare_speed**PITCH_EXPONENT)

    is_idle = power < IDLING_SHARE * plant.rated_kw
    pitch = np.select([cap == 0, is_idle], [FEATHERED_PITCH, WAITING_PITCH], pitch)
    return np.where(is_idle, -IDLE_DRAW * plant.rated_kw, power), pitch


def _cup_reading(random, nacelle_wind, fault_percent):
    gain = random.normal(1, CUP_CALIBRATION) * (1 + fault_percent / 100)
    return np.round(nacelle_wind * gain * (1 + _noise(random, len(nacelle_wind), CUP)), 2)
