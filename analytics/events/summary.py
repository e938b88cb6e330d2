"""The result of the event search laid out for JSON. The keys are released, and docs/commands.md lists them."""

from typing import TYPE_CHECKING

from analytics.clock import MINUTE

if TYPE_CHECKING:
    from analytics.events.result import EventResult


def summarise(result: "EventResult") -> dict[str, object]:
    """Return the result as dictionaries, lists, numbers, times and text."""
    search = result.search
    channels = [
        {"name": track.name, "unit": track.quantity.unit, "spread": spread}
        for track, spread in zip(search.series.tracks, result.scan.spreads, strict=True)
    ]
    return {
        "headline": result.headline,
        "shape": search.shape,
        "window_minutes": search.window_length / MINUTE,
        "channels": channels,
        "fitted_channel": search.fitted_track.name,
        "windows_searched": result.windows_searched,
        "windows_passing": result.windows_passing,
        "events": [vars(event) for event in result.events],
        "notes": result.notes,
    }
