"""How the event search is called on a dataset."""

from analytics.events import EventOptions, EventResult, search_events
from analytics.work import Progress
from workspace.catalogue.study import Inputs

OPTIONS = EventOptions


def compute(inputs: Inputs, options: EventOptions, progress: Progress) -> EventResult:
    return search_events(inputs.measurements, options, progress=progress)
