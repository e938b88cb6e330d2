"""Dating a step to the row, once the daily fit has found its day."""

from collections.abc import Callable

import numpy as np

from analytics.clock import HOUR
from analytics.health.changes.scale import Scale
from analytics.health.changes.segmentation import huber_loss
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask

#: For a range of rows: the level that each row shows, and the weight that it deserves.
RowLevels = Callable[[slice], tuple[Floats, Floats]]

_SEARCH_DAYS = 6  # On either side of the fitted day, which a small step can miss by several days. Tuned.
_INDEPENDENT_AFTER = 3 * HOUR  # Rows closer than this share their errors, and count as one. Tuned.
_LEAST_ROW_SPREAD = 0.1  # Keeps noiseless data from dividing by zero.


def onset_row(site: SiteSignals, scale: Scale, levels: Floats, has_value: Mask, day: int, by_row: RowLevels) -> int:
    """The row at which a sensor's level changed around the start of ``day``; that day's first row if it did not.

    ``levels`` and ``has_value`` are the sensor's, by day.
    """
    if day in (0, len(levels)) or levels[day] == levels[day - 1]:
        return int(site.day_edges[day])
    rows = site.rows_of_days(*_days_to_search(levels, has_value, day))
    shown, weights = by_row(rows)
    spread = np.fmax(arrays.robust_spread(scale.wrap(shown - levels[site.day_of_row[rows]])), _LEAST_ROW_SPREAD)
    cost_at_old_level = huber_loss(scale.wrap(shown - levels[day - 1]) / spread)
    cost_at_new_level = huber_loss(scale.wrap(shown - levels[day]) / spread)
    # A step at a row is as likely as the rows before it favour the old level.
    log_likelihood = np.r_[0.0, np.cumsum(np.nan_to_num(weights * (cost_at_new_level - cost_at_old_level)))]
    likelihood = np.exp((log_likelihood - log_likelihood.max()) / site.rows_in(_INDEPENDENT_AFTER))
    # The median of the likelihood, not its peak: across a calm or a gap the change could be anywhere.
    cumulative = np.cumsum(likelihood)
    return int(rows.start + np.searchsorted(cumulative, cumulative[-1] / 2))


def _days_to_search(levels: Floats, has_value: Mask, day: int) -> tuple[int, int]:
    """A half-open range of days around a step. It reaches back across a gap, and stops a day short of other steps."""
    first_day = day - _SEARCH_DAYS
    earlier_days_with_value = np.flatnonzero(has_value[:day])
    if len(earlier_days_with_value):
        first_day = min(first_day, earlier_days_with_value[-1])
    before_previous_step = np.flatnonzero(levels[:day] != levels[day - 1])
    if len(before_previous_step):
        first_day = max(first_day, before_previous_step[-1] + 2)

    end_day = day + _SEARCH_DAYS
    after_next_step = day + np.flatnonzero(levels[day:] != levels[day])
    if len(after_next_step):
        end_day = min(end_day, after_next_step[0] - 1)
    return int(np.clip(first_day, 0, day - 1)), int(np.clip(end_day, day + 1, len(levels)))
