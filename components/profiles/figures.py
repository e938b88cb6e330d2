"""Figures of the profile study. A colour means one named shape in all of them."""

import calendar

import numpy as np
import plotly.graph_objects as go
from scipy.cluster import hierarchy

from analytics.maths import arrays
from analytics.profiles import ProfileResult
from analytics.profiles.compact import Rebuilding
from analytics.profiles.naming import SHAPES
from analytics.profiles.result import Group
from analytics.profiles.trees import Tree
from components.common import theme

COLOURS = dict(zip(SHAPES, (theme.SERIES[place] for place in (6, 0, 5, 1, 4, 2)), strict=True))
LAWS = {"power_law": "Power law", "log_law": "Log law", "deaves_harris": "Deaves-Harris"}
GROUP_AXES = {"hour": "Hour of the day", "month": "Month", "sector": "Wind from"}
_HEIGHT, _SPEED = "Height (m)", "Speed (m/s)"
_GROUPS_ACROSS, _GROUP_WIDTH = 8, 5.5
_MEMBERS_DRAWN, _BRANCHES_DRAWN = 40, 60


def shares(result: ProfileResult) -> go.Figure:
    figure = theme.figure(
        360,
        barmode="stack",
        bargap=0.12,
        xaxis={"title": GROUP_AXES[result.options.group_by], "type": "category", "nticks": 9},
        yaxis={"title": "Share of profiles", "ticksuffix": "%", "range": [0, 100]},
        legend={"traceorder": "normal"},
    )
    for shape, colour in COLOURS.items():
        own = [(group, c) for group in result.groups for c in group.clusters if c.shape == shape]
        if own:
            figure.add_bar(
                x=[group.label for group, _ in own],
                y=[100 * cluster.share for _, cluster in own],
                customdata=[str(group.key) for group, _ in own],
                name=shape.capitalize(),
                marker={"color": colour, "line": {"width": 0.6, "color": "white"}},
                hovertemplate="%{x}: a cluster of %{y:.1f}%",
            )
    return figure.update_xaxes(categoryarray=[group.label for group in result.groups])


def mean_shapes(result: ProfileResult) -> go.Figure:
    heights, rotor = result.profiles.heights, result.rotor
    figure = theme.figure(
        360, xaxis={"title": "Speed ÷ speed at the hub"}, yaxis={"title": _HEIGHT}, showlegend=False, margin={"t": 8}
    )
    for shape in result.shapes:
        figure.add_scatter(
            x=shape.mean_speeds / np.interp(rotor.hub_height_m, heights, shape.mean_speeds),
            y=heights,
            name=shape.name.capitalize(),
            mode="lines+markers",
            line={"color": COLOURS[shape.name], "width": 1 + 5 * shape.share**0.5},
            hovertemplate="%{y:g} m: %{x:.3f}",
        )
    return figure.add_hrect(*rotor.tips, fillcolor=theme.GRID, opacity=0.35, line_width=0, layer="below")


def envelope(result: ProfileResult, tree: Tree) -> go.Figure:
    heights = result.profiles.heights
    levels = np.quantile(result.profiles.speeds[tree.rows], [0, 0.1, 0.5, 0.9, 1], axis=0)
    figure = theme.figure(380, xaxis={"title": _SPEED, "rangemode": "tozero"}, yaxis={"title": _HEIGHT})
    for low, high, name in ((0, 4, "Lowest to highest"), (1, 3, "Middle 80%")):
        figure.add_scatter(
            x=np.r_[levels[low], levels[high, ::-1]],
            y=np.r_[heights, heights[::-1]],
            fill="toself",
            fillcolor=theme.faint(theme.SERIES[0], 0.14 + 0.14 * low),
            mode="none",
            name=name,
        )
    figure.add_scatter(x=levels[2], y=heights, name="Median", line_color=theme.SERIES[0])
    whole = np.median(result.profiles.speeds, axis=0)
    return figure.add_scatter(
        x=whole, y=heights, name="Median of all groups", mode="lines", line={"color": theme.INK, "dash": "dot"}
    )


def dendrogram(tree: Tree, group: Group) -> go.Figure:
    assert tree.merges is not None
    count, heights = len(group.clusters), np.r_[0, tree.merges[:, 2]]
    cut = (heights[-count] + heights[1 - count]) / 2 if count > 1 else 1.05 * heights[-1]
    leaf_of = np.arange(2 * len(tree.merges) + 1)
    for merge, child in enumerate(tree.merges[:, 0].astype(int)):
        leaf_of[len(tree.merges) + 1 + merge] = leaf_of[child]
    labels = tree.labels(count)[tree.leaves]

    def colour(node: int) -> str:
        return (
            theme.INK
            if heights[node - len(heights) + 1] > cut
            else COLOURS[group.clusters[labels[leaf_of[node]]].shape]
        )

    drawn = hierarchy.dendrogram(tree.merges, _BRANCHES_DRAWN, "lastp", no_plot=True, link_color_func=colour)
    figure = theme.figure(
        380, xaxis={"visible": False}, yaxis={"title": "Ward distance, on a square-root scale"}, showlegend=False
    )
    for own in dict.fromkeys(drawn["color_list"]):
        rows = np.array(drawn["color_list"]) == own
        points = theme.lines(np.array(drawn["icoord"])[rows], np.sqrt(drawn["dcoord"])[rows])
        figure.add_scatter(**points, mode="lines", line={"color": own, "width": 1.5}, hoverinfo="skip")
    ticks = np.linspace(0, np.sqrt(heights[-1]), 5)
    figure.update_yaxes(tickvals=ticks, ticktext=[f"{tick**2:.2g}" for tick in ticks])
    return figure.add_hline(np.sqrt(cut), line={"dash": "dash", "color": theme.INK, "width": 1})


def _cluster_cells(group: Group, x_title: str) -> go.Figure:
    count = len(group.clusters)
    across = count if count <= 5 else 3 if count in {6, 9} else 4 if count <= 8 else 5
    figure = theme.cells(count, across, 230, margin={"t": 50}, legend={"y": 1, "yref": "container", "yanchor": "top"})
    for place in range(count):
        theme.x_axis(figure, place).title = x_title if place >= count - across else None
        theme.y_axis(figure, place).title = None if place % across else _HEIGHT
    labels = [
        theme.label_cell(
            p, f"<b>{p + 1}</b> {c.shape}, {c.share:.0%}" if c.share >= 0.01 else f"<b>{p + 1}</b> {c.shape}, under 1%"
        )
        for p, c in enumerate(group.clusters)
    ]
    return figure.update_layout(annotations=labels)


def members(result: ProfileResult, group: Group) -> go.Figure:
    curves, labels = result.clustering.curves, result.labels.to_numpy()
    heights = np.linspace(curves.heights[0], curves.heights[-1], 48)
    basis = curves.basis[:, np.linspace(0, len(curves.grid) - 1, 48).round().astype(int)] * np.sqrt(len(curves.grid))
    figure, traces = _cluster_cells(group, "Normalised speed"), []
    for place, cluster in enumerate(group.clusters):
        own, colour = curves.shapes[labels == cluster.number], COLOURS[cluster.shape]
        some = own[:: -(-len(own) // _MEMBERS_DRAWN)] @ basis
        common = {"mode": "lines", "hoverinfo": "skip", "showlegend": False, **theme.cell(place)}
        traces += [
            go.Scatter(**theme.lines(some, heights), line={"color": theme.faint(colour, 0.25), "width": 1}, **common),
            go.Scatter(x=own.mean(axis=0) @ basis, y=heights, line={"color": colour, "width": 3.5}, **common),
        ]
    return figure.add_traces(traces).update_layout(margin={"t": 26})


def laws(result: ProfileResult, group: Group) -> go.Figure:
    figure, traces = _cluster_cells(group, _SPEED), []
    for place, cluster in enumerate(group.clusters):
        common = {"y": result.profiles.heights, "hovertemplate": "%{y:g} m: %{x:.2f} m/s", **theme.cell(place)}
        marker = {"color": COLOURS[cluster.shape], "size": 7}
        speeds = result.mean_speeds[cluster.number]
        traces.append(go.Scatter(x=speeds, mode="markers", marker=marker, name="Measured", showlegend=False, **common))
        traces += [
            go.Scatter(
                x=result.laws[key].speeds[cluster.number],
                mode="lines",
                line={"color": theme.INK, "dash": dash, "width": 1.5},
                name=name,
                legendgroup=name,
                showlegend=not place,
                **common,
            )
            for (key, name), dash in zip(LAWS.items(), ("solid", "dash", "dot"), strict=True)
        ]
    return figure.add_traces(traces)


def patterns_compared(result: ProfileResult) -> go.Figure:
    """Groups share their axes and stand apart along them: a browser takes seconds over a plot for each."""
    rows = [result.groups[first : first + _GROUPS_ACROSS] for first in range(0, len(result.groups), _GROUPS_ACROSS)]
    figure, traces = theme.cells(len(rows), 1, 210, showlegend=False, margin={"t": 8}), []
    for row, groups in enumerate(rows):
        middles = _GROUP_WIDTH * np.arange(len(groups))
        traces += [
            go.Scatter(
                x=(middle + result.patterns[cluster.number]).astype(np.float32),
                y=result.profiles.heights,
                mode="lines",
                line={"color": COLOURS[cluster.shape], "width": 1 + 5 * cluster.share},
                hovertemplate=f"{group.label}: {cluster.shape}, {cluster.share:.0%}<extra></extra>",
                **theme.cell(row),
            )
            for middle, group in zip(middles, groups, strict=True)
            for cluster in group.clusters[: group.patterns_covering(0.9)]
        ]
        theme.x_axis(figure, row).update(tickvals=middles, ticktext=[group.label for group in groups])
    reach = [-0.6 * _GROUP_WIDTH, (len(rows[0]) - 0.4) * _GROUP_WIDTH]
    return figure.add_traces(traces).update_xaxes(range=reach, zeroline=False).update_yaxes(title=_HEIGHT)


def coverage(result: ProfileResult) -> go.Figure:
    axis = {"title": GROUP_AXES[result.options.group_by], "type": "category", "nticks": 9}
    figure = theme.figure(300, xaxis=axis, yaxis={"title": "Patterns needed"})
    for share, colour in ((0.75, theme.RAMP[1]), (0.9, theme.RAMP[3])):
        figure.add_bar(
            x=[group.label for group in result.groups],
            y=[group.patterns_covering(share) for group in result.groups],
            name=f"For {share:.0%}",
            marker_color=colour,
        )
    return figure


def error_by_clusters(result: ProfileResult) -> go.Figure:
    errors, suggested = result.clustering.rmse_by_clusters, result.clustering.suggested_clusters or 1
    figure = theme.figure(300, xaxis={"title": "Clusters"}, yaxis={"title": "RMSE (m/s)", "rangemode": "tozero"})
    counts = np.arange(1, len(errors) + 1)
    figure.add_scatter(x=counts, y=errors, name="Rebuilt from patterns", mode="lines+markers")
    power_law = [result.clustering.power_law_rmse] * 2
    figure.add_scatter(
        x=counts[[0, -1]], y=power_law, name="A power law each", mode="lines", line={"color": theme.INK, "dash": "dot"}
    )
    marker = {"size": 13, "color": theme.SERIES[1], "symbol": "diamond"}
    return figure.add_scatter(x=[suggested], y=[errors[suggested - 1]], name="Suggested", mode="markers", marker=marker)


def shear(result: ProfileResult) -> go.Figure:
    table = result.shear_by_month_and_hour()
    months = np.flatnonzero(np.isfinite(table).any(axis=1))
    figure = theme.figure(
        max(130 + 24 * len(months), 300),
        xaxis={"title": "Hour of the day", "showgrid": False, "zeroline": False},
        yaxis={"autorange": "reversed", "showgrid": False},
    )
    return figure.add_heatmap(
        z=table[months],
        y=[calendar.month_abbr[int(month) + 1] for month in months],
        colorscale=theme.SCALE,
        colorbar=theme.colour_bar("Shear exponent"),
        xgap=1,
        ygap=1,
        hovertemplate="%{y}, hour %{x}: %{z:.2f}<extra></extra>",
    )


def veer(result: ProfileResult) -> go.Figure:
    labels = [tree.label for tree in result.clustering.trees]
    low, middle, high = (
        np.array([arrays.quantile(result.clustering.veer[tree.rows], share) for tree in result.clustering.trees])
        for share in (0.25, 0.5, 0.75)
    )
    axis = {"title": GROUP_AXES[result.options.group_by], "type": "category", "nticks": 9}
    return theme.figure(300, xaxis=axis, yaxis={"title": "Veer (° per 100 m)"}).add_scatter(
        x=labels,
        y=middle,
        mode="markers",
        error_y={"array": high - middle, "arrayminus": middle - low, "thickness": 1.5, "width": 0},
        hovertemplate="%{x}: %{y:.1f}°<extra></extra>",
    )


def rebuilt(rebuilding: Rebuilding) -> go.Figure:
    """Five profiles, from a poor match to a good one."""
    order = np.argsort(np.nan_to_num(rebuilding.correlations, nan=1))
    ranks = {"5% are worse": 0.05, "25% are worse": 0.25, "Median": 0.5, "25% are better": 0.75, "5% are better": 0.95}
    figure = theme.cells(5, 5, 290, margin={"t": 56}, legend={"y": 1, "yref": "container", "yanchor": "top"})
    for place, share in enumerate(ranks.values()):
        row = order[int(share * len(order))]
        for name, speeds, mode, colour in (
            ("Measured", rebuilding.measured, "markers", theme.INK),
            ("Rebuilt", rebuilding.rebuilt, "lines", theme.SERIES[0]),
        ):
            look = {"name": name, "legendgroup": name, "showlegend": not place, "mode": mode, "marker_color": colour}
            figure.add_scatter(x=speeds[row], y=rebuilding.heights, **look, **theme.cell(place))
    labels = [theme.label_cell(place, label) for place, label in enumerate(ranks)]
    return figure.update_xaxes(title=_SPEED, nticks=4).update_layout(yaxis_title=_HEIGHT, annotations=labels)


def correlations(rebuilding: Rebuilding) -> go.Figure:
    known = rebuilding.correlations[np.isfinite(rebuilding.correlations)]
    least = min(float(np.floor(20 * np.quantile(known, 0.01)) / 20), 0.95) if len(known) else 0
    counts, edges = np.histogram(np.maximum(known, least), 50, (least, 1))
    figure = theme.figure(
        280, xaxis={"title": "Correlation of rebuilt with measured"}, yaxis={"title": "Profiles"}, bargap=0.05
    )
    return figure.add_bar(x=(edges[1:] + edges[:-1]) / 2, y=counts, hovertemplate="%{x:.3f}: %{y:,}<extra></extra>")
