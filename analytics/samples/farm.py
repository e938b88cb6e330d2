"""A simulated wind farm with wakes, terrain and a reanalysis, and no faults."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.layout import Layout, Position
from analytics.maths import circular, shear
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity
from analytics.reference import ReferenceNode
from analytics.samples.scada import RATED_POWER_KW, ROTOR_DIAMETER_M, Signals, simulate_air, turbine_signals
from analytics.samples.weather import SIMULATED_NOTE, Columns, mast_record, red_noise, regional_wind

# The start and the hub height, like the default numbers of turbines and rows, are those of the farm in the MIDAS paper
# (Energies 12(1), 28). That farm stands in forest, so the ground is rough.
_START = "2016-11-01"
_HUB_HEIGHT_M = 137.0
_ROUGHNESS_M = 0.7
_ROWS_PER_HOUR = 6

# The turbines stand on a square grid, each off its point by a normal error with this standard deviation.
_SPACING_M = 600.0
_SITING_SCATTER_M = 60

# What sets one turbine's wind apart from the region's, each as a standard deviation: a share of the speed, or degrees.
#: The terrain speeds the wind up or slows it down by a fixed share.
_TERRAIN_SHARE = 0.012
#: Turbulence changes within minutes. The direction swings by the first angle, plus the second over (1 + speed).
_GUST_SHARE = 0.05
_SWING_DEGREES = 2
_CALM_SWING_DEGREES = 10
_TURBULENCE_MEMORY_ROWS = 2
#: Local weather changes over hours.
_LOCAL_WEATHER_SHARE = 0.012
_LOCAL_WEATHER_DEGREES = 0.8
_LOCAL_WEATHER_MEMORY_HOURS = 8
#: The chance that a turbine reports nothing in a row.
_MISSING_SHARE = 0.002

#: A wake takes this share of the speed at one spacing downwind, and less in proportion to the distance.
_WAKE_DEFICIT = 0.2
#: Across the wind, a wake is a bell curve with this standard deviation.
_WAKE_WIDTH_DEGREES = 8
_WAKE_LENGTH_M = 4 * _SPACING_M

# Patches of weather are a sum of plane waves, whose phase turns by about a radian over this distance.
_PATCH_SIZE_M = 2500.0
_PATCH_WAVES = 4
_PATCH_MEMORY_HOURS = 1
#: A patch turns the wind about as much as it changes its speed: a share of 1 is about a radian.
_PATCH_DEGREES_PER_SHARE = 60

_REANALYSIS_HEIGHTS_M = (10.0, 100.0)
#: The standard deviation of the reanalysis' error in each component, in m/s.
_REANALYSIS_ERROR = 0.9
_REANALYSIS_ERROR_MEMORY_HOURS = 5


@dataclass(frozen=True)
class SimulatedFarm:
    """What ``simulate_farm`` returns: the three inputs of a study of a wind farm.

    Attributes
    ----------
    measurements : Measurements
        Each turbine's speed in m/s and direction in degrees, in channels such as ``T01 speed`` and ``T01 direction``.
        ``simulate_farm`` lists the further channels that ``scada`` adds.
    reference : tuple of ReferenceNode
        One node of a simulated hourly reanalysis, with the wind at 10 m and 100 m.
    layout : Layout
        The turbines' positions in metres, and their hub height. With ``scada``, also rotor diameter and rated power.
    """

    measurements: Measurements
    reference: tuple[ReferenceNode, ...]
    layout: Layout


@dataclass(frozen=True)
class _Patches:
    """Weather on the scale of kilometres, which neighbouring turbines share."""

    patchiness: float
    wave_vectors: Floats
    """One row for each wave: radians per metre east, and per metre north."""
    amplitudes: Floats
    """Indexed by speed or direction, then by the sine or cosine of each wave, then by row."""

    def at(self, position: Floats) -> Floats:
        """Return two series at a position, for the speed and the direction, whose deviation is ``patchiness``."""
        phases = self.wave_vectors @ position
        weights = self.patchiness / math.sqrt(_PATCH_WAVES) * np.r_[np.sin(phases), np.cos(phases)]
        return weights @ self.amplitudes


def simulate_farm(
    turbines: int = 10, rows: int = 43_776, *, patchiness: float = 0.0, seed: int = 0, scada: bool = False
) -> SimulatedFarm:
    """Simulate the nacelle cups and vanes of a wind farm whose sensors are all sound.

    The turbines stand about 600 m apart, and share one regional wind. Each adds its own terrain, turbulence and local
    weather, and the wakes of its neighbours. One reading in 500 is missing. ``with_fault`` adds faults.

    Parameters
    ----------
    turbines : int, default 10
        How many turbines there are. They are named T01, T02 and so on, or T001 onwards from 100 turbines.
    rows : int, default 43776
        How many ten-minute rows there are, from 1 November 2016. The default is ten months.
    patchiness : float, default 0
        The share by which weather on the scale of kilometres makes the speed differ across the farm, as a standard
        deviation. It turns the direction too.
    seed : int, default 0
        The same seed gives the same data.
    scada : bool, default False
        Whether each turbine also logs ``speed 2`` (a second cup), ``power``, ``pitch``, ``rotor speed``,
        ``relative direction`` (the vane's angle to the nacelle) and ``temperature``. These are the channels' columns.
        The power follows the true wind in the wakes, the air's density and the season, and each cup reads that wind
        with errors of its own. A turbine stops for some hours about once a month. Its wake stays as it is.

    Returns
    -------
    SimulatedFarm
        The measurements, a reanalysis and the layout.

    Examples
    --------
    >>> farm = simulate_farm(turbines=2, rows=144)
    >>> list(farm.measurements.values.columns)
    ['T01 speed', 'T01 direction', 'T02 speed', 'T02 direction']
    >>> farm.measurements.span_in_words
    'on 1 November 2016'
    """
    random = np.random.default_rng(seed)
    time = pd.date_range(_START, periods=rows, freq="10min", tz="UTC", name="time")
    speed, direction = regional_wind(random, rows, _ROWS_PER_HOUR)
    positions = _scattered_grid(random, turbines)
    digits = max(len(str(turbines)), 2)
    names = [f"T{number:0{digits}}" for number in range(1, turbines + 1)]
    patches = _draw_patches(patchiness, rows, seed)

    # The turbines' own signals take no draws from the rest of the farm, so the wind is the same with and without them.
    scada_random = np.random.default_rng([seed, 2])
    air = simulate_air(scada_random, time) if scada else None
    # Wakes are looked up by whole degrees. Rounding down, as the plain farm does, puts them half a degree off the map.
    wake_direction = np.round(direction) % 360 if scada else direction

    channels = []
    columns = {}
    for name, position in zip(names, positions, strict=True):
        wake_factor = _wake_factor(position, positions, wake_direction)
        hub_speed, hub_direction = _wind_at_turbine(random, speed, direction, wake_factor, patches.at(position))
        signals: Signals = {("speed", Quantity.SPEED): hub_speed, ("direction", Quantity.DIRECTION): hub_direction}
        if air is not None:
            signals = turbine_signals(scada_random, hub_speed, hub_direction, air)
        for (column, quantity), values in signals.items():
            channel = Channel(name=f"{name} {column}", sensor=name, column=column, quantity=quantity)
            channels.append(channel)
            columns[channel.name] = values

    hourly = slice(None, None, _ROWS_PER_HOUR)
    return SimulatedFarm(
        measurements=Measurements(pd.DataFrame(columns, time), tuple(channels), notes=(SIMULATED_NOTE,)),
        reference=(_reanalysis(random, time[hourly], speed[hourly], direction[hourly]),),
        layout=_layout(names, positions, scada=scada),
    )


def _scattered_grid(random: np.random.Generator, turbines: int) -> Floats:
    """Return one row for each turbine, with its metres east and north."""
    turbines_per_line = math.ceil(math.sqrt(turbines))
    grid_points = np.array([divmod(number, turbines_per_line) for number in range(turbines)]) * _SPACING_M
    return grid_points + random.normal(0, _SITING_SCATTER_M, grid_points.shape)


def _layout(names: list[str], positions: Floats, *, scada: bool) -> Layout:
    return Layout(
        tuple(
            Position(
                name=name,
                x_m=float(east),
                y_m=float(north),
                hub_height_m=_HUB_HEIGHT_M,
                rotor_diameter_m=ROTOR_DIAMETER_M if scada else None,
                rated_power_kw=RATED_POWER_KW if scada else None,
            )
            for name, (east, north) in zip(names, positions, strict=True)
        )
    )


def _draw_patches(patchiness: float, rows: int, seed: int) -> _Patches:
    # The patches have their own stream of random numbers, and take no draws from the rest of the farm.
    random = np.random.default_rng([seed, 1])
    wave_vectors = random.normal(0, 1 / _PATCH_SIZE_M, (_PATCH_WAVES, 2))
    amplitudes = red_noise(random, (2, 2 * _PATCH_WAVES, rows), _PATCH_MEMORY_HOURS * _ROWS_PER_HOUR)
    return _Patches(patchiness, wave_vectors, amplitudes)


def _wake_factor(position: Floats, positions: Floats, direction: Floats) -> Floats:
    """Return, for each row, the share of the wind's speed that the turbines upwind leave at a position."""
    # A wind that blows from a neighbour to this position has that neighbour's bearing as its direction.
    east_m, north_m = (position - positions).T
    distance_m, bearing = circular.from_components(east_m, north_m)
    is_near = (distance_m > 0) & (distance_m < _WAKE_LENGTH_M)

    whole_degrees = np.arange(360.0)
    off_axis = circular.difference(whole_degrees[:, None], bearing[is_near])
    deficit_on_axis = _WAKE_DEFICIT * _SPACING_M / distance_m[is_near]
    deficits = deficit_on_axis * np.exp(-((off_axis / _WAKE_WIDTH_DEGREES) ** 2) / 2)
    # Wakes that overlap add up as the root of the sum of their squares.
    factor_by_degree = 1 - np.linalg.norm(deficits, axis=1)
    return factor_by_degree[np.nan_to_num(direction).astype(int)]


def _wind_at_turbine(
    random: np.random.Generator, speed: Floats, direction: Floats, wake_factor: Floats, patch: Floats
) -> tuple[Floats, Floats]:
    """Return the speed and direction at one turbine, with NaN in the rows that it does not report."""
    rows = len(speed)
    gusts, swings = red_noise(random, (2, rows), _TURBULENCE_MEMORY_ROWS)
    weather_in_speed, weather_in_direction = red_noise(random, (2, rows), _LOCAL_WEATHER_MEMORY_HOURS * _ROWS_PER_HOUR)
    terrain_factor = 1 + random.normal(0, _TERRAIN_SHARE)
    is_missing = random.random(rows) < _MISSING_SHARE
    patch_in_speed, patch_in_direction = patch

    position_factor = terrain_factor * wake_factor * (1 + patch_in_speed)
    noise_factor = 1 + _GUST_SHARE * gusts + _LOCAL_WEATHER_SHARE * weather_in_speed
    turbine_speed = np.maximum(speed * position_factor * noise_factor, 0)

    swing_degrees = _SWING_DEGREES + _CALM_SWING_DEGREES / (1 + speed)
    turbine_direction = circular.normalise(
        direction
        + swings * swing_degrees
        + _LOCAL_WEATHER_DEGREES * weather_in_direction
        + _PATCH_DEGREES_PER_SHARE * patch_in_direction
    )
    return np.where(is_missing, np.nan, turbine_speed), np.where(is_missing, np.nan, turbine_direction)


def _reanalysis(random: np.random.Generator, time: pd.DatetimeIndex, speed: Floats, direction: Floats) -> ReferenceNode:
    """Return a node that holds the hourly wind at hub height with a model's errors, taken down by the log law."""
    errors = _REANALYSIS_ERROR * red_noise(random, (2, len(time)), _REANALYSIS_ERROR_MEMORY_HOURS)
    u, v = np.array(circular.to_components(speed, direction)) + errors
    modelled_speed, modelled_direction = circular.from_components(u, v)
    columns: Columns = {}
    for height_m in _REANALYSIS_HEIGHTS_M:
        height_factor = shear.log_law_factor(height_m, _HUB_HEIGHT_M, _ROUGHNESS_M)
        columns[f"speed {height_m:g}m", Quantity.SPEED, height_m] = modelled_speed * height_factor
        columns[f"direction {height_m:g}m", Quantity.DIRECTION, height_m] = modelled_direction
    return ReferenceNode("simulated reanalysis", mast_record(time, columns))
