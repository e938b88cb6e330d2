"""A simulated mast that logs every minute, with events planted at known times. A row is a minute throughout."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements, Quantity
from analytics.samples.weather import daily_cycle, red_noise, simulated_record

_MINUTES_PER_DAY = 1440
_HEIGHT_M = 80.0

# The weather is smoothed over hours, so that it holds no event but those that are planted.
_WEATHER_MEMORY_MINUTES = 1500
_WEATHER_SMOOTHING_MINUTES = 360
#: The median speed in m/s, and the standard deviation of the speed's logarithm.
_MEDIAN_SPEED = 8.5
_SPEED_SPREAD = 0.22
#: The mean direction and its standard deviation, in degrees.
_MEAN_DIRECTION = 280
_DIRECTION_SPREAD = 50

# Turbulence, as standard deviations: a share of the speed, and degrees.
_GUST_SHARE = 0.035
_SWING_DEGREES = 3
_TURBULENCE_MEMORY_MINUTES = 2
#: The median turbulence intensity, and the standard deviation of its logarithm.
_MEDIAN_INTENSITY = 0.08
_INTENSITY_SPREAD = 0.2
#: The sun stirs the air, so all turbulence is greater by this share at this hour, and as much less at night.
_DAYTIME_SHARE = 0.3
_MOST_TURBULENT_HOUR = 13

_EVENT_MINUTES = 120
#: The weather eases into and out of an event over this long, so that neither end looks like another event.
_EASING_MINUTES = 600
#: Every turn starts from this direction, so that a clockwise one crosses north.
_TURN_START_DEGREES = 320
#: Half of a turn happens within about this many minutes either side of its middle.
_TURN_SCALE_MINUTES = 6
#: The factor in the formula of the extreme operating gust of IEC 61400-1, whose shape the planted gust has.
_GUST_FORMULA_FACTOR = 0.37


@dataclass(frozen=True)
class PlantedEvent:
    """An event that was planted in a simulated mast's data.

    Attributes
    ----------
    shape : str
        ``ramp``, ``wave``, ``turn`` or ``gust``.
    start : pandas.Timestamp
        The first of its 120 minutes.
    parameters : dict of str to float
        Its size, under the names that the event search uses. Speeds are in m/s.
    """

    shape: str
    start: pd.Timestamp
    parameters: dict[str, float]


@dataclass(frozen=True)
class SimulatedMast:
    """What ``simulate_mast`` returns.

    Attributes
    ----------
    measurements : Measurements
        The speed in m/s, the direction in degrees and the turbulence intensity, all at 80 m.
    events : tuple of PlantedEvent
        What was planted, in order of time.
    """

    measurements: Measurements
    events: tuple[PlantedEvent, ...]


@dataclass(frozen=True)
class _EventCurve:
    """An event that is yet to be planted."""

    shape: str
    parameters: dict[str, float]
    change: Floats
    """For each of its minutes, the change since its start: in degrees for a turn, and otherwise in m/s."""


def simulate_mast(days: int = 30, *, seed: int = 0) -> SimulatedMast:
    """Simulate a mast's one-minute data, with two ramps, two waves, two turns and a gust, each two hours long.

    Parameters
    ----------
    days : int, default 30
        How many days there are, from 1 May 2024. The events are spread evenly over them, and need at least four.
    seed : int, default 0
        The same seed gives the same weather. The events do not depend on it.

    Returns
    -------
    SimulatedMast
        The ``measurements``, and the ``events`` that were planted, each with ``shape``, ``start`` and ``parameters``.

    Examples
    --------
    >>> ramp = simulate_mast(days=8).events[0]
    >>> ramp.shape, str(ramp.start), ramp.parameters
    ('ramp', '2024-05-02 00:00:00+00:00', {'slope_per_hour': 3.5})
    """
    random = np.random.default_rng(seed)
    rows = days * _MINUTES_PER_DAY
    time = pd.date_range("2024-05-01", periods=rows, freq="min", tz="UTC", name="time")
    speed = _MEDIAN_SPEED * np.exp(_SPEED_SPREAD * _smooth_weather(random, rows))
    direction = _MEAN_DIRECTION + _DIRECTION_SPREAD * _smooth_weather(random, rows)

    curves = (_ramp(3.5), _turn(90.0), _wave(2.0, 30.0), _gust(7.0), _ramp(-3.0), _turn(-60.0), _wave(1.6, 15.0))
    events = []
    for number, curve in enumerate(curves, start=1):
        start_row = number * rows // (len(curves) + 1)
        series = direction if curve.shape == "turn" else speed
        rows_affected = slice(start_row - _EASING_MINUTES, start_row + _EVENT_MINUTES + _EASING_MINUTES)
        series[rows_affected] += _change_that_plants(curve, series[start_row : start_row + _EVENT_MINUTES])
        events.append(PlantedEvent(curve.shape, time[start_row], curve.parameters))
    return SimulatedMast(_with_turbulence(random, time, speed, direction), tuple(events))


def _smooth_weather(random: np.random.Generator, rows: int) -> Floats:
    """Return a moving average of red noise, with a variance of nearly 1."""
    noise = red_noise(random, rows + _WEATHER_SMOOTHING_MINUTES - 1, _WEATHER_MEMORY_MINUTES)
    weights = np.full(_WEATHER_SMOOTHING_MINUTES, 1 / _WEATHER_SMOOTHING_MINUTES)
    return np.convolve(noise, weights, "valid")


def _ramp(slope_per_hour: float) -> _EventCurve:
    minute = np.arange(_EVENT_MINUTES)
    return _EventCurve("ramp", {"slope_per_hour": slope_per_hour}, slope_per_hour * minute / 60)


def _wave(amplitude: float, period_minutes: float) -> _EventCurve:
    minute = np.arange(_EVENT_MINUTES)
    change = amplitude * np.sin(2 * np.pi * minute / period_minutes)
    return _EventCurve("wave", {"amplitude": amplitude, "period_minutes": period_minutes}, change)


def _turn(degrees: float) -> _EventCurve:
    middle = (_EVENT_MINUTES - 1) / 2
    s_curve = np.arctan((np.arange(_EVENT_MINUTES) - middle) / _TURN_SCALE_MINUTES)
    share_turned = s_curve / (2 * np.arctan(middle / _TURN_SCALE_MINUTES)) + 0.5
    return _EventCurve("turn", {"degrees_turned": degrees}, degrees * share_turned)


def _gust(gust_speed: float) -> _EventCurve:
    """Return a dip, a peak and another dip."""
    elapsed = np.linspace(0, 1, _EVENT_MINUTES)
    unit_gust = -_GUST_FORMULA_FACTOR * np.sin(3 * np.pi * elapsed) * (1 - np.cos(2 * np.pi * elapsed))
    return _EventCurve("gust", {"gust_speed": gust_speed}, gust_speed * unit_gust)


def _change_that_plants(curve: _EventCurve, weather: Floats) -> Floats:
    """Return what to add to a series before, during and after an event. ``weather`` is the series during it.

    The series eases to the level that the event starts from, follows the event's curve alone, and eases back.
    """
    if curve.shape == "turn":
        offset_at_start = _TURN_START_DEGREES - weather[0]
    elif curve.shape == "ramp":
        # A falling ramp starts higher by its fall, so that the speed stays above zero.
        offset_at_start = -min(curve.change[-1], 0)
    else:
        offset_at_start = 0
    during = offset_at_start + curve.change + weather[0] - weather
    easing = np.linspace(0, 1, _EASING_MINUTES + 1)[1:]
    return np.r_[offset_at_start * easing, during, during[-1] * (1 - easing)]


def _with_turbulence(
    random: np.random.Generator, time: pd.DatetimeIndex, speed: Floats, direction: Floats
) -> Measurements:
    """Return the mast's record of a smooth wind, with turbulence added."""
    gusts, swings, intensity_noise = red_noise(random, (3, len(time)), _TURBULENCE_MEMORY_MINUTES)
    daytime_factor = 1 + _DAYTIME_SHARE * daily_cycle(time, _MOST_TURBULENT_HOUR)
    measured_speed = speed * (1 + _GUST_SHARE * daytime_factor * gusts)
    measured_direction = circular.normalise(direction + _SWING_DEGREES * daytime_factor * swings)
    intensity = _MEDIAN_INTENSITY * daytime_factor * np.exp(_INTENSITY_SPREAD * intensity_noise)
    columns = {
        ("Speed 80m", Quantity.SPEED, _HEIGHT_M): measured_speed,
        ("Direction 80m", Quantity.DIRECTION, _HEIGHT_M): measured_direction,
        ("Turbulence intensity 80m", Quantity.TURBULENCE_INTENSITY, _HEIGHT_M): intensity,
    }
    return simulated_record(time, columns)
