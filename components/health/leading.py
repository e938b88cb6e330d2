"""The top of the answer: the open findings to deal with first, each with its cause, its cost and what to do."""

from collections.abc import Mapping

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from analytics.health import Finding, HealthResult
from analytics.health.diagnosis.follow_up import FollowUpStatus
from components.common import widgets
from components.common.views import Context
from components.health import follow_up
from components.health.cause_and_cost import cause_in_words, cost_in_words, total_loss, yearly_loss_mwh
from components.health.focus import finding_keys

#: The list stops at this many, unless more than that are losing energy.
_MOST_LEADING = 5


def leading_findings(result: HealthResult, context: Context) -> Component | None:
    """The card of the leading findings; None if no sensor has a finding."""
    of_sensors = [finding for finding in result.findings if finding.concerns]
    if not of_sensors:
        return None
    statuses = {finding: follow_up.status_of(result, finding, context) for finding in result.findings}
    still_open = {finding: status for finding, status in statuses.items() if status.is_open}
    leading = _to_lead({finding: status for finding, status in still_open.items() if finding.concerns})
    if not leading:
        return widgets.alert("ok", "No finding is open", "All were marked repaired or dismissed.")

    keys = finding_keys(result)
    cells: list[Component] = []
    for finding in leading:
        cells.append(widgets.status(finding.severity))
        cells.append(_leading_finding(result, finding, keys[finding], context))
    total = total_loss(leading, context.price)
    more = len(still_open) - len(leading)
    return widgets.card(
        None,
        html.Div(total, className="total-loss", id="health-loss") if total else None,
        html.Div(cells, className="lead", id="health-lead"),
        widgets.quiet(f"And {more} more, below.") if more > 0 else None,
    )


def _to_lead(still_open: Mapping[Finding, FollowUpStatus]) -> list[Finding]:
    """All that are losing energy, in the study's order. Then, as room allows, faults and what still lasts."""
    losing = [finding for finding in still_open if yearly_loss_mwh(finding) > 0]
    others = [finding for finding in still_open if yearly_loss_mwh(finding) <= 0]
    pressing = [finding for finding in others if finding.severity == "fault" or finding.end is None]
    if not (losing or pressing):
        pressing = others
    pressing.sort(key=lambda finding: (finding.severity != "fault", still_open[finding].state != "new"))
    room = max(_MOST_LEADING - len(losing), 0)
    return [*losing, *pressing[:room]]


def _leading_finding(result: HealthResult, finding: Finding, key: str, context: Context) -> Component:
    status = follow_up.status_of(result, finding, context)
    # What a finding only spoils is said with its evidence, so that the losses stand out here.
    lost = finding.lost_energy
    spoils_only = lost is not None and lost.mwh <= 0
    cost = "No energy is lost." if spoils_only else cost_in_words(result, finding, context.price)
    lines = [
        dmc.Text([finding.message, " ", follow_up.badge(status)], fw=550),
        cause_line(finding, cost),
        widgets.quiet(finding.action),
        widgets.quiet(follow_up.history(status, result.options.timezone)),
    ]
    button = dmc.Button("Follow up", id={"focuses-button": key}, variant="light", size="compact-sm")
    return html.Div([html.Div(lines), button], className="finding")


def cause_line(finding: Finding, cost: str) -> Component:
    """A finding's cause in bold, followed by its cost."""
    return html.Div([html.B(f"Cause: {cause_in_words(finding).lower()}."), f" {cost}"], className="cause")
