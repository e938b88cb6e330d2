"""Reporting that two sets of sensors differ, where the data cannot tell which is wrong."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from analytics import wording
from analytics.clock import DAY
from analytics.health import phrases
from analytics.health.findings import Finding, Verdicts
from analytics.measurements import Quantity

_SAME_CHANGE = 2 * DAY


@dataclass(frozen=True)
class Disagreement:
    one: tuple[str, ...]
    other: tuple[str, ...]
    quantity: Quantity
    start: pd.Timestamp
    end: pd.Timestamp | None
    size: float
    """One minus the other or, if it ``has_moved``, the change in that."""
    has_moved: bool

    def repeats(self, known: "Disagreement") -> bool:
        """Each sensor of either side may show the same one."""
        if {self.one, self.other} != {known.one, known.other}:
            return False
        ends = [end for end in (self.end, known.end) if end]
        overlaps = not ends or min(ends) - max(self.start, known.start) > _SAME_CHANGE
        return abs(self.start - known.start) <= _SAME_CHANGE if self.has_moved else overlaps

    def message(self, zone: str) -> str:
        one, other, amount = (
            wording.listed(self.one),
            wording.listed(self.other),
            phrases.amount(self.size, self.quantity),
        )
        if self.has_moved:
            what = f"{'was' if self.end else 'has been'} shifted by about {amount} against that of {other}"
        else:
            what = f"{'differed' if self.end else 'has differed'} from that of {other} by about {amount}"
        return f"The {self.quantity} of {one} {what} {wording.period(self.start, self.end, zone)}."


def report(found: Iterable[Disagreement], zone: str, verdicts: Verdicts) -> None:
    """Each is a finding of the whole site. A sensor is doubted for the gravest: a shift that still lasts."""
    reported: list[Disagreement] = []
    for each in sorted(found, key=lambda each: (not each.has_moved, each.end is not None, -abs(each.size))):
        if any(each.repeats(known) for known in reported):
            continue
        reported.append(each)
        for name in (*each.one, *each.other):
            verdicts.doubts.setdefault(name, f"{each.message(zone)} The data cannot tell which is wrong.")
        verdicts.findings.append(
            Finding(
                sensor=None,
                kind="direction_offset" if each.quantity.is_circular else "speed_gain",
                severity="watch",
                start=each.start,
                end=each.end,
                size=each.size,
                message=each.message(zone),
                evidence="With as many sensors on each side, the data cannot tell which is wrong.",
                action="Add a reference or another sensor to the site, or inspect both sides.",
                quantities=(each.quantity,),
                suspects=(*each.one, *each.other),
            )
        )
