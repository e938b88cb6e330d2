"""The health study's answer: the leading findings, the ranked sensors, a timeline and all findings."""

from dash.development.base_component import Component

from analytics.health import HealthResult, SensorHealth
from components.common import tables, widgets
from components.common.tables import TableColumn
from components.common.views import Context
from components.health import figures, follow_up
from components.health.findings_table import findings_table
from components.health.focus import MOST_FINDINGS_SHOWN, sensor_key
from components.health.leading import leading_findings
from components.health.north_tab import knows_north

#: In place of a finding's key, on the button that acknowledges all new findings.
ALL_NEW = "all new"


def answer(result: HealthResult, context: Context) -> Component:
    """All that stands between the headline and the evidence."""
    overview = widgets.columns(_sensors(result, context.site_name), _timeline(result), least_width=560)
    if not (context.is_live and result.findings):
        return overview  # A report has the findings on its first page.
    return widgets.stack(leading_findings(result, context), overview, _all_findings(result, context))


def _sensors(result: HealthResult, site_name: str) -> Component:
    rows = [
        {
            "id": sensor_key(sensor.name),
            "Status": widgets.STATUS_WORDS[sensor.status],
            "Sensor": sensor.name,
            "Why": sensor.reason,
            "Now": _status_now(sensor),
            "MPDF score": sensor.mpdf_score,
            "Rows used": sensor.rows_used,
        }
        for sensor in result.sensors
    ]
    name_width = tables.width_for(["Sensor ", *(sensor.name for sensor in result.sensors)])
    fields = [
        TableColumn("Status", 118, is_status=True),
        TableColumn("Sensor", name_width),
        TableColumn("Why", 200, grows=True, below="Now"),
        TableColumn("MPDF score", 76, decimals=3),
    ]
    return widgets.card(
        "Sensors, most urgent first",
        tables.grid(fields, rows, clickable=True, id={"focuses": "sensors"}),
        aside=tables.csv_link(rows, f"{site_name} sensors"),
    )


def _status_now(sensor: SensorHealth) -> str:
    """Says so if the sensor owes its status to a finding that has ended."""
    if sensor.status_now == sensor.status:
        return ""
    return f"At the end of the data: {widgets.STATUS_WORDS[sensor.status_now]}."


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
            context.download("Findings", "findings.csv"),
            context.download("Corrected measurements", "corrected.csv"),
            context.download("Corrected to true north", "corrected-true-north.csv") if knows_north(result) else None,
        ),
    )
