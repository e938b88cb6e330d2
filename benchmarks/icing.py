"""The icing rule against BrightWind's cleaning log of their demo mast."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from analytics.io import read_log
from analytics.quality import Rule, flag
from benchmarks.data import CLEANING_LOG, mast


class LoggedEpisode(NamedTuple):
    start: datetime
    hours: float
    hours_flagged: float


class Agreement(NamedTuple):
    episodes: list[LoggedEpisode]
    hours_flagged_outside: float
    """In the rows that are in no logged episode."""
    share_flagged_outside: float


def against_log():
    """Return how much of each logged episode of icing the rule flags on any sensor, and how much else it flags."""
    measurements = flag(mast())
    time = measurements.time
    hours_per_row = measurements.step.total_seconds() / 3600
    is_flagged = (measurements.flags.to_numpy() & Rule.ICING.value).any(axis=1)
    # The log has a line for each sensor of an episode.
    logged_spans = {(period.start, period.end) for period in read_log(CLEANING_LOG) if period.reason == "Icing"}

    episodes = []
    is_logged = np.zeros(len(time), dtype=bool)
    for start, end in sorted(logged_spans):
        rows = (time >= start) & (time <= end)
        episodes.append(LoggedEpisode(start, rows.sum() * hours_per_row, is_flagged[rows].sum() * hours_per_row))
        is_logged |= rows
    flagged_outside = is_flagged[~is_logged]
    return Agreement(episodes, flagged_outside.sum() * hours_per_row, flagged_outside.mean())


def main():
    episodes, hours_outside, share_outside = against_log()
    print("| Logged episode | Hours | Hours flagged |\n|---|---|---|")
    for episode in episodes:
        print(f"| {episode.start:%Y-%m-%d %H:%M} | {episode.hours:.1f} | {episode.hours_flagged:.1f} |")
    print(f"\nFlagged outside the log: {hours_outside:.0f} h, {share_outside:.2%} of the other rows.")


if __name__ == "__main__":
    main()
