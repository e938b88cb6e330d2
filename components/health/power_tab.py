"""The tab of a turbine's power: its curve before and during a finding, its operating states, and its vane's angle."""

from collections.abc import Mapping
from typing import TypeVar

from dash.development.base_component import Component

from analytics import wording
from analytics.health import Finding, HealthResult
from analytics.health.impact.power_curves import PowerEffect
from analytics.health.impact.turbine_evidence import Performance, TurbineEvidence
from analytics.health.sensors.operation import OperatingState
from components.common import widgets
from components.common.views import Context
from components.health import power_figures
from components.health.cause_and_cost import misjudged_by
from components.health.finding_tabs import about_focus
from components.health.focus import Focus, find_focus
from components.health.power_figures import AS_MEASURED, CORRECTED, DURING, HEALTHY

AnyCurve = TypeVar("AnyCurve")

_STATE_WORDS = {
    OperatingState.PARTIAL_LOAD: "at partial load",
    OperatingState.RATED: "at or near rated power",
    OperatingState.STARTING: "starting",
    OperatingState.STOPPED: "stopped",
    OperatingState.CURTAILED: "curtailed",
    OperatingState.UNKNOWN: "in an unknown state",
}


def has_curves(result: HealthResult, finding: Finding) -> bool:
    """Whether there is a power curve for the time of this finding."""
    during = _during(result, finding)
    return finding in result.power_effects or (during is not None and during.power_curve is not None)


def _during(result: HealthResult, finding: Finding | None) -> Performance | None:
    if finding is None or finding.sensor not in result.turbines:
        return None
    return result.turbines[finding.sensor].during_finding(finding)


def power(result: HealthResult, context: Context) -> Component:
    focus = _focus_with_curves(result, context.picked.get("focus"))
    if not context.is_live:
        # In a report, it follows the finding's witnesses, and has only what bears on that finding.
        is_of_direction = focus.finding is None or focus.finding.kind == "direction_offset"
        return _charts(result, focus, with_vane_angle=is_of_direction)
    return widgets.stack(about_focus(result, focus, context), _charts(result, focus, with_vane_angle=True))


def _focus_with_curves(result: HealthResult, picked: str | None) -> Focus:
    """For a sensor's whole period, its most urgent finding with a curve stands in. With no pick, any sensor's does."""
    focus = find_focus(result, picked)
    if focus.finding:
        return focus
    for finding in result.findings:
        if (not picked or finding.sensor == focus.sensor) and has_curves(result, finding):
            return Focus(str(finding.sensor), finding)
    if not picked and focus.sensor not in result.turbines:
        return Focus(next(iter(result.turbines), focus.sensor))
    return focus


def _charts(result: HealthResult, focus: Focus, *, with_vane_angle: bool) -> Component:
    turbine = result.turbines.get(focus.sensor)
    effect = result.power_effects.get(focus.finding) if focus.finding else None
    if turbine is None:
        with_power = wording.listed(result.turbines) or "one"
        return _corrected_curve(effect) if effect else widgets.nothing_to_draw(f"a turbine with power: {with_power}")

    periods = {HEALTHY: turbine.healthy}
    during = _during(result, focus.finding)
    if during and focus.finding:
        # What was there from the start has no time before it.
        periods = {DURING: during} if focus.finding.step is None else {**periods, DURING: during}
    charts = [_corrected_curve(effect) if effect else _curves(focus.sensor, periods)]
    against_vane = _present({name: period.yaw_curve for name, period in periods.items()})
    if against_vane and with_vane_angle:
        how_to_read = (
            "A rotor that faces the wind should peak near 0°. This decides nothing: the nacelle cup's reading "
            "can change with the angle too, which moves the peak."
        )
        figure = power_figures.power_by_vane_angle(against_vane)
        charts.append(widgets.chart("Power against the vane's angle (evidence only)", figure, how_to_read))
    return widgets.stack(widgets.columns(*charts), widgets.quiet(_about_states(focus.sensor, turbine)))


def _present(curves: Mapping[str, AnyCurve | None]) -> dict[str, AnyCurve]:
    return {name: curve for name, curve in curves.items() if curve is not None}


def _curves(sensor: str, periods: Mapping[str, Performance]) -> Component:
    curves = _present({name: period.power_curve for name, period in periods.items()})
    if not curves:
        return widgets.nothing_to_draw(f"more hours in which {sensor} ran, with both speed and power")
    if len(curves) > 1:
        heading = f"{sensor}'s power curve before and during the finding"
        how_to_read = (
            "Red under grey is less power at the same measured wind; the lower panel shows by how much. "
            "The seasons also move the curve, as cold air is denser."
        )
    else:
        heading = f"{sensor}'s power curve {next(iter(curves)).lower()}"
        how_to_read = "The median power at each measured wind speed. There is no other period to compare it with."
    return widgets.chart(
        heading, power_figures.power_curves(curves), f"{how_to_read} Stops and curtailment are left out."
    )


def _corrected_curve(effect: PowerEffect) -> Component:
    curves = _present({HEALTHY: effect.healthy, AS_MEASURED: effect.as_measured, CORRECTED: effect.corrected})
    how_to_read = misjudged_by(effect.yield_error_percent)
    if effect.healthy:
        how_to_read += " The corrected curve should lie on the healthy one."
    return widgets.chart("Power curve during the fault", power_figures.power_curves(curves), how_to_read)


def _about_states(sensor: str, turbine: TurbineEvidence) -> str:
    rows = turbine.rows_by_state
    total = sum(rows.values())
    shares = [f"{rows[state] / total:.1%} {words}" for state, words in _STATE_WORDS.items() if rows[state]]
    return (
        f"Of the whole period, {sensor} spent {wording.listed(shares, most=len(OperatingState))}. "
        f"Its rated power is taken as {turbine.rated_kw:,.0f} kW."
    )
