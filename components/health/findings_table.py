"""The table of all findings, for the page and the report."""

from dash import html
from dash.development.base_component import Component

from analytics.health import Finding, HealthResult
from analytics.health.findings import SIZE_UNITS
from components.common import tables, widgets
from components.common.tables import TableColumn
from components.common.views import Context
from components.health import follow_up
from components.health.focus import MOST_FINDINGS_SHOWN, finding_key

_WHOLE_NUMBERS_FROM = 20
_ABOUT_SIZES = (
    "Size is a sensor minus its healthy peers, or as the finding says if it is of the whole site. "
    "Step is the change from the sensor's own earlier level."
)


def findings_table(result: HealthResult, context: Context) -> Component:
    """A row for each finding. The columns for size and step are left out where no finding has one."""
    findings = result.findings[:MOST_FINDINGS_SHOWN] if context.is_live else result.findings
    # The grid needs distinct ids, so findings with one key share a row.
    rows = list({finding_key(finding): _row(result, finding, context) for finding in findings}.values())
    size_fields = [TableColumn(name, 76) for name in ("Size", "Step") if any(row[name] for row in rows)]
    fields = [
        TableColumn("Severity", 92, is_status=True),
        TableColumn("Finding", 270, grows=True, below="What to do"),
        TableColumn("From and to", 142),
        *size_fields,
        TableColumn("Follow-up", 70, grows=True, marks_new=True),
    ]
    grid = tables.grid(fields, rows, clickable=True, id={"focuses": "findings"})
    return html.Div([grid, widgets.quiet(_ABOUT_SIZES) if size_fields else None])


def _row(result: HealthResult, finding: Finding, context: Context) -> dict[str, str]:
    zone = result.options.timezone
    message = finding.message
    if effect := result.power_effects.get(finding):
        message += f" That puts {effect.yield_error_percent:+.1f}% into its apparent yield."
    start = tables.local_time(finding.start, zone)
    end = tables.local_time(finding.end, zone) or "ongoing"
    return {
        "id": finding_key(finding),
        "Severity": widgets.STATUS_WORDS[finding.severity],
        "Finding": message,
        "From and to": f"{start} {end}",
        "Size": _with_sign_and_unit(finding, finding.size),
        "Step": _with_sign_and_unit(finding, finding.step),
        "What to do": finding.action,
        "Follow-up": follow_up.in_a_table(follow_up.status_of(result, finding, context), zone),
    }


def _with_sign_and_unit(finding: Finding, size: float | None) -> str:
    if size is None:
        return ""
    decimals = 0 if abs(size) >= _WHOLE_NUMBERS_FROM else 1
    return f"{size:+.{decimals}f}{SIZE_UNITS[finding.kind]}"
