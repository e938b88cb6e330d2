"""The measurements with the findings' corrections applied, and each changed value marked."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.clock import MINUTE
from analytics.health.findings import SIZE_UNITS, Finding
from analytics.maths import circular, resample
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Measurements


def corrected(measurements: Measurements, findings: Sequence[Finding]) -> pd.DataFrame:
    """A table with the time and, for each speed and direction: corrected, as measured, and what was done.

    Offsets, gains, drifts and clock errors are undone. Stuck, iced and badly noisy values are left empty.
    Notes about the whole site change nothing, since the reference may be the one that is off.
    """
    table: dict[str, object] = {"time": measurements.time}
    for channel in measurements.channels:
        if channel.quantity.is_wind:
            own = [f for f in findings if f.sensor in {channel.sensor, None} and channel.quantity in f.quantities]
            values, marks = corrected_channel(measurements, channel, own)
            table[f"{channel.name} ({channel.quantity.unit})"] = values
            table[f"{channel.name} as measured"] = measurements.series(channel)
            table[f"{channel.name} correction"] = marks
    return pd.DataFrame(table)


def corrected_channel(
    measurements: Measurements, channel: Channel, findings: list[Finding]
) -> tuple[Floats, pd.Categorical]:
    time, values = measurements.time, measurements.series(channel).copy()
    labels, marks = [""], np.zeros(len(time), dtype=np.int32)

    def mark(rows: Mask, text: str) -> None:
        for earlier in np.unique(marks[rows]):
            label = f"{labels[earlier]} + {text}" if earlier else text
            labels.extend([label] if label not in labels else [])
            marks[rows & (marks == earlier)] = labels.index(label)

    # Clocks go last: every other finding's period is in the sensor's own, uncorrected, time.
    for finding in sorted(findings, key=lambda each: each.kind == "clock_offset"):
        rows = rows_of(time, finding)
        if finding.kind in {"stuck", "icing"} or (finding.kind, finding.severity) == ("noisy", "fault"):
            rows &= np.isfinite(values)
            values[rows] = np.nan
            mark(rows, f"removed: {finding.kind}")
        elif finding.correction is not None:
            had_value = np.isfinite(values)
            values[rows] = _undone(measurements, values, rows, finding)
            mark(
                rows & (had_value | np.isfinite(values)),
                f"{finding.kind} {finding.correction:+.1f}{SIZE_UNITS[finding.kind]}",
            )
    return values, pd.Categorical.from_codes(marks, labels)


def _undone(measurements: Measurements, values: Floats, rows: Mask, finding: Finding) -> Floats:
    time, size = measurements.time, finding.correction or 0.0
    if finding.kind == "direction_offset":
        return circular.normalise(values[rows] - size)
    if finding.kind == "clock_offset":
        source = resample.nearest_rows(time, time[rows] + size * MINUTE, measurements.step / 2)
        return resample.take(np.where(rows, values, np.nan), source)
    share = 1.0
    if finding.ramp_end is not None and finding.ramp_end > finding.start:
        share = np.clip(np.asarray((time[rows] - finding.start) / (finding.ramp_end - finding.start)), 0, 1)
    return values[rows] / (1 + size / 100) ** share


def fault_mask(measurements: Measurements, findings: Sequence[Finding]) -> pd.DataFrame:
    """A column for each speed and direction with a fault, which is True while that lasts."""
    mask = {}
    for channel in measurements.channels:
        own = [f for f in findings if (f.sensor, f.severity) == (channel.sensor, "fault") and f.kind != "gap"]
        if periods := [rows_of(measurements.time, f) for f in own if channel.quantity in f.quantities]:
            mask[channel.name] = np.any(periods, axis=0)
    return pd.DataFrame(mask, measurements.time)


def rows_of(time: pd.DatetimeIndex, finding: Finding) -> Mask:
    rows = np.zeros(len(time), dtype=bool)
    for start, end in finding.episodes or [(finding.start, finding.end)]:
        rows[time.searchsorted(start) : None if end is None else time.searchsorted(end)] = True
    return rows
