"""Figures that show all groups of the profile study together."""

import calendar

import numpy as np
import plotly.graph_objects as go

from analytics.maths import arrays
from analytics.profiles import ProfileResult
from components.common import theme
from components.profiles.style import HEIGHT_TITLE, SHAPE_COLOURS

_GROUP_TITLES = {"hour": "Hour of the day", "month": "Month", "sector": "Wind from"}
_GROUPS_IN_A_ROW = 8
#: The room for one group's patterns along the axis of normalised speed, in standard deviations.
_GROUP_WIDTH = 5.5


def _group_axis(result: ProfileResult) -> dict[str, object]:
    return {"title": _GROUP_TITLES[result.options.group_by], "type": "category", "nticks": 9}


def shares(result: ProfileResult) -> go.Figure:
    """Draw a bar for each group, stacked from a block for each of its clusters."""
    figure = theme.figure(
        360,
        barmode="stack",
        bargap=0.12,
        xaxis=_group_axis(result),
        yaxis={"title": "Share of profiles", "ticksuffix": "%", "range": [0, 100]},
        legend={"traceorder": "normal"},
    )
    for shape, colour in SHAPE_COLOURS.items():
        blocks = [(group, cluster) for group in result.groups for cluster in group.clusters if cluster.shape == shape]
        if not blocks:
            continue
        figure.add_bar(
            x=[group.label for group, _ in blocks],
            y=[100 * cluster.share for _, cluster in blocks],
            customdata=[str(group.key) for group, _ in blocks],
            name=shape.capitalize(),
            marker={"color": colour, "line": {"width": 0.6, "color": "white"}},
            hovertemplate="%{x}: a cluster of %{y:.1f}%",
        )
    return figure.update_xaxes(categoryarray=[group.label for group in result.groups])


def mean_shapes(result: ProfileResult) -> go.Figure:
    """Draw each named shape's mean profile relative to its speed at the hub, with the rotor shaded."""
    heights = result.profiles.heights
    figure = theme.figure(
        360,
        xaxis={"title": "Speed ÷ speed at the hub"},
        yaxis={"title": HEIGHT_TITLE},
        showlegend=False,
        margin={"t": 8},
    )
    for shape in result.shapes:
        hub_speed = np.interp(result.rotor.hub_height_m, heights, shape.mean_speeds)
        figure.add_scatter(
            x=shape.mean_speeds / hub_speed,
            y=heights,
            name=shape.name.capitalize(),
            mode="lines+markers",
            line={"color": SHAPE_COLOURS[shape.name], "width": 1 + 5 * shape.share**0.5},
            hovertemplate="%{y:g} m: %{x:.3f}",
        )
    return figure.add_hrect(*result.rotor.tips, fillcolor=theme.GRID, opacity=0.35, line_width=0, layer="below")


def patterns_compared(result: ProfileResult) -> go.Figure:
    """Draw the patterns that cover 90% of each group, side by side.

    The groups of a row share one plot and are moved apart along its axis, since a browser takes seconds to draw a
    plot for each.
    """
    firsts = range(0, len(result.groups), _GROUPS_IN_A_ROW)
    rows = [result.groups[first : first + _GROUPS_IN_A_ROW] for first in firsts]
    figure = theme.cells(len(rows), 1, 210, showlegend=False, margin={"t": 8})
    traces = []
    for row, groups in enumerate(rows):
        middles = _GROUP_WIDTH * np.arange(len(groups))
        theme.x_axis(figure, row).update(tickvals=middles, ticktext=[group.label for group in groups])
        for middle, group in zip(middles, groups, strict=True):
            for cluster in group.clusters[: group.patterns_covering(0.9)]:
                pattern = go.Scatter(
                    x=(middle + result.patterns[cluster.number]).astype(np.float32),
                    y=result.profiles.heights,
                    mode="lines",
                    line={"color": SHAPE_COLOURS[cluster.shape], "width": 1 + 5 * cluster.share},
                    hovertemplate=f"{group.label}: {cluster.shape}, {cluster.share:.0%}<extra></extra>",
                    **theme.cell(row),
                )
                traces.append(pattern)
    figure.add_traces(traces)
    figure.update_xaxes(range=[-0.6 * _GROUP_WIDTH, (len(rows[0]) - 0.4) * _GROUP_WIDTH], zeroline=False)
    return figure.update_yaxes(title=HEIGHT_TITLE)


def patterns_needed(result: ProfileResult) -> go.Figure:
    """Draw how many patterns it takes to cover 75% and 90% of each group."""
    figure = theme.figure(300, xaxis=_group_axis(result), yaxis={"title": "Patterns needed"})
    for share, colour in ((0.75, theme.RAMP[1]), (0.9, theme.RAMP[3])):
        figure.add_bar(
            x=[group.label for group in result.groups],
            y=[group.patterns_covering(share) for group in result.groups],
            name=f"For {share:.0%}",
            marker_color=colour,
        )
    return figure


def error_by_clusters(result: ProfileResult) -> go.Figure:
    """Draw the error of rebuilding against the number of clusters, beside that of a power law for each profile."""
    clustering = result.clustering
    errors = clustering.rmse_by_clusters
    counts = np.arange(1, len(errors) + 1)
    suggested = clustering.suggested_clusters or 1

    figure = theme.figure(300, xaxis={"title": "Clusters"}, yaxis={"title": "RMSE (m/s)", "rangemode": "tozero"})
    figure.add_scatter(x=counts, y=errors, name="Rebuilt from patterns", mode="lines+markers")
    figure.add_scatter(
        x=counts[[0, -1]],
        y=[clustering.power_law_rmse, clustering.power_law_rmse],
        name="A power law each",
        mode="lines",
        line={"color": theme.INK, "dash": "dot"},
    )
    return figure.add_scatter(
        x=[suggested],
        y=[errors[suggested - 1]],
        name="Suggested",
        mode="markers",
        marker={"size": 13, "color": theme.SERIES[1], "symbol": "diamond"},
    )


def shear(result: ProfileResult) -> go.Figure:
    """Draw the shear exponent by hour of the day, for each month that has data."""
    exponents = result.clustering.shear_by_month_and_hour
    months = np.flatnonzero(np.isfinite(exponents).any(axis=1))
    figure = theme.figure(
        max(130 + 24 * len(months), 300),
        xaxis={"title": "Hour of the day", "showgrid": False, "zeroline": False},
        yaxis={"autorange": "reversed", "showgrid": False},
    )
    return figure.add_heatmap(
        z=exponents[months],
        y=[calendar.month_abbr[int(month) + 1] for month in months],
        colorscale=theme.SCALE,
        colorbar=theme.colour_bar("Shear exponent"),
        xgap=1,
        ygap=1,
        hovertemplate="%{y}, hour %{x}: %{z:.2f}<extra></extra>",
    )


def veer(result: ProfileResult) -> go.Figure:
    """Draw each group's median veer, with a bar from its lower to its upper quartile."""
    trees = result.clustering.trees

    def quantile_by_group(share: float) -> arrays.Floats:
        return np.array([arrays.quantile(result.clustering.veer[tree.rows], share) for tree in trees])

    lower = quantile_by_group(0.25)
    median = quantile_by_group(0.5)
    upper = quantile_by_group(0.75)
    figure = theme.figure(300, xaxis=_group_axis(result), yaxis={"title": "Veer (° per 100 m)"})
    return figure.add_scatter(
        x=[tree.label for tree in trees],
        y=median,
        mode="markers",
        error_y={"array": upper - median, "arrayminus": median - lower, "thickness": 1.5, "width": 0},
        hovertemplate="%{x}: %{y:.1f}°<extra></extra>",
    )
