"""What a record holds: counts, means, coverage and flags, by channel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Channel, Measurements
from analytics.quality.flagging import ensure_flags
from analytics.quality.options import Rule

_JSON_DECIMALS = 6


@dataclass(frozen=True)
class ChannelSummary:
    """The counts and the mean of one channel."""

    channel: Channel
    valid: int
    """How many rows have a value, flagged or not."""
    mean: float
    """The mean of those values, in the channel's unit; circular for directions."""
    coverage: float
    """Those values as a share, from 0 to 1, of the intervals from the record's first to its last."""
    flagged: int
    """How many values have at least one flag."""
    by_rule: dict[Rule, int]
    """How many values each rule has flagged. Rules that flagged none are left out."""
    monthly_coverage: Floats
    """For each of ``Summary.months``, the share of its intervals that have a value without a flag."""


@dataclass(frozen=True)
class Summary:
    """The time axis of a record, and a summary of each channel."""

    start: pd.Timestamp
    end: pd.Timestamp
    """The start of the last interval."""
    step: pd.Timedelta
    rows: int
    months: pd.DatetimeIndex
    """The start, in UTC, of each calendar month from the record's first to its last."""
    channels: tuple[ChannelSummary, ...]
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]

    def to_dict(self) -> dict[str, object]:
        """Return what ``anemoscope inspect --json`` prints."""
        step_seconds = self.step.total_seconds()
        return {
            "start": self.start,
            "end": self.end,
            "step_seconds": int(step_seconds) if step_seconds.is_integer() else step_seconds,
            "rows": self.rows,
            "notes": [*self.assumptions, *self.notes],
            "assumptions": self.assumptions,
            "channels": [_channel_as_dict(summary) for summary in self.channels],
        }


def _channel_as_dict(summary: ChannelSummary) -> dict[str, object]:
    channel = summary.channel
    return {
        "sensor": channel.sensor,
        "column": channel.column,
        "quantity": channel.quantity.value,
        "height_m": channel.height_m,
        "unit": channel.quantity.unit,
        "from_nacelle": channel.from_nacelle,
        "valid": summary.valid,
        "mean": round(summary.mean, _JSON_DECIMALS),
        "coverage": round(summary.coverage, _JSON_DECIMALS),
        "flags": {rule.key: count for rule, count in summary.by_rule.items()},
    }


def summarise(measurements: Measurements) -> Summary:
    """Return the summary of a record, with the default flags if it has none of its own."""
    measurements = ensure_flags(measurements)
    time = measurements.time
    months = pd.date_range(time[0].normalize().replace(day=1), time[-1], freq="MS")
    month_of_row = months.searchsorted(time, side="right") - 1
    intervals_by_month = _intervals_by_month(measurements, months)
    channels = tuple(
        _summarise_channel(measurements, channel, month_of_row, intervals_by_month) for channel in measurements.channels
    )
    return Summary(
        start=time[0],
        end=time[-1],
        step=measurements.step,
        rows=len(time),
        months=months,
        channels=channels,
        notes=measurements.notes,
        assumptions=measurements.assumptions,
    )


def _intervals_by_month(measurements: Measurements, months: pd.DatetimeIndex) -> Floats:
    """Return how many rows each month would have without gaps. The first and last count only their measured part."""
    start, end = measurements.span
    edges = pd.DatetimeIndex([start, *months[1:], end])
    intervals = np.asarray((edges[1:] - edges[:-1]) / measurements.step)
    return np.maximum(np.round(intervals), 1)


def _summarise_channel(
    measurements: Measurements, channel: Channel, month_of_row: Ints, intervals_by_month: Floats
) -> ChannelSummary:
    assert measurements.flags is not None
    flags = measurements.flags[channel.name].to_numpy()
    values = measurements.series(channel)
    has_value = np.isfinite(values)
    mean = circular.mean(values) if channel.quantity.is_circular else arrays.mean(values)

    raised_flags = flags[flags > 0]
    counts_by_rule = {rule: int(np.count_nonzero(raised_flags & rule.value)) for rule in Rule}
    unflagged_by_month = np.bincount(month_of_row[has_value & (flags == 0)], minlength=len(intervals_by_month))
    # A stretch that was logged faster than the usual step could take a share past 1.
    return ChannelSummary(
        channel=channel,
        valid=int(has_value.sum()),
        mean=float(mean),
        coverage=min(float(has_value.sum() / intervals_by_month.sum()), 1.0),
        flagged=len(raised_flags),
        by_rule={rule: count for rule, count in counts_by_rule.items() if count > 0},
        monthly_coverage=np.minimum(unflagged_by_month / intervals_by_month, 1.0),
    )
