"""Cutting the rows in which a sensor was out into episodes, and gathering episodes into spells.

An *episode* is one unbroken outage, as a half-open range of rows. A *spell* is the episodes that make one finding.
"""

from collections.abc import Iterator
from typing import TypedDict

import numpy as np
import pandas as pd

from analytics.clock import DAY, HOUR
from analytics.health.findings import Period
from analytics.health.sensors.signals import SiteSignals
from analytics.maths import arrays
from analytics.maths.arrays import Mask
from analytics.measurements import WIND, Quantity

Episode = tuple[int, int]
Spell = list[Episode]

#: A recovery that is no longer than this does not end a sensor's episode.
BRIEF_RECOVERY = 3 * HOUR
_MOST_SEPARATE_EPISODES = 4  # A sensor with more would flood the list, so they are gathered.
_SAME_SPELL = 7 * DAY
_SAME_EDGE = DAY / 4  # Speed and direction that fail and recover this close together have one cause.


class Extent(TypedDict):
    """The fields of an ``Outage`` that say when it was."""

    start: pd.Timestamp
    end: pd.Timestamp | None
    duration: pd.Timedelta
    episodes: tuple[Period, ...]


def find_episodes(is_out: Mask, undecided: Mask, *, least_rows: int, bridged_rows: int = 0) -> list[Episode]:
    """The episodes in which at least ``least_rows``, and at least half of the rows, are out.

    An episode runs on through up to ``bridged_rows`` good rows. It also runs through ``undecided`` rows, such as
    missing ones, and so to the end of the data if nothing but those follows it.
    """
    if is_out.sum() < least_rows:
        return []
    decided_rows = np.flatnonzero(is_out | ~undecided)
    episodes = []
    for first, end in arrays.runs(is_out[decided_rows], bridge=bridged_rows):
        if is_out[decided_rows[first:end]].sum() >= max(least_rows, (end - first) / 2):
            end_row = len(is_out) if end == len(decided_rows) else int(decided_rows[end - 1]) + 1
            episodes.append((int(decided_rows[first]), end_row))
    return episodes


def as_spells(site: SiteSignals, episodes: list[Episode]) -> list[Spell]:
    """A spell for each episode; but where there are many, one for all that follow each other within a week."""
    if len(episodes) <= _MOST_SEPARATE_EPISODES:
        return [[episode] for episode in episodes]
    return join_episodes(site, episodes, within=_SAME_SPELL)


def join_episodes(site: SiteSignals, episodes: list[Episode], *, within: pd.Timedelta) -> list[Spell]:
    """The spells of episodes that each begin within this time of the end of the one before."""
    spells: list[Spell] = []
    previous_end_row = 0
    for first_row, end_row in episodes:
        if spells and first_row - previous_end_row <= site.rows_in(within):
            spells[-1].append((first_row, end_row))
        else:
            spells.append([(first_row, end_row)])
        previous_end_row = end_row
    return spells


def spells_of_sensor(
    site: SiteSignals, sensor: int, is_out: dict[Quantity, Mask], undecided: Mask, least_rows: int
) -> Iterator[tuple[tuple[Quantity, ...], Spell]]:
    """A sensor's spells, each with the quantities that it hit. One that hit speed and direction alike comes once."""
    episodes = {
        quantity: find_episodes(
            is_out[quantity], undecided, least_rows=least_rows, bridged_rows=site.rows_in(BRIEF_RECOVERY)
        )
        for quantity in WIND
        if quantity in site.sensors[sensor].channels
    }
    slack = site.rows_in(_SAME_EDGE)
    pairs = [
        (of_speed, of_direction)
        for of_speed in episodes.get(Quantity.SPEED, [])
        for of_direction in episodes.get(Quantity.DIRECTION, [])
        if abs(of_speed[0] - of_direction[0]) <= slack and abs(of_speed[1] - of_direction[1]) <= slack
    ]
    of_both = [(min(speed[0], direction[0]), max(speed[1], direction[1])) for speed, direction in pairs]
    for spell in as_spells(site, of_both):
        yield WIND, spell

    paired = {Quantity.SPEED: [speed for speed, _ in pairs], Quantity.DIRECTION: [direction for _, direction in pairs]}
    for quantity, of_quantity in episodes.items():
        for spell in as_spells(site, [episode for episode in of_quantity if episode not in paired[quantity]]):
            yield (quantity,), spell


def duration_of(site: SiteSignals, spell: Spell) -> pd.Timedelta:
    """The time that a spell's episodes take together."""
    return sum(end_row - first_row for first_row, end_row in spell) * site.step


def extent_of(site: SiteSignals, spell: Spell) -> Extent:
    """When a spell was. Its episodes are listed only if there are several."""
    start, end = site.period(spell[0][0], spell[-1][1])
    episodes = tuple(site.period(*episode) for episode in spell) if len(spell) > 1 else ()
    return Extent(start=start, end=end, duration=duration_of(site, spell), episodes=episodes)
