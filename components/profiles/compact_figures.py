"""Figures that compare profiles rebuilt from compact storage with the measured ones."""

import numpy as np
import plotly.graph_objects as go

from analytics.profiles.compact import Rebuilding
from components.common import theme
from components.profiles.style import HEIGHT_TITLE, LEGEND_ABOVE_CELLS, SPEED_TITLE

#: The label of each example, and the quantile of the correlations at which it is taken.
_EXAMPLES = {"5% are worse": 0.05, "25% are worse": 0.25, "Median": 0.5, "25% are better": 0.75, "5% are better": 0.95}
_HISTOGRAM_BARS = 50


def examples(rebuilding: Rebuilding) -> go.Figure:
    """Draw five profiles, from a poor match to a good one."""
    # A flat profile has no correlation, but is rebuilt exactly.
    worst_first = np.argsort(np.nan_to_num(rebuilding.correlations(), nan=1))
    figure = theme.cells(len(_EXAMPLES), len(_EXAMPLES), 290, margin={"t": 56}, legend=LEGEND_ABOVE_CELLS)
    labels = []
    for cell, (label, quantile) in enumerate(_EXAMPLES.items()):
        row = worst_first[int(quantile * len(worst_first))]
        for name, speeds, mode, colour in (
            ("Measured", rebuilding.measured[row], "markers", theme.INK),
            ("Rebuilt", rebuilding.rebuilt[row], "lines", theme.SERIES[0]),
        ):
            figure.add_scatter(
                x=speeds,
                y=rebuilding.heights,
                name=name,
                legendgroup=name,
                showlegend=cell == 0,
                mode=mode,
                marker_color=colour,
                **theme.cell(cell),
            )
        labels.append(theme.label_cell(cell, label))
    figure.update_xaxes(title=SPEED_TITLE, nticks=4)
    return figure.update_layout(yaxis_title=HEIGHT_TITLE, annotations=labels)


def correlation_histogram(rebuilding: Rebuilding) -> go.Figure:
    """Draw a histogram of the correlations. Its first bar also holds the few that are lower."""
    correlations = rebuilding.correlations()
    correlations = correlations[np.isfinite(correlations)]
    start = 0.0
    if len(correlations):
        # The axis starts at the first percentile, rounded down to a twentieth, and at 0.95 at the latest.
        start = min(float(np.floor(20 * np.quantile(correlations, 0.01)) / 20), 0.95)
    counts, edges = np.histogram(np.maximum(correlations, start), _HISTOGRAM_BARS, (start, 1))
    middles = (edges[1:] + edges[:-1]) / 2
    figure = theme.figure(
        280, xaxis={"title": "Correlation of rebuilt with measured"}, yaxis={"title": "Profiles"}, bargap=0.05
    )
    return figure.add_bar(x=middles, y=counts, hovertemplate="%{x:.3f}: %{y:,}<extra></extra>")
