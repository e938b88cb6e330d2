"""Settles day or month first across files, where each file alone leaves it open."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from analytics.io.cells.dates import MAX_SPAN_RATIO, DateOrder

_MONTHS_IN_YEAR = 12


@dataclass(frozen=True)
class DatedFile:
    """How one file's dates were read."""

    order: DateOrder | None
    is_open: bool
    """Whether another order would have made as much sense."""
    middle: datetime
    """A time well inside the file, as it was read."""


def shared_order(files: Sequence[DatedFile]) -> DateOrder | None:
    """Return the date order of files with the same columns, or None if they do not show it.

    It is the order of the files that settle it themselves, or else the one that keeps the files close in time.
    """
    settled_orders = {file.order for file in files if file.order and not file.is_open}
    if settled_orders:
        return settled_orders.pop() if len(settled_orders) == 1 else None

    swappable = [file for file in files if file.is_open and file.middle.day <= _MONTHS_IN_YEAR]
    if len(swappable) < 2:
        return None
    span_day_first = _span_days(swappable, "dmy")
    span_month_first = _span_days(swappable, "mdy")
    if MAX_SPAN_RATIO * span_day_first < span_month_first:
        return "dmy"
    if MAX_SPAN_RATIO * span_month_first < span_day_first:
        return "mdy"
    return None


def _span_days(files: Sequence[DatedFile], order: DateOrder) -> int:
    """Return the days from the first file to the last, if all were read in this order."""
    middles = []
    for file in files:
        middle = file.middle
        if file.order != order:
            middle = middle.replace(month=middle.day, day=middle.month)
        middles.append(middle)
    return (max(middles) - min(middles)).days
