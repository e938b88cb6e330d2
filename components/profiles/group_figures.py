"""Figures that show one group of the profile study: one hour of the day, one month or one sector."""

import math

import numpy as np
import plotly.graph_objects as go
from scipy.cluster import hierarchy

from analytics.maths.arrays import Floats, Ints
from analytics.profiles import ProfileResult
from analytics.profiles.clustering.trees import Tree
from analytics.profiles.curves import POINTS
from analytics.profiles.interpretation.summary import Group
from components.common import theme
from components.profiles.style import HEIGHT_TITLE, LAW_NAMES, LEGEND_ABOVE_CELLS, SHAPE_COLOURS, SPEED_TITLE

# These three keep a figure small and quick to draw.
_MEMBERS_DRAWN = 40
_POINTS_DRAWN = 48
_BRANCHES_DRAWN = 60
_LAW_DASHES = {"power_law": "solid", "log_law": "dash", "deaves_harris": "dot"}


def speed_range(result: ProfileResult, tree: Tree) -> go.Figure:
    """Draw the range and the median of a group's speeds at each height, beside the median of all groups."""
    heights = result.profiles.heights
    speeds = result.profiles.speeds
    lowest, low, median, high, highest = np.quantile(speeds[tree.rows], [0, 0.1, 0.5, 0.9, 1], axis=0)

    figure = theme.figure(380, xaxis={"title": SPEED_TITLE, "rangemode": "tozero"}, yaxis={"title": HEIGHT_TITLE})
    bands = [("Lowest to highest", lowest, highest, 0.14), ("Middle 80%", low, high, 0.28)]
    for name, left_edge, right_edge, opacity in bands:
        figure.add_scatter(
            x=np.r_[left_edge, right_edge[::-1]],
            y=np.r_[heights, heights[::-1]],
            fill="toself",
            fillcolor=theme.faint(theme.SERIES[0], opacity),
            mode="none",
            name=name,
        )
    figure.add_scatter(x=median, y=heights, name="Median", line_color=theme.SERIES[0])
    return figure.add_scatter(
        x=np.median(speeds, axis=0),
        y=heights,
        name="Median of all groups",
        mode="lines",
        line={"color": theme.INK, "dash": "dot"},
    )


def dendrogram(tree: Tree, group: Group) -> go.Figure:
    """Draw the top of a group's tree. Below the cut, a branch has the colour of its cluster's shape."""
    merges = tree.merges
    assert merges is not None
    leaf_count = len(merges) + 1
    merge_distances = merges[:, 2]
    cut = _cut_distance(merge_distances, len(group.clusters))
    cluster_of_leaf = tree.labels(len(group.clusters))[tree.leaves]
    cluster_of_node = cluster_of_leaf[_a_leaf_under_each_node(merges)]

    def colour_of(node: int) -> str:
        if merge_distances[node - leaf_count] > cut:
            return theme.INK
        return SHAPE_COLOURS[group.clusters[cluster_of_node[node]].shape]

    links = hierarchy.dendrogram(merges, _BRANCHES_DRAWN, "lastp", no_plot=True, link_color_func=colour_of)
    figure = theme.figure(
        380, xaxis={"visible": False}, yaxis={"title": "Ward distance, on a square-root scale"}, showlegend=False
    )
    for colour in dict.fromkeys(links["color_list"]):
        has_colour = np.array(links["color_list"]) == colour
        points = theme.lines(np.array(links["icoord"])[has_colour], np.sqrt(links["dcoord"])[has_colour])
        figure.add_scatter(**points, mode="lines", line={"color": colour, "width": 1.5}, hoverinfo="skip")
    ticks = np.linspace(0, np.sqrt(merge_distances[-1]), 5)
    figure.update_yaxes(tickvals=ticks, ticktext=[f"{tick**2:.2g}" for tick in ticks])
    return figure.add_hline(np.sqrt(cut), line={"dash": "dash", "color": theme.INK, "width": 1})


def _cut_distance(merge_distances: Floats, clusters: int) -> float:
    """Return a Ward distance at which a line across the tree leaves this many clusters."""
    if clusters == 1:
        return 1.05 * merge_distances[-1]
    distances = np.r_[0, merge_distances]  # The leaves are at 0.
    last_made = distances[-clusters]
    first_undone = distances[1 - clusters]
    return (last_made + first_undone) / 2


def _a_leaf_under_each_node(merges: Floats) -> Ints:
    leaf_count = len(merges) + 1
    leaf_of_node = np.arange(leaf_count + len(merges))
    for merge, first_child in enumerate(merges[:, 0].astype(int)):
        leaf_of_node[leaf_count + merge] = leaf_of_node[first_child]
    return leaf_of_node


def members(result: ProfileResult, group: Group) -> go.Figure:
    """Draw a small plot for each cluster, with some of its normalised profiles and their pattern."""
    curves = result.clustering.curves
    heights = np.linspace(curves.heights[0], curves.heights[-1], _POINTS_DRAWN)
    points = np.linspace(0, POINTS - 1, _POINTS_DRAWN).round().astype(int)
    # Shapes have a length of 1. This scale gives their curves a standard deviation of 1.
    shape_to_curve = curves.basis[:, points] * np.sqrt(POINTS)

    traces = []
    for cell, cluster in enumerate(group.clusters):
        shapes = curves.shapes[result.cluster_numbers == cluster.number]
        colour = SHAPE_COLOURS[cluster.shape]
        stride = math.ceil(len(shapes) / _MEMBERS_DRAWN)
        member_lines = theme.lines(shapes[::stride] @ shape_to_curve, heights)
        pattern = shapes.mean(axis=0) @ shape_to_curve
        common = {"mode": "lines", "hoverinfo": "skip", "showlegend": False, **theme.cell(cell)}
        traces.append(go.Scatter(**member_lines, line={"color": theme.faint(colour, 0.25), "width": 1}, **common))
        traces.append(go.Scatter(x=pattern, y=heights, line={"color": colour, "width": 3.5}, **common))
    return _cluster_cells(group, "Normalised speed").add_traces(traces).update_layout(margin={"t": 26})


def laws(result: ProfileResult, group: Group) -> go.Figure:
    """Draw a small plot for each cluster, with its mean speeds and the three laws fitted to them."""
    traces = []
    for cell, cluster in enumerate(group.clusters):
        common = {"y": result.profiles.heights, "hovertemplate": "%{y:g} m: %{x:.2f} m/s", **theme.cell(cell)}
        measured = go.Scatter(
            x=result.mean_speeds[cluster.number],
            mode="markers",
            marker={"color": SHAPE_COLOURS[cluster.shape], "size": 7},
            name="Measured",
            showlegend=False,
            **common,
        )
        traces.append(measured)
        for law, name in LAW_NAMES.items():
            fitted = go.Scatter(
                x=result.laws[law].speeds[cluster.number],
                mode="lines",
                line={"color": theme.INK, "dash": _LAW_DASHES[law], "width": 1.5},
                name=name,
                legendgroup=name,
                showlegend=cell == 0,
                **common,
            )
            traces.append(fitted)
    return _cluster_cells(group, SPEED_TITLE).add_traces(traces)


def _cluster_cells(group: Group, x_title: str) -> go.Figure:
    """Return a grid with an empty, labelled plot for each cluster. Only the outer axes have titles."""
    count = len(group.clusters)
    across = _cells_across(count)
    figure = theme.cells(count, across, 230, margin={"t": 50}, legend=LEGEND_ABOVE_CELLS)
    labels = []
    for cell, cluster in enumerate(group.clusters):
        is_lowest_in_column = cell >= count - across
        is_first_in_row = cell % across == 0
        theme.x_axis(figure, cell).title = x_title if is_lowest_in_column else None
        theme.y_axis(figure, cell).title = HEIGHT_TITLE if is_first_in_row else None
        share = f"{cluster.share:.0%}" if cluster.share >= 0.01 else "under 1%"
        labels.append(theme.label_cell(cell, f"<b>{cell + 1}</b> {cluster.shape}, {share}"))
    return figure.update_layout(annotations=labels)


def _cells_across(count: int) -> int:
    """Return how many plots go in a row: at most five, and fewer where that fills the last row better."""
    if count in {6, 9}:
        return 3
    if count in {7, 8}:
        return 4
    return min(count, 5)
