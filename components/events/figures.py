"""Figures of the event search."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.events import Event, EventResult
from analytics.events.series import Track
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from components.common import tables, theme, wind_figures
from components.common.wind_figures import Zoom

DATA, FIT = theme.SERIES[0], theme.SERIES[4]
MOST_IN_GALLERY = 24


def key_of(event: Event) -> str:
    return f"{event.start:%Y%m%dT%H%M%S}"


def axis_title(track: Track, beside: Sequence[Track] = ()) -> str:
    """Its quantity, unless that would not tell it from the others; channels' names are often too long for an axis."""
    if track.quantity != Quantity.OTHER and sum(other.quantity == track.quantity for other in beside) < 2:
        return theme.quantity_title(track.quantity)
    return theme.text(track.quantity.labelled(track.name).removesuffix(" (fraction)"), 22)


def _compass(values: Floats) -> dict[str, object]:
    """Ticks for directions that run on past north without a jump."""
    low, high = np.nanmin(values), np.nanmax(values)
    step = next((size for size in (2, 5, 10, 20, 45, 90) if (high - low) / size < 5), 180)
    ticks = np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step
    return {"tickvals": ticks, "ticktext": [f"{tick % 360:g}" for tick in ticks]}


def timeline(result: EventResult, zoom: Zoom = None) -> go.Figure:
    search, zone = result.search, result.options.timezone
    track, time = search.track, search.series.time
    figure = theme.figure(
        260,
        xaxis={"type": "date"},
        yaxis={"title": axis_title(track), "fixedrange": True},
        selectdirection="h",
        showlegend=False,
        margin={"t": 8},
    )
    figure.add_trace(wind_figures.thinned(time, track.values, zone, zoom, DATA, is_circular=track.quantity.is_circular))
    middles = [event.start + (event.end - event.start) / 2 for event in result.events]
    if middles:
        figure.add_scatter(
            x=theme.wall_clock(middles, zone),
            y=track.values[time.get_indexer(middles, method="nearest")],
            mode="markers+text",
            text=[str(rank) if rank <= MOST_IN_GALLERY else "" for rank in range(1, len(middles) + 1)],
            textposition="top center",
            marker={"color": FIT, "size": 10, "line": {"color": "white", "width": 1}},
            customdata=[key_of(event) for event in result.events],
            hovertext=[result.describe(event) for event in result.events],
            hoverinfo="x+text",
        )
    return wind_figures.zoomed(figure, zoom, zone)


def gallery(result: EventResult) -> go.Figure:
    events, search = result.events[:MOST_IN_GALLERY], result.search
    across = min(4, len(events))
    figure, traces = theme.cells(len(events), across, 200, showlegend=False, margin={"t": 40}), []
    minutes = (np.arange(search.rows) * (search.series.step / pd.Timedelta(minutes=1))).astype(np.float32)
    every = -(-search.rows // 400)
    for place, event in enumerate(events):
        block, fitted = result.window(event)
        common = {"x": minutes[::every], "mode": "lines", "hoverinfo": "none", **theme.cell(place)}
        common["customdata"] = [key_of(event)] * len(minutes[::every])
        traces += [
            go.Scatter(y=block[search.target, ::every].astype(np.float32), line={"color": DATA, "width": 1}, **common),
            go.Scatter(y=fitted[::every].astype(np.float32), line={"color": FIT, "width": 2}, **common),
        ]
        axis = theme.y_axis(figure, place)
        axis.update(_compass(block[search.target]) if search.track.quantity.is_circular else {"nticks": 4})
        axis.title = None if place % across else axis_title(search.track)
        theme.x_axis(figure, place).title = "Minutes" if place >= len(events) - across else None
    labels = [
        theme.label_cell(
            place,
            f"<b>{place + 1}</b> {tables.local_time(event.start, result.options.timezone)}<br>{result.describe(event)}",
        )
        for place, event in enumerate(events)
    ]
    return (
        figure.add_traces(traces)
        .update_xaxes(nticks=4, tickangle=0)
        .update_layout(annotations=labels, hoverdistance=-1)
    )


def detail(result: EventResult, event: Event) -> go.Figure:
    """With as much again before and after."""
    search, zone = result.search, result.options.timezone
    series, first = search.series, search.series.time.get_loc(event.start)
    rows = slice(max(first - search.rows, 0), first + 2 * search.rows)
    figure = theme.stacked([axis_title(track, series.tracks) for track in series.tracks], 170)
    time, (block, fitted) = theme.wall_clock(series.time[rows], zone), result.window(event)
    inside = slice(first - rows.start, first - rows.start + search.rows)
    for place, track in enumerate(series.tracks):
        values = track.values[rows].copy()
        if track.quantity.is_circular:
            values[: inside.start] = block[place, 0] + circular.difference(values[: inside.start], block[place, 0])
            values[inside.stop :] = block[place, -1] + circular.difference(values[inside.stop :], block[place, -1])
            values[inside] = block[place]
            theme.y_axis(figure, place).update(_compass(values))
        line = {"color": DATA, "width": 1.2}
        figure.add_scatter(
            x=time,
            y=values.astype(np.float32),
            yaxis=theme.panel(place),
            line=line,
            name="Measured",
            showlegend=not place,
            mode="lines",
        )
    figure.add_scatter(
        x=time[inside],
        y=fitted,
        yaxis=theme.panel(search.target),
        line={"color": FIT, "width": 2.5},
        name="Fit",
        mode="lines",
    )
    edges = theme.wall_clock([event.start, event.end], zone)
    return figure.add_shape(
        type="rect", x0=edges[0], x1=edges[1], y0=0, y1=1, yref="paper", fillcolor=theme.faint(FIT, 0.07), line_width=0
    )


def scatter(result: EventResult, event: Event) -> go.Figure:
    """What the shape leaves of the first two channels, in the record's spreads, with its principal axes."""
    tracks, (block, fitted) = result.search.series.tracks[:2], result.window(event)
    block[result.search.target] -= fitted
    points = (block[:2] - block[:2].mean(axis=1, keepdims=True)) / [[track.spread] for track in tracks]
    variances, axes = np.linalg.eigh(np.cov(points))
    figure = theme.figure(
        380,
        xaxis={"title": f"{axis_title(tracks[0], tracks)} ÷ its spread"},
        yaxis={"title": f"{axis_title(tracks[1], tracks)} ÷ its spread", "scaleanchor": "x"},
        showlegend=False,
    )
    figure.add_scatter(x=points[0], y=points[1], mode="markers", marker={"color": DATA, "size": 5, "opacity": 0.6})
    x, y = (axes * 2 * np.sqrt(np.maximum(variances, 0)))[:, :, None] * [-1, 1]
    return figure.add_scatter(**theme.lines(x, y), mode="lines", line={"color": FIT, "width": 2.5}, hoverinfo="skip")


def distributions(result: EventResult) -> go.Figure:
    scan, unit = result.scan, result.search.track.quantity.unit
    figure = theme.cells(2, 2, 280, gap=0.08, barmode="overlay", bargap=0)
    variations = [("Windows", scan.total_variation, DATA)]
    if result.options.remove_outliers:
        variations = [("With outliers", scan.with_outliers, FIT), ("Without", scan.total_variation, DATA)]
    for place, (title, series) in enumerate(
        (
            ("Total variation", variations),
            (f"Residual ({unit})" if unit else "Residual", [("Windows", scan.residual, DATA)]),
        )
    ):
        logs = [np.log10(values[values > 0]) for _, values, _ in series]
        edges = np.histogram_bin_edges(logs[0], 60)
        for (name, _, colour), own in zip(series, logs, strict=True):
            figure.add_scatter(
                x=10 ** edges[:-1],
                y=np.histogram(own, edges)[0],
                line={"shape": "hv", "color": colour, "width": 1},
                mode="lines",
                fill="tozeroy",
                name=name,
                showlegend=len(series) > 1,
                **theme.cell(place),
            )
        ticks = {"dtick": "D2", "tickformat": "~g"} if np.ptp(edges) < 2.5 else {"exponentformat": "power", "nticks": 5}
        theme.x_axis(figure, place).update(title=title, type="log", minorloglabels="complete", **ticks)
    return figure.update_layout(yaxis_title="Windows")


def extremes(result: EventResult) -> go.Figure:
    """The five least and five most variable windows, each channel about its mean."""
    tracks, variation = result.search.series.tracks, result.scan.total_variation
    figure = theme.cells(len(tracks), min(len(tracks), 3), 280, gap=0.11)
    minutes = np.arange(result.search.rows) * (result.search.series.step / pd.Timedelta(minutes=1))
    every = -(-len(minutes) // 400)
    for name, badness, colour in (("Most variable", -variation, FIT), ("Least variable", variation, DATA)):
        blocks = result.search.blocks(np.sort(result.scan.starts[result.distinct(badness, 5)]))
        for place, track in enumerate(tracks):
            look = {"mode": "lines", "line": {"color": theme.faint(colour, 0.7), "width": 1}, "hoverinfo": "skip"}
            points = theme.lines(minutes[::every], blocks[place, :, ::every])
            figure.add_scatter(**points, name=name, legendgroup=name, showlegend=not place, **look, **theme.cell(place))
            theme.y_axis(figure, place).title = axis_title(track, tracks)
    return figure.update_xaxes(title="Minutes")


def _edges(track: Track) -> Floats:
    if track.quantity.is_circular:
        return np.arange(0.0, 361, 10)
    present = track.values[np.isfinite(track.values)]
    return np.histogram_bin_edges(present, 40, (float(present.min()), float(np.quantile(present, 0.995))))


def histograms(tracks: Sequence[Track]) -> go.Figure:
    figure = theme.cells(len(tracks), min(len(tracks), 3), 250, gap=0.08, showlegend=False, bargap=0.05)
    for place, track in enumerate(tracks):
        counts, edges = np.histogram(track.values[np.isfinite(track.values)], _edges(track))
        shares = 100 * counts / np.isfinite(track.values).sum()
        hover = "%{x:.3g}: %{y:.1f}%<extra></extra>"
        figure.add_bar(
            x=(edges[1:] + edges[:-1]) / 2, y=shares, marker_color=DATA, hovertemplate=hover, **theme.cell(place)
        )
        theme.x_axis(figure, place).title = axis_title(track, tracks)
    return figure.update_layout(yaxis_title="Rows (%)")


def pair_histograms(tracks: Sequence[Track]) -> go.Figure:
    pairs, kept = list(combinations(tracks[:3], 2)), np.isfinite(tracks[0].values)
    scale = {"colorscale": theme.SHADING, "colorbar": theme.colour_bar("% of the commonest"), "cmin": 0}
    figure = theme.cells(len(pairs), len(pairs), 290, gap=0.12, coloraxis=scale)
    for place, (one, other) in enumerate(pairs):
        counts, x, y = np.histogram2d(one.values[kept], other.values[kept], [_edges(one), _edges(other)])
        shares, hover = (100 * counts.T / max(counts.max(), 1)).astype(np.float32), "%{z:.0f}%<extra></extra>"
        figure.add_heatmap(z=shares, x=x, y=y, coloraxis="coloraxis", hovertemplate=hover, **theme.cell(place))
        theme.x_axis(figure, place).title = axis_title(one, tracks)
        theme.y_axis(figure, place).title = axis_title(other, tracks)
    return figure
