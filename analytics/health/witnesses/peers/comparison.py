"""Comparing a site's vanes with each other, and then its cups."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.health.changes.scale import Scale, log_speed
from analytics.health.changes.segmentation import STEP_PENALTY
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.reference import ReferenceWind
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.peers.baseline import Baseline, find_baseline
from analytics.health.witnesses.peers.group import PeerGroup, make_groups
from analytics.health.witnesses.peers.level_fit import LevelFit, fit_levels
from analytics.health.witnesses.peers.pairs import measure_again, measure_pairs
from analytics.health.witnesses.peers.patterns import classify_rows
from analytics.health.witnesses.peers.shifts import read_levels
from analytics.health.witnesses.reference import daily_difference
from analytics.health.witnesses.witness import Witness
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Quantity

_ROUGH_PENALTY = 4 * STEP_PENALTY  # While wakes are still in the differences, only gross steps are believed. Tuned.
_ROWS_FOR_MEDIAN = 5000


@dataclass(frozen=True)
class SiteDirection:
    """The wind direction by the site's own vanes, in degrees for each row."""

    of_healthy_vanes: Floats
    without_steps: Floats
    """Off from that by a few degrees, but it does not move when the set of healthy vanes changes."""


def compare_directions(
    site: SiteSignals, screening: Screening, scale: Scale, reference: ReferenceWind | None
) -> tuple[Witness, SiteDirection]:
    """Each vane against its peers, and the direction that they agree on."""
    readings = screening.clean.direction.copy()
    for sensor in site.sensors_with(Quantity.DIRECTION):
        # A parked turbine's vane still shows a gross error, but its nacelle position shows nothing.
        if site.sensors[sensor].is_nacelle_position(Quantity.DIRECTION):
            readings[sensor, site.parked[sensor]] = np.nan
    witnesses = []
    directions = []
    steady_directions = {}
    for group in make_groups(site, screening, scale, readings, screening.peers[Quantity.DIRECTION]):
        fit = _fit_group(group, None, _daily_off_reference(group, reference))
        baseline = find_baseline(group, fit.relative_readings, _median_off_reference(group, reference))
        witnesses.append(read_levels(fit, baseline, has_reference=reference is not None))
        agreed = _agreed_direction(fit)
        directions.append(agreed + _level_of_healthy_vanes(group, baseline)[site.day_of_row])
        steady_directions[sum(sensor.is_turbine for sensor in group.sensors)] = agreed + baseline.level
    site_direction = circular.median(np.array(directions) if directions else screening.clean.direction, axis=0)
    of_most_turbines = steady_directions[max(steady_directions)] if steady_directions else site_direction
    return _joined(witnesses, scale), SiteDirection(site_direction, of_most_turbines)


def compare_speeds(
    site: SiteSignals, screening: Screening, scale: Scale, reference: ReferenceWind | None, classes: Ints
) -> Witness:
    """Each cup against its peers. ``classes`` are the rows' conditions."""
    readings = np.where(site.parked, np.float32("nan"), log_speed(screening.clean.speed))
    groups = make_groups(site, screening, scale, readings, screening.peers[Quantity.SPEED])
    return compare_groups(groups, scale, classes, lambda group: _daily_off_reference(group, reference))


def compare_groups(
    groups: list[PeerGroup],
    scale: Scale,
    classes: Ints,
    tie_breaker: Callable[[PeerGroup], Floats | None],
    step_allowance: Callable[[LevelFit], float] = lambda _: 0.0,
) -> Witness:
    """Each sensor's readings against its peers', sector by sector, for any readings that are the log of a speed.

    ``tie_breaker`` gives each sensor's daily level by some measure outside the group, for where that splits evenly.
    ``step_allowance`` gives the percent by which a step must pass the threshold in a fitted group.
    """
    witnesses = []
    for group in groups:
        outside_levels = tie_breaker(group)
        fit = _fit_group(group, classes, outside_levels)
        baseline = find_baseline(group, fit.relative_readings, off_reference=None)
        has_reference = outside_levels is not None
        witnesses.append(read_levels(fit, baseline, has_reference=has_reference, step_allowance=step_allowance(fit)))
    return _joined(witnesses, scale)


def _fit_group(group: PeerGroup, classes: Ints | None, against_reference: Floats | None) -> LevelFit:
    """Fit levels and wake patterns in turn: each is only right once the other has been taken out.

    ``classes`` are the rows' conditions. They are None for vanes, whose rough levels show the direction first.
    """
    site = group.site
    rough_classes = classify_rows(site, group.clean, np.full(len(site.time), np.nan)) if classes is None else classes
    without_steps = np.zeros((group.size, site.days))
    rough = fit_levels(
        measure_pairs(group, rough_classes, levels=None), without_steps, _ROUGH_PENALTY, against_reference
    )
    if classes is None:
        classes = classify_rows(site, group.clean, _agreed_direction(rough))

    differences = measure_pairs(group, classes, rough.levels.daily)
    fit = fit_levels(differences, rough.levels.daily, STEP_PENALTY, against_reference)

    # The patterns of a sensor whose steps have changed were learnt with the wrong ones taken out.
    has_other_steps = (np.diff(fit.levels.daily - rough.levels.daily) != 0).any(axis=1)
    if not has_other_steps.any():
        return fit
    differences = measure_again(differences, fit.levels.daily, set(np.flatnonzero(has_other_steps).tolist()))
    return fit_levels(differences, fit.levels.daily, STEP_PENALTY, against_reference)


def _agreed_direction(fit: LevelFit) -> Floats:
    """For each row, the direction that a group's vanes agree on once each one's relative error is taken out."""
    group = fit.levels.group
    errors = fit.relative_readings.astype(np.float32)[:, group.site.day_of_row]
    return circular.median(group.clean.direction[group.members] - errors, axis=0)


def _level_of_healthy_vanes(group: PeerGroup, baseline: Baseline) -> Floats:
    """By day, what to add to the direction that a group agrees on to get that of its healthy vanes."""
    healthy_errors = np.where(baseline.looks_healthy, baseline.errors, np.nan)
    return baseline.level + np.nan_to_num(group.scale.median(healthy_errors, axis=0))


def _daily_off_reference(group: PeerGroup, reference: ReferenceWind | None) -> Floats | None:
    if reference is None:
        return None
    quantity = group.scale.quantity
    readings = group.clean.of(quantity)[group.members]
    return np.array([daily_difference(group.site, group.clean, quantity, series, reference) for series in readings])


def _median_off_reference(group: PeerGroup, reference: ReferenceWind | None) -> Floats | None:
    """Each vane's median difference from the reference over the whole record, in degrees."""
    if reference is None:
        return None
    sample = slice(None, None, max(len(group.site.time) // _ROWS_FOR_MEDIAN, 1))
    return circular.median(group.clean.direction[group.members, sample] - reference.direction[sample])


def _joined(of_groups: Sequence[Witness], scale: Scale) -> Witness:
    return Witness(
        name="peers",
        scale=scale,
        residuals={sensor: residual for witness in of_groups for sensor, residual in witness.residuals.items()},
        shifts=tuple(shift for witness in of_groups for shift in witness.shifts),
        disagreements=tuple(disagreement for witness in of_groups for disagreement in witness.disagreements),
    )
