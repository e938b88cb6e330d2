"""A simulated roof in a valley, whose true wind is known for all the years of its reanalysis."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements, Quantity
from analytics.reference import ReferenceNode
from analytics.samples.weather import red_noise, regional_wind, simulated_record

_LAST_YEAR = 2024

#: The regional wind is stronger by this share at New Year, and as much weaker in summer.
_SEASONAL_SHARE = 0.15
#: Some years are windier than others, with this share as the standard deviation.
_YEARLY_SHARE = 0.04
_YEARLY_MEMORY_HOURS = 6000

# The reanalysis' errors are standard deviations of each component, in m/s. All nodes share the model's error, and each
# has one of its own, which grows from node to node, so that the first is the best.
_NODE_HEIGHT_M = 100.0
_MODEL_ERROR = 1.1
_MODEL_ERROR_MEMORY_HOURS = 6
_FIRST_NODE_ERROR = 0.25
_ERROR_ADDED_PER_NODE = 0.1
_NODE_ERROR_MEMORY_HOURS = 8

#: The direction from which the wind blows straight along the valley.
_VALLEY_DEGREES = 235.0
# The roof gets this share of the regional speed on average. It gets more along the valley than across it, and more
# from the valley's south-western end than from the other.
_MEAN_SHARE = 0.24
_ALONG_VALLEY_SHARE = 0.07
_OPEN_END_SHARE = 0.04
#: The standard deviation of that share's logarithm.
_SHARE_NOISE = 0.2
_SHARE_MEMORY_HOURS = 3
#: In m/s. It is taken off every speed, so that the roof has true calms.
_SHELTER_SPEED = 0.25
#: The valley turns the wind towards its axis by up to this much.
_CHANNELLING_DEGREES = 22
#: The standard deviation of the eddies round the building.
_EDDY_DEGREES = 14
_EDDY_MEMORY_HOURS = 2

#: As in the paper behind the rooftop study (docs/rooftop.md).
_LOGGER_STEP_MINUTES = 7
_ROOF_HEIGHT_M = 22.0
_VANE_POINTS = 16
# Turbulence within the hour, as standard deviations: a share of the speed, and degrees.
_GUST_SHARE = 0.06
_SWING_DEGREES = 4
_TURBULENCE_MEMORY_ROWS = 2


@dataclass(frozen=True)
class SimulatedRoof:
    """What ``simulate_roof`` returns.

    Attributes
    ----------
    measurements : Measurements
        What the roof's anemometer logged: the speed to 0.1 m/s, and the direction to 22.5°.
    reference : tuple of ReferenceNode
        The nodes of a simulated hourly reanalysis at 100 m, the most accurate first.
    truth : pandas.DataFrame
        The roof's true ``speed`` in m/s and ``direction`` in degrees, in every hour of the reference.
    """

    measurements: Measurements
    reference: tuple[ReferenceNode, ...]
    truth: pd.DataFrame


def simulate_roof(years: int = 10, nodes: int = 4, *, measured_days: int = 365, seed: int = 0) -> SimulatedRoof:
    """Simulate years of a reanalysis, and the measurements on a sheltered roof in the last part of them.

    The roof lies in a valley, which slows the wind to about a quarter and turns it towards the valley's axis.

    Parameters
    ----------
    years : int, default 10
        How many calendar years the reanalysis covers, up to the end of 2024.
    nodes : int, default 4
        How many nodes the reanalysis has.
    measured_days : int, default 365
        For how many days, at the end, the roof is measured. It is logged every 7 minutes, with a 16-point vane.
    seed : int, default 0
        The same seed gives the same data.

    Returns
    -------
    SimulatedRoof
        The roof's ``measurements``, the ``reference``, and the roof's hourly wind in all the years as ``truth``.

    Examples
    --------
    >>> roof = simulate_roof(years=1, nodes=2, measured_days=30)
    >>> roof.measurements.span_in_words
    'from 1 to 31 December 2024'
    >>> len(roof.reference), len(roof.truth)
    (2, 8784)
    """
    random = np.random.default_rng(seed)
    first_year = _LAST_YEAR - years + 1
    hours = pd.date_range(f"{first_year}-01-01", f"{_LAST_YEAR}-12-31 23:00", freq="h", tz="UTC", name="time")
    speed, direction = _long_term_wind(random, hours)
    reference = _reanalysis(random, hours, speed, direction, nodes)
    truth = _wind_on_roof(random, hours, speed, direction)
    return SimulatedRoof(_logged(random, truth, measured_days), reference, truth)


def _long_term_wind(random: np.random.Generator, hours: pd.DatetimeIndex) -> tuple[Floats, Floats]:
    """Return the regional speed and direction, with seasons and with windy and calm years."""
    speed, direction = regional_wind(random, len(hours), rows_per_hour=1)
    seasons = _SEASONAL_SHARE * np.cos(2 * np.pi * hours.day_of_year.to_numpy() / 365)
    windy_years = _YEARLY_SHARE * red_noise(random, len(hours), _YEARLY_MEMORY_HOURS)
    return speed * (1 + seasons + windy_years), direction


def _reanalysis(
    random: np.random.Generator, hours: pd.DatetimeIndex, speed: Floats, direction: Floats, nodes: int
) -> tuple[ReferenceNode, ...]:
    """Return nodes that hold the regional wind with a model's errors."""
    components = np.array(circular.to_components(speed, direction))
    modelled = components + _MODEL_ERROR * red_noise(random, components.shape, _MODEL_ERROR_MEMORY_HOURS)
    reference = []
    for number in range(nodes):
        node_error = _FIRST_NODE_ERROR + _ERROR_ADDED_PER_NODE * number
        u, v = modelled + node_error * red_noise(random, components.shape, _NODE_ERROR_MEMORY_HOURS)
        node_speed, node_direction = circular.from_components(u, v)
        columns = {
            ("speed 100m", Quantity.SPEED, _NODE_HEIGHT_M): node_speed,
            ("direction 100m", Quantity.DIRECTION, _NODE_HEIGHT_M): node_direction,
        }
        reference.append(ReferenceNode(f"simulated node {number + 1}", simulated_record(hours, columns)))
    return tuple(reference)


def _wind_on_roof(
    random: np.random.Generator, hours: pd.DatetimeIndex, speed: Floats, direction: Floats
) -> pd.DataFrame:
    """Return the hourly speed and direction that the valley makes of the regional wind."""
    off_axis = np.radians(direction - _VALLEY_DEGREES)
    usual_share = _MEAN_SHARE + _ALONG_VALLEY_SHARE * np.cos(2 * off_axis) + _OPEN_END_SHARE * np.cos(off_axis)
    share = usual_share * np.exp(_SHARE_NOISE * red_noise(random, len(hours), _SHARE_MEMORY_HOURS))
    roof_speed = np.maximum(speed * share - _SHELTER_SPEED, 0)

    channelled = direction - _CHANNELLING_DEGREES * np.sin(2 * off_axis)
    eddies = _EDDY_DEGREES * red_noise(random, len(hours), _EDDY_MEMORY_HOURS)
    return pd.DataFrame({"speed": roof_speed, "direction": circular.normalise(channelled + eddies)}, hours)


def _logged(random: np.random.Generator, truth: pd.DataFrame, days: int) -> Measurements:
    """Return what a simple weather station logs of the roof's wind in its last days."""
    rows = days * 24 * 60 // _LOGGER_STEP_MINUTES
    time = pd.date_range(end=truth.index[-1], periods=rows, freq=f"{_LOGGER_STEP_MINUTES}min", name="time")
    nearest_hour = truth.reindex(time, method="nearest")
    gusts, swings = red_noise(random, (2, rows), _TURBULENCE_MEMORY_ROWS)
    speed = nearest_hour["speed"].to_numpy() * (1 + _GUST_SHARE * gusts)
    compass_point = circular.sector_of(nearest_hour["direction"].to_numpy() + _SWING_DEGREES * swings, _VANE_POINTS)
    columns = {
        ("Roof speed", Quantity.SPEED, _ROOF_HEIGHT_M): speed.round(1),
        ("Roof direction", Quantity.DIRECTION, _ROOF_HEIGHT_M): 360 / _VANE_POINTS * compass_point,
    }
    return simulated_record(time, columns)
