"""What a quality rule is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality.options import QualityOptions, Rule

#: By each channel's name, its flags: one byte for each row, with one bit for each rule.
Flags = Mapping[str, NDArray[np.uint8]]

# The site's wind is a quantile of its cups' speeds. A failing cup reads low, so the quantile leans high.
# The values are judgements, not fitted to data.
#: Of two cups, the faster: their median would be dragged down by one that has stopped.
_QUANTILE_OF_A_PAIR = 1.0
#: On a mast, most of the cups can ice up together.
_QUANTILE_ON_A_MAST = 0.75
#: Turbines differ by wakes and terrain, so the faster ones are not typical.
_QUANTILE_ON_A_FARM = 0.5


class SuspectRows(NamedTuple):
    """The rows of one channel that a rule wants flagged."""

    channel: Channel
    rows: Mask


@dataclass(frozen=True, eq=False)
class RuleContext:
    """A record as the rules see it, which is without its impossible values, and what several of them work out."""

    measurements: Measurements
    options: QualityOptions
    """With every default filled in, by ``QualityOptions.resolved``."""
    range_flags: Flags
    """The flags as the range rule left them."""

    @cached_property
    def cups(self) -> list[Channel]:
        """The channels of mean speed, whatever instrument they come from."""
        return self.measurements.select(Quantity.SPEED)

    @cached_property
    def vanes(self) -> list[Channel]:
        """The channels of mean direction, whatever instrument they come from."""
        return self.measurements.select(Quantity.DIRECTION)

    @cached_property
    def is_farm(self) -> bool:
        """Whether the cups stand apart on turbines, and so may truly differ more than on one mast."""
        # On a mast, every cup has a height and is named after its column.
        return any(cup.height_m is None or cup.sensor != cup.column for cup in self.cups)

    @cached_property
    def site_wind(self) -> Floats:
        """The site's wind speed in each row, in m/s, which a minority of stopped cups does not lower."""
        if not self.cups:
            return np.full(len(self.measurements.time), np.nan)
        if len(self.cups) == 2:
            quantile = _QUANTILE_OF_A_PAIR
        elif self.is_farm:
            quantile = _QUANTILE_ON_A_FARM
        else:
            quantile = _QUANTILE_ON_A_MAST
        speeds = np.array([self.values(cup) for cup in self.cups], dtype=np.float32)
        return arrays.quantile(speeds, quantile, axis=0)

    def rows_in(self, span: pd.Timedelta) -> int:
        """Return how many rows a span of time holds, and at least one."""
        return max(round(span / self.measurements.step), 1)

    def values(self, channel: Channel) -> Floats:
        """Return a channel's values, with NaN for the impossible ones, which would mislead a rule."""
        values = self.measurements.series(channel)
        is_impossible = self.range_flags[channel.name] & Rule.RANGE.value
        if not is_impossible.any():
            return values
        return np.where(is_impossible, np.nan, values)


def is_remote(channel: Channel) -> bool:
    """Return whether a channel comes from a lidar or sodar, which has no cups to ice up or to be shaded."""
    instrument = channel.instrument.lower()
    return "lidar" in instrument or "sodar" in instrument
