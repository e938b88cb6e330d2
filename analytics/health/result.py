"""The health study's result."""

from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from analytics.health.findings import Finding, SensorHealth
from analytics.health.impact.power_curves import PowerEffect
from analytics.health.impact.true_north import northing_table
from analytics.health.impact.turbine_evidence import TurbineEvidence
from analytics.health.midas.evidence import Evidence, EvidenceRequest, gather_evidence
from analytics.health.midas.reference import ScoringReference
from analytics.health.midas.vectors import Vectors
from analytics.health.options import HealthOptions
from analytics.health.witnesses.histories import History
from analytics.health.witnesses.north.northing import Northing
from analytics.health.witnesses.north.wake_views import WakeView
from analytics.health.witnesses.witness import Residual
from analytics.measurements import Quantity
from analytics.work import Progress, no_progress


@dataclass(frozen=True)
class HealthResult:
    """What ``assess_health`` found. The attributes listed here are public; the others serve the dashboard.

    Attributes
    ----------
    headline : str
        The answer in a sentence.
    sensors : tuple of SensorHealth
        Every sensor's status, the most urgent first.
    findings : tuple of Finding
        All that is wrong, the most urgent first.
    notes : tuple of str
        What the sensors were scored against, and how much of the data was used.
    """

    headline: str
    sensors: tuple[SensorHealth, ...]
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    evidence: Evidence
    """For the most urgent sensor that could be judged, over the whole period. ``focus`` gives it for any other."""
    days: pd.DatetimeIndex
    """The time of each day's first row."""
    peer_residuals: dict[Quantity, dict[str, Residual]]
    """Each sensor against its healthy peers, for each of ``days``."""
    histories: dict[str, tuple[History, ...]]
    """For each sensor, what each of its witnesses shows on each of ``days``."""
    turbines: dict[str, TurbineEvidence]
    """For each sensor that has power."""
    northing: Northing | None
    wake_views: dict[str, WakeView]
    options: HealthOptions
    trusted: tuple[str, ...]
    """Sensors from the most to the least fit to compare others with."""
    vectors: Vectors
    reference: ScoringReference | None
    power_effects: dict[Finding, PowerEffect]

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """From the start of the first row to the end of the last."""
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
        request = EvidenceRequest(sensor, against, start, end)
        if request == EvidenceRequest(self.evidence.sensor, self.evidence.against):
            return self.evidence
        return gather_evidence(self.vectors, self.reference, request, self.options, progress)

    def northing_table(self) -> pd.DataFrame:
        """The offsets that turn each sensor's direction to true north.

        Returns
        -------
        pandas.DataFrame
            The sensor, the time from which a row holds, the offset to add in degrees, half the width of its 95%
            interval, and whether it is from ``wakes`` or the ``reference``. It has no rows if neither shows north.
        """
        return northing_table(self.northing)

    def to_dict(self, *, price_per_mwh: float | None = None) -> dict[str, Any]:
        """The result with the keys of ``anemoscope health --json``, which docs/commands.md lists.

        With a price, each finding's lost energy is also given in money.
        """
        reference = self.reference
        return {
            "headline": self.headline,
            "start": self.vectors.time[0],
            "end": self.vectors.time[-1],
            "reference": {"kind": reference.kind, "name": reference.name} if reference else None,
            "sensors": [_sensor_as_dict(sensor) for sensor in self.sensors],
            "findings": [
                _finding_as_dict(finding, self.power_effects.get(finding), price_per_mwh) for finding in self.findings
            ],
            "notes": self.notes,
        }


def _sensor_as_dict(sensor: SensorHealth) -> dict[str, object]:
    return asdict(sensor) | {
        "mpdf_score": _rounded(sensor.mpdf_score, 4),
        "north_error": _rounded(sensor.north_error, 1),
        "north_uncertainty": _rounded(sensor.north_uncertainty, 1),
    }


def _finding_as_dict(finding: Finding, effect: PowerEffect | None, price_per_mwh: float | None) -> dict[str, object]:
    lost = finding.lost_energy
    money = lost.mwh * price_per_mwh if lost and price_per_mwh is not None else None
    money_per_year = lost.mwh_per_year * price_per_mwh if lost and price_per_mwh is not None else None
    return {
        "sensor": finding.sensor,
        "kind": finding.kind,
        "severity": finding.severity,
        "start": finding.start,
        "end": finding.end,
        "size": _rounded(finding.size, 2),
        "step": _rounded(finding.step, 2),
        "yield_error_percent": _rounded(effect.yield_error_percent, 2) if effect else None,
        "message": finding.message,
        "evidence": finding.evidence,
        "action": finding.action,
        "column": finding.column,
        "cause": finding.cause,
        "witnesses": [
            {"name": witness.name, "size": _rounded(witness.size, 2), "uncertainty": _rounded(witness.uncertainty, 2)}
            for witness in finding.witnesses
        ],
        "cost": finding.cost,
        "lost_mwh": _rounded(lost.mwh, 1) if lost else None,
        "lost_mwh_low": _rounded(lost.low_mwh, 1) if lost else None,
        "lost_mwh_high": _rounded(lost.high_mwh, 1) if lost else None,
        "lost_mwh_per_year": _rounded(lost.mwh_per_year, 1) if lost else None,
        "lost_money": _rounded(money, 0),
        "lost_money_per_year": _rounded(money_per_year, 0),
    }


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(float(value), digits)
