"""The health study's answer: the worst open findings, the ranked sensors, a timeline and all findings."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from analytics.health import Finding, HealthResult
from analytics.health.diagnosis.follow_up import FollowUpStatus
from components.common import tables, widgets
from components.common.tables import TableColumn
from components.common.views import Context
from components.health import figures, follow_up
from components.health.findings_table import findings_table
from components.health.focus import MOST_FINDINGS_SHOWN, finding_key, sensor_key

_MOST_LEADING = 4
#: In place of a finding's key, on the button that acknowledges all new findings.
ALL_NEW = "all new"


def answer(result: HealthResult, context: Context) -> Component:
    """All that stands between the headline and the evidence."""
    overview = widgets.columns(_sensors(result, context.site_name), _timeline(result), least_width=560)
    if not (context.is_live and result.findings):
        return overview  # A report has the findings on its first page.
    return widgets.stack(_worst_open_findings(result, context), overview, _all_findings(result, context))


def _worst_open_findings(result: HealthResult, context: Context) -> Component | None:
    """The first few open findings of the worst severity, the new ones first."""
    of_sensors = [finding for finding in result.findings if finding.concerns]
    if not of_sensors:
        return None
    statuses = {finding: follow_up.status_of(result, finding, context) for finding in of_sensors}
    still_open = [finding for finding in of_sensors if statuses[finding].is_open]
    if not still_open:
        return widgets.alert("ok", "No finding is open", "All were marked repaired or dismissed.")

    worst = [finding for finding in still_open if finding.severity == still_open[0].severity]
    worst.sort(key=lambda finding: statuses[finding].state != "new")
    cells: list[Component] = []
    actions_given = set()
    for finding in worst[:_MOST_LEADING]:
        with_action = finding.action not in actions_given
        actions_given.add(finding.action)
        cells.append(widgets.status(finding.severity))
        cells.append(_leading_finding(finding, statuses[finding], result.options.timezone, with_action=with_action))
    more = len(worst) - _MOST_LEADING
    return widgets.card(
        None,
        html.Div(cells, className="lead", id="health-lead"),
        widgets.quiet(f"And {more} more, below.") if more > 0 else None,
    )


def _leading_finding(finding: Finding, status: FollowUpStatus, zone: str, *, with_action: bool) -> Component:
    lines = [
        dmc.Text([finding.message, " ", follow_up.badge(status)], fw=550),
        widgets.quiet(finding.action) if with_action else None,
        widgets.quiet(follow_up.history(status, zone)),
    ]
    button = dmc.Button("Follow up", id={"focuses-button": finding_key(finding)}, variant="light", size="compact-sm")
    return dmc.Group(
        [html.Div(lines), button], justify="space-between", align="start", wrap="nowrap", className="finding"
    )


def _sensors(result: HealthResult, site_name: str) -> Component:
    rows = [
        {
            "id": sensor_key(sensor.name),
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
        TableColumn("Status", 118, is_status=True),
        TableColumn("Sensor", name_width),
        TableColumn("Why", 200, grows=True),
        TableColumn("MPDF score", 76, decimals=3),
    ]
    return widgets.card(
        "Sensors, most urgent first",
        tables.grid(fields, rows, clickable=True, id={"focuses": "sensors"}),
        aside=tables.csv_link(rows, f"{site_name} sensors"),
    )


def _timeline(result: HealthResult) -> Component:
    if not result.findings:
        return widgets.card("Timeline", widgets.quiet("Nothing was found in this period."))
    chart = widgets.chart(
        "",
        figures.timeline(result),
        "Each bar is a finding.",
        pointer_hint="Click one, or a row in a table, to see its evidence.",
        id={"focuses-chart": "timeline"},
    )
    return widgets.card("Timeline", chart)


def _all_findings(result: HealthResult, context: Context) -> Component:
    has_new = any(follow_up.status_of(result, finding, context).state == "new" for finding in result.findings)
    about_the_rest = ""
    if len(result.findings) > MOST_FINDINGS_SHOWN:
        about_the_rest = f"These are the first {MOST_FINDINGS_SHOWN}; the download has all."
    return widgets.card(
        "All findings",
        widgets.guidance(about_the_rest, "Click one to see its evidence and follow it up."),
        findings_table(result, context),
        aside=widgets.row(
            follow_up.action("Acknowledge all new", "acknowledged", ALL_NEW, "subtle") if has_new else None,
            tables.csv_link(result.to_dict()["findings"], f"{context.site_name} findings", "Findings"),
            context.download("Corrected measurements", "corrected.csv"),
        ),
    )
