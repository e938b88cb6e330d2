"""Settling day or month first across files, where each file alone leaves it open."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from analytics.io.options import DateOrder


@dataclass(frozen=True)
class DatedFile:
    order: DateOrder | None
    is_open: bool
    middle: datetime
    """A time well inside the file, as it was read."""


def shared_order(files: Sequence[DatedFile]) -> DateOrder | None:
    """The order of files in one format: that of any which settles it, or the one that keeps them together."""
    settled = {file.order for file in files if file.order and not file.is_open}
    if settled:
        return settled.pop() if len(settled) == 1 else None
    undecided = [file for file in files if file.is_open and file.middle.day <= 12]
    if len(undecided) < 2:
        return None

    def span_days(order: DateOrder) -> int:
        days = [
            file.middle if file.order == order else file.middle.replace(month=file.middle.day, day=file.middle.month)
            for file in undecided
        ]
        return (max(days) - min(days)).days

    day_first, month_first = span_days("dmy"), span_days("mdy")
    return "dmy" if 2 * day_first < month_first else "mdy" if 2 * month_first < day_first else None
