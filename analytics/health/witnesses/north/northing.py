"""Each sensor's error against true north, through time."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from analytics.health.changes.segmentation import runs_between_steps
from analytics.health.findings import INTERVAL_DEVIATIONS
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.north.wakes import SiteNorth
from analytics.health.witnesses.witness import Witness
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Quantity

# A reanalysis misses how terrain and friction turn the wind at a site. A judgement: at La Haute Borne it lies within
# 3° of the wakes, and other sites are known to be 10° off.
REFERENCE_DEVIATION_DEGREES = 5.0
_CONTRADICTED_DEGREES = 25.0
_LEAST_WAKES_ALONE = 4  # Two pairs, each seen from both sides.
_LEAST_REFERENCE_DAYS = 14
_LEAST_REFERENCE_STEP_DEGREES = 20.0  # A reanalysis drifts against a site with the seasons by less.
_LOCAL_DEVIATION_DEGREES = 1.0  # The wind at one turbine is turned a little against the farm's.
_DAILY_DEVIATION_DEGREES = 3.0
_LEAST_DAYS = 1
_RECENT_DAYS = 120  # The present error is that of these last days, in case it has crept.
_SAME_EDGE = pd.Timedelta(days=1)
_MOST_ROWS = 4000  # For a median.


@dataclass(frozen=True)
class NorthError:
    """From ``start`` until the next one, a sensor's reading minus the true direction, in degrees."""

    start: pd.Timestamp
    error: float
    """NaN where nothing shows it."""
    uncertainty: float
    """Half the width of the 95% interval."""


@dataclass(frozen=True)
class Northing:
    """True north for a site. ``by_wakes`` is false where it rests on the reference, which is far less certain."""

    by_wakes: bool
    of_site: tuple[SiteNorth, ...]
    """Of the direction that its healthy vanes agree on."""
    of_sensors: dict[str, tuple[NorthError, ...]]

    def at(self, sensor: str, moment: pd.Timestamp | None = None) -> NorthError | None:
        """A sensor's error at a time, or at the end of the data; None if it is not known."""
        begun = [period for period in self.of_sensors.get(sensor, ()) if moment is None or period.start <= moment]
        return begun[-1] if begun and math.isfinite(begun[-1].error) else None


def north_by_reference(reference: Witness) -> list[SiteNorth]:
    """The periods of the site's direction against the reference's, for where no wake shows north."""
    residual = reference.residuals[None]
    periods = []
    for first, end in runs_between_steps(residual.history_levels, _LEAST_REFERENCE_STEP_DEGREES, is_circular=True):
        daily = residual.daily[first:end]
        if np.isfinite(daily).sum() >= _LEAST_REFERENCE_DAYS:
            periods.append(SiteNorth(first, end, float(reference.scale.median(daily)), REFERENCE_DEVIATION_DEGREES, 0))
    return periods


def credible_wakes(by_wakes: list[SiteNorth], reference: Witness | None) -> list[SiteNorth]:
    """The periods whose wakes can be believed.

    One pair's dips may be the wakes of turbines that are not in the data, so they count only if the reference agrees.
    And however many there are, a reference that is far from them says that the layout is wrong.
    """
    credible = []
    for period in by_wakes:
        apart = math.nan
        if reference:
            by_reference = reference.scale.median(reference.residuals[None].daily[period.first_day : period.end_day])
            apart = abs(reference.scale.minus(period.error, float(by_reference)))
        if period.wakes >= _LEAST_WAKES_ALONE:
            is_credible = not apart > _CONTRADICTED_DEGREES
        else:
            is_credible = apart <= INTERVAL_DEVIATIONS * REFERENCE_DEVIATION_DEGREES
        if is_credible:
            credible.append(period)
    return credible


def northing_of(
    site: SiteSignals,
    directions: Floats,
    usable: Mask,
    vanes: Witness,
    site_north: list[SiteNorth],
    measured_on: Floats,
    of_healthy_vanes: Floats,
) -> Northing:
    """Each sensor's error between its shifts.

    ``directions`` are the clean readings for each sensor and row, and ``usable`` the rows with enough wind.
    ``site_north`` is the error of the direction ``measured_on``.
    """
    error_by_day = np.full(site.days, np.nan)
    deviation_by_day = np.full(site.days, np.nan)
    for period in site_north:
        error_by_day[period.first_day : period.end_day] = period.error
        deviation_by_day[period.first_day : period.end_day] = period.deviation
    true_direction = np.where(usable, measured_on - error_by_day[site.day_of_row], np.nan)
    site_turns = {site.time[site.day_edges[period.first_day]] for period in site_north}

    of_sensors = {}
    for sensor in site.sensors_with(Quantity.DIRECTION):
        errors = np.where(site.parked[sensor], np.nan, directions[sensor] - true_direction)
        if np.isfinite(errors).any():
            edges = _edges(site, sensor, vanes, site_turns)
            periods = pairwise([*edges, None])
            of_sensors[site.sensors[sensor].name] = tuple(
                _error_in(site, errors, deviation_by_day, start, end) for start, end in periods
            )

    of_site = []
    for period in site_north:
        rows = site.rows_of_days(period.first_day, period.end_day)
        error = _median_error(of_healthy_vanes[rows] - true_direction[rows])
        of_site.append(SiteNorth(period.first_day, period.end_day, error, period.deviation, period.wakes))
    return Northing(any(period.wakes for period in site_north), tuple(of_site), of_sensors)


def _edges(site: SiteSignals, sensor: int, vanes: Witness, site_turns: set[pd.Timestamp]) -> list[pd.Timestamp]:
    """The times from which a sensor may have another error: the start of the data, and wherever something stepped."""
    changes = [shift for shift in vanes.shifts if shift.subject == sensor]
    splits = [split for split in vanes.disagreements if sensor in (*split.one_side, *split.other_side)]
    moments = {moment for change in changes for moment in (change.start, change.end) if moment}
    moments |= {moment for split in splits for moment in (split.start, split.end) if moment}
    edges = [site.time[0]]
    for moment in sorted(moments | site_turns):
        if moment - edges[-1] > _SAME_EDGE:
            edges.append(moment)
    return edges


def _error_in(
    site: SiteSignals, errors: Floats, deviation_by_day: Floats, start: pd.Timestamp, end: pd.Timestamp | None
) -> NorthError:
    period = site.rows_between(start, end)
    rows = period.start + np.flatnonzero(np.isfinite(errors[period]))
    days = np.unique(site.day_of_row[rows])
    if len(days) < _LEAST_DAYS:
        return NorthError(start, math.nan, math.nan)
    if end is None:
        days = days[-_RECENT_DAYS:]
        rows = rows[site.day_of_row[rows] >= days[0]]
    of_site = float(arrays.median(deviation_by_day[days]))
    deviation = math.hypot(of_site, _LOCAL_DEVIATION_DEGREES, _DAILY_DEVIATION_DEGREES / math.sqrt(len(days)))
    return NorthError(start, _median_error(errors[rows]), INTERVAL_DEVIATIONS * deviation)


def _median_error(errors: Floats) -> float:
    sample = errors[:: max(len(errors) // _MOST_ROWS, 1)]
    return float(circular.difference(circular.median(sample)))
