"""Figures of the findings: their timeline, a sensor against its peers, and power curves."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from analytics.health import Finding, HealthResult
from analytics.health.findings import Severity
from analytics.health.impact.power_curves import PowerEffect
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from components.common import theme
from components.health.focus import WHOLE_SITE, finding_keys
from components.health.sensor_lines import Colours, drawing_order, legend_entry, with_shading

_AXIS_TITLES = {Quantity.DIRECTION: "Direction minus peers (°)", Quantity.SPEED: "Speed minus peers (%)"}
_MOSTLY_PRESENT = 0.7  # A line with this share of its days is drawn across its holes, which are then only calms.


def timeline(result: HealthResult) -> go.Figure:
    """A bar for each finding, which reports its focus key when clicked. On a large site, healthy sensors get no row."""
    span = theme.wall_clock(list(result.span), result.options.timezone)
    with_findings = {finding.sensor for finding in result.findings}
    shows_all = len(result.sensors) <= theme.COLOUR_COUNT
    rows: list[str | None] = [sensor.name for sensor in result.sensors if shows_all or sensor.name in with_findings]
    if None in with_findings:
        rows.append(None)
    row_height = min(34, 620 // len(rows) + 8)
    figure = theme.figure(
        max(90 + row_height * len(rows), 170),
        xaxis={"type": "date", "range": span + np.array([-0.01, 0.01]) * np.ptp(span)},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": [WHOLE_SITE if name is None else theme.text(name, 26) for name in rows],
            "range": [len(rows) - 0.5, -0.5],
            "zeroline": False,
            "fixedrange": True,
            "ticklabelstandoff": 8,
        },
        barmode="overlay",
    )
    _add_findings(figure, result, "watch", rows, span)
    _add_findings(figure, result, "fault", rows, span)
    return figure.update_layout(showlegend=True)


def _add_findings(
    figure: go.Figure, result: HealthResult, severity: Severity, rows: list[str | None], span: Floats
) -> None:
    """The bars of one severity, each with a marker at its start so that even a short one shows."""
    findings = [finding for finding in result.findings if finding.severity == severity]
    if not findings:
        return
    zone = result.options.timezone
    starts = theme.wall_clock([finding.start for finding in findings], zone)
    ends = np.array([span[1] if found.end is None else theme.wall_clock([found.end], zone)[0] for found in findings])
    keys = finding_keys(result)
    for_both = {
        "y": [rows.index(finding.sensor) for finding in findings],
        "customdata": [keys[finding] for finding in findings],
        "hovertext": [theme.text(finding.message) for finding in findings],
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
        **for_both,
    )
    figure.add_scatter(
        x=starts,
        mode="markers",
        name=f"{severity.capitalize()} begins",
        marker={"color": colour, "symbol": theme.STATUS_SYMBOL[severity], "size": 11},
        **for_both,
    )


def against_peers(
    result: HealthResult, sensor: str, shaded: Sequence[Finding], quantities: Sequence[Quantity], colours: Colours
) -> go.Figure:
    """A panel for each quantity, with every sensor's fitted level as a line and this sensor's days as dots."""
    zone = result.options.timezone
    figure = theme.stacked([_AXIS_TITLES[quantity] for quantity in quantities], 200 if len(quantities) > 1 else 280)
    days = theme.wall_clock(result.days, zone)
    for panel, quantity in enumerate(quantities):
        residuals = result.peer_residuals[quantity]
        drawn = drawing_order(residuals, colours, sensor)
        in_panel = {"x": days, "yaxis": theme.panel(panel), "hovertemplate": "%{x|%e %b %Y}: %{y:+.1f}"}
        for name in drawn:
            level = residuals[name].level
            figure.add_scatter(
                y=level.astype(np.float32),
                mode="lines",
                line={"color": colours[name], "width": 2.5 if name == sensor else 1.2, "shape": "hv"},
                connectgaps=bool(np.isfinite(level).mean() > _MOSTLY_PRESENT),
                **in_panel,
                **legend_entry(name, drawn, colours, is_first_trace=panel == 0),
            )
        figure.add_scatter(
            y=residuals[sensor].daily.astype(np.float32),
            mode="markers",
            marker={"color": colours[sensor], "size": 4, "opacity": 0.5},
            **in_panel,
            **legend_entry(sensor, drawn, colours, is_first_trace=False),
        )
    return with_shading(figure, shaded, result.vectors.time[-1], zone)


def power_curves(effect: PowerEffect) -> go.Figure:
    """A turbine's power curve while healthy, and as measured and corrected during a speed fault."""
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
