"""Moves timestamps to the start of their averaging interval, and remarks on uneven steps."""

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY, typical_step
from analytics.io.options import Stamps
from analytics.io.remarks import Remarks

# The averaging interval of nearly all wind measurements.
_USUAL_STEP = pd.Timedelta(minutes=10)
# A gap of more than a year suggests a logger whose clock started from its factory date.
_SUSPICIOUS_GAP = 366 * DAY


def at_interval_start(
    time: pd.DatetimeIndex, stamps: Stamps | None, vendor_caution: str, remarks: Remarks
) -> pd.DatetimeIndex:
    """Return the start of each interval. ``stamps`` is the edge that the times mark; None is taken as the start."""
    step = typical_step(time)
    if step is not None and len(time) > 2:
        _note_spacing(time, step, remarks)
    if stamps is None and vendor_caution:
        remarks.assume(f"Timestamps were taken as the start of each interval. {vendor_caution}")
    if stamps != "end":
        return time
    if step is None:
        step = _USUAL_STEP
        remarks.assume("A single row does not show its interval; 10 min was taken.")
    remarks.note(
        f"The file stamps the end of each interval; times were moved {wording.duration(step)} earlier, to its start."
    )
    return time - step


def _note_spacing(time: pd.DatetimeIndex, step: pd.Timedelta, remarks: Remarks) -> None:
    spacing_microseconds = np.diff(time.asi8)
    step_microseconds = step // pd.Timedelta(microseconds=1)
    irregular_steps = int(np.count_nonzero(spacing_microseconds % step_microseconds))
    if irregular_steps:
        remarks.note(
            f"The usual step is {wording.duration(step)}, with {wording.counted(irregular_steps, 'irregular step')}; "
            "every row keeps its own time."
        )
    longest = int(spacing_microseconds.argmax())
    gap_start = time[longest]
    gap_end = time[longest + 1]
    if gap_end - gap_start > _SUSPICIOUS_GAP:
        remarks.note(f"There are no rows {wording.period(gap_start, gap_end)}. Check that the logger's clock was set.")
