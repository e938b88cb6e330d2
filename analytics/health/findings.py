"""What the study concludes about a sensor."""

from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from analytics.measurements import Quantity

Kind = Literal["direction_offset", "speed_gain", "speed_drift", "stuck", "noisy", "icing", "clock_offset", "gap"]
Severity = Literal["watch", "fault"]
Status = Literal["ok", "watch", "fault", "unknown"]

SIZE_UNITS: dict[Kind, str] = {
    "direction_offset": "°",
    "speed_gain": "%",
    "speed_drift": "%",
    "noisy": "%",
    "clock_offset": " min",
}


@dataclass(frozen=True, kw_only=True)
class Finding:
    sensor: str | None
    """None for the whole site."""
    kind: Kind
    severity: Severity
    start: pd.Timestamp
    end: pd.Timestamp | None
    """Exclusive; None while it lasts to the end of the data."""
    message: str
    evidence: str
    action: str
    quantities: tuple[Quantity, ...]
    """Which of speed and direction it affects."""
    size: float | None = None
    """The sensor minus its healthy peers over the period: degrees clockwise, percent or minutes."""
    step: float | None = None
    """The change from the sensor's own earlier level; for a drift, as far as it got."""
    correction: float | None = None
    """What the corrected measurements take out, in the unit of ``size``."""
    ramp_end: pd.Timestamp | None = None
    """When a drift reached its full ``step``."""
    episodes: tuple[tuple[pd.Timestamp, pd.Timestamp | None], ...] = ()
    """For a finding that came and went within its period."""
    suspects: tuple[str, ...] = ()
    """For an even split: the sensors of both sides."""

    @property
    def concerns(self) -> tuple[str, ...]:
        """The sensors that it asks someone to look at; none for what the whole site shares."""
        return self.suspects if self.sensor is None else (self.sensor,)


@dataclass(frozen=True, kw_only=True)
class SensorHealth:
    name: str
    status: Status
    reason: str
    mpdf_score: float | None
    rows_used: int
    rows_missing: int
    rows_flagged: int


@dataclass
class Verdicts:
    """What the checks have found so far."""

    findings: list[Finding] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)
    """Sensors that may be wrong without the data showing it, and why."""
    judged: set[str] = field(default_factory=set)
    """Sensors that could be compared with others."""


def severity_of(size: float, watch: float, fault: float) -> Severity | None:
    return "fault" if abs(size) >= fault else "watch" if abs(size) >= watch else None
