"""Running the rules over a record."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics import wording
from analytics.measurements import Channel, Measurements
from analytics.quality import icing, shadow, single
from analytics.quality.options import FALSE_READING, QualityOptions, Rule
from analytics.quality.record import Record

# In order: later rules look past what earlier ones have flagged.
_RULES = {
    Rule.RANGE: single.flag_range,
    Rule.MANUAL: single.flag_periods,
    Rule.LOW_SIGNAL: single.flag_low_signal,
    Rule.JUMP: single.flag_jumps,
    Rule.FLAT: single.flag_flat,
    Rule.STUCK_VANE: single.flag_stuck_vanes,
    Rule.ICING: icing.flag_icing,
    Rule.SHADOW: shadow.flag_shadow,
}


def flag(measurements: Measurements, options: QualityOptions | None = None) -> Measurements:
    """The same measurements, with ``flags`` set."""
    options = (options or QualityOptions()).resolved(measurements)
    record = Record(measurements, options)
    for rule, apply in _RULES.items():
        if rule.key not in options.off:
            apply(record)
    notes = measurements.notes
    if unknown := [p.sensor for p in options.periods if not single.channels_named(measurements, p)]:
        notes += (f"Flagged periods name sensors that are not in the data: {wording.listed(unknown)}.",)
    return replace(measurements, flags=pd.DataFrame(record.flags, measurements.time, copy=False), notes=notes)


def ensure_flags(measurements: Measurements) -> Measurements:
    """For a study: the caller's flags, or the default ones if there are none."""
    return flag(measurements) if measurements.flags is None else measurements


def best_covered(measurements: Measurements, channels: list[Channel]) -> list[Channel]:
    """Those with nearly as many true readings as the fullest, for a study that must choose one."""
    counts = [np.isfinite(measurements.series(channel, without=FALSE_READING)).sum() for channel in channels]
    return [channel for channel, count in zip(channels, counts, strict=True) if count >= 0.95 * max(counts)]
