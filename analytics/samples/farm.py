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
from analytics.samples.weather import red_noise, regional_wind

_HUB_HEIGHT_M, _SPACING_M, _ROUGHNESS_M = 137.0, 600.0, 0.7
_ROWS_PER_HOUR, _PATCH_M = 6, 2500.0


@dataclass(frozen=True)
class SimulatedFarm:
    measurements: Measurements
    reference: tuple[ReferenceNode, ...]
    layout: Layout


def simulate_farm(turbines: int = 10, rows: int = 43_776, *, patchiness: float = 0.0, seed: int = 0) -> SimulatedFarm:
    """Ten-minute rows from 1 November 2016, for turbines named T01, T02 and so on.

    ``patchiness`` is the share by which weather on the scale of kilometres makes speed differ across the farm.
    """
    random = np.random.default_rng(seed)
    time = pd.date_range("2016-11-01", periods=rows, freq="10min", tz="UTC", name="time")
    speed, direction = regional_wind(random, rows, _ROWS_PER_HOUR)
    per_row = math.ceil(math.sqrt(turbines))
    places = np.array([divmod(number, per_row) for number in range(turbines)]) * _SPACING_M
    places += random.normal(0, 60, places.shape)
    names = [f"T{number + 1:0{max(len(str(turbines)), 2)}}" for number in range(turbines)]

    patches = np.random.default_rng([seed, 1])
    waves, strengths = patches.normal(0, 1 / _PATCH_M, (4, 2)), red_noise(patches, (2, 8, rows), _ROWS_PER_HOUR)
    columns, channels = {}, []
    for name, place in zip(names, places, strict=True):
        gusts, swings = red_noise(random, (2, rows), 2)
        weather = red_noise(random, (2, rows), 8 * _ROWS_PER_HOUR)
        factor = (1 + random.normal(0, 0.012)) * _wakes(place, places, direction)
        patch = patchiness / 2 * np.r_[np.sin(waves @ place), np.cos(waves @ place)] @ strengths
        factor = factor * (1 + patch[0])
        own_speed = np.maximum(speed * factor * (1 + 0.05 * gusts + 0.012 * weather[0]), 0)
        own_direction = direction + swings * (2 + 10 / (1 + speed)) + 0.8 * weather[1] + 60 * patch[1]
        missing = random.random(rows) < 0.002
        for quantity, values in ((Quantity.SPEED, own_speed), (Quantity.DIRECTION, circular.normalise(own_direction))):
            channels.append(Channel(name=f"{name} {quantity}", sensor=name, column=quantity.value, quantity=quantity))
            columns[channels[-1].name] = np.where(missing, np.nan, values)
    measurements = Measurements(pd.DataFrame(columns, time), tuple(channels), notes=("This data is simulated.",))
    positions = (
        Position(name=name, x_m=float(x), y_m=float(y), hub_height_m=_HUB_HEIGHT_M)
        for name, (x, y) in zip(names, places, strict=True)
    )
    hourly = slice(None, None, _ROWS_PER_HOUR)
    reference = _reanalysis(random, time[hourly], speed[hourly], direction[hourly])
    return SimulatedFarm(measurements, (reference,), Layout(tuple(positions)))


def _wakes(place: Floats, places: Floats, direction: Floats) -> Floats:
    """The share of the wind left behind the turbines upwind, looked up by whole degree."""
    distance, bearing = circular.from_components(*(place - places).T)
    near = (distance > 0) & (distance < 4 * _SPACING_M)
    off_axis = circular.difference(np.arange(360.0)[:, None], bearing[near])
    deficit = 0.2 * _SPACING_M / distance[near] * np.exp(-((off_axis / 8) ** 2) / 2)
    return (1 - np.linalg.norm(deficit, axis=1))[np.nan_to_num(direction).astype(int)]


def _reanalysis(random: np.random.Generator, time: pd.DatetimeIndex, speed: Floats, direction: Floats) -> ReferenceNode:
    u, v = np.array(circular.to_components(speed, direction)) + 0.9 * red_noise(random, (2, len(time)), 5)
    speed, direction = circular.from_components(u, v)
    columns, channels = {}, []
    for height in (10.0, 100.0):
        own = speed * shear.log_law_factor(height, _HUB_HEIGHT_M, _ROUGHNESS_M)
        for quantity, values in ((Quantity.SPEED, own), (Quantity.DIRECTION, direction)):
            name = f"{quantity} {height:g}m"
            channels.append(Channel(name=name, sensor=name, column=name, quantity=quantity, height_m=height))
            columns[name] = values
    return ReferenceNode("simulated reanalysis", Measurements(pd.DataFrame(columns, time), tuple(channels)))
