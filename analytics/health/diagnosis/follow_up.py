"""What people have done about findings, and how that carries over to a later analysis.

A finding has no lasting identity: with more data, its edges and size move a little. So a follow-up keeps a
description of the finding as it was seen, and goes to whichever later finding is the same fault.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, Self

from analytics.health.findings import Finding, Kind, Severity
from analytics.maths import circular
from analytics.measurements import Quantity

State = Literal["acknowledged", "repaired", "dismissed"]
ReopenedBecause = Literal["changed", "happened again", "not repaired"]

_EDGES_MOVE = timedelta(days=1)  # How far a finding's end may move when data is added.
_SHOWS_AFTER_REPAIR = timedelta(days=7)  # The analysis needs some days of good data to see that a fault has ended.
# A finding has changed if its size has, by more than this in degrees, percent or minutes, and by more than this share.
# Both are judgements, set well above how a size wanders as data is added.
_LEAST_CHANGE = {
    "direction_offset": 10.0,
    "power_loss": 5.0,
    "speed_gain": 5.0,
    "speed_drift": 5.0,
    "clock_offset": 15.0,
}
_LEAST_CHANGE_SHARE = 0.25


@dataclass(frozen=True, kw_only=True)
class FollowUp:
    """What someone did about a finding, and the finding as they saw it. These fields are part of the stored format."""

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
    column: str | None = None
    """None in a follow-up from stored format 1, which then goes to any of the sensor's columns."""

    @classmethod
    def of(cls, finding: Finding, data_end: datetime, state: State, *, note: str, by: str, at: datetime) -> Self:
        """A new follow-up of a finding."""
        return cls(
            state=state,
            note=note,
            by=by,
            at=at,
            sensor=finding.sensor,
            kind=finding.kind,
            quantities=finding.quantities,
            severity=finding.severity,
            size=None if finding.size is None else float(finding.size),
            start=finding.start,
            end=finding.end or data_end,
            column=finding.column,
        )

    def is_for(self, finding: Finding, data_end: datetime) -> bool:
        """Whether a finding has the same sensor, column and kind, and shares at least half of the shorter period."""
        if self.sensor != finding.sensor or _drift_as_gain(self.kind) != _drift_as_gain(finding.kind):
            return False
        if self.column and finding.column and self.column != finding.column:
            return False
        if finding.quantities and set(self.quantities).isdisjoint(finding.quantities):
            return False
        end = finding.end or data_end
        shared = min(self.end, end) - max(self.start, finding.start)
        shorter = min(self.end - self.start, end - finding.start)
        return shared >= shorter / 2


def _drift_as_gain(kind: Kind) -> Kind:
    """A drift that has levelled off can later be seen as a step."""
    return "speed_gain" if kind == "speed_drift" else kind


@dataclass(frozen=True)
class FollowUpStatus:
    """How far a finding has been dealt with. ``new`` is for one that nobody has seen in this form."""

    state: Literal["new"] | State
    follow_up: FollowUp | None = None
    reopened_because: ReopenedBecause | None = None
    """Why it is new although it has a follow-up."""

    @property
    def is_open(self) -> bool:
        return self.state in {"new", "acknowledged"}


def follow_up_status(finding: Finding, data_end: datetime, follow_ups: Iterable[FollowUp]) -> FollowUpStatus:
    """A finding's status, by the latest follow-up that is for it."""
    matching = [follow_up for follow_up in follow_ups if follow_up.is_for(finding, data_end)]
    if not matching:
        return FollowUpStatus("new")
    latest = max(matching, key=lambda follow_up: follow_up.at)
    has_worsened = latest.severity == "watch" and finding.severity == "fault"
    if has_worsened or _has_changed_in_size(latest, finding):
        return FollowUpStatus("new", latest, "changed")
    if any(start > latest.end + _EDGES_MOVE for start, _ in finding.episodes):
        return FollowUpStatus("new", latest, "happened again")
    if latest.state == "repaired" and (finding.end or data_end) > max(latest.at, latest.end) + _SHOWS_AFTER_REPAIR:
        return FollowUpStatus("new", latest, "not repaired")
    return FollowUpStatus(latest.state, latest)


def _has_changed_in_size(follow_up: FollowUp, finding: Finding) -> bool:
    if follow_up.size is None or finding.size is None or finding.kind not in _LEAST_CHANGE:
        return False
    change = finding.size - follow_up.size
    if finding.kind == "direction_offset":
        change = float(circular.difference(change))
    return abs(change) > max(_LEAST_CHANGE[finding.kind], _LEAST_CHANGE_SHARE * abs(follow_up.size))
