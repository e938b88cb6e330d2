"""The event search, after Hamilton (2020)."""

from analytics.events.options import EventOptions
from analytics.events.preparation.plan import plan_search
from analytics.events.preparation.series import prepare_series
from analytics.events.result import EventResult, list_events
from analytics.events.scanning.scan import scan_windows
from analytics.measurements import Measurements
from analytics.quality.flagging import ensure_flags
from analytics.work import Progress, no_progress, part_of


def search_events(
    measurements: Measurements, options: EventOptions | None = None, *, progress: Progress = no_progress
) -> EventResult:
    """Fit a shape to every window of a record, and list the best matches that do not overlap.

    Parameters
    ----------
    measurements
        Any series; the search is at its best on rows a minute apart. The default quality flags are applied unless the
        measurements have flags already.
    options
        The shape, the window, the channels and the filters. Without them, the search is for ramps in the wind speed.
    progress
        Called with the share of the work that is done, from 0 to 1, and the name of the current step.

    Returns
    -------
    EventResult
        The events, best first. There are none if no window passes the filters.

    Raises
    ------
    InputError
        If a named channel does not exist, or all are constant or missing; if the window holds under 8 or over 10,000
        rows; if every window has a gap or a stuck channel; if a turn is sought without a direction; or if the example
        for ``like`` is missing, has a gap or does not change.

    References
    ----------
    Hamilton (2020), on the total variation of atmospheric data. docs/events.md lists where this search departs from it.

    Examples
    --------
    The simulated mast has a turn of 90° clockwise planted in it, and one the other way:

    >>> from analytics.samples import simulate_mast
    >>> mast = simulate_mast(days=12)
    >>> result = search_events(mast.measurements, EventOptions(shape="turn"))
    >>> len(result.events)
    12

    Another filter needs no new fits:

    >>> clockwise = result.revised(EventOptions(shape="turn", size_from=0)).events[0]
    >>> round(clockwise.parameters["degrees_turned"], -1)
    90.0
    >>> len(result.rows(clockwise))
    120
    """
    options = options or EventOptions()
    progress(0.0, "Choosing the windows")
    series = prepare_series(ensure_flags(measurements), options)
    search = plan_search(series, options)
    scan = scan_windows(search, options, part_of(progress, 0.05, 1.0))
    return list_events(scan, options)
