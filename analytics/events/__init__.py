"""Event search: when the wind was steady, ramped, oscillated, turned or gusted.

``study`` runs the stages in this order. The first two are the slow part, which ``EventResult.revised`` reuses.

1. ``preparation`` puts the channels on a regular time axis, and settles the length of the window.
2. ``scanning`` fits one of the ``shapes`` to every window, and measures what it leaves.
3. ``ranking`` filters and orders the windows, and lists the best that do not overlap as events.
4. ``wording`` makes the sentences, ``result`` gathers the values, and ``summary`` lays them out for JSON.

``excerpts`` gives an event's own rows with the fitted shape, for a chart or a download.
"""

from analytics.events.options import EventOptions
from analytics.events.ranking.events import Event
from analytics.events.result import EventResult
from analytics.events.study import search_events

__all__ = ["Event", "EventOptions", "EventResult", "search_events"]
