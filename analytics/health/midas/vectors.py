"""Every sensor's wind as a vector, which takes both a speed and a direction."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from analytics.health.findings import Detection
from analytics.health.sensors.signals import SiteSignals
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity


@dataclass(frozen=True)
class Vectors:
    """Speed in m/s and direction in degrees for each sensor and row, as measured and with the faults left in."""

    names: tuple[str, ...]
    time: pd.DatetimeIndex
    step: pd.Timedelta
    speed: Floats
    direction: Floats


def wind_vectors(site: SiteSignals, detections: Sequence[Detection], remoteness: Floats) -> Vectors:
    """On a mast, a cup borrows the nearest sound vane, and a vane the nearest sound cup."""
    faulty = {
        (detection.sensor, quantity)
        for detection in detections
        if detection.severity == "fault"
        for quantity in detection.quantities
    }

    def source(index: int, quantity: Quantity) -> int:
        borrower = site.sensors[index]
        if quantity in borrower.channels:
            return index

        def unfitness(other: int) -> tuple[bool, bool, float]:
            lender = site.sensors[other]
            return (lender.name, quantity) in faulty, lender.family != borrower.family, remoteness[index, other]

        return min(site.sensors_with(quantity), key=unfitness, default=index)

    def values(quantity: Quantity) -> Floats:
        return site.signals[quantity].values[[source(index, quantity) for index in range(len(site.sensors))]]

    names = tuple(sensor.name for sensor in site.sensors)
    return Vectors(names, site.time, site.step, values(Quantity.SPEED), values(Quantity.DIRECTION))
