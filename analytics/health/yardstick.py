"""The wind that every sensor is scored against: a reanalysis, a met mast, or the other sensors."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from analytics import wording
from analytics.health.findings import Finding
from analytics.health.wind import Wind
from analytics.maths import arrays, circular, resample, shear
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import WIND, Quantity
from analytics.reference import ReferenceNode

_MAST_NAME = re.compile(r"(?i)mast|(?<![a-z])(met|mm|pmm)(?![a-z])")
_MANY_SENSORS = 12


@dataclass(frozen=True)
class Vectors:
    """Every sensor's wind as speed and direction, a row each. On a mast, a cup borrows a vane and a vane a cup."""

    names: tuple[str, ...]
    time: pd.DatetimeIndex
    step: pd.Timedelta
    speed: Floats
    direction: Floats


@dataclass(frozen=True)
class Yardstick:
    kind: Literal["reference", "mast", "consensus"]
    name: str
    description: str
    rows: Ints
    """The sensors' rows that it has a value for."""
    speed: Floats
    direction: Floats
    """At those rows: one series, or one per sensor for a consensus that leaves each out."""
    factors: Floats
    """Raises ``speed`` to each sensor's height."""

    def wind_for(self, sensor: int) -> tuple[Floats, Floats]:
        if self.speed.ndim == 2:
            return self.speed[sensor], self.direction[sensor]
        return self.speed * self.factors[sensor], self.direction


def wind_vectors(wind: Wind, findings: list[Finding], apart: Floats) -> Vectors:
    faulty = {(f.sensor, quantity) for f in findings if f.severity == "fault" for quantity in f.quantities}

    def lender(place: int, quantity: Quantity) -> int:
        if quantity in wind.sensors[place].channels:
            return place
        own = wind.sensors[place]
        return min(
            wind.having(quantity),
            key=lambda k: (
                (wind.sensors[k].name, quantity) in faulty,
                wind.sensors[k].family != own.family,
                apart[place, k],
            ),
            default=place,
        )

    speed, direction = (
        wind.signals[quantity].values[[lender(place, quantity) for place in range(len(wind.sensors))]]
        for quantity in WIND
    )
    return Vectors(tuple(sensor.name for sensor in wind.sensors), wind.time, wind.step, speed, direction)


def from_reference(wind: Wind, node: ReferenceNode, why: str, default_roughness_m: float) -> Yardstick:
    """The node at each sensor's height, at the times that the two share."""
    rows = resample.nearest_rows(wind.time, node.measurements.time, wind.step / 2)
    shared = (rows >= 0) & np.isfinite(node.speed)
    roughness = node.roughness_m or default_roughness_m
    heights = [s.height_m if s.height_m and s.height_m > 2 * roughness else None for s in wind.sensors]
    level = node.height_m if node.height_m and node.height_m > 2 * roughness else None
    factors = np.array([shear.log_law_factor(h, level, roughness) if h and level else 1.0 for h in heights])
    text = f"The reference is {node.name}, {why}, at {wording.counted(int(shared.sum()), 'shared time')}."
    if level and any(heights):
        origin = "from its mean speeds at two heights" if node.roughness_m else "as set in the options"
        text += (
            f" It is taken from {level:g} m to each sensor's height by the log law, "
            f"with z0 = {roughness:.2g} m {origin}."
        )
    if not level or not all(heights):
        text += " Where a height is unknown its speed is used as it is; a layout with hub heights mends that."
    return Yardstick("reference", node.name, text, rows[shared], node.speed[shared], node.direction[shared], factors)


def from_site(wind: Wind, vectors: Vectors, findings: list[Finding]) -> Yardstick | None:
    """For a site without a reference: a sound met mast among turbines, else the consensus. None for one sensor."""
    rows, ones = np.arange(len(wind.time)), np.ones(len(wind.sensors))
    cups = wind.having(Quantity.SPEED)
    masts = [k for k in cups if not wind.sensors[k].is_turbine or _MAST_NAME.search(wind.sensors[k].name)]
    faulty = {finding.sensor for finding in findings if finding.severity == "fault"}
    sound = [k for k in masts if wind.sensors[k].name not in faulty and np.isfinite(vectors.direction[k]).mean() > 0.5]
    if sound and len(masts) < len(cups):
        mast = max(sound, key=lambda k: wind.sensors[k].height_m or 0)
        text = f"There is no reference, so the met mast {vectors.names[mast]} stands in for one."
        return Yardstick("mast", vectors.names[mast], text, rows, vectors.speed[mast], vectors.direction[mast], ones)
    if len(cups) < 2:
        return None

    def consensus(others: list[int]) -> tuple[Floats, Floats]:
        return arrays.median(vectors.speed[others], axis=0), circular.median(vectors.direction[others], axis=0)

    everyone = list(range(len(wind.sensors)))
    if len(everyone) > _MANY_SENSORS:  # One of so many hardly moves the median.
        speed, direction = consensus(everyone)
    else:
        speed, direction = np.array([consensus([k for k in everyone if k != own]) for own in everyone]).transpose(
            1, 0, 2
        )
    text = "There is no reference, so each sensor is scored against the consensus of the others."
    return Yardstick(
        "consensus", "the other sensors", text, rows, speed.astype(np.float32), direction.astype(np.float32), ones
    )
