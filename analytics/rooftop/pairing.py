"""The measurements beside the reference, hour by hour."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY, HOUR, MINUTE, parse_zone
from analytics.errors import InputError
from analytics.maths import circular, resample, skill
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Measurements, Quantity
from analytics.quality.flagging import best_covered
from analytics.quality.options import FALSE_READING
from analytics.reference import ReferenceNode, require_overlap
from analytics.rooftop.options import RooftopOptions

_MOST_NODES = 9
_LEAST_OVERLAP = 4 * DAY
QUARTERS = ("January to March", "April to June", "July to September", "October to December")


@dataclass(frozen=True)
class Paired:
    time: pd.DatetimeIndex
    """Of the whole reference, on the site's clock."""
    step: pd.Timedelta
    nodes: tuple[ReferenceNode, ...]
    """The chosen one first."""
    node_speeds: Floats
    node_directions: Floats
    rows: Ints
    """The reference's rows that have a measurement."""
    speed: Floats
    direction: Floats
    """Measured, at ``rows``. A calm has none."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def pair(
    site: Measurements, nodes: Sequence[ReferenceNode], position: tuple[float, float] | None, options: RooftopOptions
) -> Paired:
    if not nodes:
        raise InputError(
            "The rooftop study needs a long-term reference, such as ten years of ERA5 or MERRA-2.",
            "Upload one, or give it with --reference.",
        )
    if not site.select(Quantity.SPEED):
        raise InputError("The measurements have no wind speed.", "Give its column the role 'speed'.")
    cup = (
        site.named(options.speed, Quantity.SPEED)
        if options.speed
        else best_covered(site, site.select(Quantity.SPEED))[0]
    )
    vane = (
        site.named(options.direction, Quantity.DIRECTION)
        if options.direction
        else site.nearest(cup, Quantity.DIRECTION)
    )
    speed = site.series(cup, without=FALSE_READING)
    valid = np.flatnonzero(np.isfinite(speed))
    tolerance = (
        max(site.step / 2, 10 * MINUTE) if options.tolerance_minutes is None else options.tolerance_minutes * MINUTE
    )

    def matches(time: pd.DatetimeIndex) -> Ints:
        rows = resample.nearest_rows(site.time[valid], time, tolerance) if len(valid) else np.full(len(time), -1)
        rows[1:][rows[1:] == rows[:-1]] = -1  # No measurement counts twice.
        return np.append(valid, -1)[rows]

    nodes, why = _ranked(nodes, site, position, [resample.take(speed, matches(n.measurements.time)) for n in nodes])
    chosen = nodes[0]
    usable = np.isfinite(chosen.speed) & (np.isfinite(chosen.direction) | (chosen.speed == 0))
    if usable.sum() < np.isfinite(chosen.speed).sum() / 2:
        raise InputError("The reference has no wind direction.", "Include it, or both u and v.", file=chosen.name)
    time, step = chosen.measurements.time[usable], chosen.measurements.step
    own_rows = [resample.nearest_rows(node.measurements.time, time, step / 2) for node in nodes]
    speeds = np.array([resample.take(node.speed, rows) for node, rows in zip(nodes, own_rows, strict=True)])
    directions = np.array([resample.take(node.direction, rows) for node, rows in zip(nodes, own_rows, strict=True)])

    source = matches(time)
    rows = np.flatnonzero(source >= 0)
    if len(rows) < max(_LEAST_OVERLAP / step, 48):
        raise InputError(
            f"{cup.name} has a usable value within {wording.duration(tolerance)} of only {len(rows)} of the "
            "reference's times.",
            "Calibrating takes four days at the very least, and a year to be good. Check the period and the tolerance.",
        )
    measured, warnings = speed[source[rows]], []
    if np.ptp(measured) == 0 or np.ptp(speeds[0, rows]) == 0:
        raise InputError(f"{cup.name} or the reference never changes.", "Choose a sensor and a period with wind.")
    direction = site.series(vane, without=FALSE_READING)[source[rows]] if vane else np.full(len(rows), np.nan)
    if (np.isfinite(direction) & (measured > 0)).sum() < max(24, (measured > 0).sum() / 10):
        direction = directions[0, rows]
        warnings.append(
            "There is too little measured direction, so the reference's is used. Buildings can turn it far."
        )
    flagged = int(np.isfinite(site.series(cup)).sum()) - len(valid)
    notes = (
        f"Calibrated {cup.name}{f' and {vane.name}' if vane else ''} against {chosen.name}, {why}.",
        f"{wording.counted(len(rows), 'time')} of the reference have a measurement within {wording.duration(tolerance)}"
        f"; {wording.counted(flagged, 'flagged speed')} left out.",
    )
    local = time.tz_convert(parse_zone(options.timezone))
    warnings += _doubts(local, step, rows, skill.compare(speeds[0, rows], measured).correlation)
    direction = np.where(measured > 0, circular.normalise(direction), np.nan)
    return Paired(local, step, tuple(nodes), speeds, directions, rows, measured, direction, notes, tuple(warnings))


def _ranked(
    nodes: Sequence[ReferenceNode], site: Measurements, position: tuple[float, float] | None, measured: list[Floats]
) -> tuple[list[ReferenceNode], str]:
    """Nearest first or, without coordinates, best correlated first."""
    skills = [skill.compare(node.speed, own) for node, own in zip(nodes, measured, strict=True)]
    most = max(each.rows for each in skills)
    if not most:
        require_overlap(nodes[0].measurements, site, nodes[0].name)
    usable = [(node, each) for node, each in zip(nodes, skills, strict=True) if each.rows >= most / 2]
    distances = [distance for node, _ in usable if (distance := node.distance_km(position)) is not None]
    if len(distances) == len(usable):
        order, why = np.argsort(distances), f"the nearest of {len(usable)} nodes, {min(distances):.0f} km away"
    else:
        order, why = (
            np.argsort([-each.correlation for _, each in usable]),
            f"the best correlated of {len(usable)} nodes",
        )
    return [usable[place][0] for place in order[:_MOST_NODES]], why if len(usable) > 1 else "the only node"


def _doubts(time: pd.DatetimeIndex, step: pd.Timedelta, rows: Ints, correlation: float) -> list[str]:
    found, days = [], len(rows) * step / DAY
    if days < 270:
        found.append(f"The overlap with the reference is short: {days:.0f} days of data. A year is advised.")
    by_quarter = np.bincount((time.month[rows] - 1) // 3, minlength=4) * (step / DAY)
    if missing := [name for name, held in zip(QUARTERS, by_quarter, strict=True) if held < 20]:
        found.append(f"Seasons are missing from the measurements: under 20 days in {wording.listed(missing)}.")
    if not correlation >= 0.5:
        found.append(
            f"The correlation with the reference is poor ({correlation:.2f}). Check the time zone, the sensor, and "
            "that the reference is for this place."
        )
    if (years := len(time) * step / DAY / 365) < 5:
        found.append(
            f"The reference holds only {years:.1f} years, so its mean is not a long-term one. Ten are advised."
        )
    if step > 3 * HOUR:
        found.append(f"The reference has a step of {wording.duration(step)}, so few measurements are used.")
    return found
