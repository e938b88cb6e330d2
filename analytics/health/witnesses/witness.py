"""What every comparison returns, so that the diagnosis can read them side by side."""

import math
from dataclasses import dataclass

import pandas as pd

from analytics.health.changes.scale import Scale
from analytics.health.changes.segmentation import DailySeries
from analytics.health.findings import Severity, WitnessName
from analytics.maths.arrays import Floats, Ints

#: A sensor's index, or None for the site as a whole.
Subject = int | None


@dataclass(frozen=True)
class Residual:
    """A sensor minus what it is compared with, in degrees or percent. Each array has one value a day."""

    daily: Floats
    """NaN on days without evidence."""
    uncertainty: Floats
    """The standard deviation of ``daily``."""
    rows_left_out: Ints
    """The rows that could not be used: missing, screened out, in too little wind, or of a parked turbine."""
    level: Floats
    """The level that was fitted to ``daily``, which changes in steps."""
    history: DailySeries
    """The same days as levels, on a zero of their own. Unlike ``daily``, it does not move when a peer turns faulty."""
    history_levels: Floats
    """The level that was fitted to ``history``."""
    seasonal_deviation: float = 0.0
    """How far the seasons move the history, beyond what its daily scatter suggests."""
    natural_deviation: float = math.inf
    """How far from zero ``daily`` lies for a healthy sensor; infinite if only its changes have a meaning."""
    is_alone: bool = False
    """It is of just two series, with no peers to outvote either."""

    @property
    def scatter(self) -> float:
        """The uncertainty of an ordinary day."""
        return self.history.scatter


@dataclass(frozen=True, kw_only=True)
class Shift:
    """A period in which a residual was off. Sizes are in degrees or percent."""

    subject: Subject
    start: pd.Timestamp
    end: pd.Timestamp | None
    severity: Severity
    size: float
    """The residual's level over the period."""
    step: float | None
    """The change from its earlier level; None if there is no earlier one."""
    ramp_end: pd.Timestamp | None = None
    """For a drift, when it reached its full step."""
    first_day: int
    end_day: int
    """The half-open range of days."""
    has_stepped: bool
    """Its step reaches the watch threshold."""
    days_with_evidence: int


@dataclass(frozen=True, kw_only=True)
class Disagreement:
    """A period in which two sets of sensors differed, and the witness cannot tell which was off."""

    one_side: tuple[int, ...]
    other_side: tuple[int, ...]
    start: pd.Timestamp
    end: pd.Timestamp | None
    size: float
    """One side minus the other or, if it ``has_stepped``, the change in that; in degrees or percent."""
    has_stepped: bool


@dataclass(frozen=True, kw_only=True)
class Witness:
    """One comparison of one quantity: how each sensor stood day by day, and when that was off."""

    name: WitnessName
    scale: Scale
    residuals: dict[Subject, Residual]
    """Only of those that it had enough days to judge."""
    shifts: tuple[Shift, ...]
    disagreements: tuple[Disagreement, ...] = ()
    twin_column: str | None = None
    """For a twin: the column of the sensor that the subject is compared with."""
