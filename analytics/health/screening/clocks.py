"""Sensors whose timestamps are out of step with their peers'."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analytics import lag
from analytics.clock import DAY, HOUR, MINUTE
from analytics.health.changes.segmentation import constant_runs
from analytics.health.detections import ClockDoubt, ClockOffset
from analytics.health.screening.lags import LEAST_MATCH, best_lags, candidate_lags
from analytics.health.sensors.operation import OperatingState, Turbine
from analytics.health.sensors.peers import Peers
from analytics.health.sensors.reference import ReferenceWind
from analytics.health.sensors.signals import CleanWind, SecondSensor, SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import WIND, Quantity
from analytics.work import in_threads

_WATCH_FROM = 20 * MINUTE  # Wind can take one 10-minute row to travel between turbines.
#: The error of a missed change to summer time.
FAULT_FROM = HOUR
_FARTHEST = DAY + HOUR  # A wrong date, together with summer time.
_VOTING_PEERS = 4  # Fewer than for levels, because trying every lag is the slow part.
_PENALTY = 2.5  # For a change of lag: about two days of a clearly better match. Tuned.
_VOTES_AGREE_SHARE = 0.25  # Two peers agree on a lag if they are within this share of it, or within a row. Tuned.
# Two runs of days with a lag are one period if this many days lie between them at most, and their lags differ by this
# many rows at most. Tuned.
_SAME_PERIOD_DAYS = 2
_SAME_LAG_ROWS = 2
_LEAST_DAYS = 2
_LEAST_AGAINST_REFERENCE = 7 * DAY  # A reanalysis needs a few weather systems to fix a lag.

_Blame = Literal["this sensor", "its peers", "cannot tell"]


@dataclass(frozen=True)
class _LatePeriod:
    """A half-open range of days in which a sensor was stamped late by ``lag_rows``, or early if that is negative."""

    sensor: int
    first_day: int
    end_day: int
    lag_rows: int


def screen_clocks(
    site: SiteSignals, clean: CleanWind, peers: Peers, reference: ReferenceWind | None
) -> tuple[list[ClockOffset], list[ClockDoubt], CleanWind]:
    """The clock offsets, the doubts, and the readings with those mended so that they are not taken for other faults.

    A wrong clock's readings are moved back in time. Where it is in doubt whose clock is wrong, they are left out.
    """
    has_day = np.array([site.count_by_day(np.isfinite(speed)) > 0 for speed in clean.speed])
    daily_lags = _daily_lags(site, clean.speed, peers, has_day)
    offsets = []
    doubts = []
    mended = [clean.speed.copy(), clean.direction.copy()]
    for period in _late_periods(daily_lags, has_day, peers):
        days = slice(period.first_day, period.end_day)
        group = np.array([period.sensor, *peers[period.sensor]])
        # In an even split, each side sees the other as off, so the other side shows the opposite lag.
        opposes = (daily_lags[group, days] * period.lag_rows < 0).mean(axis=1) > 0.5
        is_outvoted = opposes.sum() < has_day[group, days].any(axis=1).sum() / 2
        blame = "this sensor" if is_outvoted else _blame_by_reference(site, period, reference)

        rows = site.rows_of_days(period.first_day, period.end_day)
        if blame == "this sensor":
            offsets.append(_clock_offset(site, period, len(peers[period.sensor][:_VOTING_PEERS])))
            for readings in mended:
                readings[period.sensor, rows] = arrays.shifted(readings[period.sensor, rows], -period.lag_rows)
        elif blame == "cannot tell":
            others = tuple(site.sensors[other].name for other in group[opposes])
            name = site.sensors[period.sensor].name
            _, end = site.period_of_days(period.first_day, period.end_day)
            doubts.append(ClockDoubt(sensor=name, others=others, apart_by=period.lag_rows * site.step, end=end))
            for readings in mended:
                readings[period.sensor, rows] = np.nan
    return offsets, doubts, CleanWind(*mended)


def turbine_in_step(site: SiteSignals, sensor: int, offsets: Sequence[ClockOffset]) -> Turbine:
    """A turbine's own signals, moved in time as its wind readings were."""
    turbine = site.turbines[sensor]
    if not any(offset.sensor == site.sensors[sensor].name for offset in offsets):
        return turbine
    states = _in_step(site, sensor, turbine.states.astype(float), offsets)
    return replace(
        turbine,
        power=_in_step(site, sensor, turbine.power, offsets),
        states=np.nan_to_num(states, nan=OperatingState.UNKNOWN).astype(np.uint8),
        vane_angle=None if turbine.vane_angle is None else _in_step(site, sensor, turbine.vane_angle, offsets),
    )


def second_sensor_in_step(site: SiteSignals, second: SecondSensor, offsets: Sequence[ClockOffset]) -> SecondSensor:
    """A second cup or vane, moved in time as its turbine's main readings were."""
    return replace(second, values=_in_step(site, second.turbine, second.values, offsets))


def _in_step(site: SiteSignals, sensor: int, values: Floats, offsets: Sequence[ClockOffset]) -> Floats:
    for offset in offsets:
        if offset.sensor == site.sensors[sensor].name:
            rows = site.rows_between(offset.start, offset.end)
            values = values.copy()
            values[rows] = arrays.shifted(values[rows], -(offset.ahead_by // site.step))
    return values


def _daily_lags(site: SiteSignals, speed: Floats, peers: Peers, has_day: Mask) -> Ints:
    """For each sensor and day, the rows by which most of its peers find it stamped late; else 0."""
    lags = candidate_lags(site.step, _FARTHEST)
    voters = {sensor: its_peers[:_VOTING_PEERS] for sensor, its_peers in peers.items()}
    pairs = sorted({(min(sensor, peer), max(sensor, peer)) for sensor in voters for peer in voters[sensor]})
    paths = in_threads(lambda pair: best_lags(speed[pair[0]], speed[pair[1]], site.day_edges, lags, _PENALTY), pairs)
    lag_between = {}
    for (first, second), path in zip(pairs, paths, strict=True):
        lag_between[first, second] = path
        lag_between[second, first] = -path

    daily_lags = np.zeros(has_day.shape, dtype=int)
    for sensor, its_voters in voters.items():
        if its_voters:
            votes = np.array([np.where(has_day[peer], lag_between[sensor, peer], np.nan) for peer in its_voters])
            daily_lags[sensor] = _majority_lag(votes, least_rows=site.rows_in(_WATCH_FROM))
    return daily_lags


def _majority_lag(votes: Floats, least_rows: int) -> Ints:
    """By day, the lag that more than half of the peers present agree on, if it is large enough; else 0."""
    median_lag = np.nan_to_num(arrays.median(votes, axis=0)).round()
    agrees = np.abs(votes - median_lag) <= np.maximum(np.abs(median_lag) * _VOTES_AGREE_SHARE, 1)
    has_majority = agrees.sum(axis=0) > np.isfinite(votes).sum(axis=0) / 2
    return np.where(has_majority & (np.abs(median_lag) >= least_rows), median_lag, 0).astype(int)


def _late_periods(daily_lags: Ints, has_day: Mask, peers: Peers) -> list[_LatePeriod]:
    """Each sensor's ranges of days with much the same lag."""
    periods = []
    for sensor in peers:
        lags = daily_lags[sensor]
        ranges: list[tuple[int, int]] = []
        for first_day, end_day in constant_runs(lags):
            if not lags[first_day]:
                continue
            if ranges and _is_same_period(lags, ranges[-1], first_day):
                ranges[-1] = (ranges[-1][0], end_day)
            else:
                ranges.append((first_day, end_day))
        for first_day, end_day in ranges:
            if has_day[sensor, first_day:end_day].sum() >= _LEAST_DAYS:
                periods.append(_LatePeriod(sensor, first_day, end_day, int(np.median(lags[first_day:end_day]))))
    return periods


def _is_same_period(lags: Ints, earlier: tuple[int, int], day: int) -> bool:
    first_day, end_day = earlier
    return day - end_day <= _SAME_PERIOD_DAYS and abs(lags[day] - lags[first_day]) <= _SAME_LAG_ROWS


def _blame_by_reference(site: SiteSignals, period: _LatePeriod, reference: ReferenceWind | None) -> _Blame:
    """With the sensors split evenly, this one is wrong if its lag against the reference changed by the same."""
    if reference is None:
        return "cannot tell"
    lags = candidate_lags(site.step, _FARTHEST)

    def lag_against_reference(rows: Mask) -> float:
        speed = site.signals[Quantity.SPEED].values[period.sensor, rows]
        if np.isfinite(speed).sum() < site.rows_in(_LEAST_AGAINST_REFERENCE):
            return np.nan
        (match,) = lag.lagged_correlation(speed, reference.speed[rows], np.array([0, len(speed)]), lags)
        return float(lags[np.nanargmax(match)]) if (match > LEAST_MATCH).any() else np.nan

    during = np.zeros(len(site.time), dtype=bool)
    during[site.rows_of_days(period.first_day, period.end_day)] = True
    change = lag_against_reference(during) - lag_against_reference(~during)
    if np.isnan(change):
        return "cannot tell"
    return "this sensor" if abs(change - period.lag_rows) < abs(change) else "its peers"


def _clock_offset(site: SiteSignals, period: _LatePeriod, peers_compared: int) -> ClockOffset:
    sensor = site.sensors[period.sensor]
    ahead_by = period.lag_rows * site.step
    minutes = ahead_by / MINUTE
    start, end = site.period_of_days(period.first_day, period.end_day)
    return ClockOffset(
        sensor=sensor.name,
        severity="fault" if abs(ahead_by) >= FAULT_FROM else "watch",
        start=start,
        end=end,
        quantities=tuple(quantity for quantity in WIND if quantity in sensor.channels),
        size=minutes,
        step=minutes if period.first_day else None,
        correction=minutes,
        ahead_by=ahead_by,
        peers_compared=peers_compared,
    )
