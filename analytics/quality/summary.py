"""What a record holds: counts, means, coverage and flags, by channel."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements
from analytics.quality.flagging import ensure_flags
from analytics.quality.options import Rule


@dataclass(frozen=True)
class ChannelSummary:
    channel: Channel
    valid: int
    mean: float
    """Before quality flags; circular for directions."""
    coverage: float
    """Valid values as a share of the intervals between the record's first and last."""
    flagged: int
    by_rule: dict[Rule, int]
    monthly_coverage: Floats
    """The same share by month, of values that are valid and unflagged."""


@dataclass(frozen=True)
class Summary:
    start: pd.Timestamp
    end: pd.Timestamp
    """The start of the last interval."""
    step: pd.Timedelta
    rows: int
    months: pd.DatetimeIndex
    channels: tuple[ChannelSummary, ...]
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "start": self.start,
            "end": self.end,
            "step_seconds": int(seconds) if (seconds := self.step.total_seconds()).is_integer() else seconds,
            "rows": self.rows,
            "notes": [*self.assumptions, *self.notes],
            "assumptions": self.assumptions,
            "channels": [
                {
                    "sensor": each.channel.sensor,
                    "column": each.channel.column,
                    "quantity": each.channel.quantity.value,
                    "height_m": each.channel.height_m,
                    "unit": each.channel.quantity.unit,
                    "from_nacelle": each.channel.from_nacelle,
                    "valid": each.valid,
                    "mean": round(each.mean, 6),
                    "coverage": round(each.coverage, 6),
                    "flags": {rule.key: count for rule, count in each.by_rule.items()},
                }
                for each in self.channels
            ],
        }


def summarise(measurements: Measurements) -> Summary:
    measurements = ensure_flags(measurements)
    assert measurements.flags is not None
    time, step = measurements.time, measurements.step
    months = pd.date_range(time[0].normalize().replace(day=1), time[-1], freq="MS")
    edges = pd.DatetimeIndex([time[0], *months[1:], time[-1] + step])
    expected = np.maximum(np.round(np.asarray((edges[1:] - edges[:-1]) / step)), 1)
    month_of_row = months.searchsorted(time, side="right") - 1

    def describe(channel: Channel, flags: np.ndarray) -> ChannelSummary:
        values = measurements.series(channel)
        valid = np.isfinite(values)
        raised = flags[flags > 0]
        usable = np.bincount(month_of_row[valid & (flags == 0)], minlength=len(months))
        return ChannelSummary(
            channel=channel,
            valid=int(valid.sum()),
            mean=float((circular.mean if channel.quantity.is_circular else arrays.mean)(values)),
            coverage=min(float(valid.sum() / expected.sum()), 1.0),
            flagged=len(raised),
            by_rule={rule: count for rule in Rule if (count := int(np.count_nonzero(raised & rule.value)))},
            monthly_coverage=np.minimum(usable / expected, 1.0),
        )

    channels = tuple(describe(c, measurements.flags[c.name].to_numpy()) for c in measurements.channels)
    return Summary(time[0], time[-1], step, len(time), months, channels, measurements.notes, measurements.assumptions)
