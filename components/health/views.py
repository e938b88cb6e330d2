"""What the health study shows: its verdict, and the evidence with one technique to a tab."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from dash.development.base_component import Component

from analytics import wording
from analytics.clock import DAY
from analytics.health import Finding, HealthResult
from analytics.health.midas.evidence import Evidence
from analytics.measurements import WIND
from components.common import theme, widgets, wind_figures
from components.common.views import Context, Pick, Tab, Views
from components.health import figures as health_figures
from components.health import follow_up
from components.health.verdict import Focus, answer, find_focus, finding_key, focus_choices, standing_of

_MOST_PRINTED = 6
_SHARED_WIND = "wind speeds that change, from two sensors at the same times"
VARIABLES = {"u": "u (eastward)", "v": "v (northward)", "speed": "Speed"}


def _variables(result: HealthResult) -> dict[str, str]:
    """Without directions there is no u or v."""
    return VARIABLES if np.isfinite(result.vectors.direction).any() else {"speed": VARIABLES["speed"]}


def _colours(result: HealthResult, *also: str | None) -> dict[str, str]:
    unhealthy = [sensor.name for sensor in result.sensors if sensor.status == "fault"][: theme.ROUND - 2]
    return theme.sensor_colours(result.vectors.names, [*unhealthy, *filter(None, also)])


def _summary(result: HealthResult, focus: Focus) -> Component:
    if finding := focus.finding:
        return widgets.alert(finding.severity, finding.message, f"{finding.evidence} {finding.action}")
    sensor = next(sensor for sensor in result.sensors if sensor.name == focus.sensor)
    return widgets.alert(sensor.status, f"{sensor.name}, whole period", sensor.reason)


def _shaded(result: HealthResult, focus: Focus) -> list[Finding]:
    faults = [finding for finding in result.findings if (finding.sensor, finding.severity) == (focus.sensor, "fault")]
    return [focus.finding] if focus.finding else faults


def _against_peers(result: HealthResult, focus: Focus) -> Component:
    compared = [quantity for quantity in WIND[::-1] if focus.sensor in result.peer_residuals[quantity]]
    if not compared:
        return widgets.nothing_to_draw("another sensor of the same kind, and five days with wind")
    affected = [quantity for quantity in compared if focus.finding and quantity in focus.finding.quantities]
    colours = _colours(result, focus.sensor)
    figure = health_figures.deviations(result, focus.sensor, _shaded(result, focus), affected or compared, colours)
    how = (
        f"Dots are {focus.sensor}'s days, with wakes and terrain taken out; lines are each sensor's fitted level. "
        "A healthy sensor's line stays flat."
    )
    return widgets.chart("Difference from healthy peers", figure, how, pointer_hint="Drag to zoom.")


@dataclass(frozen=True)
class Techniques:
    result: HealthResult
    evidence: Evidence
    focus: Focus
    variable: str

    def tab(self, name: str) -> Component:
        draw = {"density": self._density, "roses": self._roses, "taylor": self._taylor, "running": self._running}
        return draw.get(name, self._components)()

    @property
    def _colours(self) -> dict[str, str]:
        return _colours(self.result, self.evidence.sensor, self.evidence.against)

    @property
    def _lowest(self) -> str:
        """For the heading of a bar chart that cannot show every sensor."""
        most = health_figures.MOST_BARS
        return f" (the lowest {most})" if len(self.evidence.names) > most else ""

    def _density(self) -> Component:
        evidence, reference = self.evidence, self.result.reference
        densities = evidence.densities
        if densities is None or reference is None:
            return widgets.nothing_to_draw("a reference or a second sensor, with a day of shared data")
        bars = widgets.chart(
            f"Match with {reference.name}{self._lowest}",
            health_figures.scores(evidence.names, densities, self._colours),
            "1 is a perfect match, and the top one is worst in class. That can mislead when the whole site is off.",
        )
        if densities.of_sensor is None:
            return widgets.columns(bars, widgets.nothing_to_draw(f"values from {evidence.sensor} in this period"))
        figure = health_figures.density(densities, evidence.sensor, reference.name, self._colours[evidence.sensor])
        how = (
            f"Lines are {evidence.sensor}, shading is {reference.name}. Turned about the centre means a direction "
            f"error; stretched, a speed error. Bandwidth {densities.bandwidth:.2f} deviations."
        )
        return widgets.columns(bars, widgets.chart("Where the wind vectors lie", figure, how), least_width=360)

    def _roses(self) -> Component:
        if not self.evidence.roses:
            return widgets.nothing_to_draw("both speed and direction")
        how = (
            "Petals point to where the wind comes from, on one scale. "
            "A rose that is turned against the others shows an offset."
        )
        return widgets.chart("Wind roses", wind_figures.roses(self.evidence.roses), how)

    def _taylor(self) -> Component:
        evidence = self.evidence
        charts = [
            widgets.chart(
                VARIABLES[variable],
                wind_figures.taylor(dict(zip(evidence.names, skills, strict=True)), self._colours, evidence.sensor),
                f"Nearer to {evidence.against}, at 1, is better.",
            )
            for variable, skills in evidence.taylor.items()
            if any(np.isfinite(skill.correlation) for skill in skills)
        ]
        if not charts:
            return widgets.nothing_to_draw(_SHARED_WIND)
        how = (
            "Rays are correlation; dotted arcs are centred RMSE, as a share of the healthy sensor's deviation. "
            "A vane fault moves u and v but not speed."
        )
        return widgets.stack(widgets.quiet(how), widgets.columns(*charts, least_width=240))

    def _running(self) -> Component:
        evidence, options = self.evidence, self.result.options
        start, end = self.result.span
        is_long_enough = end - start >= options.window_days * DAY
        if not (evidence.running and is_long_enough) or not np.isfinite(evidence.running[self.variable].rmse).any():
            return widgets.nothing_to_draw(f"a second sensor, and {options.window_days:g} days that they share")
        return widgets.chart(
            f"{VARIABLES[self.variable]} against {evidence.against}, in windows of {options.window_days:g} days",
            health_figures.running(
                evidence, self.variable, _shaded(self.result, self.focus), self._colours, options.timezone
            ),
            "A sensor that leaves the others shows when its fault began. Breaks are gaps in the data.",
        )

    def _components(self) -> Component:
        evidence, variable = self.evidence, self.variable
        if evidence.against is None or not np.isfinite(evidence.components[variable].at_sensor).any():
            return widgets.nothing_to_draw(_SHARED_WIND)
        charts = [
            widgets.chart(
                f"{VARIABLES[variable]}, by sensor{self._lowest}",
                health_figures.components(evidence, variable),
                "The first component is the wind that all share. A sensor with much of the second goes its own way.",
            ),
        ]
        if len(evidence.months) > 1:
            figure = health_figures.monthly_components(evidence, variable, self._colours)
            how = "A dip marks the months in which a sensor did not follow the shared wind."
            charts.append(widgets.chart(f"{VARIABLES[variable]}, by month", figure, how))
        if scan := evidence.scan:
            how = (
                f"Turning {evidence.sensor} back by {scan.misalignment:+.1f}° takes the shared variance from "
                f"{scan.explained_before:.1%} to {scan.explained_after:.1%}."
                if scan.explained_after - scan.explained_before >= 0.001
                else f"No turn of {evidence.sensor} makes it follow the others notably better."
            )
            charts.append(widgets.chart("Misalignment", health_figures.rotation(scan), how))
        return widgets.columns(*charts, least_width=370)


def _power(result: HealthResult, focus: Focus) -> Component:
    own = [
        finding
        for finding in result.power_effects
        if focus.finding in {None, finding} and finding.sensor == focus.sensor
    ]
    if not own:
        having = wording.listed(dict.fromkeys(str(finding.sensor) for finding in result.power_effects))
        return widgets.nothing_to_draw(f"a speed fault in focus: that of {having}")
    effect = result.power_effects[own[0]]
    how = (
        f"Uncorrected, the curve {'overstates' if effect.yield_error_percent > 0 else 'understates'} this turbine's "
        f"yield by {abs(effect.yield_error_percent):.1f}%. The corrected curve should lie on the healthy one."
    )
    return widgets.chart("Power curve during the fault", health_figures.power_curves(effect), how)


def _about(result: HealthResult, focus: Focus, context: Context) -> Component:
    if not (focus.finding and context.is_live):
        return _summary(result, focus)
    own = standing_of(result, focus.finding, context)
    return widgets.stack(
        _summary(result, focus), follow_up.form(own, finding_key(focus.finding), result.options.timezone)
    )


def _in_report(result: HealthResult) -> list[tuple[str, dict[str, str]]]:
    """The gravest findings, one for each sensor and kind."""
    gravest = {(f.sensor, f.kind): f for f in result.findings[::-1] if f.concerns and f.kind not in {"gap", "icing"}}
    shown = sorted(gravest.values(), key=result.findings.index)[:_MOST_PRINTED]
    tabs = [
        (tab, {"focus": finding_key(f)})
        for f in shown
        for tab in ("peers", "power")
        if tab == "peers" or f in result.power_effects
    ]
    return tabs or [("peers", {})] * any(result.peer_residuals.values())


def _tab(name: str, result: HealthResult, context: Context) -> Component:
    focus = find_focus(result, context.picked.get("focus"))
    if name == "power" and not context.picked.get("focus"):
        focus = next((Focus(str(finding.sensor), finding) for finding in result.power_effects), focus)
    if name == "power" and not context.is_live:
        return _power(result, focus)  # In a report, it follows the finding's other chart.
    if name in {"peers", "power"}:
        return widgets.stack(
            _about(result, focus, context), (_against_peers if name == "peers" else _power)(result, focus)
        )
    period = (focus.finding.start, focus.finding.end) if focus.finding else (None, None)
    against = context.picked.get("against")
    evidence = context.work(
        (focus.sensor, period, against),
        lambda progress: result.focus(focus.sensor, *period, against=against, progress=progress),
    )
    techniques = Techniques(result, evidence, focus, context.picked.get("variable") or next(iter(_variables(result))))
    return widgets.stack(_about(result, focus, context), techniques.tab(name))


VIEWS = Views(
    "Anemometer health",
    answer,
    tabs={
        key: Tab(label, partial(_tab, key), ("focus", *picks))
        for key, label, *picks in (
            ("peers", "Against peers"),
            ("power", "Power curve"),
            ("density", "Density (MPDF)"),
            ("roses", "Wind roses", "against"),
            ("taylor", "Taylor diagrams", "against"),
            ("running", "Running statistics", "against", "variable"),
            ("pca", "Principal components", "variable"),
        )
    },
    picks={
        "focus": Pick("Focus", "The most urgent sensor", focus_choices, width=480),
        "against": Pick("Against", "The healthiest", lambda result: {name: name for name in result.trusted}),
        "variable": Pick("Variable", "The first", _variables),
    },
    in_report=_in_report,
    idle_tabs=lambda result: () if result.power_effects else ("power",),
)
