"""Figures of the listed events: where they lie in the record, all side by side, and one in detail."""

import numpy as np
import plotly.graph_objects as go

from analytics.events import Event, EventResult
from analytics.events.excerpts import Excerpt, cut_excerpts
from analytics.maths import circular
from analytics.maths.arrays import Floats
from components.common import tables, theme, wind_figures
from components.common.wind_figures import Zoom
from components.events.drawing import (
    DATA_COLOUR,
    FIT_COLOUR,
    axis_title,
    compass_ticks,
    rows_for_small_plot,
    window_minutes,
)

_MOST_IN_GALLERY = 24
_GALLERY_COLUMNS = 4
# The principal axes are drawn this many standard deviations to either side.
_AXIS_DEVIATIONS = 2


def event_key(event: Event) -> str:
    """Return the text that stands for an event in the address, and in a click on a chart or a table."""
    return f"{event.start:%Y%m%dT%H%M%S}"


def timeline(result: EventResult, zoom: Zoom = None) -> go.Figure:
    """Return the fitted track over the whole record, with a marker on each event."""
    zone = result.options.timezone
    track = result.search.fitted_track
    time = result.search.series.time
    figure = theme.figure(
        260,
        xaxis={"type": "date"},
        yaxis={"title": axis_title(track), "fixedrange": True},
        selectdirection="h",
        showlegend=False,
        margin={"t": 8},
    )
    is_circular = track.quantity.is_circular
    figure.add_trace(wind_figures.thinned(time, track.values, zone, zoom, DATA_COLOUR, is_circular=is_circular))
    if result.events:
        middles = [event.start + (event.end - event.start) / 2 for event in result.events]
        ranks = range(1, len(result.events) + 1)
        figure.add_scatter(
            x=theme.wall_clock(middles, zone),
            y=track.values[time.get_indexer(middles, method="nearest")],
            mode="markers+text",
            text=[str(rank) if rank <= _MOST_IN_GALLERY else "" for rank in ranks],
            textposition="top center",
            marker={"color": FIT_COLOUR, "size": 10, "line": {"color": "white", "width": 1}},
            customdata=[event_key(event) for event in result.events],
            hovertext=[result.describe(event) for event in result.events],
            hoverinfo="x+text",
        )
    return wind_figures.zoomed(figure, zoom, zone)


def gallery(result: EventResult) -> go.Figure:
    """Return a small plot of each of the first events, with the fitted shape."""
    search = result.search
    events = result.events[:_MOST_IN_GALLERY]
    columns = min(_GALLERY_COLUMNS, len(events))
    figure = theme.cells(len(events), columns, 200, showlegend=False, margin={"t": 40})
    drawn_rows = rows_for_small_plot(search)
    minutes = window_minutes(search)[drawn_rows].astype(np.float32)

    traces = []
    labels = []
    for cell, (event, excerpt) in enumerate(zip(events, cut_excerpts(search, events), strict=True)):
        measured = excerpt.values[search.fitted_index]
        for values, colour, width in ((measured, DATA_COLOUR, 1), (excerpt.fitted_shape, FIT_COLOUR, 2)):
            trace = go.Scatter(
                x=minutes,
                y=values[drawn_rows].astype(np.float32),
                mode="lines",
                line={"color": colour, "width": width},
                hoverinfo="none",
                customdata=[event_key(event)] * len(minutes),
                **theme.cell(cell),
            )
            traces.append(trace)

        is_first_in_row = cell % columns == 0
        is_last_in_column = cell >= len(events) - columns
        y_axis = theme.y_axis(figure, cell)
        y_axis.update(compass_ticks(measured) if search.fitted_track.quantity.is_circular else {"nticks": 4})
        y_axis.title = axis_title(search.fitted_track) if is_first_in_row else None
        theme.x_axis(figure, cell).title = "Minutes" if is_last_in_column else None

        start = tables.local_time(event.start, result.options.timezone)
        labels.append(theme.label_cell(cell, f"<b>{cell + 1}</b> {start}<br>{result.describe(event)}"))

    figure.add_traces(traces)
    figure.update_xaxes(nticks=4, tickangle=0)
    return figure.update_layout(annotations=labels, hoverdistance=-1)


def detail(result: EventResult, event: Event, excerpt: Excerpt) -> go.Figure:
    """Return every track during an event, and for as long again before and after it."""
    search = result.search
    series = search.series
    zone = result.options.timezone
    shown_rows = slice(max(excerpt.first_row - search.window_rows, 0), excerpt.first_row + 2 * search.window_rows)
    rows_before = excerpt.first_row - shown_rows.start
    during_event = slice(rows_before, rows_before + search.window_rows)
    time = theme.wall_clock(series.time[shown_rows], zone)

    figure = theme.stacked([axis_title(track, series.tracks) for track in series.tracks], 170)
    for panel, track in enumerate(series.tracks):
        values = track.values[shown_rows]
        if track.quantity.is_circular:
            values = _continued_directions(values, excerpt.values[panel], during_event)
            theme.y_axis(figure, panel).update(compass_ticks(values))
        figure.add_scatter(
            x=time,
            y=values.astype(np.float32),
            yaxis=theme.panel(panel),
            line={"color": DATA_COLOUR, "width": 1.2},
            name="Measured",
            showlegend=panel == 0,
            mode="lines",
        )
    figure.add_scatter(
        x=time[during_event],
        y=excerpt.fitted_shape,
        yaxis=theme.panel(search.fitted_index),
        line={"color": FIT_COLOUR, "width": 2.5},
        name="Fit",
        mode="lines",
    )
    start, end = theme.wall_clock([event.start, event.end], zone)
    shade = theme.faint(FIT_COLOUR, 0.07)
    return figure.add_shape(type="rect", x0=start, x1=end, y0=0, y1=1, yref="paper", fillcolor=shade, line_width=0)


def _continued_directions(shown: Floats, in_event: Floats, during_event: slice) -> Floats:
    """Return the shown directions with whole turns added, so that they join the event's without a jump."""
    before = in_event[0] + circular.difference(shown[: during_event.start], in_event[0])
    after = in_event[-1] + circular.difference(shown[during_event.stop :], in_event[-1])
    return np.concatenate([before, in_event, after])


def residual_cloud(result: EventResult, excerpt: Excerpt) -> go.Figure:
    """Return what the shape leaves of the first two tracks, each over its spread, with the cloud's principal axes."""
    tracks = result.search.series.tracks[:2]
    residuals = excerpt.values.copy()
    residuals[result.search.fitted_index] -= excerpt.fitted_shape
    centred = residuals[:2] - residuals[:2].mean(axis=1, keepdims=True)
    points = centred / np.array(result.scan.spreads[:2])[:, None]

    figure = theme.figure(
        380,
        xaxis={"title": f"{axis_title(tracks[0], tracks)} ÷ its spread"},
        yaxis={"title": f"{axis_title(tracks[1], tracks)} ÷ its spread", "scaleanchor": "x"},
        showlegend=False,
    )
    marker = {"color": DATA_COLOUR, "size": 5, "opacity": 0.6}
    figure.add_scatter(x=points[0], y=points[1], mode="markers", marker=marker)

    variances, unit_axes = np.linalg.eigh(np.cov(points))
    half_axes = unit_axes * _AXIS_DEVIATIONS * np.sqrt(np.maximum(variances, 0))
    # Each as [principal axis, end].
    x, y = half_axes[:, :, None] * [-1, 1]
    line = {"color": FIT_COLOUR, "width": 2.5}
    return figure.add_scatter(**theme.lines(x, y), mode="lines", line=line, hoverinfo="skip")
