"""A witness of just two series on one turbine or boom, where nothing can outvote either."""

from dataclasses import replace

import numpy as np

from analytics.health.changes.excursions import Excess, Excursion, find_excursions
from analytics.health.changes.onset import onset_row
from analytics.health.changes.scale import Scale
from analytics.health.changes.segmentation import STEP_PENALTY, DailySeries, daily_scatter
from analytics.health.changes.stretches import find_stretches
from analytics.health.sensors.signals import CleanWind, SiteSignals
from analytics.health.witnesses.peers.group import PeerGroup
from analytics.health.witnesses.peers.pairs import PairDifferences, measure_pairs
from analytics.health.witnesses.peers.shifts import LEAST_DAYS
from analytics.health.witnesses.witness import Residual, Shift
from analytics.maths.arrays import Floats, Ints

_LEAST_SCATTER = 0.35  # Degrees or percent. Two sensors side by side can agree so well that a trifle looks like a step.
_THE_PAIR = (0, 1)


def compare_two(
    site: SiteSignals,
    clean: CleanWind,
    scale: Scale,
    sensor: int,
    readings: tuple[Floats, Floats],
    classes: Ints,
    seasonal_range: float = 0.0,
) -> tuple[Residual, list[Shift]] | None:
    """The first series minus the second, as one sensor's residual with its shifts; None if there are too few days.

    ``readings`` are degrees or logs of speed for each row, and ``classes`` the rows' conditions. Only steps count: a
    constant difference may be the mounting. A step must pass the watch threshold by ``seasonal_range``, which is how
    far the seasons move the difference either way, and a drift by twice that.
    """
    group = PeerGroup(site, clean, scale, [sensor, sensor], [[1], [0]], np.zeros((2, 2)), np.array(readings))
    differences = measure_pairs(group, classes, levels=None)
    if np.isfinite(differences.daily[_THE_PAIR]).sum() < LEAST_DAYS:
        return None
    rough_levels = _series(differences).fit_steps(STEP_PENALTY)
    differences = measure_pairs(group, classes, np.array([rough_levels, np.zeros(site.days)]))
    series = _series(differences)
    levels = series.fit_steps(STEP_PENALTY)

    def row_of_step(day: int) -> int:
        return onset_row(site, scale, levels, series.has_value, day, lambda rows: differences.by_row(*_THE_PAIR, rows))

    def as_shift(excursion: Excursion) -> Shift:
        first_row = site.day_edges[excursion.first_day] if excursion.ramp else row_of_step(excursion.first_day)
        start, end = site.period(first_row, row_of_step(excursion.end_day))
        return Shift(
            subject=sensor,
            start=start,
            end=end,
            severity=excursion.severity,
            size=scale.size(float(scale.median(levels[excursion.days]))),
            step=scale.size(excursion.step or 0.0),
            ramp_end=site.time[site.day_edges[excursion.ramp.last_day]] if excursion.ramp else None,
            first_day=excursion.first_day,
            end_day=excursion.end_day,
            has_stepped=True,
            days_with_evidence=int(series.has_value[excursion.days].sum()),
        )

    stretches = find_stretches(series, levels, scale, 2 * seasonal_range)
    no_excess = Excess(np.zeros(site.days), np.zeros(site.days))
    # The range is an allowance for finding a step. Once found, its severity goes by its whole size.
    excursions = [
        replace(excursion, severity=scale.severity(excursion.step or 0.0) or "watch")
        for excursion in find_excursions(stretches, no_excess, scale, seasonal_range)
    ]
    is_used = np.isfinite(differences.by_row(*_THE_PAIR, slice(None))[0]) & ~site.parked[sensor]
    residual = Residual(
        daily=scale.sizes(series.values),
        uncertainty=series.uncertainty,
        rows_left_out=site.count_by_day(~is_used),
        level=scale.sizes(np.where(series.has_value, levels, np.nan)),
        history=series,
        history_levels=levels,
        seasonal_deviation=seasonal_range / 2,
        is_alone=True,
    )
    return residual, [as_shift(excursion) for excursion in excursions]


def _series(differences: PairDifferences) -> DailySeries:
    daily = differences.daily[_THE_PAIR]
    weights = differences.weights[_THE_PAIR]
    is_circular = differences.group.scale.is_circular
    scatter = daily_scatter(daily, _LEAST_SCATTER, weights=weights, is_circular=is_circular)
    return DailySeries(daily, weights, scatter, is_circular)
