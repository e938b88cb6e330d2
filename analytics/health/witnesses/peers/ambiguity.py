"""Steps that the data cannot pin on either of two equally large sets of sensors."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

#: Two sets of sensors that disagree.
Sides = tuple[tuple[int, ...], tuple[int, ...]]

_SAME_STEP_DAYS = 2  # The fit dates one step up to this differently for different sensors. Tuned.


@dataclass(frozen=True)
class AmbiguousStep:
    """From ``day`` on, those in ``moved`` read ``size`` higher, or else those in ``stayed`` that much lower."""

    day: int
    moved: tuple[int, ...]
    stayed: tuple[int, ...]
    size: float
    """As a level."""
    is_gradual: bool = False
    """It is the sum of several small steps, of which the first was on ``day``."""

    def sides(self, sensor: int) -> Sides:
        """The side that this sensor is on, and then the other."""
        return (self.moved, self.stayed) if sensor in self.moved else (self.stayed, self.moved)

    def may_explain(self, sensor: int, first_day: int, end_day: int, *, began_abruptly: bool) -> bool:
        """Whether what seems wrong with a sensor over these days may be the other side's doing.

        An excursion that began abruptly on another day has a cause of its own.
        """
        began_with_it = abs(self.day - first_day) <= _SAME_STEP_DAYS
        if self.is_gradual:
            is_involved = sensor in self.moved or sensor in self.stayed
            return is_involved and end_day > self.day and (began_with_it or not began_abruptly)
        spans_it = first_day < self.day <= end_day
        return sensor in self.moved and (began_with_it or (spans_it and not began_abruptly))


def large_steps(steps: Sequence[AmbiguousStep], is_large: Callable[[AmbiguousStep], bool]) -> list[AmbiguousStep]:
    """The large steps, and a gradual one wherever the small steps between the same two sides add up to a large one."""
    large = []
    small_by_sides: dict[frozenset[tuple[int, ...]], list[AmbiguousStep]] = defaultdict(list)
    for step in steps:
        if is_large(step):
            large.append(step)
        else:
            small_by_sides[frozenset((step.moved, step.stayed))].append(step)
    for small in small_by_sides.values():
        first = small[0]
        running_total = np.cumsum([step.size if step.moved == first.moved else -step.size for step in small])
        summed = replace(first, size=float(running_total[np.abs(running_total).argmax()]), is_gradual=True)
        if is_large(summed):
            large.append(summed)
    return large
