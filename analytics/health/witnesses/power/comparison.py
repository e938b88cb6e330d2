"""The two witnesses that power gives: the cup against its own power, and power against the peers' power."""

import math
from dataclasses import replace

import numpy as np

from analytics.health.changes.contrast import wander
from analytics.health.changes.daily_means import robust_daily_means
from analytics.health.changes.scale import Scale, log_speed
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.peers import choose_peers
from analytics.health.sensors.signals import SiteSignals
from analytics.health.witnesses.peers.comparison import compare_groups
from analytics.health.witnesses.peers.group import PeerGroup, make_groups
from analytics.health.witnesses.peers.level_fit import LevelFit
from analytics.health.witnesses.power.rotor_wind import ROW_REACH, RotorWind
from analytics.health.witnesses.single_pair import compare_two
from analytics.health.witnesses.witness import Witness
from analytics.maths.arrays import Floats, Ints

_LEAST_FOR_A_MAJORITY = 3
# Turbulence and shear move a healthy cup against its own power by this many percent either way through the year, as
# on La Haute Borne. It takes other turbines to cancel that.
SEASONAL_RANGE_PERCENT = 3.0
# The standard deviation between the curves of healthy turbines of one type, in percent of speed. Those of La Haute
# Borne and Kelmarsh lie up to 2% from their median.
_NATURAL_CURVE_PERCENT = 2.0
# Even with the other turbines taken out, a cup wanders slowly against its own power, and on some farms far more than
# on others. A step must be this many times the farm's own wander, and this share of the wander is an error that no
# number of days averages out. Tuned on La Haute Borne and on twelve farms simulated with FLORIS.
_STEP_IN_WANDERS = 3.0
_SLOW_SHARE_OF_WANDER = 0.6
_LEAST_SLOW_PERCENT = 0.2


def compare_own_power(
    site: SiteSignals, screening: Screening, rotor: RotorWind, scale: Scale, classes: Ints
) -> Witness:
    """Each cup minus its own rotor wind. It is the sharpest witness, as the two share their wind.

    With three or more turbines, what the others show on the same rows is taken out. One or two are each judged alone.
    """
    cup_levels = log_speed(screening.clean.speed)
    groups = _groups(site, screening, scale, cup_levels - rotor.levels)
    with_a_majority = [group for group in groups if group.size >= _LEAST_FOR_A_MAJORITY]
    witness = compare_groups(with_a_majority, scale, classes, _alone, _wander_allowance)
    site_wander = wander(residual.history for residual in witness.residuals.values())
    slow_deviation = max(_SLOW_SHARE_OF_WANDER * site_wander, _LEAST_SLOW_PERCENT)
    residuals = {
        sensor: replace(
            residual,
            seasonal_deviation=slow_deviation,
            natural_deviation=_NATURAL_CURVE_PERCENT if sensor in rotor.has_a_type else math.inf,
        )
        for sensor, residual in witness.residuals.items()
    }
    shifts = list(witness.shifts)
    lone_turbines = [sensor for sensor in rotor.curves if sensor not in residuals]
    for sensor in lone_turbines:
        readings = (cup_levels[sensor], rotor.levels[sensor])
        compared = compare_two(site, screening.clean, scale, sensor, readings, classes, SEASONAL_RANGE_PERCENT)
        if compared:
            residuals[sensor] = compared[0]
            shifts += compared[1]
    return Witness(name="own_power", scale=scale, residuals=residuals, shifts=tuple(shifts))


def compare_peer_power(
    site: SiteSignals, screening: Screening, rotor: RotorWind, scale: Scale, classes: Ints
) -> Witness:
    """Each turbine's rotor wind against its peers', in percent of speed.

    It has no shifts of its own, since the wind alone can move it. It says what the power did when another one moved.
    """
    witness = compare_groups(_groups(site, screening, scale, rotor.levels), scale, classes, lambda _: None)
    return Witness(name="peer_power", scale=scale, residuals=witness.residuals, shifts=())


def _groups(site: SiteSignals, screening: Screening, scale: Scale, readings: Floats) -> list[PeerGroup]:
    return make_groups(site, screening, scale, readings, choose_peers(site, readings, screening.remoteness))


def _wander_allowance(fit: LevelFit) -> float:
    """By how many percent the watch threshold is too low for this group's wander; 0 on a steady farm."""
    group = fit.levels.group
    of_group = wander(fit.levels.voted_by_day(sensor) for sensor in range(group.size))
    return max(_STEP_IN_WANDERS * of_group - group.scale.watch, 0.0)


def _alone(group: PeerGroup) -> Floats:
    """Each cup against its own power by day, without regard to the others. It shows which side of a split moved."""
    weights = np.ones(len(group.site.time))
    day_edges = group.site.day_edges
    return np.array(
        [robust_daily_means(rows, weights, day_edges, ROW_REACH, is_circular=False).mean for rows in group.readings]
    )
