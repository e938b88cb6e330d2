"""The health study's result."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from analytics.health.findings import Finding, SensorHealth
from analytics.health.impact.power_curves import PowerEffect
from analytics.health.midas.evidence import Evidence, gather_evidence
from analytics.health.offsets import Deviation
from analytics.health.options import HealthOptions
from analytics.health.yardstick import Vectors, Yardstick
from analytics.measurements import Quantity
from analytics.work import Progress, no_progress


@dataclass(frozen=True)
class HealthResult:
    headline: str
    sensors: tuple[SensorHealth, ...]
    """The most urgent first."""
    findings: tuple[Finding, ...]
    """The most urgent first."""
    notes: tuple[str, ...]
    evidence: Evidence
    """For the most urgent sensor that could be judged, over the whole period. ``focus`` gives it for any other."""
    days: pd.DatetimeIndex
    deviations: dict[Quantity, dict[str, Deviation]]
    options: HealthOptions
    trusted: tuple[str, ...]
    """Sensors from the most to the least fit to compare others with."""
    vectors: Vectors
    yardstick: Yardstick | None
    power_effects: dict[Finding, PowerEffect]

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        return self.vectors.time[0], self.vectors.time[-1] + self.vectors.step

    def focus(
        self,
        sensor: str,
        start: pd.Timestamp | None = None,
        end: pd.Timestamp | None = None,
        *,
        against: str | None = None,
        progress: Progress = no_progress,
    ) -> Evidence:
        """The evidence for one sensor and period, against a healthy sensor unless another is named."""
        against = against or next((name for name in self.trusted if name != sensor), None)
        if (sensor, against, start, end) == (self.evidence.sensor, self.evidence.against, None, None):
            return self.evidence
        options = self.options
        return gather_evidence(
            self.vectors, self.yardstick, sensor, against, (start, end), options.window_days, options.seed, progress
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "headline": self.headline,
            "start": self.vectors.time[0],
            "end": self.vectors.time[-1],
            "reference": self.yardstick and {"kind": self.yardstick.kind, "name": self.yardstick.name},
            "sensors": [{**vars(sensor), "mpdf_score": _rounded(sensor.mpdf_score, 4)} for sensor in self.sensors],
            "findings": [
                {
                    "sensor": finding.sensor,
                    "kind": finding.kind,
                    "severity": finding.severity,
                    "start": finding.start,
                    "end": finding.end,
                    "size": _rounded(finding.size, 2),
                    "step": _rounded(finding.step, 2),
                    "yield_error_percent": _rounded(
                        effect.yield_error_percent if (effect := self.power_effects.get(finding)) else None, 2
                    ),
                    "message": finding.message,
                    "evidence": finding.evidence,
                    "action": finding.action,
                }
                for finding in self.findings
            ],
            "notes": self.notes,
        }


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(float(value), digits)
