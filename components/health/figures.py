"""The timeline of the findings."""

import numpy as np
import plotly.graph_objects as go

from analytics.health import HealthResult
from analytics.health.findings import Severity
from analytics.maths.arrays import Floats
from components.common import theme
from components.health.focus import WHOLE_SITE, finding_keys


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
