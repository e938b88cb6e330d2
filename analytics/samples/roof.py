"""A simulated roof in a valley, whose true wind is known for all the years of its reanalysis."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import circular
from analytics.measurements import Measurements, Quantity
from analytics.reference import ReferenceNode
from analytics.samples.weather import red_noise, regional_wind, simulated_record

_VALLEY = 235.0  # Degrees. The wind is turned towards its axis, and slowed across it.


@dataclass(frozen=True)
class SimulatedRoof:
    measurements: Measurements
    reference: tuple[ReferenceNode, ...]
    truth: pd.DataFrame
    """The roof's speed and direction in every hour of the reference."""


def simulate_roof(years: int = 10, nodes: int = 4, *, measured_days: int = 365, seed: int = 0) -> SimulatedRoof:
    """Hourly nodes up to the end of 2024. The last days are measured every 7 minutes, by a vane of 16 points."""
    random = np.random.default_rng(seed)
    time = pd.date_range(f"{2025 - years}-01-01", "2024-12-31 23:00", freq="h", tz="UTC", name="time")
    speed, direction = regional_wind(random, len(time), 1)
    speed *= (
        1 + 0.15 * np.cos(2 * np.pi * time.day_of_year.to_numpy() / 365) + 0.04 * red_noise(random, len(time), 6000)
    )
    wind = np.array(circular.to_components(speed, direction))
    modelled = wind + 1.1 * red_noise(random, wind.shape, 6)
    reference = []
    for number in range(nodes):
        own = circular.from_components(*modelled + (0.25 + 0.1 * number) * red_noise(random, wind.shape, 8))
        columns = {("speed 100m", Quantity.SPEED, 100.0): own[0], ("direction 100m", Quantity.DIRECTION, 100.0): own[1]}
        reference.append(ReferenceNode(f"simulated node {number + 1}", simulated_record(time, columns)))

    across = np.radians(direction - _VALLEY)
    slowed = (0.24 + 0.07 * np.cos(2 * across) + 0.04 * np.cos(across)) * np.exp(0.2 * red_noise(random, len(time), 3))
    turned = direction - 22 * np.sin(2 * across) + 14 * red_noise(random, len(time), 2)
    truth = pd.DataFrame({"speed": np.maximum(speed * slowed - 0.25, 0), "direction": circular.normalise(turned)}, time)

    ticks = pd.date_range(end=time[-1], periods=measured_days * 1440 // 7, freq="7min", name="time")
    hourly = truth.reindex(ticks, method="nearest")
    gusts, swings = red_noise(random, (2, len(ticks)), 2)
    points = circular.sector_of(hourly["direction"].to_numpy() + 4 * swings, 16)
    columns = {
        ("Roof speed", Quantity.SPEED, 22.0): (hourly["speed"].to_numpy() * (1 + 0.06 * gusts)).round(1),
        ("Roof direction", Quantity.DIRECTION, 22.0): 22.5 * points,
    }
    return SimulatedRoof(simulated_record(ticks, columns), tuple(reference), truth)
