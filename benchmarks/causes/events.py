"""What happens to a simulated farm: its errors against true north, its faults, a curtailment and a long stop."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmarks.causes.winds import ROWS_PER_DAY

#: For each kind of fault, the range of its size in degrees or percent, and the signs that it may have.
FAULT_SIZES = {
    "vane": (6, 25, (-1, 1)),
    "north": (6, 40, (-1, 1)),
    "cup": (2, 10, (-1, 1)),
    "second cup": (2, 10, (-1, 1)),
    "power": (3, 12, (-1,)),
}
#: Five turbines in twelve get a fault, each of another kind. It lasts to the end of the data.
FAULTY_SHARE = 5 / 12
#: These are no faults. Each hits one more turbine, for a number of days in this range.
INTERRUPTIONS = ("curtailed", "parked")
INTERRUPTION_DAYS = (7, 35)
#: The range of a curtailment's cap, in percent of the rated power.
CAPS = (30, 80)
#: An event starts between these shares of the data, on a day around which this many days are this full, so that its
#: date can be told.
START_SHARES = (0.2, 0.8)
DAYS_AROUND_START = 15
LEAST_FULLNESS = 0.8

#: Ways in which a farm's north was set: the largest error that all share, and the standard deviation of each
#: turbine's own, in degrees. They are: with care, from one wrong bearing, and each turbine roughly by itself.
NORTH_SETTINGS = ((0, 1.5), (25, 2), (10, 7))


@dataclass(frozen=True)
class Event:
    """A fault or an interruption. Its size is in degrees or percent for a fault, and otherwise in days."""

    turbine: int
    kind: str
    start: pd.Timestamp
    size: float
    cap_percent: float | None = None
    """The share of the rated power that an interruption leaves."""

    def rows(self, time):
        """Return whether the event is under way at each of these times."""
        if self.kind in INTERRUPTIONS:
            return (time >= self.start) & (time < self.start + pd.Timedelta(days=self.size))
        return time >= self.start


def draw_north_errors(random, turbines):
    """Return each turbine's reading minus the true direction at the start, in degrees."""
    largest_shared, own_deviation = NORTH_SETTINGS[random.integers(len(NORTH_SETTINGS))]
    return np.round(random.uniform(-largest_shared, largest_shared) + random.normal(0, own_deviation, turbines), 1)


def draw_events(random, turbines, wind):
    """Return the farm's events, each on another turbine."""
    rows_by_day = wind["speed"].resample("D").count()
    fullness = rows_by_day.rolling(DAYS_AROUND_START, center=True).mean() / ROWS_PER_DAY
    share_gone = rows_by_day.cumsum() / rows_by_day.sum()
    days = rows_by_day.index[share_gone.between(*START_SHARES) & (fullness >= LEAST_FULLNESS)]

    faults = random.permutation(list(FAULT_SIZES))[: int(np.ceil(FAULTY_SHARE * turbines))].tolist()
    events = []
    for turbine, kind in zip(random.permutation(turbines).tolist(), [*faults, *INTERRUPTIONS], strict=False):
        start = days[random.integers(len(days))]
        if kind in INTERRUPTIONS:
            cap_percent = int(random.integers(*CAPS)) if kind == "curtailed" else 0
            events.append(Event(turbine, kind, start, int(random.integers(*INTERRUPTION_DAYS)), cap_percent))
        else:
            smallest, largest, signs = FAULT_SIZES[kind]
            size = round(float(random.choice(signs) * random.uniform(smallest, largest)), 1)
            events.append(Event(turbine, kind, start, size))
    return events


def size_by_row(events, kind, turbine, time):
    """Return the size of a turbine's fault of one kind at each time, which is 0 while it has none."""
    sizes = np.zeros(len(time))
    for event in events:
        if (event.kind, event.turbine) == (kind, turbine):
            sizes[event.rows(time)] = event.size
    return sizes


def cap_by_row(events, turbine, time):
    """Return the share of its rated power that a turbine may make at each time: infinite while nothing holds it."""
    caps = np.full(len(time), np.inf)
    for event in events:
        if event.kind in INTERRUPTIONS and event.turbine == turbine:
            caps[event.rows(time)] = event.cap_percent / 100
    return caps
