"""Sensors whose timestamps are out of step with their peers'."""

import numpy as np
import pandas as pd

from analytics import lag, wording
from analytics.clock import DAY, HOUR, MINUTE
from analytics.health.comparison import Outside
from analytics.health.findings import Finding, Verdicts
from analytics.health.segments import cheapest_path, stretches
from analytics.health.wind import Wind
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import WIND, Quantity
from analytics.work import in_threads

_WATCH, _FAULT = 20 * MINUTE, HOUR
_PEERS = 4
_PENALTY = 2.5
_SHIFT_COST = 0.08  # Each day; tips a near tie towards clocks that agree.


def candidate_lags(step: pd.Timedelta, farthest: pd.Timedelta) -> Ints:
    """In rows: every step up to three hours, and every half hour beyond."""
    lags = np.arange(-(farthest // step), farthest // step + 1)
    return lags[(np.abs(lags) <= 3 * HOUR // step) | (lags % max(round(30 * MINUTE / step), 1) == 0)]


def best_lags(values: Floats, other: Floats, edges: Ints, lags: Ints, penalty: float) -> Ints:
    """The lag in each block, changing only where the match improves by more than the penalty."""
    correlation = np.clip(lag.lagged_correlation(values, other, edges, lags), 0, 0.995)
    costs = np.log1p(-(correlation**2)) / 2 + _SHIFT_COST * (lags != 0)
    # A lag that runs off the data, or into a gap, is neither good nor bad.
    costs = np.where(np.isnan(costs), np.nan_to_num(arrays.median(costs))[:, None], costs)
    costs += 1e-6 * np.abs(lags)
    return lags[cheapest_path(costs, penalty)]


def find_clock_offsets(wind: Wind, peers: dict[int, list[int]], outside: Outside | None, verdicts: Verdicts) -> None:
    """Also moves the shifted readings back, so that they are not taken for other faults."""
    speed, lags = wind.signals[Quantity.SPEED].clean, candidate_lags(wind.step, DAY + HOUR)
    links = sorted({(min(i, k), max(i, k)) for i in peers for k in peers[i][:_PEERS]})
    paths = in_threads(lambda link: best_lags(speed[link[0]], speed[link[1]], wind.day_edges, lags, _PENALTY), links)
    between = {
        **dict(zip(links, paths, strict=True)),
        **{(k, i): -path for (i, k), path in zip(links, paths, strict=True)},
    }
    seen = np.array([np.bincount(wind.day_of_row, np.isfinite(row)) > 0 for row in speed])
    late = np.zeros(seen.shape, dtype=int)
    for place, own in peers.items():
        if own:
            votes = np.array([np.where(seen[k], between[place, k], np.nan) for k in own[:_PEERS]])
            late[place] = _majority(votes, max(wind.rows(_WATCH), 1))
    for place in peers:
        for first, last in _periods(late[place], seen[place]):
            rows = int(np.median(late[place, first:last]))
            group = [place, *peers[place]]
            others = (late[group, first:last] * rows < 0).mean(axis=1) > 0.5
            agreed = others.sum() < seen[group, first:last].any(axis=1).sum() / 2
            blamed = agreed or _reference_blames(wind, place, first, last, rows, outside)
            if blamed is None:
                verdicts.doubts[wind.sensors[place].name] = (
                    f"Its clock and that of {wording.listed(wind.sensors[k].name for k in np.array(group)[others])} "
                    f"differ by {wording.duration(rows * wind.step)}, and nothing shows which is right."
                )
            elif blamed:
                verdicts.findings.append(_finding(wind, place, first, last, rows, len(peers[place][:_PEERS])))
            span = slice(wind.day_edges[first], wind.day_edges[last])
            for signal in wind.signals.values() if blamed is not False else ():
                own_rows = np.full(len(wind.time), np.nan, dtype=np.float32)
                own_rows[span] = signal.clean[place, span]
                signal.clean[place, span] = arrays.shifted(own_rows, -rows)[span] if blamed else np.nan


def _majority(votes: Floats, least: int) -> Ints:
    """By day, the lag that more than half of the peers present give, to within a row; else 0."""
    middle = np.nan_to_num(arrays.median(votes, axis=0)).round()
    backed = (np.abs(votes - middle) <= np.maximum(np.abs(middle) / 4, 1)).sum(axis=0) > np.isfinite(votes).sum(
        axis=0
    ) / 2
    return np.where(backed & (np.abs(middle) >= least), middle, 0).astype(int)


def _periods(late: Ints, seen: np.ndarray) -> list[tuple[int, int]]:
    """Ranges of days with much the same lag."""
    periods: list[tuple[int, int]] = []
    for first, last in stretches(late):
        if not late[first]:
            continue
        if periods and first - periods[-1][1] <= 2 and abs(late[first] - late[periods[-1][0]]) <= 2:
            first = periods.pop()[0]
        periods.append((first, last))
    return [(first, last) for first, last in periods if seen[first:last].sum() >= 2]


def _reference_blames(wind: Wind, place: int, first: int, last: int, rows: int, outside: Outside | None) -> bool | None:
    """With the sensors split evenly: whether this one moved against the reference. None if that does not show."""
    if outside is None:
        return None
    lags = candidate_lags(wind.step, DAY + HOUR)
    inside = np.zeros(len(wind.time), dtype=bool)
    inside[wind.day_edges[first] : wind.day_edges[last]] = True

    def against_reference(chosen: np.ndarray) -> float:
        own = wind.signals[Quantity.SPEED].values[place, chosen]
        if np.isfinite(own).sum() < wind.rows(7 * DAY):
            return np.nan
        match = lag.lagged_correlation(own, outside.speed[chosen], np.array([0, len(own)]), lags)[0]
        return float(lags[np.nanargmax(match)]) if (match > 0.5).any() else np.nan

    moved = against_reference(inside) - against_reference(~inside)
    return None if np.isnan(moved) else abs(moved - rows) < abs(moved)


def _finding(wind: Wind, place: int, first: int, last: int, rows: int, peers: int) -> Finding:
    name, offset = wind.sensors[place].name, rows * wind.step
    start, end = wind.period(wind.day_edges[first], wind.day_edges[last])
    return Finding(
        sensor=name,
        kind="clock_offset",
        severity="fault" if abs(offset) >= _FAULT else "watch",
        start=start,
        end=end,
        size=offset / MINUTE,
        step=offset / MINUTE if first else None,
        correction=offset / MINUTE,
        message=f"The clock of {name} {'has run' if end is None else 'ran'} {wording.duration(offset)} "
        f"{'ahead' if rows > 0 else 'behind'} {wording.period(start, end, wind.zone)}.",
        evidence=f"Its speed matches that of {wording.counted(peers, 'peer')} best with its timestamps moved "
        f"{wording.duration(offset)} {'earlier' if rows > 0 else 'later'}.",
        action="Check the controller's or logger's time zone, summer time and time server.",
        quantities=tuple(q for q in WIND if q in wind.sensors[place].channels),
    )
