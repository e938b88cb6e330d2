"""A simulated mast that logs every minute, with events planted at known times."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import circular
from analytics.measurements import Measurements, Quantity
from analytics.samples.weather import red_noise, simulated_record

_ROWS = 120


@dataclass(frozen=True)
class PlantedEvent:
    shape: str
    start: pd.Timestamp
    parameters: dict[str, float]


@dataclass(frozen=True)
class SimulatedMast:
    measurements: Measurements
    events: tuple[PlantedEvent, ...]


def simulate_mast(days: int = 30, *, seed: int = 0) -> SimulatedMast:
    """Minutes from 1 May 2024, with two ramps, two waves, two turns and a gust, each two hours long."""
    random, rows = np.random.default_rng(seed), days * 1440
    time = pd.date_range("2024-05-01", periods=rows, freq="min", tz="UTC", name="time")

    def weather() -> np.ndarray:
        return np.convolve(red_noise(random, rows + 359, 1500), np.full(360, 1 / 360), "valid")

    speed, direction = 8.5 * np.exp(0.22 * weather()), 280 + 50 * weather()
    minute, share = np.arange(_ROWS), np.linspace(0, 1, _ROWS)
    turn = np.arctan((minute - 59.5) / 6) / (2 * np.arctan(59.5 / 6)) + 0.5
    gust = -0.37 * np.sin(3 * np.pi * share) * (1 - np.cos(2 * np.pi * share))
    planted = (
        ("ramp", {"slope_per_hour": 3.5}, 3.5 * minute / 60),
        ("turn", {"degrees_turned": 90.0}, 90 * turn),
        ("wave", {"amplitude": 2.0, "period_minutes": 30.0}, 2 * np.sin(2 * np.pi * minute / 30)),
        ("gust", {"gust_speed": 7.0}, 7 * gust),
        ("ramp", {"slope_per_hour": -3.0}, -3 * minute / 60),
        ("turn", {"degrees_turned": -60.0}, -60 * turn),
        ("wave", {"amplitude": 1.6, "period_minutes": 15.0}, 1.6 * np.sin(2 * np.pi * minute / 15)),
    )
    events, slow = [], np.linspace(0, 1, 601)[1:]
    for place, (shape, parameters, curve) in enumerate(planted, 1):
        first = place * rows // (len(planted) + 1)
        series = direction if shape == "turn" else speed
        # The weather eases to where the event starts, waits, and eases back. The first turn crosses north.
        lead = {"turn": 320 - series[first], "ramp": -min(curve[-1], 0)}.get(shape, 0)
        own = lead + curve + series[first] - series[first : first + _ROWS]
        series[first - 600 : first + _ROWS + 600] += np.r_[lead * slow, own, own[-1] * (1 - slow)]
        events.append(PlantedEvent(shape, time[first], parameters))
    gusts, swings, roughness = red_noise(random, (3, rows), 2)
    daytime = 1 + 0.3 * np.cos((time.hour.to_numpy() - 13) * np.pi / 12)
    columns = {
        ("Speed 80m", Quantity.SPEED, 80.0): speed * (1 + 0.035 * daytime * gusts),
        ("Direction 80m", Quantity.DIRECTION, 80.0): circular.normalise(direction + 3 * daytime * swings),
        ("Turbulence intensity 80m", Quantity.TURBULENCE_INTENSITY, 80.0): 0.08 * daytime * np.exp(0.2 * roughness),
    }
    return SimulatedMast(simulated_record(time, columns), tuple(events))
