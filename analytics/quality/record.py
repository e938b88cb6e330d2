"""A record under screening: its flags so far, and the views that several rules need."""

from functools import cached_property

import numpy as np
import pandas as pd

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality.options import QualityOptions, Rule

_STATISTICS_OF = {
    Quantity.SPEED: {Quantity.SPEED_STD, Quantity.SPEED_MAX, Quantity.SPEED_MIN, Quantity.TURBULENCE_INTENSITY},
    Quantity.DIRECTION: {Quantity.DIRECTION_STD},
}


class Record:
    def __init__(self, measurements: Measurements, options: QualityOptions) -> None:
        self.measurements, self.options = measurements, options
        self.flags = {c.name: np.zeros(len(measurements.time), dtype=np.uint8) for c in measurements.channels}
        self.cups = measurements.select(Quantity.SPEED)
        self.vanes = measurements.select(Quantity.DIRECTION)

    def rows(self, span: pd.Timedelta) -> int:
        return max(round(span / self.measurements.step), 1)

    def values(self, channel: Channel) -> Floats:
        """A channel without its impossible values, which would mislead the other rules."""
        values = self.measurements.series(channel)
        impossible = self.flags[channel.name] & Rule.RANGE.value
        return np.where(impossible, np.nan, values) if impossible.any() else values

    def mark(self, channel: Channel, rule: Rule, rows: Mask) -> None:
        """Flag a channel's values, and those of its statistics with them."""
        if not rows.any():
            return
        statistics = _STATISTICS_OF.get(channel.quantity, set())
        for other in self.measurements.channels:
            if other is channel or (
                other.quantity in statistics and (other.sensor, other.height_m) == (channel.sensor, channel.height_m)
            ):
                self.flags[other.name][rows & np.isfinite(self.measurements.series(other))] |= rule.value

    @cached_property
    def is_farm(self) -> bool:
        """Whether the cups stand apart on turbines, and so may truly differ more than on one mast."""
        return any(cup.height_m is None or cup.sensor != cup.column for cup in self.cups)

    @cached_property
    def wind(self) -> Floats:
        """The site's wind speed, unmoved by the cups that have stopped."""
        if not self.cups:
            return np.full(len(self.measurements.time), np.nan)
        speeds = np.array([self.values(cup) for cup in self.cups], dtype=np.float32)
        share = 1.0 if len(self.cups) == 2 else 0.5 if self.is_farm else 0.75
        return arrays.quantile(speeds, share, axis=0)

    @cached_property
    def follows_on(self) -> Mask:
        """For each row but the first, whether it comes straight after the one before."""
        time = self.measurements.time
        return np.asarray(time[1:] - time[:-1] <= 1.5 * self.measurements.step)


def is_remote(channel: Channel) -> bool:
    """Lidars and sodars have no cups to ice or to shade."""
    return any(word in channel.instrument.lower() for word in ("lidar", "sodar"))
