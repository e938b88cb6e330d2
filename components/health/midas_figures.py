"""Figures of the MIDAS evidence: scores, densities, running statistics and principal components."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from analytics.health import Finding
from analytics.health.midas.evidence import Evidence
from analytics.health.midas.pca import RotationScan
from analytics.health.midas.scores import Densities
from analytics.maths.arrays import Mask
from components.common import theme
from components.health.sensor_lines import Colours, drawing_order, legend_entry, with_shading

MOST_BARS = 14
_FAINTEST_DENSITY = 0.02  # Of the peak. The chart is cut to where either density is above this.
_MARGIN_NODES = 4
_CONTOURS = 7
_EXPLAINED_TITLE = "Explained by the first component (%)"


def scores(names: Sequence[str], densities: Densities, colours: Colours) -> go.Figure:
    """A bar for each of the lowest MPDF scores, the worst on top."""
    shown = [sensor for sensor in np.argsort(densities.scores) if np.isfinite(densities.scores[sensor])][:MOST_BARS]
    positions = list(range(len(shown)))
    figure = theme.figure(
        min(80 + 48 * len(shown), 430),
        xaxis={"title": "MPDF score (shared volume)", "range": [0, 1.0]},
        yaxis={
            "tickvals": positions,
            "ticktext": [theme.text(names[sensor], 26) for sensor in shown],
            "range": [len(shown) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        },
        margin={"t": 8},
    )
    return figure.add_bar(
        x=densities.scores[shown],
        y=positions,
        orientation="h",
        hoverinfo="x",
        textposition="auto",
        insidetextanchor="end",
        marker={"color": [colours[names[sensor]] for sensor in shown], "opacity": 0.6},
        texttemplate="%{x:.3f}",
    )


def density(densities: Densities, sensor: str, reference: str, colour: str) -> go.Figure:
    """The sensor's density over the reference's: as curves for speed alone, else as contours over shading."""
    measured = densities.of_sensor
    expected = densities.of_reference
    assert measured is not None
    assert expected is not None
    axes = densities.grid.axes
    if len(axes) == 1:
        figure = theme.figure(430, xaxis={"title": "Speed (m/s)"}, yaxis={"title": "Density (s/m)"})
        grey = {"color": theme.GREY}
        figure.add_scatter(x=axes[0], y=expected, name=theme.text(reference), fill="tozeroy", line=grey)
        return figure.add_scatter(x=axes[0], y=measured, name=theme.text(sensor), line={"color": colour})

    is_visible = np.maximum(measured / measured.max(), expected / expected.max()) > _FAINTEST_DENSITY
    u_nodes = _nodes_to_draw(is_visible.any(axis=1))
    v_nodes = _nodes_to_draw(is_visible.any(axis=0))
    figure = theme.figure(
        430,
        xaxis={"title": "u, towards the east (m/s)"},
        yaxis={"title": "v, towards the north (m/s)", "scaleanchor": "x"},
        margin={"t": 8},
    )
    grid = {"x": axes[0][u_nodes], "y": axes[1][v_nodes], "showscale": False, "hoverinfo": "skip"}
    shading = expected[u_nodes, v_nodes].T.astype(np.float32)
    figure.add_heatmap(z=shading, colorscale=theme.SHADING, zsmooth="best", **grid)
    spacing = float(measured.max()) / _CONTOURS
    return figure.add_contour(
        z=measured[u_nodes, v_nodes].T.astype(np.float32),
        contours={"coloring": "none", "start": spacing / 2, "end": _CONTOURS * spacing, "size": spacing},
        line={"color": theme.STATUS["fault"], "width": 1.4},
        showlegend=False,
        **grid,
    )


def _nodes_to_draw(is_visible: Mask) -> slice:
    """Every second node of the visible part of an axis, with a margin. That keeps the response small."""
    visible = np.flatnonzero(is_visible)
    return slice(max(visible[0] - _MARGIN_NODES, 0), visible[-1] + _MARGIN_NODES + 1, 2)


def running(evidence: Evidence, variable: str, shaded: Sequence[Finding], colours: Colours, zone: str) -> go.Figure:
    """Each sensor's running correlation, RMSE and bias against the healthy sensor, in three panels."""
    figure = theme.stacked(["Correlation", "RMSE (m/s)", "Bias (m/s)"], 150)
    time = theme.wall_clock(evidence.running_time, zone)
    skills = evidence.running[variable]
    drawn = drawing_order([name for name in evidence.names if name != evidence.against], colours, evidence.sensor)
    for panel, table in enumerate((skills.correlation, skills.rmse, skills.bias)):
        for name in drawn:
            figure.add_scatter(
                x=time,
                y=table[evidence.names.index(name)],
                yaxis=theme.panel(panel),
                mode="lines",
                line=_line(name, evidence, colours),
                hovertemplate="%{x|%e %b %Y}: %{y:.2f}",
                **legend_entry(name, drawn, colours, is_first_trace=panel == 0),
            )
    return with_shading(figure, shaded, evidence.running_time[-1], zone)


def _line(name: str, evidence: Evidence, colours: Colours) -> dict[str, object]:
    return {"color": colours[name], "width": 2.2 if name == evidence.sensor else 1.1}


def components(evidence: Evidence, variable: str) -> go.Figure:
    """The share of each sensor's variance that the first two principal components explain, the lowest first."""
    principal = evidence.components[variable]
    percent = 100 * principal.at_sensor
    shown = np.argsort(percent[0])[:MOST_BARS]
    figure = theme.figure(
        340,
        barmode="stack",
        legend={"traceorder": "normal"},
        xaxis={
            "tickvals": list(range(len(shown))),
            "ticktext": [theme.text(evidence.names[sensor], 18) for sensor in shown],
        },
        yaxis={"title": "Variance explained (%)", "range": [0, 100]},
    )
    for component, (label, colour) in enumerate({"First": theme.RAMP[2], "Second": theme.SERIES[1]}.items()):
        figure.add_bar(
            y=percent[component, shown],
            name=f"{label} component ({principal.explained[component]:.1%} of all)",
            marker_color=colour,
            hovertemplate="%{y:.1f}%",
        )
    return figure


def monthly_components(evidence: Evidence, variable: str, colours: Colours) -> go.Figure:
    """The share of each sensor's variance that the first principal component explains, month by month."""
    figure = theme.figure(340, xaxis={"type": "date"}, yaxis={"title": _EXPLAINED_TITLE})
    percent = 100 * np.array([month.at_sensor[0] for month in evidence.monthly_components[variable]]).T
    drawn = drawing_order(evidence.names, colours, evidence.sensor)
    for name in drawn:
        figure.add_scatter(
            x=theme.wall_clock(evidence.months, "UTC"),
            y=percent[evidence.names.index(name)],
            mode="lines+markers",
            line=_line(name, evidence, colours),
            marker={"size": 4},
            hovertemplate="%{x|%b %Y}: %{y:.1f}%",
            **legend_entry(name, drawn, colours),
        )
    return figure


def rotation(scan: RotationScan) -> go.Figure:
    """How the shared variance changes as the sensor is turned, with the best turn marked."""
    figure = theme.figure(
        340,
        xaxis={"title": "Turned anticlockwise by (°)", "dtick": 45, "range": [-180, 180]},
        yaxis={"title": _EXPLAINED_TITLE},
    )
    for name, explained, line in (
        ("u", scan.explained_u, {"color": theme.INK, "dash": "dot", "width": 1}),
        ("v", scan.explained_v, {"color": theme.INK, "dash": "dash", "width": 1}),
        ("both", scan.explained, {"color": theme.RAMP[2], "dash": "solid", "width": 2.5}),
    ):
        figure.add_scatter(x=scan.angles, y=100 * explained, name=name, line=line, hovertemplate="%{x}°: %{y:.2f}%")
    return figure.add_scatter(
        x=[scan.misalignment],
        y=[100 * scan.explained_after],
        mode="markers",
        name=f"best: {scan.misalignment:+.1f}°",
        marker={"color": theme.STATUS["fault"], "size": 10},
        hoverinfo="name",
    )
