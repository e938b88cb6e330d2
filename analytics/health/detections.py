"""Each kind of thing that the study can find, with the numbers that its sentences are made from."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from analytics.health.findings import Cause, Detection, Kind, Severity, WitnessName

#: What it would take to name a cause that is unknown.
Lacking = Literal["power", "peers", "time", "agreement", "inspection"]


@dataclass(frozen=True, kw_only=True)
class Outage(Detection):
    """A period in which a sensor, or the whole site, gave no usable readings."""

    duration: pd.Timedelta
    """Of its episodes together, without the good time between them."""


@dataclass(frozen=True, kw_only=True)
class Gap(Outage):
    """No values were recorded."""

    kind: Kind = "gap"


@dataclass(frozen=True, kw_only=True)
class FrozenLogger(Outage):
    """Every sensor of the site repeated its last value."""

    kind: Kind = "stuck"
    severity: Severity = "watch"
    cause: Cause = "logger"


@dataclass(frozen=True, kw_only=True)
class Stuck(Outage):
    """One sensor stood still, or gave impossible values."""

    kind: Kind = "stuck"
    reading: float
    """Where it stood in its longest episode, in m/s or degrees; NaN if its values were impossible."""
    is_dead: bool
    """It is a cup that stood near zero."""
    site_wind_range: tuple[float, float]
    """The site's lowest and highest wind speed in that episode, in m/s."""
    is_second_sensor: bool = False


@dataclass(frozen=True, kw_only=True)
class Icing(Outage):
    """One sensor was iced up."""

    kind: Kind = "icing"
    cause: Cause = "weather"
    severity: Severity = "watch"


@dataclass(frozen=True, kw_only=True)
class ClockOffset(Detection):
    """One sensor's timestamps were out of step with its peers'."""

    kind: Kind = "clock_offset"
    cause: Cause = "logger"
    ahead_by: pd.Timedelta
    peers_compared: int


@dataclass(frozen=True, kw_only=True)
class Noise(Detection):
    """One sensor's readings jumped about more than its peers' did."""

    kind: Kind = "noisy"
    times_peers: float
    """Its mean change from row to row, as a multiple of its peers'."""
    days_with_wind: int


@dataclass(frozen=True, kw_only=True)
class Offset(Detection):
    """One sensor read too high or too low: a direction offset, a speed gain or a speed drift."""

    size: float
    is_turbine: bool
    is_nacelle_position: bool
    """Its direction is the nacelle's position, and no vane's reading."""
    from_first_day: bool
    may_be_a_repair: bool
    """It stepped to where a healthy sensor would be, so the earlier level may have been the wrong one."""
    has_stepped: bool
    """Its step reaches the watch threshold."""
    days_with_wind: int
    daily_scatter: float
    """Of an ordinary day, in degrees or percent."""
    seen_by: WitnessName
    """The witness that its dates and its step come from."""
    is_second_sensor: bool = False
    lacking: Lacking | None = None
    askew_loss_percent: float | None = None
    """For a turbine's direction: the output that a rotor this far askew would lose below rated power."""
    north_error: float | None = None
    north_uncertainty: float | None = None
    """For a direction: its reading minus true north in degrees, if the wakes show that."""


@dataclass(frozen=True, kw_only=True)
class PowerLoss(Detection):
    """One turbine's output dropped, while its cup stayed right."""

    kind: Kind = "power_loss"
    size: float
    days_with_wind: int


@dataclass(frozen=True, kw_only=True)
class EvenSplit(Detection):
    """Two equally large sets of sensors disagreed, so the data cannot tell which is wrong."""

    severity: Severity = "watch"
    size: float
    """One side minus the other or, if it ``has_stepped``, the change in that."""
    one_side: tuple[str, ...]
    other_side: tuple[str, ...]
    has_stepped: bool


@dataclass(frozen=True, kw_only=True)
class SiteDirectionOffset(Detection):
    """All vanes alike differed from the reference. It is only ever a watch, as the reference may be the one off."""

    kind: Kind = "direction_offset"
    severity: Severity = "watch"
    size: float
    days_with_wind: int


@dataclass(frozen=True, kw_only=True)
class SiteNorthError(Detection):
    """All vanes alike differed from true north, as the wakes between the turbines show it."""

    kind: Kind = "direction_offset"
    severity: Severity = "watch"
    cause: Cause = "north"
    size: float
    wakes: int
    """The number of wakes that it was measured on."""
    earlier_sizes: tuple[tuple[pd.Timestamp, float], ...]
    """If all vanes turned a little within its period: until about when each earlier size held, and that size."""


@dataclass(frozen=True, kw_only=True)
class SiteClockOffset(Detection):
    """All timestamps alike were out of step with the reference's."""

    kind: Kind = "clock_offset"
    cause: Cause = "logger"
    severity: Severity = "watch"
    ahead_by: pd.Timedelta
    monthly_range_minutes: tuple[float, float]
    """The lowest and highest offset that single months gave."""


@dataclass(frozen=True, kw_only=True)
class ClockDoubt:
    """A sensor's clock differed from that of as many others as agreed with it. It is a doubt, and no finding."""

    sensor: str
    others: tuple[str, ...]
    apart_by: pd.Timedelta
    end: pd.Timestamp | None
