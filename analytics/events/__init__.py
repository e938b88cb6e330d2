"""Event search: when the wind was steady, ramped, oscillated, turned or gusted."""

from analytics.events.options import EventOptions
from analytics.events.result import Event, EventResult
from analytics.events.study import search_events

__all__ = ["Event", "EventOptions", "EventResult", "search_events"]
