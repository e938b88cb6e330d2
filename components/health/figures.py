"""Figures of the health study."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.health import Finding, HealthResult
from analytics.health.impact.power_curves import PowerEffect
from analytics.health.midas.evidence import Evidence
from analytics.health.midas.pca import RotationScan
from analytics.health.midas.scores import Densities
from analytics.measurements import Quantity
from components.common import theme

KIND_WORDS = {
    "direction_offset": "Direction offset",
    "speed_gain": "Speed gain",
    "speed_drift": "Speed drift",
    "stuck": "Stuck or dead",
    "noisy": "Noisy",
    "icing": "Icing",
    "clock_offset": "Clock offset",
    "gap": "Gap",
}
WHOLE_SITE = "Whole site"
MOST_BARS, _MOST_LINES, _MOST_LEGEND, _MOST_SHADED = 14, 24, 10, 12
_Colours = Mapping[str, str]


def timeline(result: HealthResult, focus_keys: Sequence[str]) -> go.Figure:
    """A row for each sensor with findings. Each bar reports its focus key when clicked."""
    zone, vectors = result.options.timezone, result.vectors
    span = theme.wall_clock([vectors.time[0], vectors.time[-1] + vectors.step], zone)
    with_findings = {finding.sensor for finding in result.findings}
    rows: list[str | None] = [
        s.name for s in result.sensors if s.name in with_findings or len(result.sensors) <= theme.ROUND
    ]
    rows += [None] if None in with_findings else []
    labels = [WHOLE_SITE if name is None else theme.text(name, 26) for name in rows]
    figure = theme.figure(
        max(90 + min(34, 620 // len(rows) + 8) * len(rows), 170),
        xaxis={"type": "date", "range": span + np.array([-0.01, 0.01]) * np.ptp(span)},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": labels,
            "range": [len(rows) - 0.5, -0.5],
            "zeroline": False,
            "fixedrange": True,
            "ticklabelstandoff": 8,
        },
        barmode="overlay",
    )
    for severity in ("watch", "fault"):
        own = [(f, key) for f, key in zip(result.findings, focus_keys, strict=True) if f.severity == severity]
        if not own:
            continue
        starts = theme.wall_clock([f.start for f, _ in own], zone)
        ends = np.array([span[1] if f.end is None else theme.wall_clock([f.end], zone)[0] for f, _ in own])
        shared = {
            "y": [rows.index(f.sensor) for f, _ in own],
            "customdata": [key for _, key in own],
            "hovertext": [theme.text(f.message) for f, _ in own],
            "hoverinfo": "text",
            "legendgroup": severity,
        }
        colour = theme.STATUS[severity]
        figure.add_bar(
            base=starts,
            x=ends - starts,
            orientation="h",
            width=0.45,
            marker={"color": colour, "opacity": 0.5},
            showlegend=False,
            **shared,
        )
        figure.add_scatter(
            x=starts,
            mode="markers",
            name=f"{severity.capitalize()} begins",
            marker={"color": colour, "symbol": theme.STATUS_SYMBOL[severity], "size": 11},
            **shared,
        )
    return figure.update_layout(showlegend=True)


def _drawn(names: Collection[str], colours: _Colours, sensor: str) -> list[str]:
    """The sensors worth a line, in drawing order: grey ones first, the one in focus on top."""
    ordered = sorted(names, key=lambda name: (name == sensor, colours[name] != theme.GREY))
    return ordered[-_MOST_LINES:]


def _legend(name: str, drawn: Sequence[str], colours: _Colours, *, first: bool = True) -> dict[str, object]:
    shown = first and colours[name] != theme.GREY and name in drawn[-_MOST_LEGEND:]
    return {"name": theme.text(name, 36), "legendgroup": name, "showlegend": shown}


def _shade(figure: go.Figure, findings: Sequence[Finding], last: pd.Timestamp, zone: str) -> go.Figure:
    """A sensor that is stuck or silent leaves a hole in its line, so the shading there says why."""
    for finding in findings[:_MOST_SHADED]:
        is_hole = finding.kind in {"stuck", "gap"} and finding.severity == "fault"
        first, until = theme.wall_clock([finding.start, finding.end or last], zone)
        figure.add_shape(
            type="rect",
            x0=first,
            x1=until,
            y0=0,
            y1=1,
            yref="paper",
            layer="below",
            line_width=0,
            fillcolor=theme.faint(theme.STATUS[finding.severity], 0.12),
            label={"text": KIND_WORDS[finding.kind] * is_hole, "textposition": "top center", "font_color": theme.INK},
        )
    return figure


def deviations(
    result: HealthResult, sensor: str, shaded: Sequence[Finding], quantities: Sequence[Quantity], colours: _Colours
) -> go.Figure:
    titles = {Quantity.DIRECTION: "Direction minus peers (°)", Quantity.SPEED: "Speed minus peers (%)"}
    figure = theme.stacked([titles[quantity] for quantity in quantities], 200 if len(quantities) > 1 else 280)
    days = theme.wall_clock(result.days, result.options.timezone)
    for place, quantity in enumerate(quantities):
        own = result.peer_residuals[quantity]
        drawn = _drawn(own, colours, sensor)
        for name in drawn:
            common = {"x": days, "yaxis": theme.panel(place), "hovertemplate": "%{x|%e %b %Y}: %{y:+.1f}"}
            line = {"color": colours[name], "width": 2.5 if name == sensor else 1.2, "shape": "hv"}
            seen = np.isfinite(own[name].level)
            figure.add_scatter(
                y=own[name].level.astype(np.float32),
                mode="lines",
                line=line,
                connectgaps=bool(seen.mean() > 0.7),
                **common,
                **_legend(name, drawn, colours, first=not place),
            )
        figure.add_scatter(
            y=own[sensor].daily.astype(np.float32),
            mode="markers",
            marker={"color": colours[sensor], "size": 4, "opacity": 0.5},
            **common,
            **_legend(sensor, drawn, colours, first=False),
        )
    return _shade(figure, shaded, result.vectors.time[-1], result.options.timezone)


def scores(names: Sequence[str], densities: Densities, colours: _Colours) -> go.Figure:
    order = [place for place in np.argsort(densities.scores) if np.isfinite(densities.scores[place])][:MOST_BARS]
    values = densities.scores[order]
    figure = theme.figure(
        min(80 + 48 * len(order), 430),
        xaxis={"title": "MPDF score (shared volume)", "range": [0, 1.0]},
        yaxis={
            "tickvals": list(range(len(order))),
            "ticktext": [theme.text(names[p], 26) for p in order],
            "range": [len(order) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        },
        margin={"t": 8},
    )
    return figure.add_bar(
        x=values,
        y=list(range(len(order))),
        orientation="h",
        hoverinfo="x",
        textposition="auto",
        insidetextanchor="end",
        marker={"color": [colours[names[place]] for place in order], "opacity": 0.6},
        texttemplate="%{x:.3f}",
    )


def density(densities: Densities, sensor: str, reference: str, colour: str) -> go.Figure:
    own, expected = densities.of_sensor, densities.of_reference
    assert own is not None
    assert expected is not None
    axes = densities.grid.axes
    if len(axes) == 1:
        figure = theme.figure(430, xaxis={"title": "Speed (m/s)"}, yaxis={"title": "Density (s/m)"})
        figure.add_scatter(
            x=axes[0], y=expected, name=theme.text(reference), fill="tozeroy", line={"color": theme.GREY}
        )
        return figure.add_scatter(x=axes[0], y=own, name=theme.text(sensor), line={"color": colour})
    visible = np.maximum(own / own.max(), expected / expected.max()) > 0.02
    u, v = (slice(max(at[0] - 4, 0), at[-1] + 5, 2) for at in (np.flatnonzero(visible.any(axis=k)) for k in (1, 0)))
    figure = theme.figure(
        430,
        xaxis={"title": "u, towards the east (m/s)"},
        yaxis={"title": "v, towards the north (m/s)", "scaleanchor": "x"},
        margin={"t": 8},
    )
    grid = {"x": axes[0][u], "y": axes[1][v], "showscale": False, "hoverinfo": "skip"}
    figure.add_heatmap(z=expected[u, v].T.astype(np.float32), colorscale=theme.SHADING, zsmooth="best", **grid)
    step = float(own.max()) / 7
    return figure.add_contour(
        z=own[u, v].T.astype(np.float32),
        contours={"coloring": "none", "start": step / 2, "end": 7 * step, "size": step},
        line={"color": theme.STATUS["fault"], "width": 1.4},
        showlegend=False,
        **grid,
    )


def running(evidence: Evidence, variable: str, shaded: Sequence[Finding], colours: _Colours, zone: str) -> go.Figure:
    figure = theme.stacked(["Correlation", "RMSE (m/s)", "Bias (m/s)"], 150)
    time, scored = theme.wall_clock(evidence.running_time, zone), evidence.running[variable]
    drawn = _drawn([name for name in evidence.names if name != evidence.against], colours, evidence.sensor)
    for place, table in enumerate((scored.correlation, scored.rmse, scored.bias)):
        for name in drawn:
            figure.add_scatter(
                x=time,
                y=table[evidence.names.index(name)],
                yaxis=theme.panel(place),
                mode="lines",
                line={"color": colours[name], "width": 2.2 if name == evidence.sensor else 1.1},
                hovertemplate="%{x|%e %b %Y}: %{y:.2f}",
                **_legend(name, drawn, colours, first=not place),
            )
    return _shade(figure, shaded, evidence.running_time[-1], zone)


def components(evidence: Evidence, variable: str) -> go.Figure:
    at_sensor = 100 * evidence.components[variable].at_sensor
    order = np.argsort(at_sensor[0])[:MOST_BARS]
    figure = theme.figure(
        340,
        barmode="stack",
        legend={"traceorder": "normal"},
        xaxis={
            "tickvals": list(range(len(order))),
            "ticktext": [theme.text(evidence.names[place], 18) for place in order],
        },
        yaxis={"title": "Variance explained (%)", "range": [0, 100]},
    )
    for values, whole, label, colour in zip(
        at_sensor,
        evidence.components[variable].explained,
        ("First", "Second"),
        (theme.RAMP[2], theme.SERIES[1]),
        strict=True,
    ):
        figure.add_bar(
            y=values[order],
            name=f"{label} component ({whole:.1%} of all)",
            marker_color=colour,
            hovertemplate="%{y:.1f}%",
        )
    return figure


def monthly_components(evidence: Evidence, variable: str, colours: _Colours) -> go.Figure:
    figure = theme.figure(340, xaxis={"type": "date"}, yaxis={"title": "Explained by the first component (%)"})
    table = 100 * np.array([month.at_sensor[0] for month in evidence.monthly_components[variable]]).T
    drawn = _drawn(evidence.names, colours, evidence.sensor)
    for name in drawn:
        figure.add_scatter(
            x=theme.wall_clock(evidence.months, "UTC"),
            y=table[evidence.names.index(name)],
            mode="lines+markers",
            line={"color": colours[name], "width": 2.2 if name == evidence.sensor else 1.1},
            marker={"size": 4},
            hovertemplate="%{x|%b %Y}: %{y:.1f}%",
            **_legend(name, drawn, colours),
        )
    return figure


def rotation(scan: RotationScan) -> go.Figure:
    figure = theme.figure(
        340,
        xaxis={"title": "Turned anticlockwise by (°)", "dtick": 45, "range": [-180, 180]},
        yaxis={"title": "Explained by the first component (%)"},
    )
    for name, values, dash in (
        ("u", scan.explained_u, "dot"),
        ("v", scan.explained_v, "dash"),
        ("both", scan.explained, "solid"),
    ):
        line = {
            "color": theme.RAMP[2] if name == "both" else theme.INK,
            "dash": dash,
            "width": 2.5 if name == "both" else 1,
        }
        figure.add_scatter(x=scan.angles, y=100 * values, name=name, line=line, hovertemplate="%{x}°: %{y:.2f}%")
    return figure.add_scatter(
        x=[scan.misalignment],
        y=[100 * scan.explained_after],
        mode="markers",
        name=f"best: {scan.misalignment:+.1f}°",
        marker={"color": theme.STATUS["fault"], "size": 10},
        hoverinfo="name",
    )


def power_curves(effect: PowerEffect) -> go.Figure:
    figure = theme.figure(380, xaxis={"title": "Wind speed (m/s)"}, yaxis={"title": "Median power (kW)"})
    for name, curve, line in (
        ("While healthy", effect.healthy, {"color": theme.GREY, "width": 7}),
        ("As measured", effect.as_measured, {"color": theme.STATUS["fault"], "dash": "dash"}),
        ("Corrected", effect.corrected, {"color": theme.SERIES[0]}),
    ):
        if curve:
            hover = "%{x:.1f} m/s: %{y:,.0f} kW"
            figure.add_scatter(x=curve.speeds, y=curve.power, name=name, mode="lines", line=line, hovertemplate=hover)
    return figure
