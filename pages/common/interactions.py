"""Reads what the user did from a callback's inputs: a pressed button, a typed number, a zoom or a selection.

A chart's time axis shows the site's clock, so the times here are text without a zone.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dash import ctx
from dash.exceptions import PreventUpdate

from analytics.options import parse_number

#: What Plotly reports as a chart's ``relayoutData`` or ``selectedData``. None until the user has done something.
ChartEvent = Mapping[str, Any] | None

_TO_THE_SECOND = "%Y-%m-%d %H:%M:%S"
_TO_THE_MINUTE = "%Y-%m-%d %H:%M"


def require_click() -> None:
    """Stop the callback unless a button was pressed. Dash also calls it when a button first appears."""
    if not ctx.triggered_id or not ctx.triggered[0]["value"]:
        raise PreventUpdate


def clicked_id() -> Mapping[str, str]:
    """Return the id of the button that was pressed, among those that match a pattern. Stops the callback if none."""
    require_click()
    return ctx.triggered_id


def typed_number(value: float | str) -> float:
    """Return a number field's value. The field reports text while its content is unusual, such as ``5.`` or ``-``."""
    if isinstance(value, int | float):
        return value
    return parse_number(value, "the field")


def zoomed_period(relayout: ChartEvent) -> tuple[str, str] | None:
    """Return the start and end that a chart was zoomed to, or None if the event names none."""
    if not relayout:
        return None
    # Plotly reports the range as one list or as two keys, depending on how it was changed.
    start, end = relayout.get("xaxis.range") or (relayout.get("xaxis.range[0]"), relayout.get("xaxis.range[1]"))
    if not start or not end:
        return None
    return _written_out(start, _TO_THE_SECOND), _written_out(end, _TO_THE_SECOND)


def require_zoom(relayout: ChartEvent) -> None:
    """Stop the callback unless the user zoomed in or out. Plotly also reports a resize, or a change of tool."""
    period = zoomed_period(relayout)
    if period is None:
        has_zoomed = "xaxis.autorange" in (relayout or {})
    else:
        start, end = period
        has_zoomed = start != end
    if not has_zoomed:
        raise PreventUpdate


def selected_period(selection: ChartEvent) -> tuple[str, str] | None:
    """Return the start and end, to the minute, of the box that the user drew on a chart, or None if there is none."""
    if not selection:
        return None
    edges = selection.get("range", {}).get("x")
    if not edges:
        return None
    start, end = sorted(_written_out(edge, _TO_THE_MINUTE) for edge in edges)
    return start, end


def _written_out(edge: str, time_format: str) -> str:
    """Return a time in full. Plotly drops the zeros at its end, and a bare date would be read as that whole day."""
    return pd.Timestamp(edge).strftime(time_format)
