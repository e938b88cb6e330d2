"""What people have done about findings, and how that carries over to a later analysis.

A finding has no lasting identity: with more data, its edges and size move a little. So a follow-up keeps a
description of the finding as it was seen, and goes to whichever later finding is the same fault.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal, Self

from analytics.health.findings import Finding, Kind, Severity
from analytics.maths import circular
from analytics.measurements import Quantity

State = Literal["acknowledged", "repaired", "dismissed"]
_EDGES_MOVE = timedelta(days=1)
_SHOWS_AFTER_REPAIR = timedelta(days=7)  # The analysis needs some days of good data to see that a fault has ended.
_ALIKE = {"speed_drift": "speed_gain"}  # A drift that has levelled off can later be seen as a step.
_CHANGED = {"direction_offset": 10.0, "speed_gain": 5.0, "speed_drift": 5.0, "clock_offset": 15.0}


@dataclass(frozen=True, kw_only=True)
class FollowUp:
    state: State
    note: str
    by: str
    at: datetime
    sensor: str | None
    kind: Kind
    quantities: tuple[Quantity, ...]
    severity: Severity
    size: float | None
    start: datetime
    end: datetime
    """The end of the finding, or of the data if it still lasted."""

    @classmethod
    def of(cls, finding: Finding, data_end: datetime, state: State, *, note: str, by: str, at: datetime) -> Self:
        seen = {name: getattr(finding, name) for name in ("sensor", "kind", "quantities", "severity", "start")}
        size = None if finding.size is None else float(finding.size)
        return cls(state=state, note=note, by=by, at=at, size=size, end=finding.end or data_end, **seen)

    def is_for(self, finding: Finding, data_end: datetime) -> bool:
        """The same sensor and kind, and at least half of the shorter period in common."""
        end = finding.end or data_end
        shared = min(self.end, end) - max(self.start, finding.start)
        shorter = min(self.end - self.start, end - finding.start)
        return (
            (self.sensor, _ALIKE.get(self.kind, self.kind)) == (finding.sensor, _ALIKE.get(finding.kind, finding.kind))
            and bool(set(self.quantities) & set(finding.quantities) or not finding.quantities)
            and shared >= shorter / 2
        )


@dataclass(frozen=True)
class FollowUpStatus:
    """Where a finding stands. ``new`` is for one that nobody has seen in this form."""

    state: Literal["new"] | State
    follow_up: FollowUp | None = None
    why_new: str = ""

    @property
    def is_open(self) -> bool:
        return self.state in {"new", "acknowledged"}


def follow_up_status(finding: Finding, data_end: datetime, follow_ups: Iterable[FollowUp]) -> FollowUpStatus:
    """By the latest follow-up that is for this finding."""
    last = max((each for each in follow_ups if each.is_for(finding, data_end)), key=lambda each: each.at, default=None)
    if last is None:
        return FollowUpStatus("new")
    if (last.severity, finding.severity) == ("watch", "fault") or _has_changed(last, finding):
        return FollowUpStatus("new", last, "It has changed since it was " + last.state)
    if any(start > last.end + _EDGES_MOVE for start, _ in finding.episodes):
        return FollowUpStatus("new", last, "It has happened again since it was " + last.state)
    if last.state == "repaired" and (finding.end or data_end) > max(last.at, last.end) + _SHOWS_AFTER_REPAIR:
        return FollowUpStatus("new", last, "It is still there after the repair")
    return FollowUpStatus(last.state, last)


def _has_changed(last: FollowUp, finding: Finding) -> bool:
    if last.size is None or finding.size is None or finding.kind not in _CHANGED:
        return False
    change: Any = (
        circular.difference(finding.size, last.size) if finding.kind == "direction_offset" else finding.size - last.size
    )
    return abs(float(change)) > max(_CHANGED[finding.kind], 0.25 * abs(last.size))
