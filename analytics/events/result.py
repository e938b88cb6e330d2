"""The result of the event search, and the quick stages that fill it in for one order and set of filters."""

from dataclasses import dataclass

import pandas as pd

from analytics.events import excerpts, summary, wording
from analytics.events.options import EventOptions
from analytics.events.preparation.plan import Search
from analytics.events.ranking.events import Event, best_distinct_windows, event_at
from analytics.events.ranking.filters import passing_windows
from analytics.events.ranking.order import score_windows
from analytics.events.scanning.scan import Scan


@dataclass(frozen=True, kw_only=True)
class EventResult:
    """The events that a search found, as `search_events` returns them.

    Attributes
    ----------
    headline
        The answer in a sentence: when the first event began, and what it was.
    events
        The best windows that pass the filters and do not overlap, best first.
    windows_searched
        How many windows the shape was fitted to.
    windows_passing
        How many of them pass the filters, overlapping or not.
    notes
        Which rows and windows were searched, and which were left out.
    span
        The start and the exclusive end of the record, in UTC.
    scan
        What the slow part of the search found for every window.
    options
        The options that this result is for.
    """

    headline: str
    events: tuple[Event, ...]
    windows_searched: int
    windows_passing: int
    notes: tuple[str, ...]
    span: tuple[pd.Timestamp, pd.Timestamp]
    scan: Scan
    options: EventOptions

    @property
    def search(self) -> Search:
        """The tracks that were searched, and the length of a window."""
        return self.scan.search

    def revised(self, options: EventOptions) -> "EventResult":
        """Return the result for other filters or another order, without fitting again.

        Parameters
        ----------
        options
            They may differ from this result's in ``order``, ``top`` and the filters.

        Returns
        -------
        EventResult
            A new result, which shares this one's scan.

        Raises
        ------
        ValueError
            If the options differ in something that needs the search to be run again.
        """
        self.options.require_same_slow_part(options)
        return list_events(self.scan, options)

    def rows(self, event: Event) -> pd.DataFrame:
        """Return an event's rows, with the fitted shape beside them.

        Parameters
        ----------
        event
            An event of this search.

        Returns
        -------
        pandas.DataFrame
            The column ``time`` in UTC, a column for each searched channel, and one for the fitted shape. Their
            headings give the units.
        """
        return excerpts.excerpt_table(self.search, event)

    def describe(self, event: Event) -> str:
        """Return an event's size in a few words, such as ``+2.4 m/s per hour``."""
        return wording.describe_event(event, self.search)

    def to_dict(self) -> dict[str, object]:
        """Return what ``anemoscope events --json`` prints. docs/commands.md lists the keys."""
        return summary.summarise(self)


def list_events(scan: Scan, options: EventOptions) -> EventResult:
    """Return the result for the filters and the order in the options. This is the quick part of the search."""
    passes = passing_windows(scan, options)
    scores = score_windows(scan, options.order)
    indices = best_distinct_windows(scan, scores, options.top, among=passes)
    events = tuple(event_at(scan, index) for index in indices)

    series = scan.search.series
    windows_passing = int(passes.sum())
    return EventResult(
        events=events,
        windows_searched=len(scan.starts),
        windows_passing=windows_passing,
        span=(series.time[0], series.time[-1] + series.step),
        scan=scan,
        options=options,
        headline=wording.headline(events, scan.search, options),
        notes=wording.notes(scan, windows_passing, options),
    )
