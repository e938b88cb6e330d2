"""Figures of how the searched rows are distributed, whatever the shape."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import plotly.graph_objects as go

from analytics.events.preparation.series import Track
from analytics.maths.arrays import Floats
from components.common import theme
from components.events.drawing import DATA_COLOUR, axis_title

_BINS = 40
_DEGREES_PER_BIN = 10
# The bins end at this quantile, so that a few extreme values do not squeeze the rest.
_TOP_QUANTILE = 0.995
# Three tracks make three pairs, which fill a row.
_MOST_PAIRED_TRACKS = 3


def histograms(tracks: Sequence[Track]) -> go.Figure:
    """Return a histogram of each track, in percent of its rows."""
    figure = theme.cells(len(tracks), min(len(tracks), 3), 250, gap=0.08, showlegend=False, bargap=0.05)
    for cell, track in enumerate(tracks):
        present = track.values[np.isfinite(track.values)]
        counts, edges = np.histogram(present, _bin_edges(track))
        figure.add_bar(
            x=(edges[1:] + edges[:-1]) / 2,
            y=100 * counts / len(present),
            marker_color=DATA_COLOUR,
            hovertemplate="%{x:.3g}: %{y:.1f}%<extra></extra>",
            **theme.cell(cell),
        )
        theme.x_axis(figure, cell).title = axis_title(track, tracks)
    return figure.update_layout(yaxis_title="Rows (%)")


def pair_histograms(tracks: Sequence[Track]) -> go.Figure:
    """Return a heat map for each pair of the first tracks, in percent of its commonest bin."""
    pairs = list(combinations(tracks[:_MOST_PAIRED_TRACKS], 2))
    is_searched = np.isfinite(tracks[0].values)
    colour_axis = {"colorscale": theme.SHADING, "colorbar": theme.colour_bar("% of the commonest"), "cmin": 0}
    figure = theme.cells(len(pairs), len(pairs), 290, gap=0.12, coloraxis=colour_axis)
    for cell, (x_track, y_track) in enumerate(pairs):
        counts, x_edges, y_edges = np.histogram2d(
            x_track.values[is_searched], y_track.values[is_searched], [_bin_edges(x_track), _bin_edges(y_track)]
        )
        percent = 100 * counts.T / max(counts.max(), 1)
        figure.add_heatmap(
            z=percent.astype(np.float32),
            x=x_edges,
            y=y_edges,
            coloraxis="coloraxis",
            hovertemplate="%{z:.0f}%<extra></extra>",
            **theme.cell(cell),
        )
        theme.x_axis(figure, cell).title = axis_title(x_track, tracks)
        theme.y_axis(figure, cell).title = axis_title(y_track, tracks)
    return figure


def _bin_edges(track: Track) -> Floats:
    if track.quantity.is_circular:
        return np.arange(0.0, 361, _DEGREES_PER_BIN)
    present = track.values[np.isfinite(track.values)]
    limits = (float(present.min()), float(np.quantile(present, _TOP_QUANTILE)))
    return np.histogram_bin_edges(present, _BINS, limits)
