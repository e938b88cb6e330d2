"""The tab that shows what a finding rests on, its witnesses, and the summary that stands at the top of a tab."""

from collections.abc import Set

from dash import html
from dash.development.base_component import Component

from analytics.health import HealthResult
from components.common import widgets
from components.common.views import Context
from components.health import follow_up, witness_figures
from components.health.cause_and_cost import cost_in_words
from components.health.focus import Focus, find_focus, finding_keys
from components.health.leading import cause_line


def about_focus(result: HealthResult, focus: Focus, context: Context) -> Component:
    """The top of every tab: the sensor's status, or the finding with its follow-up form."""
    finding = focus.finding
    if finding is None:
        sensor = next(sensor for sensor in result.sensors if sensor.name == focus.sensor)
        return widgets.alert(sensor.status, f"{sensor.name}, whole period", sensor.reason)
    summary = widgets.alert(
        finding.severity,
        finding.message,
        cause_line(finding, cost_in_words(result, finding, context.price)),
        html.Div([html.B("What to do:"), f" {finding.action}"]),
        widgets.quiet(finding.evidence),
    )
    if not context.is_live:
        return summary
    status = follow_up.status_of(result, finding, context)
    return widgets.stack(summary, follow_up.form(status, finding_keys(result)[finding], result.options.timezone))


def witnesses(result: HealthResult, context: Context) -> Component:
    focus = find_focus(result, context.picked.get("focus"))
    return widgets.stack(about_focus(result, focus, context), _witnesses_chart(result, focus))


def _witnesses_chart(result: HealthResult, focus: Focus) -> Component:
    panels = witness_figures.panels_for(result, focus)
    if not panels:
        return widgets.nothing_to_draw("another sensor of the same kind or the turbine's power, and days with wind")
    figure = witness_figures.witnesses(result, focus, panels)
    how_to_read = _how_to_read(focus, {panel.name for panel in panels})
    heading = f"What each comparison shows of {focus.sensor}"
    return widgets.chart(heading, figure, how_to_read, pointer_hint="Drag to zoom; double-click for all of the data.")


def _how_to_read(focus: Focus, shown: Set[str]) -> str:
    """What is drawn, and then how the panels on show tell one cause from another."""
    if shown <= {"wakes", "reference"}:
        return "Each line is a sensor's error. Lines that run together away from zero share one."
    drawn = f"Dots are {focus.sensor}'s days and the thick line their level; any thin lines are its peers'."
    finding = focus.finding
    if finding is None or "own_power" not in shown or not finding.witnesses:
        return f"{drawn} A healthy sensor's lines stay flat."
    if finding.quantities[0].is_circular:
        return f"{drawn} If power falls when the direction steps, the vane turned; if it holds, only north is wrong."
    return (
        f"{drawn} A faulty cup moves in every cup panel; a weak turbine's power falls while its cup keeps to its peers."
    )
