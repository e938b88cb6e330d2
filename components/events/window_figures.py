"""Figures of all the windows that were scanned."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from analytics.events import EventResult
from analytics.events.ranking.events import best_distinct_windows
from analytics.events.scanning.windows import cut_windows
from analytics.maths.arrays import Floats
from components.common import theme
from components.events.drawing import DATA_COLOUR, FIT_COLOUR, axis_title, rows_for_small_plot, window_minutes

_HISTOGRAM_BINS = 60
# A logarithmic axis that spans fewer decades also gets ticks at 2 and 5.
_FEW_DECADES = 2.5
_EXTREME_WINDOWS = 5


class _Histogram(NamedTuple):
    name: str
    values: Floats
    colour: str


def distributions(result: EventResult) -> go.Figure:
    """Return histograms of the windows' total variation and of their residual, side by side."""
    scan = result.scan
    if result.options.remove_outliers:
        variations = [
            _Histogram("With outliers", scan.total_variation_with_outliers, FIT_COLOUR),
            _Histogram("Without", scan.total_variation, DATA_COLOUR),
        ]
    else:
        variations = [_Histogram("Windows", scan.total_variation, DATA_COLOUR)]
    unit = result.search.fitted_track.quantity.unit
    residual_title = f"Residual ({unit})" if unit else "Residual"

    figure = theme.cells(2, 2, 280, gap=0.08, barmode="overlay", bargap=0)
    _add_log_histograms(figure, 0, "Total variation", variations)
    _add_log_histograms(figure, 1, residual_title, [_Histogram("Windows", scan.residual, DATA_COLOUR)])
    return figure.update_layout(yaxis_title="Windows")


def _add_log_histograms(figure: go.Figure, cell: int, title: str, histograms: list[_Histogram]) -> None:
    """Draw histograms on the logarithmic axis of one cell, all in the bins of the first."""
    logarithms = [np.log10(histogram.values[histogram.values > 0]) for histogram in histograms]
    edges = np.histogram_bin_edges(logarithms[0], _HISTOGRAM_BINS)
    for histogram, log_values in zip(histograms, logarithms, strict=True):
        counts, _ = np.histogram(log_values, edges)
        figure.add_scatter(
            x=10 ** edges[:-1],
            y=counts,
            line={"shape": "hv", "color": histogram.colour, "width": 1},
            mode="lines",
            fill="tozeroy",
            name=histogram.name,
            showlegend=len(histograms) > 1,
            **theme.cell(cell),
        )
    axis = theme.x_axis(figure, cell)
    axis.update(title=title, type="log", minorloglabels="complete")
    if np.ptp(edges) < _FEW_DECADES:
        axis.update(dtick="D2", tickformat="~g")
    else:
        axis.update(exponentformat="power", nticks=5)


def extremes(result: EventResult) -> go.Figure:
    """Return the five most and the five least variable windows, with each track about its own mean."""
    scan = result.scan
    tracks = result.search.series.tracks
    figure = theme.cells(len(tracks), min(len(tracks), 3), 280, gap=0.11)
    drawn_rows = rows_for_small_plot(result.search)
    minutes = window_minutes(result.search)[drawn_rows]
    groups = (
        ("Most variable", -scan.total_variation, FIT_COLOUR),
        ("Least variable", scan.total_variation, DATA_COLOUR),
    )
    for name, scores, colour in groups:
        starts = scan.starts[best_distinct_windows(scan, scores, _EXTREME_WINDOWS)]
        windows = cut_windows(result.search, np.sort(starts))
        for cell, track in enumerate(tracks):
            figure.add_scatter(
                **theme.lines(minutes, windows[cell, :, drawn_rows]),
                name=name,
                legendgroup=name,
                showlegend=cell == 0,
                mode="lines",
                line={"color": theme.faint(colour, 0.7), "width": 1},
                hoverinfo="skip",
                **theme.cell(cell),
            )
            theme.y_axis(figure, cell).title = axis_title(track, tracks)
    return figure.update_xaxes(title="Minutes")
