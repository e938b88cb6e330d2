"""Sensors whose readings jump about more than their peers' do.

A sensor's *jitter* is the log of its mean change from one row to the next on a day. Its *excess* is that less its
peers' jitter, so an excess of log 2 means that it changes twice as much as they do.
"""

import numpy as np

from analytics.clock import HOUR
from analytics.health.changes.segmentation import DailySeries, constant_runs, daily_scatter
from analytics.health.detections import Noise
from analytics.health.findings import SENSOR_CAUSES, severity_of
from analytics.health.sensors.peers import Peers
from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from analytics.quality import Rule

_WATCH_PERCENT = 50.0  # More change from row to row than the peers have.
FAULT_PERCENT = 100.0
_MOST_NATURAL_PERCENT = 25.0  # A wake or rough ground can make a healthy sensor's wind this much more turbulent.
_LEAST_DAYS_AT_NATURAL_LEVEL = 7
_LEAST_DAYS = 3  # For a finding, unless the noise is gross.
_GROSS_EXCESS = 2 * np.log1p(FAULT_PERCENT / 100)  # Four times the peers' change.
_PEER_QUANTILE = 0.4  # A little below the median, so that a noisy peer does not raise the bar. Tuned.
_STEP_PENALTY = 12.0  # Tuned.
_LEAST_DAILY_SCATTER = 0.08  # Of the excess. Tuned.
_LEAST_WIND_IN_A_DAY = 4 * HOUR
_LEAST_ROWS_IN_A_DAY = 8


def screen_noise(
    site: SiteSignals, clean: CleanWind, quantity: Quantity, peers: Peers
) -> tuple[list[Noise], CleanWind]:
    """One quantity's noisy periods; and the readings without spikes, or periods too noisy to show an offset."""
    jitter = {sensor: _daily_jitter(site, clean, quantity, sensor) for sensor in peers}
    found = []
    unfit = site.signals[quantity].flagged(Rule.JUMP)
    for sensor, its_peers in peers.items():
        # A nacelle moves far less than a vane, so each is compared with its own kind.
        is_nacelle = site.sensors[sensor].is_nacelle_position(quantity)
        alike = [peer for peer in its_peers if site.sensors[peer].is_nacelle_position(quantity) == is_nacelle]
        if not alike:
            continue
        excess = jitter[sensor] - arrays.quantile(np.array([jitter[peer] for peer in alike]), _PEER_QUANTILE, axis=0)
        for noise, rows in _noisy_periods(site, sensor, quantity, excess):
            found.append(noise)
            if noise.severity == "fault":
                unfit[sensor, rows] = True
    return found, clean.without(quantity, unfit)


def _daily_jitter(site: SiteSignals, clean: CleanWind, quantity: Quantity, sensor: int) -> Floats:
    """NaN on days with too little wind. A speed's change counts as a share of it, so that a gain is no noise."""
    readings = np.where(clean.windy & ~site.parked[sensor], clean.of(quantity)[sensor], np.nan)
    change = np.diff(readings, prepend=np.float32("nan"))
    if quantity.is_circular:
        change = circular.difference(change)
    present = np.isfinite(change)
    days = site.day_of_row[present]
    rows = site.count_by_day(present)
    summed_change = np.bincount(days, np.abs(change[present]), site.days)
    if quantity.is_circular:
        mean_change = arrays.divide(summed_change, rows)
    else:
        mean_change = arrays.divide(summed_change, np.bincount(days, readings[present], site.days))
    has_enough = rows >= max(site.rows_in(_LEAST_WIND_IN_A_DAY), _LEAST_ROWS_IN_A_DAY)
    return np.log(np.where(has_enough & (mean_change > 0), mean_change, np.nan))


def _noisy_periods(site: SiteSignals, sensor: int, quantity: Quantity, excess: Floats) -> list[tuple[Noise, slice]]:
    """Each period in which the fitted excess passes the watch threshold, with its rows."""
    series = DailySeries(excess, np.ones(len(excess)), daily_scatter(excess, _LEAST_DAILY_SCATTER))
    levels = series.fit_steps(_STEP_PENALTY)
    natural = _natural_excess(series, levels)
    periods = []
    for first_day, end_day in arrays.runs(levels - natural >= np.log1p(_WATCH_PERCENT / 100)):
        days = int(series.has_value[first_day:end_day].sum())
        level = float(arrays.median(excess[first_day:end_day]))
        if not (days >= _LEAST_DAYS or level > _GROSS_EXCESS):
            continue
        start, end = site.period_of_days(first_day, end_day)
        noise = Noise(
            sensor=site.sensors[sensor].name,
            severity=severity_of(_percent(level - natural), _WATCH_PERCENT, FAULT_PERCENT) or "watch",
            start=start,
            end=end,
            quantities=(quantity,),
            column=site.sensors[sensor].column_of((quantity,)),
            cause=SENSOR_CAUSES[quantity],
            size=_percent(level),
            step=_percent(level - float(levels[first_day - 1])) if first_day else None,
            times_peers=float(np.exp(level)),
            days_with_wind=days,
        )
        periods.append((noise, site.rows_of_days(first_day, end_day)))
    return periods


def _natural_excess(series: DailySeries, levels: Floats) -> float:
    """The excess that the sensor's place gives it: its quietest lasting level, as far as turbulence explains that."""
    lasting = [
        levels[first_day]
        for first_day, end_day in constant_runs(levels)
        if series.has_value[first_day:end_day].sum() >= _LEAST_DAYS_AT_NATURAL_LEVEL
    ]
    return float(np.clip(min(lasting, default=0.0), 0.0, np.log1p(_MOST_NATURAL_PERCENT / 100)))


def _percent(excess: float) -> float:
    return 100 * float(np.expm1(excess))
