"""The event search, after Hamilton (2020)."""

from analytics.events.options import EventOptions
from analytics.events.result import EventResult
from analytics.events.scan import plan, scan
from analytics.events.series import prepare
from analytics.measurements import Measurements
from analytics.quality.flagging import ensure_flags
from analytics.work import Progress, no_progress, part_of


def search_events(
    measurements: Measurements, options: EventOptions | None = None, *, progress: Progress = no_progress
) -> EventResult:
    """Fit a shape to every window of a record, and rank the distinct matches."""
    options = options or EventOptions()
    progress(0.0, "Choosing the windows")
    search = plan(prepare(ensure_flags(measurements), options), options)
    return EventResult(scan(search, options, part_of(progress, 0.05, 1.0)), options)
