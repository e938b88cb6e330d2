"""The measurements with the findings' corrections applied, and each changed value marked."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.clock import MINUTE
from analytics.health.findings import SIZE_UNITS, Finding
from analytics.maths import circular, resample
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Measurements, Quantity


def corrected(
    measurements: Measurements, findings: Sequence[Finding], *, northing: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The measurements with their faults taken out, beside what was measured.

    Offsets, gains, drifts and clock errors are undone. Stuck, iced and badly noisy values are left empty. An offset or
    a clock error of the whole site changes nothing, since the reference may be the one that is off.

    Parameters
    ----------
    measurements : Measurements
        The record that the findings are of.
    findings : sequence of Finding
        Those to apply, usually all of ``HealthResult.findings``.
    northing : pandas.DataFrame, optional
        From ``HealthResult.northing_table()``. With it, each sensor in the table has its direction turned to true
        north. Without it, a direction offset is turned back to the sensor's peers.

    Returns
    -------
    pandas.DataFrame
        The column ``time`` in UTC, and three columns for each speed (m/s) and direction (degrees): the corrected
        value, the value as measured, and what was done to it.

    Examples
    --------
    >>> from analytics.health import assess_health
    >>> from analytics.samples import simulate_farm, with_fault
    >>> healthy = simulate_farm(turbines=4, rows=4000).measurements
    >>> faulty = with_fault(healthy, "T02", "stuck", start=healthy.time[2000])
    >>> table = corrected(faulty, assess_health(faulty).findings)
    >>> [column for column in table if column.startswith("T02 speed")]
    ['T02 speed (m/s)', 'T02 speed as measured', 'T02 speed correction']
    >>> table["T02 speed correction"].iloc[[0, -1]].tolist()
    ['', 'removed: stuck']
    """
    table: dict[str, object] = {"time": measurements.time}
    for channel in measurements.channels:
        if not channel.quantity.is_wind:
            continue
        applicable = [finding for finding in findings if is_about(finding, channel)]
        turns = _turns_to_true_north(measurements, channel, northing)
        if turns:
            applicable = [finding for finding in applicable if finding.kind != "direction_offset"]
        values, marks = corrected_channel(measurements, channel, applicable, turns)
        table[f"{channel.name} ({channel.quantity.unit})"] = values
        table[f"{channel.name} as measured"] = measurements.series(channel)
        table[f"{channel.name} correction"] = marks
    return pd.DataFrame(table)


def is_about(finding: Finding, channel: Channel) -> bool:
    """Whether a finding concerns a channel. One of the whole site concerns all channels of its quantities."""
    is_its_column = finding.column in {channel.column, None}
    return finding.sensor in {channel.sensor, None} and channel.quantity in finding.quantities and is_its_column


def _turns_to_true_north(
    measurements: Measurements, channel: Channel, northing: pd.DataFrame | None
) -> list[tuple[Mask, float]]:
    """The rows of each of a main direction's periods, with its offset to true north; NaN where that is not known."""
    if northing is None or channel != measurements.own(channel, Quantity.DIRECTION):
        return []
    periods = northing[northing.iloc[:, 0] == channel.sensor]
    period_of_row = pd.DatetimeIndex(periods.iloc[:, 1], tz="UTC").searchsorted(measurements.time, side="right") - 1
    return [(period_of_row == index, offset) for index, offset in enumerate(periods.iloc[:, 2])]


def corrected_channel(
    measurements: Measurements, channel: Channel, findings: Sequence[Finding], turns: Sequence[tuple[Mask, float]] = ()
) -> tuple[Floats, pd.Categorical]:
    """One channel's values with these turns and findings applied, and for each row a label of what was done."""
    values = measurements.series(channel).copy()
    labels = [""]
    label_of_row = np.zeros(len(values), dtype=np.int32)

    def mark(rows: Mask, text: str) -> None:
        for earlier in np.unique(label_of_row[rows]):
            label = f"{labels[earlier]} + {text}" if earlier else text
            if label not in labels:
                labels.append(label)
            label_of_row[rows & (label_of_row == earlier)] = labels.index(label)

    for rows, offset in turns:
        if np.isnan(offset):
            mark(rows & np.isfinite(values), "not turned: true north is unknown")
            continue
        values[rows] = circular.normalise(values[rows] + offset)
        mark(rows & np.isfinite(values), f"to true north {offset:+.1f}°")
    # Clocks go last: every other finding's period is in the sensor's own, uncorrected, time.
    for finding in sorted(findings, key=lambda finding: finding.kind == "clock_offset"):
        rows = rows_of(measurements.time, finding)
        had_value = np.isfinite(values)
        if _is_beyond_repair(finding):
            values[rows] = np.nan
            mark(rows & had_value, f"removed: {finding.kind}")
        elif finding.correction is not None:
            values[rows] = _undone(measurements, values, rows, finding, finding.correction)
            changed = rows & (had_value | np.isfinite(values))
            mark(changed, f"{finding.kind} {finding.correction:+.1f}{SIZE_UNITS[finding.kind]}")
    return values, pd.Categorical.from_codes(label_of_row, labels)


def _is_beyond_repair(finding: Finding) -> bool:
    return finding.kind in {"stuck", "icing"} or (finding.kind == "noisy" and finding.severity == "fault")


def _undone(measurements: Measurements, values: Floats, rows: Mask, finding: Finding, correction: float) -> Floats:
    """The values of these rows without the error, which is in degrees, minutes or percent."""
    time = measurements.time
    if finding.kind == "direction_offset":
        return circular.normalise(values[rows] - correction)
    if finding.kind == "clock_offset":
        stamped_rows = resample.nearest_rows(time, time[rows] + correction * MINUTE, measurements.step / 2)
        return resample.take(np.where(rows, values, np.nan), stamped_rows)
    share_of_drift = 1.0
    if finding.ramp_end is not None and finding.ramp_end > finding.start:
        share_of_drift = np.clip(np.asarray((time[rows] - finding.start) / (finding.ramp_end - finding.start)), 0, 1)
    return values[rows] / (1 + correction / 100) ** share_of_drift


def fault_mask(measurements: Measurements, findings: Sequence[Finding]) -> pd.DataFrame:
    """Which readings fall in a fault, for ``analytics.field.estimate_field`` to leave out.

    Parameters
    ----------
    measurements : Measurements
        The record that the findings are of.
    findings : sequence of Finding
        Usually all of ``HealthResult.findings``. Gaps, power losses and findings of the whole site are ignored.
        So are watches, except for a direction that has left its peers for true north.

    Returns
    -------
    pandas.DataFrame
        On the measurements' time axis, a column for each speed and direction with a fault: True while that lasts.

    Examples
    --------
    >>> from analytics.health import assess_health
    >>> from analytics.samples import simulate_farm, with_fault
    >>> healthy = simulate_farm(turbines=4, rows=4000).measurements
    >>> faulty = with_fault(healthy, "T02", "stuck", start=healthy.time[2000])
    >>> fault_mask(faulty, assess_health(faulty).findings).mean().round(2).to_dict()
    {'T02 speed': 0.5}
    """
    faults = [finding for finding in findings if _sets_it_apart(finding)]
    mask = {}
    for channel in measurements.channels:
        periods = [rows_of(measurements.time, fault) for fault in faults if is_about(fault, channel)]
        if periods:
            mask[channel.name] = np.any(periods, axis=0)
    return pd.DataFrame(mask, measurements.time)


def _sets_it_apart(finding: Finding) -> bool:
    """Whether a sensor's wind cannot be mixed with its peers'. That holds too if it left them for true north."""
    is_grave = finding.severity == "fault" or finding.is_nearer_true_north
    return is_grave and finding.sensor is not None and finding.kind not in {"gap", "power_loss"}


def rows_of(time: pd.DatetimeIndex, finding: Finding) -> Mask:
    """The rows that a finding covers; for one that came and went, only those of its episodes."""
    rows = np.zeros(len(time), dtype=bool)
    for start, end in finding.episodes or [(finding.start, finding.end)]:
        end_row = len(time) if end is None else time.searchsorted(end)
        rows[time.searchsorted(start) : end_row] = True
    return rows
