"""The health study's answer: the headline, the ranked sensors and the findings."""

from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from analytics import wording
from analytics.health import Finding, HealthResult
from analytics.health.findings import SIZE_UNITS
from components import health_figures, tables, widgets
from components.health_figures import KIND_WORDS, WHOLE_SITE
from components.tables import Field
from components.views import Context

_MOST_LEADING, _MOST_SHOWN = 4, 400


@dataclass(frozen=True)
class Focus:
    """A sensor and, unless it is the whole period, one of its findings."""

    sensor: str
    finding: Finding | None = None


def _sensor_key(name: str) -> str:
    return f"all:{name}"


def _finding_key(finding: Finding) -> str:
    """Stays the same when thresholds change, so that links keep working."""
    parts = "+".join(finding.quantities)
    return f"{finding.kind}:{parts}:{finding.start:%Y%m%dT%H%M}:{finding.sensor or ''}"


def find_focus(result: HealthResult, key: str | None) -> Focus:
    """The most urgent sensor, if the key names nothing in this result."""
    for finding in result.findings:
        if _finding_key(finding) == key:
            return Focus(finding.sensor or (result.trusted or result.vectors.names)[0], finding)
    return Focus(next((s.name for s in result.sensors if _sensor_key(s.name) == key), result.sensors[0].name))


def focus_choices(result: HealthResult) -> dict[str, str]:
    def label(finding: Finding) -> str:
        when = wording.period(finding.start, finding.end, result.options.timezone)
        return f"{finding.sensor or WHOLE_SITE}: {KIND_WORDS[finding.kind].lower()} {when}"

    findings = {_finding_key(finding): label(finding) for finding in result.findings[:_MOST_SHOWN]}
    return findings | {_sensor_key(sensor.name): f"{sensor.name}, whole period" for sensor in result.sensors}


def answer(result: HealthResult, context: Context) -> Component:
    return widgets.stack(
        _leading(result),
        widgets.columns(_sensors(result, context.site_name), _timeline(result), least_width=560),
        _findings(result, context) if result.findings else None,
    )


def _leading(result: HealthResult) -> Component | None:
    own = [finding for finding in result.findings if finding.sensor is not None]
    worst = [finding for finding in own if finding.severity == own[0].severity]
    if not worst:
        return None
    lines: list[Component] = []
    advised = set()
    for finding in worst[:_MOST_LEADING]:
        advice = None if finding.action in advised else widgets.quiet(finding.action)
        advised.add(finding.action)
        lines += [widgets.status(finding.severity), html.Div([dmc.Text(finding.message, fw=550), advice])]
    more = len(worst) - _MOST_LEADING
    return widgets.card(
        None,
        html.Div(lines, className="lead", id="health-lead"),
        widgets.quiet(f"And {more} more, below.") if more > 0 else None,
    )


def _sensors(result: HealthResult, site_name: str) -> Component:
    rows = [
        {
            "id": _sensor_key(sensor.name),
            "Status": widgets.STATUS_WORDS[sensor.status],
            "Sensor": sensor.name,
            "Why": sensor.reason,
            "MPDF score": sensor.mpdf_score,
            "Rows used": sensor.rows_used,
        }
        for sensor in result.sensors
    ]
    name_width = min(40 + 8 * max(len(sensor.name) for sensor in result.sensors), 190)
    fields = [
        Field("Status", 108, is_status=True),
        Field("Sensor", max(name_width, 84)),
        Field("Why", 200, grows=True),
        Field("MPDF score", 76, decimals=3),
    ]
    return widgets.card(
        "Sensors, most urgent first",
        tables.grid(fields, rows, clickable=True, id={"focuses": "sensors"}),
        aside=tables.csv_link(rows, f"{site_name} sensors"),
    )


def _timeline(result: HealthResult) -> Component:
    if not result.findings:
        return widgets.card("Timeline", widgets.quiet("Nothing was found in this period."))
    figure = health_figures.timeline(result, [_finding_key(finding) for finding in result.findings])
    how = "Each bar is a finding. Click one, or a row in a table, to see its evidence."
    return widgets.card("Timeline", widgets.chart("", figure, how, id={"focuses-chart": "timeline"}))


def _signed(finding: Finding, value: float | None) -> str:
    return "" if value is None else f"{value:+.{0 if abs(value) >= 20 else 1}f}{SIZE_UNITS[finding.kind]}"


def _findings(result: HealthResult, context: Context) -> Component:
    zone = result.options.timezone
    shown = {
        _finding_key(f): {
            "id": _finding_key(f),
            "Severity": widgets.STATUS_WORDS[f.severity],
            "Finding": f.message,
            "From and to": f"{tables.local_time(f.start, zone)} {tables.local_time(f.end, zone) or 'ongoing'}",
            "Against peers": _signed(f, f.size),
            "Against earlier": _signed(f, f.step),
            "What to do": f.action,
        }
        for f in result.findings[:_MOST_SHOWN]
    }
    fields = [
        Field("Severity", 92, is_status=True),
        Field("Finding", 160, grows=True),
        Field("From and to", 142),
        Field("Against peers", 84),
        Field("Against earlier", 84),
        Field("What to do", 150, grows=True),
    ]
    downloads = [
        tables.csv_link(result.to_dict()["findings"], f"{context.site_name} findings", "Findings"),
        context.download("Corrected measurements", "corrected.csv"),
    ]
    cut = len(result.findings) > _MOST_SHOWN
    return widgets.card(
        "All findings",
        tables.grid(fields, list(shown.values()), clickable=True, id={"focuses": "findings"}),
        widgets.quiet(f"These are the first {_MOST_SHOWN}; the download has all.") if cut else None,
        aside=dmc.Group(downloads),
    )
