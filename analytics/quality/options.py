"""The rules, and their thresholds."""

import math
from dataclasses import dataclass, fields, replace
from enum import IntFlag, auto
from typing import Literal, Self, get_args

from analytics.clock import HOUR, MINUTE
from analytics.errors import InputError
from analytics.maths import arrays
from analytics.measurements import FlaggedPeriod, Measurements, Quantity

SiteKind = Literal["open", "roof"]
_ROOF_MEAN_SPEED = 3.0


class Rule(IntFlag):
    RANGE = auto()
    JUMP = auto()
    FLAT = auto()
    STUCK_VANE = auto()
    LOW_SIGNAL = auto()
    SHADOW = auto()
    ICING = auto()
    MANUAL = auto()

    @property
    def key(self) -> str:
        """The rule's name in options, flags and JSON."""
        return (self.name or "").lower()


#: The flags that say a reading is false. One in a mast's shadow is a little low, and leaving those out skews the rose.
FALSE_READING = ~Rule.SHADOW


@dataclass(frozen=True, kw_only=True)
class QualityOptions:
    """None picks a default to suit the kind of site and its time step."""

    site_kind: SiteKind | None = None
    off: tuple[str, ...] = ()
    """The keys of the rules to skip."""
    max_speed: float | None = None
    jump: float | None = None
    flat_rows: int | None = None
    flat_band: float = 0.05
    vane_hours: float = 3.0
    min_availability: float = 80.0
    min_signal_quality: float = 90.0
    shadow_percent: float = 4.0
    icing_temperature: float = 1.0
    periods: tuple[FlaggedPeriod, ...] = ()

    def __post_init__(self) -> None:
        keys = [rule.key for rule in Rule]
        for key in set(self.off) - set(keys):
            raise InputError(f"'{key}' is not a quality rule.", f"Use one of: {', '.join(keys)}.")
        if self.site_kind not in (None, *get_args(SiteKind)):
            raise InputError(f"'{self.site_kind}' is not a kind of site.", "Use open or roof.")
        for name, value in ((field.name, getattr(self, field.name)) for field in fields(self)):
            least = {"icing_temperature": -50, "flat_rows": 2}.get(name, 0)
            if isinstance(value, int | float) and not least <= value <= 100_000:
                raise InputError(f"The threshold {name} cannot be {value:g}.", f"Give a number from {least} up.")

    def resolved(self, measurements: Measurements) -> Self:
        """These options with every default filled in for one record."""
        kind = self.site_kind or _site_kind(measurements)
        step = measurements.step
        open_limit = 50.0 if step >= 10 * MINUTE else 75.0
        return replace(
            self,
            site_kind=kind,
            max_speed=self.max_speed or (30.0 if kind == "roof" else open_limit),
            # Differences in turbulent wind grow with the cube root of the time between readings.
            jump=self.jump or round(5.0 * max(step / (10 * MINUTE), 1.0) ** (1 / 3), 1),
            flat_rows=int(self.flat_rows or max(20, math.ceil(HOUR / step))),
        )


def _site_kind(measurements: Measurements) -> SiteKind:
    """A lone anemometer in light wind is on a building."""
    speeds = measurements.select(Quantity.SPEED)
    sheltered = len(speeds) == 1 and arrays.mean(measurements.series(speeds[0])) < _ROOF_MEAN_SPEED
    return "roof" if sheltered else "open"
