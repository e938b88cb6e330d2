"""Running the rules over a record, and setting the bits for what they find."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics import wording
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality import icing, jumps, limits, periods, shadow, stuck
from analytics.quality.context import Flags, RuleContext, SuspectRows
from analytics.quality.options import FALSE_READING, QualityOptions, Rule

#: The rules that need nothing but the context, so that their order does not matter.
_INDEPENDENT_RULES = {
    Rule.LOW_SIGNAL: limits.find_low_signal,
    Rule.MANUAL: periods.find_flagged_periods,
    Rule.JUMP: jumps.find_jumps,
    Rule.FLAT: stuck.find_flat_cups,
    Rule.STUCK_VANE: stuck.find_stuck_vanes,
    Rule.ICING: icing.find_icing,
}
#: The statistics that come from the same samples as a mean, and so share its flags.
_STATISTICS_OF = {
    Quantity.SPEED: {Quantity.SPEED_STD, Quantity.SPEED_MAX, Quantity.SPEED_MIN, Quantity.TURBULENCE_INTENSITY},
    Quantity.DIRECTION: {Quantity.DIRECTION_STD},
}
#: A channel with this share of the fullest one's readings is as good a choice. A judgement, not fitted to data.
_NEARLY_AS_FULL = 0.95


def flag(measurements: Measurements, options: QualityOptions | None = None) -> Measurements:
    """Mark the suspect values of a record, without changing or deleting any.

    A study does this with the default options, unless its measurements have flags already.

    Parameters
    ----------
    measurements : Measurements
        The record. Any flags that it has are replaced.
    options : QualityOptions, optional
        The rules to skip, their thresholds, and the user's flagged periods. By default, every rule is applied.

    Returns
    -------
    Measurements
        A copy whose ``flags`` hold, for each value, the bit of every ``Rule`` that flagged it. A flag on a mean also
        covers that sensor's deviation and extremes. A missing value has none. If a flagged period names no channel
        of the record, a note says so.

    Examples
    --------
    >>> from analytics.samples import simulate_farm, with_fault
    >>> farm = simulate_farm(3, 144).measurements
    >>> flagged = flag(with_fault(farm, "T02", "stuck", start="2016-11-01 18:00"))
    >>> Rule(int(flagged.flags["T02 speed"].iloc[-1])).key
    'flat'
    >>> speed = flagged.series(flagged.named("T02 speed"), without=Rule.FLAT)
    >>> bool(np.isnan(speed[-36:]).all())
    True
    """
    options = (options or QualityOptions()).resolved(measurements)
    active_rules = {rule for rule in Rule if rule.key not in options.off}
    flags: Flags = {channel.name: np.zeros(len(measurements.time), dtype=np.uint8) for channel in measurements.channels}

    # The range rule goes first, since impossible values would mislead the others.
    if Rule.RANGE in active_rules:
        flags = _with_flags(flags, Rule.RANGE, limits.find_out_of_range(measurements, options), measurements)
    context = RuleContext(measurements, options, range_flags=flags)
    for rule, find_suspects in _INDEPENDENT_RULES.items():
        if rule in active_rules:
            flags = _with_flags(flags, rule, find_suspects(context), measurements)
    # The shadow rule goes last, since it takes directions only from vanes that no other rule has flagged.
    if Rule.SHADOW in active_rules:
        flags = _with_flags(flags, Rule.SHADOW, shadow.find_shadow(context, flags), measurements)

    return replace(
        measurements,
        flags=pd.DataFrame(flags, measurements.time, copy=False),
        notes=measurements.notes + _notes_on_unknown_sensors(measurements, options),
    )


def _with_flags(flags: Flags, rule: Rule, suspects: Iterable[SuspectRows], measurements: Measurements) -> Flags:
    """Return the flags with a rule's bit set on the suspect values, and on the statistics that go with them."""
    updated = dict(flags)
    for suspect in suspects:
        if not suspect.rows.any():
            continue
        for channel in (suspect.channel, *_statistics_of(suspect.channel, measurements)):
            has_value = np.isfinite(measurements.series(channel))
            channel_flags = updated[channel.name].copy()
            channel_flags[suspect.rows & has_value] |= rule.value
            updated[channel.name] = channel_flags
    return updated


def _statistics_of(mean: Channel, measurements: Measurements) -> list[Channel]:
    """Return the channels with the deviation and extremes of a mean: those of the same sensor and height.

    Where a turbine has twin sensors, its first statistic of each kind goes with its first mean, and so on.
    """
    beside = [
        channel
        for channel in measurements.channels
        if channel.sensor == mean.sensor and channel.height_m == mean.height_m
    ]
    means = [channel for channel in beside if channel.quantity == mean.quantity]
    place = means.index(mean)
    statistics = []
    for quantity in _STATISTICS_OF.get(mean.quantity, set()):
        of_kind = [channel for channel in beside if channel.quantity == quantity]
        statistics += of_kind if len(means) == 1 else of_kind[place : place + 1]
    return statistics


def _notes_on_unknown_sensors(measurements: Measurements, options: QualityOptions) -> tuple[str, ...]:
    unknown = [period.sensor for period in options.periods if not periods.channels_named(measurements, period)]
    if not unknown:
        return ()
    return (f"Flagged periods name sensors that are not in the data: {wording.listed(unknown)}.",)


def ensure_flags(measurements: Measurements) -> Measurements:
    """Return the measurements with the flags that the caller has set or, if there are none, with the default ones."""
    return flag(measurements) if measurements.flags is None else measurements


def best_covered(measurements: Measurements, channels: list[Channel]) -> list[Channel]:
    """Return the channels with nearly as many true readings as the fullest, for a study that must choose one."""
    counts = [np.isfinite(measurements.series(channel, without=FALSE_READING)).sum() for channel in channels]
    enough = _NEARLY_AS_FULL * max(counts, default=0)
    return [channel for channel, count in zip(channels, counts, strict=True) if count >= enough]
