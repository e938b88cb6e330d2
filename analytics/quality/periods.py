"""The manual rule: periods that the user has flagged, and the channels that each one names."""

from collections.abc import Iterator

import numpy as np

from analytics.measurements import Channel, FlaggedPeriod, Measurements
from analytics.quality.context import RuleContext, SuspectRows

_NAMES_FOR_ALL = {"", "all", "*"}


def find_flagged_periods(context: RuleContext) -> Iterator[SuspectRows]:
    """Yield the rows of each flagged period, both ends included, for every channel that it names."""
    time = context.measurements.time
    for period in context.options.periods:
        in_period = np.asarray(time >= period.start)
        if period.end is not None:
            in_period = in_period & (time <= period.end)
        for channel in channels_named(context.measurements, period):
            yield SuspectRows(channel, in_period)


def channels_named(measurements: Measurements, period: FlaggedPeriod) -> list[Channel]:
    """Return the channels that a period names, by their name, sensor or column, in any letter case.

    Only if none has exactly that name does it stand for the start of several names, as ``Spd`` does for ``Spd80m``.
    """
    wanted = period.sensor.strip().casefold()
    if wanted in _NAMES_FOR_ALL:
        return list(measurements.channels)
    exact_matches = [channel for channel in measurements.channels if wanted in _names_of(channel)]
    if exact_matches:
        return exact_matches
    return [
        channel for channel in measurements.channels if any(_starts_with(name, wanted) for name in _names_of(channel))
    ]


def _names_of(channel: Channel) -> set[str]:
    return {channel.name.casefold(), channel.sensor.casefold(), channel.column.casefold()}


def _starts_with(name: str, prefix: str) -> bool:
    """Return whether a name starts with a prefix that does not cut a number in two: ``t1`` does not start ``t10``."""
    either_side_of_cut = name[len(prefix) - 1 : len(prefix) + 1]
    return name.startswith(prefix) and not either_side_of_cut.isdigit()
