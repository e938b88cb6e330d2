"""Sensors whose readings jump about more than their peers' do."""

import numpy as np

from analytics import wording
from analytics.clock import HOUR
from analytics.health.findings import Finding, severity_of
from analytics.health.segments import Daily, scatter_of, stretches
from analytics.health.wind import Wind
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from analytics.quality import Rule

_WATCH_PERCENT, _FAULT_PERCENT = 50.0, 100.0
_PENALTY, _SCATTER_FLOOR = 12.0, 0.08
_LEAST_DAYS = 3


def find_noise(wind: Wind, quantity: Quantity, peers: dict[int, list[int]]) -> list[Finding]:
    """Also blanks the spikes, and the periods too noisy to say anything about an offset."""
    signal = wind.signals[quantity]
    steady = wind.steady(wind.site_speed())
    roughness = {
        place: _roughness(wind, np.where(steady & ~wind.idle[place], signal.clean[place], np.nan), quantity)
        for place in peers
    }
    findings = []
    for place, own_peers in peers.items():
        alike = [k for k in own_peers if _is_nacelle(wind, k, quantity) == _is_nacelle(wind, place, quantity)]
        if not alike:
            continue
        excess = roughness[place] - arrays.quantile(np.array([roughness[k] for k in alike]), 0.4, axis=0)
        levels = Daily(excess, np.ones(len(excess)), scatter_of(excess, _SCATTER_FLOOR)).fit_levels(_PENALTY)
        # Turbulence differs from place to place, so up to the watch threshold its quietest level is its own.
        lasting = [levels[a] for a, b in stretches(levels) if np.isfinite(excess[a:b]).sum() >= 7]
        usual = float(np.clip(min(lasting, default=0.0), 0.0, np.log1p(_WATCH_PERCENT / 200)))
        for first, last in arrays.runs(levels - usual >= np.log1p(_WATCH_PERCENT / 100)):
            days = int(np.isfinite(excess[first:last]).sum())
            level = float(arrays.median(excess[first:last]))
            if days >= _LEAST_DAYS or level > 2 * np.log1p(_FAULT_PERCENT / 100):
                earlier = float(levels[first - 1]) if first else None
                findings.append(finding := _finding(wind, place, quantity, first, last, level, usual, earlier, days))
                if finding.severity == "fault":
                    signal.clean[place, wind.day_edges[first] : wind.day_edges[last]] = np.nan
    signal.clean[signal.flags & Rule.JUMP.value > 0] = np.nan
    return findings


def _is_nacelle(wind: Wind, place: int, quantity: Quantity) -> bool:
    return wind.sensors[place].channels[quantity].from_nacelle


def _roughness(wind: Wind, values: Floats, quantity: Quantity) -> Floats:
    """By day, the log of the mean change between rows; for speed as a share of it, so that gain does not count."""
    change = np.diff(values, prepend=np.float32("nan"))
    change = np.abs(circular.difference(change) if quantity.is_circular else change)
    present = np.isfinite(change)
    days = wind.day_of_row[present]
    count, total, speed = (
        np.bincount(days, weights, len(wind.day_edges) - 1) for weights in (None, change[present], values[present])
    )
    mean = arrays.divide(total, count if quantity.is_circular else speed)
    return np.log(np.where((count >= max(wind.rows(4 * HOUR), 8)) & (mean > 0), mean, np.nan))


def _finding(
    wind: Wind,
    place: int,
    quantity: Quantity,
    first: int,
    last: int,
    level: float,
    usual: float,
    earlier: float | None,
    days: int,
) -> Finding:
    name = wind.sensors[place].name
    start, end = wind.period(wind.day_edges[first], wind.day_edges[last])
    return Finding(
        sensor=name,
        kind="noisy",
        severity=severity_of(100 * np.expm1(level - usual), _WATCH_PERCENT, _FAULT_PERCENT) or "watch",
        start=start,
        end=end,
        size=100 * float(np.expm1(level)),
        step=None if earlier is None else 100 * float(np.expm1(level - earlier)),
        message=(
            f"{name} {'has had' if end is None else 'had'} a noisy {quantity} {wording.period(start, end, wind.zone)}."
        ),
        evidence=f"From one reading to the next it changed {np.exp(level):.1f} times as much as its peers, "
        f"over {wording.counted(days, 'day')} with wind.",
        action="Check for a loose mount, worn bearings, or a bad contact or shield on the signal cable.",
        quantities=(quantity,),
    )
