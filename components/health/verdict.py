"""The health study's answer: the headline, the ranked sensors and the findings."""

from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from analytics import wording
from analytics.health import Finding, HealthResult
from analytics.health.diagnosis.follow_up import FollowUpStatus, follow_up_status
from analytics.health.findings import SIZE_UNITS
from components.common import tables, widgets
from components.common.tables import Field
from components.common.views import Context
from components.health import figures as health_figures
from components.health import follow_up
from components.health.figures import KIND_WORDS, WHOLE_SITE

_MOST_LEADING, _MOST_SHOWN = 4, 400
_SIZES = (
    "Size is a sensor minus its healthy peers, or as the finding says if it is of the whole site. "
    "Step is the change from the sensor's own earlier level."
)
ALL_NEW = "all new"


@dataclass(frozen=True)
class Focus:
    """A sensor and, unless it is the whole period, one of its findings."""

    sensor: str
    finding: Finding | None = None


def _sensor_key(name: str) -> str:
    return f"all:{name}"


def finding_key(finding: Finding) -> str:
    """Stays the same when thresholds change, so that links keep working."""
    parts = "+".join(finding.quantities)
    return f"{finding.kind}:{parts}:{finding.start:%Y%m%dT%H%M}:{finding.sensor or ''}"


def find_focus(result: HealthResult, key: str | None) -> Focus:
    """The most urgent sensor, if the key names nothing in this result."""
    for finding in result.findings:
        if finding_key(finding) == key:
            return Focus((finding.concerns or result.trusted or result.vectors.names)[0], finding)
    return Focus(next((s.name for s in result.sensors if _sensor_key(s.name) == key), result.evidence.sensor))


def focus_choices(result: HealthResult) -> dict[str, str]:
    def label(finding: Finding) -> str:
        when = wording.period(finding.start, finding.end, result.options.timezone)
        return f"{finding.sensor or WHOLE_SITE}: {KIND_WORDS[finding.kind].lower()} {when}"

    findings = {finding_key(finding): label(finding) for finding in result.findings[:_MOST_SHOWN]}
    return findings | {_sensor_key(sensor.name): f"{sensor.name}, whole period" for sensor in result.sensors}


def standing_of(result: HealthResult, finding: Finding, context: Context) -> FollowUpStatus:
    return follow_up_status(finding, result.span[1], context.follow_ups)


def answer(result: HealthResult, context: Context) -> Component:
    overview = widgets.columns(_sensors(result, context.site_name), _timeline(result), least_width=560)
    if not (context.is_live and result.findings):
        return overview  # A report has the findings on its first page.
    return widgets.stack(_leading(result, context), overview, _findings(result, context))


def _leading(result: HealthResult, context: Context) -> Component | None:
    """The worst of the open findings, the new ones first."""
    standings = [(f, standing_of(result, f, context)) for f in result.findings if f.concerns]
    still_open = [pair for pair in standings if pair[1].is_open]
    if not still_open:
        return (
            widgets.alert("ok", "No finding is open", "All were marked repaired or dismissed.") if standings else None
        )
    worst = [pair for pair in still_open if pair[0].severity == still_open[0][0].severity]
    lines: list[Component] = []
    advised = set()
    for finding, own in sorted(worst, key=lambda pair: pair[1].state != "new")[:_MOST_LEADING]:
        advice = None if finding.action in advised else widgets.quiet(finding.action)
        advised.add(finding.action)
        message = dmc.Text([finding.message, " ", follow_up.badge(own)], fw=550)
        said = [message, advice, widgets.quiet(follow_up.history(own, result.options.timezone))]
        button = dmc.Button(
            "Follow up", id={"focuses-button": finding_key(finding)}, variant="light", size="compact-sm"
        )
        lines += [
            widgets.status(finding.severity),
            dmc.Group(
                [html.Div(said), button], justify="space-between", align="start", wrap="nowrap", className="finding"
            ),
        ]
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
    name_width = tables.width_for(["Sensor ", *(sensor.name for sensor in result.sensors)])
    fields = [
        Field("Status", 118, is_status=True),
        Field("Sensor", name_width),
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
    figure = health_figures.timeline(result, [finding_key(finding) for finding in result.findings])
    hint = "Click one, or a row in a table, to see its evidence."
    return widgets.card(
        "Timeline",
        widgets.chart("", figure, "Each bar is a finding.", pointer_hint=hint, id={"focuses-chart": "timeline"}),
    )


def _signed(finding: Finding, value: float | None) -> str:
    return "" if value is None else f"{value:+.{0 if abs(value) >= 20 else 1}f}{SIZE_UNITS[finding.kind]}"


def findings_table(result: HealthResult, context: Context) -> Component:
    zone = result.options.timezone

    def row(finding: Finding) -> dict[str, str]:
        own, effect = standing_of(result, finding, context), result.power_effects.get(finding)
        yields = f" That puts {effect.yield_error_percent:+.1f}% into its apparent yield." if effect else ""
        start, end = (tables.local_time(moment, zone) for moment in (finding.start, finding.end))
        return {
            "id": finding_key(finding),
            "Severity": widgets.STATUS_WORDS[finding.severity],
            "Finding": finding.message + yields,
            "From and to": f"{start} {end or 'ongoing'}",
            "Size": _signed(finding, finding.size),
            "Step": _signed(finding, finding.step),
            "What to do": finding.action,
            "Follow-up": ("New. " * (own.state == "new") + follow_up.history(own, zone)).strip().removesuffix("."),
        }

    rows = {finding_key(f): row(f) for f in result.findings[: _MOST_SHOWN if context.is_live else None]}
    sizes = [Field(name, 76) for name in ("Size", "Step") if any(each[name] for each in rows.values())]
    fields = [
        Field("Severity", 92, is_status=True),
        Field("Finding", 270, grows=True, below="What to do"),
        Field("From and to", 142),
        *sizes,
        Field("Follow-up", 70, grows=True, marks_new=True),
    ]
    grid = tables.grid(fields, list(rows.values()), clickable=True, id={"focuses": "findings"})
    return html.Div([grid, widgets.quiet(_SIZES) if sizes else None])


def _findings(result: HealthResult, context: Context) -> Component:
    has_new = any(standing_of(result, finding, context).state == "new" for finding in result.findings)
    cut = f" These are the first {_MOST_SHOWN}; the download has all." if len(result.findings) > _MOST_SHOWN else ""
    return widgets.card(
        "All findings",
        widgets.guidance(cut.strip(), "Click one to see its evidence and follow it up."),
        findings_table(result, context),
        aside=widgets.row(
            follow_up.action("Acknowledge all new", "acknowledged", ALL_NEW, "subtle") if has_new else None,
            tables.csv_link(result.to_dict()["findings"], f"{context.site_name} findings", "Findings"),
            context.download("Corrected measurements", "corrected.csv"),
        ),
    )
