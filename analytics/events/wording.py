"""The headline and the notes of the event search, and each event in words. They are made last, from its numbers."""

from collections.abc import Sequence

from analytics.clock import parse_zone
from analytics.events.options import EventOptions
from analytics.events.preparation.channels import MOST_CHANNELS
from analytics.events.preparation.plan import Search
from analytics.events.preparation.series import Series
from analytics.events.ranking.events import Event
from analytics.events.scanning.scan import Scan
from analytics.wording import counted, date, duration, listed

# What the headline calls the first event. Two shapes have a phrase of their own, and the rest go by the order.
_PHRASE_BY_SHAPE = {"steady": "steadiest spell", "like": "closest match"}
_ADJECTIVE_BY_ORDER = {"best": "clearest", "variation": "least variable", "residual": "best-fitting", "size": "largest"}


def headline(events: Sequence[Event], search: Search, options: EventOptions) -> str:
    """Return the answer: when the first event began, and what it was."""
    if not events:
        return "No window passes the filters."
    first = events[0]
    phrase = _PHRASE_BY_SHAPE.get(options.shape, f"{_ADJECTIVE_BY_ORDER[options.order]} {options.shape}")
    local_start = first.start.tz_convert(parse_zone(options.timezone))
    when = f"{date(first.start, options.timezone)} at {local_start:%H:%M}"
    return f"The {phrase} began on {when}: {describe_event(first, search)}."


def describe_event(event: Event, search: Search) -> str:
    """Return an event's size in a few words, such as ``+2.4 m/s per hour``."""
    parameters = event.parameters
    unit = search.fitted_track.quantity.unit
    match search.shape:
        case "ramp":
            return f"{_amount(parameters['slope_per_hour'], unit, signed=True)} per hour"
        case "wave":
            return f"±{_amount(parameters['amplitude'], unit)} every {parameters['period_minutes']:.0f} min"
        case "turn":
            degrees = parameters["degrees_turned"]
            return f"{abs(degrees):.0f}° {'clockwise' if degrees > 0 else 'anticlockwise'}"
        case "gust":
            return f"a peak of {_amount(parameters['rise'], unit, signed=True)}"
        case "like":
            return f"{parameters['scale']:.0%} of the example's size"
        case _:
            return f"within ±{_amount(event.residual, unit)}"


def notes(scan: Scan, windows_passing: int, options: EventOptions) -> tuple[str, ...]:
    """Return sentences on which rows and windows were searched, and which were left out."""
    return (*_row_notes(scan.search.series, options.calm_speed), *_window_notes(scan, windows_passing))


def _row_notes(series: Series, calm_speed: float) -> list[str]:
    sentences = []
    if series.logger_step < series.step:
        sentences.append(
            f"Rows {duration(series.logger_step)} apart were averaged to 1 minute, where half or more were there."
        )
    if series.dropped_tracks:
        sentences.append(f"{listed(series.dropped_tracks)}: left out, as constant or mostly missing.")
    names = listed((track.name for track in series.tracks), MOST_CHANNELS)
    sentences.append(
        f"Searched {names} in {series.searched_rows:,} rows. Left out: {series.incomplete_rows:,} that are incomplete "
        f"or flagged, and {series.calm_rows:,} under {calm_speed:g} m/s."
    )
    return sentences


def _window_notes(scan: Scan, windows_passing: int) -> list[str]:
    sentences = []
    if scan.stride > 1:
        sentences.append(f"Windows start {duration(scan.stride * scan.search.series.step)} apart.")
    if scan.stuck_windows:
        sentences.append(f"{counted(scan.stuck_windows, 'window')} with a stuck channel left out.")
    sentences.append(
        f"{counted(len(scan.starts), 'window')} of {duration(scan.search.window_length)} searched; "
        f"{windows_passing:,} pass the filters. Overlaps count once."
    )
    return sentences


def _amount(value: float, unit: str, *, signed: bool = False) -> str:
    """Return a value with its unit, and with fewer decimals the larger it is."""
    if abs(value) >= 100:
        decimals = 0
    elif abs(value) >= 1:
        decimals = 1
    else:
        decimals = 2
    sign = "+" if signed else ""
    number = f"{value:{sign},.{decimals}f}"
    if unit in {"", "fraction"}:
        return number
    if unit in {"°", "%"}:
        return number + unit
    return f"{number} {unit}"
