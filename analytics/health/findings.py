"""What the study concludes about a sensor."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from analytics.measurements import Quantity

Kind = Literal[
    "direction_offset", "speed_gain", "speed_drift", "power_loss", "stuck", "noisy", "icing", "clock_offset", "gap"
]
Cause = Literal["anemometer", "vane", "north", "turbine", "logger", "weather", "unknown"]
WitnessName = Literal["peers", "own_power", "peer_power", "twin", "wakes", "reference"]
Severity = Literal["watch", "fault"]
Status = Literal["ok", "watch", "fault", "unknown"]
#: A start and an exclusive end, which is None for a period that lasts to the end of the data.
Period = tuple[pd.Timestamp, pd.Timestamp | None]

SIZE_UNITS: dict[Kind, str] = {
    "direction_offset": "°",
    "speed_gain": "%",
    "speed_drift": "%",
    "power_loss": "%",
    "noisy": "%",
    "clock_offset": " min",
}


#: The cause of a fault that lies in the sensor of a quantity.
SENSOR_CAUSES: dict[Quantity, Cause] = {Quantity.SPEED: "anemometer", Quantity.DIRECTION: "vane"}
#: Uncertainties are given as half the width of a 95% interval, which is this many standard deviations.
INTERVAL_DEVIATIONS = 2


@dataclass(frozen=True)
class WitnessReading:
    """What one witness shows over a finding's period, against the time before it."""

    name: WitnessName
    size: float
    """In the unit of the finding's size, except that ``own_power`` is always in percent of speed, and ``peer_power``
    in percent of power."""
    uncertainty: float


@dataclass(frozen=True)
class LostEnergy:
    """The energy that a fault has cost, in MWh."""

    mwh: float
    """From its start to its end, or to the end of the data."""
    low_mwh: float
    high_mwh: float
    mwh_per_year: float
    """If it were to last for a year. Its interval is in the same proportion."""


NO_LOSS = LostEnergy(0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Detection:
    """A finding as numbers, before it is put into words. ``Finding`` describes the attributes.

    The stages of the study return the subclasses in ``detections``, which add what each kind's sentences need.
    """

    sensor: str | None
    kind: Kind
    severity: Severity
    start: pd.Timestamp
    end: pd.Timestamp | None
    quantities: tuple[Quantity, ...]
    size: float | None = None
    step: float | None = None
    correction: float | None = None
    ramp_end: pd.Timestamp | None = None
    episodes: tuple[Period, ...] = ()
    suspects: tuple[str, ...] = ()
    column: str | None = None
    cause: Cause = "unknown"
    witnesses: tuple[WitnessReading, ...] = ()
    lost_energy: LostEnergy | None = None
    is_nearer_true_north: bool = False

    @property
    def concerns(self) -> tuple[str, ...]:
        """The sensors that it asks someone to look at; none for what the whole site shares."""
        return self.suspects if self.sensor is None else (self.sensor,)


@dataclass(frozen=True, kw_only=True)
class Finding(Detection):
    """One thing that is wrong with a sensor, or with the site as a whole, over one period.

    Attributes
    ----------
    sensor : str or None
        The sensor's name; None for the whole site.
    kind : str
        ``direction_offset``, ``speed_gain``, ``speed_drift``, ``power_loss``, ``stuck``, ``noisy``, ``icing``,
        ``clock_offset`` or ``gap``.
    severity : {"watch", "fault"}
        Which of its kind's two thresholds it has passed.
    start : pandas.Timestamp
        When it began, in UTC.
    end : pandas.Timestamp or None
        When it ended, exclusive; None while it lasts to the end of the data.
    quantities : tuple of Quantity
        Which of speed, direction and power it affects.
    size : float or None
        The sensor minus its healthy peers over the period: degrees clockwise, percent, or minutes by which
        its clock is ahead. For a power loss, the change in output below rated power, in percent.
    step : float or None
        The change from the sensor's own earlier level, in the unit of ``size``; for a drift, as far as it got.
    correction : float or None
        What ``corrected`` takes out of the measurements, in the unit of ``size``.
    ramp_end : pandas.Timestamp or None
        When a drift reached its full ``step``.
    episodes : tuple of (start, end)
        For a finding that came and went within its period, each time that it was there.
    suspects : tuple of str
        For an even split, the sensors of both sides.
    column : str or None
        The column of the file that it is about, which tells a turbine's two cups apart; None if there are several.
    cause : str
        ``anemometer``, ``vane``, ``north``, ``turbine``, ``logger``, ``weather`` or ``unknown``.
    witnesses : tuple of WitnessReading
        The comparisons behind the cause, each with its ``name``, ``size`` and 95% ``uncertainty``.
    lost_energy : LostEnergy or None
        Its ``mwh`` so far, the 95% interval from ``low_mwh`` to ``high_mwh``, and ``mwh_per_year``. All are 0 for a
        cup or north error, which costs no energy by itself. None where it is not known.
    is_nearer_true_north : bool
        For a direction offset: it took the sensor away from its peers, but close to true north.
    message : str
        What is wrong, in a sentence.
    evidence : str
        What that rests on.
    action : str
        What to do about it.
    cost : str
        The energy that it loses or, if it loses none, what it spoils; empty where there is nothing to say.
    """

    message: str
    evidence: str
    action: str
    cost: str = ""


@dataclass(frozen=True, kw_only=True)
class SensorHealth:
    """The verdict on one sensor. The rows counted are those of its speed, or of its direction if it has no cup.

    Attributes
    ----------
    name : str
        The turbine's name or, on a mast, the column of the cup or vane.
    status : {"ok", "watch", "fault", "unknown"}
        The worst severity among its findings; ``unknown`` where the data cannot tell.
    reason : str
        Why it has that status, in a sentence.
    mpdf_score : float or None
        The volume that its wind's density shares with the reference's, from 0 to 1; None without a reference.
    rows_used : int
        Rows that were left to compare after screening.
    rows_missing : int
        Rows without a value.
    rows_flagged : int
        Rows with a value that was left out as flagged, stuck or too noisy.
    status_now : {"ok", "watch", "fault", "unknown"}
        The status from only those findings that last to the end of the data.
    north_error, north_uncertainty : float or None
        Its direction minus the true one at the end of the data, and half the width of the 95% interval, in degrees.
        None without wakes or a reference to show it.
    """

    name: str
    status: Status
    reason: str
    mpdf_score: float | None
    rows_used: int
    rows_missing: int
    rows_flagged: int
    status_now: Status = "unknown"
    north_error: float | None = None
    north_uncertainty: float | None = None


def severity_of(size: float, watch: float, fault: float) -> Severity | None:
    """The higher of two thresholds that a size of either sign reaches; None if it reaches neither."""
    if abs(size) >= fault:
        return "fault"
    if abs(size) >= watch:
        return "watch"
    return None
