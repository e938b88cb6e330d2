"""The measurements beside the reference, hour by hour."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY, MINUTE, parse_zone
from analytics.errors import InputError
from analytics.maths import circular, resample, skill
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality.flagging import best_covered
from analytics.quality.options import FALSE_READING
from analytics.reference import ReferenceNode
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.pairing.free_wind import FreeWind, free_wind_of
from analytics.rooftop.pairing.nodes import NodeRanking, rank_nodes

# These limits are judgements, not fitted to data.
# The usual step of a logger. A slower logger is allowed half of its own step.
_DEFAULT_TOLERANCE = 10 * MINUTE
# With less overlap than either of these, two halves of it cannot be calibrated at all.
_SHORTEST_OVERLAP = 4 * DAY
_FEWEST_PAIRED_ROWS = 48
# The vane is used if it gives a direction for this many of the rows with wind, and for one in ten of them.
_FEWEST_MEASURED_DIRECTIONS = 24
_MOST_WINDY_ROWS_PER_DIRECTION = 10


@dataclass(frozen=True, kw_only=True)
class PairingFacts:
    """What was paired with what, and how well. The notes and warnings are made from these."""

    cup_name: str
    vane_name: str | None
    node_name: str
    candidate_nodes: int
    nearest_node_km: float | None
    """None where the node was chosen by its correlation."""
    tolerance: pd.Timedelta
    flagged_speeds: int
    uses_reference_direction: bool
    """Whether the reference's direction stands in for the roof's, because too little of that was measured."""
    correlation: float
    """Between the node's speed and the roof's."""
    days_by_quarter: Floats
    """The days of paired data in each quarter of the calendar year."""


@dataclass(frozen=True, kw_only=True)
class PairedWind:
    """The whole reference, and the roof's wind at those of its rows that have a measurement.

    Speeds are in m/s and directions in degrees.
    """

    time: pd.DatetimeIndex
    """Every usable time of the reference, on the site's clock."""
    step: pd.Timedelta
    nodes: tuple[ReferenceNode, ...]
    """The speed is calibrated against the first."""
    node_speeds: Floats
    """As ``[node, row of the reference]``."""
    node_directions: Floats
    measured_rows: Ints
    """The rows of the reference that have a measurement."""
    measured_speed: Floats
    measured_direction: Floats
    """Missing in a calm."""
    free_wind: FreeWind
    facts: PairingFacts


def pair_with_reference(
    measurements: Measurements,
    nodes: Sequence[ReferenceNode],
    position: tuple[float, float] | None,
    options: RooftopOptions,
) -> PairedWind:
    """Return the reference with the nearest unflagged measurement at each of its times that has one."""
    if not nodes:
        raise InputError(
            "The rooftop study needs a long-term reference, such as ten years of ERA5 or MERRA-2.",
            "Upload one, or give it with --reference.",
        )
    cup, vane = _choose_sensors(measurements, options)
    speed = measurements.series(cup, without=FALSE_READING)
    valid_rows = np.flatnonzero(np.isfinite(speed))
    tolerance = _time_tolerance(measurements, options)

    def logger_rows_at(time: pd.DatetimeIndex) -> Ints:
        return _nearest_valid_rows(measurements.time, valid_rows, time, tolerance)

    speed_at_each_node = [resample.take(speed, logger_rows_at(node.measurements.time)) for node in nodes]
    ranking = rank_nodes(nodes, speed_at_each_node, measurements, position)
    main_node = ranking.nodes[0]
    time = _usable_times(main_node)
    step = main_node.measurements.step
    node_speeds, node_directions = _wind_of_nodes(ranking, time, step)

    logger_row_of_time = logger_rows_at(time)
    measured_rows = np.flatnonzero(logger_row_of_time >= 0)
    logger_rows = logger_row_of_time[measured_rows]
    measured_speed = speed[logger_rows]
    reference_speed = node_speeds[0, measured_rows]
    _require_enough_to_calibrate(measured_speed, reference_speed, cup, step, tolerance)

    direction = _vane_readings(measurements, vane, logger_rows)
    uses_reference_direction = _has_too_few_directions(measured_speed, direction)
    if uses_reference_direction:
        direction = node_directions[0, measured_rows]

    local_time = time.tz_convert(parse_zone(options.timezone))
    quarter = (local_time.month[measured_rows] - 1) // 3
    facts = PairingFacts(
        cup_name=cup.name,
        vane_name=vane.name if vane else None,
        node_name=main_node.name,
        candidate_nodes=ranking.candidates,
        nearest_node_km=ranking.nearest_km,
        tolerance=tolerance,
        flagged_speeds=int(np.isfinite(measurements.series(cup)).sum()) - len(valid_rows),
        uses_reference_direction=uses_reference_direction,
        correlation=skill.compare(reference_speed, measured_speed).correlation,
        days_by_quarter=np.bincount(quarter, minlength=4) * (step / DAY),
    )
    return PairedWind(
        time=local_time,
        step=step,
        nodes=ranking.nodes,
        node_speeds=node_speeds,
        node_directions=node_directions,
        measured_rows=measured_rows,
        measured_speed=measured_speed,
        measured_direction=np.where(measured_speed > 0, circular.normalise(direction), np.nan),
        free_wind=free_wind_of(main_node),
        facts=facts,
    )


def _choose_sensors(measurements: Measurements, options: RooftopOptions) -> tuple[Channel, Channel | None]:
    """Return the speed and direction channels that the options name, or else the fullest cup and its vane."""
    cups = measurements.select(Quantity.SPEED)
    if not cups:
        raise InputError("The measurements have no wind speed.", "Give its column the role 'speed'.")
    cup = measurements.named(options.speed, Quantity.SPEED) if options.speed else best_covered(measurements, cups)[0]
    if options.direction:
        return cup, measurements.named(options.direction, Quantity.DIRECTION)
    return cup, measurements.nearest(cup, Quantity.DIRECTION)


def _time_tolerance(measurements: Measurements, options: RooftopOptions) -> pd.Timedelta:
    """Return how far a measurement may be from the time of the reference that it is paired with."""
    if options.tolerance_minutes is None:
        return max(measurements.step / 2, _DEFAULT_TOLERANCE)
    return options.tolerance_minutes * MINUTE


def _nearest_valid_rows(
    logger_time: pd.DatetimeIndex, valid_rows: Ints, wanted_time: pd.DatetimeIndex, tolerance: pd.Timedelta
) -> Ints:
    """Return the nearest of the logger's valid rows for each wanted time, or -1. No row is given twice."""
    if not len(valid_rows):
        return np.full(len(wanted_time), -1)
    nearest = resample.nearest_rows(logger_time[valid_rows], wanted_time, tolerance)
    is_repeat = np.r_[False, nearest[1:] == nearest[:-1]]
    return np.where((nearest < 0) | is_repeat, -1, valid_rows[nearest])


def _usable_times(node: ReferenceNode) -> pd.DatetimeIndex:
    """Return the times at which a node has both speed and direction, or a calm."""
    has_speed = np.isfinite(node.speed)
    is_usable = has_speed & (np.isfinite(node.direction) | (node.speed == 0))
    if is_usable.sum() < has_speed.sum() / 2:
        raise InputError("The reference has no wind direction.", "Include it, or both u and v.", file=node.name)
    return node.measurements.time[is_usable]


def _wind_of_nodes(ranking: NodeRanking, time: pd.DatetimeIndex, step: pd.Timedelta) -> tuple[Floats, Floats]:
    """Return the speeds and the directions of all nodes on one time axis, each as ``[node, row]``."""
    speeds = []
    directions = []
    for node in ranking.nodes:
        rows = resample.nearest_rows(node.measurements.time, time, step / 2)
        speeds.append(resample.take(node.speed, rows))
        directions.append(resample.take(node.direction, rows))
    return np.array(speeds), np.array(directions)


def _require_enough_to_calibrate(
    measured_speed: Floats, reference_speed: Floats, cup: Channel, step: pd.Timedelta, tolerance: pd.Timedelta
) -> None:
    paired_rows = len(measured_speed)
    if paired_rows < max(_SHORTEST_OVERLAP / step, _FEWEST_PAIRED_ROWS):
        raise InputError(
            f"{cup.name} has a usable value within {wording.duration(tolerance)} of only {paired_rows} of the "
            "reference's times.",
            "Calibrating takes four days at the very least, and a year to be good. Check the period and the tolerance.",
        )
    if np.ptp(measured_speed) == 0 or np.ptp(reference_speed) == 0:
        raise InputError(f"{cup.name} or the reference never changes.", "Choose a sensor and a period with wind.")


def _vane_readings(measurements: Measurements, vane: Channel | None, logger_rows: Ints) -> Floats:
    """Return the unflagged directions at these rows. Without a vane, all are missing."""
    if vane is None:
        return np.full(len(logger_rows), np.nan)
    return measurements.series(vane, without=FALSE_READING)[logger_rows]


def _has_too_few_directions(speed: Floats, direction: Floats) -> bool:
    is_windy = speed > 0
    measured = (np.isfinite(direction) & is_windy).sum()
    needed = max(_FEWEST_MEASURED_DIRECTIONS, is_windy.sum() / _MOST_WINDY_ROWS_PER_DIRECTION)
    return bool(measured < needed)
