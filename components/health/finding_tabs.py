"""The tabs that show what a finding rests on and what it does: the sensor against its peers, and its power curve."""

from dash import html
from dash.development.base_component import Component

from analytics import wording
from analytics.health import HealthResult
from analytics.measurements import Quantity
from components.common import widgets
from components.common.views import Context
from components.health import figures, follow_up
from components.health.cause_and_cost import cost_in_words
from components.health.focus import Focus, find_focus, finding_keys, findings_to_shade
from components.health.leading import cause_line
from components.health.sensor_lines import sensor_colours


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


def against_peers(result: HealthResult, context: Context) -> Component:
    focus = find_focus(result, context.picked.get("focus"))
    return widgets.stack(about_focus(result, focus, context), _peers_chart(result, focus))


def _peers_chart(result: HealthResult, focus: Focus) -> Component:
    compared = [
        quantity for quantity in (Quantity.DIRECTION, Quantity.SPEED) if focus.sensor in result.peer_residuals[quantity]
    ]
    if not compared:
        return widgets.nothing_to_draw("another sensor of the same kind, and five days with wind")
    affected = [quantity for quantity in compared if focus.finding and quantity in focus.finding.quantities]
    colours = sensor_colours(result, focus.sensor)
    figure = figures.against_peers(
        result, focus.sensor, findings_to_shade(result, focus), affected or compared, colours
    )
    how_to_read = (
        f"Dots are {focus.sensor}'s days, with wakes and terrain taken out; lines are each sensor's fitted level. "
        "A healthy sensor's line stays flat."
    )
    return widgets.chart("Difference from healthy peers", figure, how_to_read, pointer_hint="Drag to zoom.")


def power_curve(result: HealthResult, context: Context) -> Component:
    """Unless the user has chosen a focus, this tab opens on the first finding that has a power curve."""
    picked = context.picked.get("focus")
    focus = find_focus(result, picked)
    if not picked and result.power_effects:
        first = next(iter(result.power_effects))
        focus = Focus(str(first.sensor), first)
    if not context.is_live:
        return _power_chart(result, focus)  # In a report, it follows the finding's other chart.
    return widgets.stack(about_focus(result, focus, context), _power_chart(result, focus))


def _power_chart(result: HealthResult, focus: Focus) -> Component:
    in_focus = [
        effect
        for finding, effect in result.power_effects.items()
        if finding.sensor == focus.sensor and focus.finding in {None, finding}
    ]
    if not in_focus:
        with_a_curve = wording.listed(str(finding.sensor) for finding in result.power_effects)
        return widgets.nothing_to_draw(f"a speed fault in focus: that of {with_a_curve}")
    effect = in_focus[0]
    misstates = "overstates" if effect.yield_error_percent > 0 else "understates"
    how_to_read = (
        f"Uncorrected, the curve {misstates} this turbine's yield by {abs(effect.yield_error_percent):.1f}%. "
        "The corrected curve should lie on the healthy one."
    )
    return widgets.chart("Power curve during the fault", figures.power_curves(effect), how_to_read)
