"""Disagreements that the data cannot pin on either of two equally large sets of sensors."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

_SAME_CHANGE_DAYS = 2


@dataclass(frozen=True)
class Tie:
    """From ``day`` on, the sensors in ``moved`` read ``size`` above those in ``stayed``, or those read below."""

    day: int
    moved: tuple[int, ...]
    stayed: tuple[int, ...]
    size: float
    is_gradual: bool = False

    def sides(self, sensor: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """This sensor's first."""
        return (self.moved, self.stayed) if sensor in self.moved else (self.stayed, self.moved)

    def clouds(self, sensor: int, first: int, last: int, *, is_abrupt: bool) -> bool:
        """Whether what seems wrong with a sensor over these days may be the other side's doing."""
        near = abs(self.day - first) <= _SAME_CHANGE_DAYS
        if self.is_gradual:
            return sensor in (*self.moved, *self.stayed) and last > self.day and (near or not is_abrupt)
        return sensor in self.moved and (near or (not is_abrupt and first < self.day <= last))


def that_matter(ties: Sequence[Tie], is_large: Callable[[Tie], bool]) -> list[Tie]:
    """The large ties, and one for each run of small ones between the same sides that adds up to a large one."""
    found = [tie for tie in ties if is_large(tie)]
    small: dict[frozenset[tuple[int, ...]], list[Tie]] = defaultdict(list)
    for tie in ties:
        if not is_large(tie):
            small[frozenset((tie.moved, tie.stayed))].append(tie)
    for own in small.values():
        total = np.cumsum([tie.size if tie.moved == own[0].moved else -tie.size for tie in own])
        summed = replace(own[0], size=float(total[np.abs(total).argmax()]), is_gradual=True)
        found += [summed] if is_large(summed) else []
    return found
