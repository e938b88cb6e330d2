"""The quality rules, and the thresholds that a user can set."""

import math
from dataclasses import dataclass, fields, replace
from enum import IntFlag, auto
from typing import Literal, Self, get_args

import pandas as pd

from analytics.clock import HOUR, MINUTE
from analytics.errors import InputError
from analytics.maths import arrays
from analytics.measurements import FlaggedPeriod, Measurements, Quantity

SiteKind = Literal["open", "roof"]

# These three, and the default of flat_band, are the filters of the paper behind the rooftop study (docs/rooftop.md).
# It applies them to 7-minute means from a roof. Speeds are in m/s.
_ROOF_MAX_SPEED = 30.0
_JUMP = 5.0
_FLAT_ROWS = 20

# The rest are judgements, not fitted to data.
#: In the open, storms pass the roof's limit. A 10-minute mean of 50 m/s is still rare enough to suspect the sensor.
_OPEN_MAX_SPEED = 50.0
#: Means over less than the standard step come closer to the gusts.
_OPEN_MAX_SPEED_OF_SHORT_MEANS = 75.0
_STANDARD_STEP = 10 * MINUTE
#: In fast data, 20 rows are a moment, in which a sound cup can well be steady.
_SHORTEST_FLAT_LINE = HOUR
#: Nobody measures for a wind farm in a mean wind under this many m/s, but between buildings it is usual.
_ROOF_MEAN_SPEED = 3.0

#: The lowest value that a threshold may be given, where that is not 0.
_LOWEST_THRESHOLDS = {"icing_temperature": -50, "flat_rows": 2}
#: Far above any useful threshold. It keeps out infinity, and numbers that would overflow as a time span.
_HIGHEST_THRESHOLD = 100_000


class Rule(IntFlag):
    """A quality rule, and its bit in ``Measurements.flags``. Join several with ``|``.

    Attributes
    ----------
    RANGE
        A value that cannot be, such as a negative speed.
    JUMP
        A spike in speed or, on a roof, any sudden change.
    FLAT
        A cup that holds its value.
    STUCK_VANE
        A vane that holds its direction while the wind blows.
    LOW_SIGNAL
        A lidar's or sodar's reading at a height with little signal.
    SHADOW
        A cup in the lee of its mast.
    ICING
        A cup or vane that slows or stops in the cold.
    MANUAL
        A period that the user has flagged.

    Examples
    --------
    >>> [rule.key for rule in Rule.JUMP | Rule.ICING]
    ['jump', 'icing']
    """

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
        """The rule's name in options, command-line flags and JSON, such as ``stuck_vane``."""
        return (self.name or "").lower()


#: The rules whose flag says that a reading is false: all but the mast's shadow. A shaded cup is only a little low,
#: and leaving it out would take whole sectors out of the wind rose.
FALSE_READING = ~Rule.SHADOW


@dataclass(frozen=True, kw_only=True)
class QualityOptions:
    """Which quality rules to apply, and their thresholds. None picks a default to suit the site and its time step.

    Attributes
    ----------
    site_kind : {"open", "roof"}, optional
        By default, a lone anemometer with a mean speed under 3 m/s is taken to be on a roof.
    off : tuple of str
        The rules to skip, each as its ``Rule.key``.
    max_speed : float, optional
        The highest possible speed, in m/s. By default 30 on a roof; in the open 50, or 75 for steps under 10 minutes.
    jump : float, optional
        The largest believable change of speed from one row to the next, in m/s. By default 5, and more for steps
        over 10 minutes. In winds over 15 m/s, the rule raises it in proportion.
    flat_rows : int, optional
        How many successive readings make a flat line. By default 20, or an hour's worth if that is more.
    flat_band : float, default 0.05
        The most by which the readings of a flat line differ, in m/s.
    vane_hours : float, default 3
        For how many hours a vane must stand still to be stuck. A nacelle position or a 16-point vane is allowed eight
        times as long.
    min_availability : float, default 80
        The lowest good availability of a lidar or sodar at one height, in percent.
    min_signal_quality : float, default 90
        The lowest good signal quality, in percent.
    shadow_percent : float, default 4
        By how many percent a cup must read low against its twin, within a sector, to be in the mast's shadow.
    icing_temperature : float, default 1
        The highest air temperature at which sensors are taken to ice up, in °C.
    periods : tuple of FlaggedPeriod
        The periods that the user has flagged. ``analytics.io.read_log`` reads them from a file.

    Raises
    ------
    InputError
        If a rule or the kind of site is unknown, or a threshold is out of range.

    Notes
    -----
    The limits of 30 m/s, 5 m/s, and 20 rows within 0.05 m/s come from the paper behind the rooftop study. The icing
    rule was designed with one mast's cleaning log in view. The other defaults are judgements, not fitted to data.

    Examples
    --------
    >>> from analytics.samples import simulate_farm
    >>> options = QualityOptions(off=("icing",), jump=8).resolved(simulate_farm(3, 144).measurements)
    >>> options.site_kind, options.max_speed, options.jump, options.flat_rows
    ('open', 50.0, 8, 20)
    """

    site_kind: SiteKind | None = None
    off: tuple[str, ...] = ()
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
        rule_keys = [rule.key for rule in Rule]
        for key in self.off:
            if key not in rule_keys:
                raise InputError(f"'{key}' is not a quality rule.", f"Use one of: {', '.join(rule_keys)}.")
        if self.site_kind not in (None, *get_args(SiteKind)):
            raise InputError(f"'{self.site_kind}' is not a kind of site.", "Use open or roof.")
        for field in fields(self):
            value = getattr(self, field.name)
            lowest = _LOWEST_THRESHOLDS.get(field.name, 0)
            if isinstance(value, int | float) and not lowest <= value <= _HIGHEST_THRESHOLD:
                raise InputError(f"The threshold {field.name} cannot be {value:g}.", f"Give a number from {lowest} up.")

    def resolved(self, measurements: Measurements) -> Self:
        """Fill in the defaults that depend on the record.

        Parameters
        ----------
        measurements : Measurements
            The record that is to be flagged.

        Returns
        -------
        QualityOptions
            A copy in which ``site_kind``, ``max_speed``, ``jump`` and ``flat_rows`` all have values.
        """
        site_kind = self.site_kind or _guess_site_kind(measurements)
        step = measurements.step
        return replace(
            self,
            site_kind=site_kind,
            max_speed=self.max_speed or _default_max_speed(site_kind, step),
            jump=self.jump or _default_jump(step),
            flat_rows=int(self.flat_rows or _default_flat_rows(step)),
        )


def _guess_site_kind(measurements: Measurements) -> SiteKind:
    """Return ``roof`` for a lone anemometer in light wind, and ``open`` for anything else."""
    cups = measurements.select(Quantity.SPEED)
    if len(cups) == 1 and arrays.mean(measurements.series(cups[0])) < _ROOF_MEAN_SPEED:
        return "roof"
    return "open"


def _default_max_speed(site_kind: SiteKind, step: pd.Timedelta) -> float:
    if site_kind == "roof":
        return _ROOF_MAX_SPEED
    if step < _STANDARD_STEP:
        return _OPEN_MAX_SPEED_OF_SHORT_MEANS
    return _OPEN_MAX_SPEED


def _default_jump(step: pd.Timedelta) -> float:
    # Differences in turbulent wind grow with the cube root of the time between the readings.
    standard_steps = max(step / _STANDARD_STEP, 1.0)
    return round(_JUMP * standard_steps ** (1 / 3), 1)


def _default_flat_rows(step: pd.Timedelta) -> int:
    return max(_FLAT_ROWS, math.ceil(_SHORTEST_FLAT_LINE / step))
