"""The tables of all findings and of the energy that they lose, for the page and the report."""

from dash import html
from dash.development.base_component import Component

from analytics.health import Finding, HealthResult
from analytics.health.findings import SIZE_UNITS
from components.common import tables, widgets
from components.common.tables import Row, TableColumn
from components.common.views import Context
from components.health import follow_up
from components.health.cause_and_cost import cause_in_words, cost_in_words, total_loss, yearly_loss_mwh
from components.health.focus import MOST_FINDINGS_SHOWN, finding_keys

_WHOLE_NUMBERS_FROM = 20
_ABOUT_SIZES = (
    "Size is a sensor minus its healthy peers, or as the finding says if it is of the whole site. "
    "Step is the change from the sensor's own earlier level."
)


def findings_table(result: HealthResult, context: Context) -> Component:
    """A row for each finding. The columns for size and step are left out where no finding has one."""
    findings = result.findings[:MOST_FINDINGS_SHOWN] if context.is_live else result.findings
    keys = finding_keys(result)
    # The grid needs distinct ids, so findings with one key share a row.
    by_key = {keys[finding]: finding for finding in findings}
    rows = [{"id": key, **_row(result, finding, context)} for key, finding in by_key.items()]
    size_fields = [TableColumn(name, 76) for name in ("Size", "Step") if any(row[name] for row in rows)]
    fields = [
        TableColumn("Severity", 92, is_status=True),
        TableColumn("Finding", 270, grows=True, below="What to do"),
        TableColumn("Cause", 210, grows=True, below="Cost"),
        TableColumn("From and to", 142),
        *size_fields,
        TableColumn("Follow-up", 90, grows=True, marks_new=True),
    ]
    grid = tables.grid(fields, rows, clickable=True, id={"focuses": "findings"})
    return html.Div([grid, widgets.quiet(_ABOUT_SIZES) if size_fields else None])


def _row(result: HealthResult, finding: Finding, context: Context) -> dict[str, str]:
    zone = result.options.timezone
    start = tables.local_time(finding.start, zone)
    end = tables.local_time(finding.end, zone) or "ongoing"
    return {
        "Severity": widgets.STATUS_WORDS[finding.severity],
        "Finding": finding.message,
        "Cause": cause_in_words(finding),
        "Cost": cost_in_words(result, finding, context.price),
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


def losses_table(result: HealthResult, context: Context) -> Component | None:
    """The findings that have lost energy, as numbers that a workbook can add up; None if there are none."""
    price = context.price
    in_currency = f" ({price.currency})" if price and price.currency else ""
    rows: list[Row] = []
    for finding in result.findings:
        lost = finding.lost_energy
        if lost is None or lost.mwh <= 0:
            continue
        yearly = yearly_loss_mwh(finding) or None
        row = {
            "Turbine": finding.sensor,
            "Cause": cause_in_words(finding),
            "From": tables.local_time(finding.start, result.options.timezone),
            "MWh so far": lost.mwh,
            "At least": lost.low_mwh,
            "At most": lost.high_mwh,
            "MWh a year": yearly,
        }
        if price:
            row[f"Money so far{in_currency}"] = lost.mwh * price.per_mwh
            row[f"Money a year{in_currency}"] = yearly * price.per_mwh if yearly else None
        rows.append(row)
    if not rows:
        return None
    still_open = [finding for finding in result.findings if follow_up.status_of(result, finding, context).is_open]
    how_to_read = "At least and at most span the 95% interval. A finding that has ended has no loss a year."
    return widgets.stack(
        html.B(total_loss(still_open, price)), tables.table(rows, "Lost energy", decimals=0), widgets.quiet(how_to_read)
    )
