"""The wind that every sensor is scored against: a reanalysis, a met mast, or the other sensors."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.health.findings import Detection
from analytics.health.midas.vectors import Vectors
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import arrays, circular, resample, shear
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import Quantity
from analytics.reference import ReferenceNode

_MAST_NAME = re.compile(r"(?i)mast|(?<![a-z])(met|mm|pmm)(?![a-z])")  # As SCADA systems list a mast among turbines.
_LEAST_MAST_COVERAGE = 0.5
_MANY_SENSORS = 12  # One of more than this hardly moves the median, so it need not be left out of its own consensus.
_LEAST_HEIGHT_IN_ROUGHNESS_LENGTHS = 2  # The log law falls to zero at z0, and means nothing near it.


@dataclass(frozen=True)
class HeightScaling:
    """How a reanalysis is taken to the sensors' heights, by the log law."""

    from_height_m: float
    roughness_m: float
    roughness_is_measured: bool
    factors: Floats
    """For each sensor; 1 where its height is unknown."""
    covers_every_sensor: bool


@dataclass(frozen=True)
class ScoringReference:
    kind: Literal["reference", "mast", "consensus"]
    name: str
    rows: Ints
    """The site's rows that it has a value for."""
    speed: Floats
    direction: Floats
    """At those rows: one series, or one for each sensor if it is a consensus that leaves each out."""
    chosen_as: str = ""
    """For a reanalysis: why this node was taken."""
    heights: HeightScaling | None = None

    def wind_for(self, sensor: int) -> tuple[Floats, Floats]:
        """The speed in m/s and the direction in degrees that a sensor is scored against."""
        if self.speed.ndim == 2:
            return self.speed[sensor], self.direction[sensor]
        factor = self.heights.factors[sensor] if self.heights else np.float64(1)
        return self.speed * factor, self.direction

    def is_within(self, rows: slice) -> Mask:
        """Which of its values fall in a range of the site's rows."""
        return (self.rows >= rows.start) & (self.rows < rows.stop)


def from_reanalysis(site: SiteSignals, node: ReferenceNode, chosen_as: str, roughness_m: float) -> ScoringReference:
    """A node at the times that it shares with the site. ``roughness_m`` is for one that has a single height."""
    rows = resample.nearest_rows(site.time, node.measurements.time, site.step / 2)
    shared = (rows >= 0) & np.isfinite(node.speed)
    heights = _height_scaling(site, node, roughness_m)
    return ScoringReference(
        "reference", node.name, rows[shared], node.speed[shared], node.direction[shared], chosen_as, heights
    )


def _height_scaling(site: SiteSignals, node: ReferenceNode, default_roughness_m: float) -> HeightScaling | None:
    """None if the node's height is unknown, or every sensor's is."""
    roughness_m = node.roughness_m or default_roughness_m
    lowest_m = _LEAST_HEIGHT_IN_ROUGHNESS_LENGTHS * roughness_m
    from_height_m = node.height_m or 0.0
    heights_m = [sensor.height_m or 0.0 for sensor in site.sensors]
    if from_height_m <= lowest_m or max(heights_m) <= lowest_m:
        return None
    factors = [
        shear.log_law_factor(height_m, from_height_m, roughness_m) if height_m > lowest_m else 1.0
        for height_m in heights_m
    ]
    return HeightScaling(
        from_height_m, roughness_m, bool(node.roughness_m), np.array(factors), min(heights_m) > lowest_m
    )


def from_site(site: SiteSignals, vectors: Vectors, detections: Sequence[Detection]) -> ScoringReference | None:
    """For a site without a reanalysis: a sound met mast among turbines, else the consensus. None for a single cup."""
    rows = np.arange(len(site.time))
    mast = _sound_mast(site, vectors, detections)
    if mast is not None:
        return ScoringReference("mast", vectors.names[mast], rows, vectors.speed[mast], vectors.direction[mast])
    if len(site.sensors_with(Quantity.SPEED)) < 2:
        return None

    def consensus(sensors: list[int]) -> tuple[Floats, Floats]:
        return arrays.median(vectors.speed[sensors], axis=0), circular.median(vectors.direction[sensors], axis=0)

    everyone = list(range(len(site.sensors)))
    if len(everyone) > _MANY_SENSORS:
        speed, direction = consensus(everyone)
    else:
        leaving_each_out = [consensus([other for other in everyone if other != sensor]) for sensor in everyone]
        speed, direction = np.array(leaving_each_out).transpose(1, 0, 2)
    return ScoringReference(
        "consensus", "the other sensors", rows, speed.astype(np.float32), direction.astype(np.float32)
    )


def _sound_mast(site: SiteSignals, vectors: Vectors, detections: Sequence[Detection]) -> int | None:
    """The highest mast cup that has no fault and has directions; None unless the site also has turbines."""
    cups = site.sensors_with(Quantity.SPEED)
    masts = [cup for cup in cups if not site.sensors[cup].is_turbine or _MAST_NAME.search(site.sensors[cup].name)]
    if len(masts) == len(cups):
        return None
    faulty = {detection.sensor for detection in detections if detection.severity == "fault"}
    sound = [
        cup
        for cup in masts
        if site.sensors[cup].name not in faulty and np.isfinite(vectors.direction[cup]).mean() > _LEAST_MAST_COVERAGE
    ]
    return max(sound, key=lambda cup: site.sensors[cup].height_m or 0, default=None)
