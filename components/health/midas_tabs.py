"""The tabs of the MIDAS evidence, with one technique to a tab."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from dash.development.base_component import Component

from analytics.clock import DAY
from analytics.health import HealthResult
from analytics.health.midas.evidence import Evidence
from analytics.health.midas.pca import RotationScan
from components.common import widgets, wind_figures
from components.common.views import Context
from components.health import midas_figures
from components.health.finding_tabs import about_focus
from components.health.focus import Focus, find_focus, findings_to_shade
from components.health.sensor_lines import Colours, sensor_colours

_VARIABLES = {"u": "u (eastward)", "v": "v (northward)", "speed": "Speed"}
_NEEDS_SHARED_WIND = "wind speeds that change, from two sensors at the same times"
_NOTABLE_GAIN = 0.001  # Of shared variance: less would not show in a percentage with one decimal.


@dataclass(frozen=True)
class _Shown:
    """The evidence for the user's picks."""

    result: HealthResult
    evidence: Evidence
    focus: Focus
    variable: str

    @property
    def colours(self) -> Colours:
        return sensor_colours(self.result, self.evidence.sensor, self.evidence.against)


def variable_choices(result: HealthResult) -> dict[str, str]:
    """The label of each variable. Without directions there is no u or v."""
    return _VARIABLES if np.isfinite(result.vectors.direction).any() else {"speed": _VARIABLES["speed"]}


def _as_tab(draw: Callable[[_Shown], Component]) -> Callable[[HealthResult, Context], Component]:
    """Makes a tab of a technique: it gathers the evidence for the focus first, in the background on a page."""

    def tab(result: HealthResult, context: Context) -> Component:
        focus = find_focus(result, context.picked.get("focus"))
        period = (focus.finding.start, focus.finding.end) if focus.finding else (None, None)
        against = context.picked.get("against")
        evidence = context.work(
            (focus.sensor, period, against),
            lambda progress: result.focus(focus.sensor, *period, against=against, progress=progress),
        )
        variable = context.picked.get("variable") or next(iter(variable_choices(result)))
        return widgets.stack(about_focus(result, focus, context), draw(_Shown(result, evidence, focus, variable)))

    return tab


def _bar_heading(heading: str, evidence: Evidence) -> str:
    """Says so if the chart cannot show every sensor."""
    most = midas_figures.MOST_BARS
    return f"{heading} (the lowest {most})" if len(evidence.names) > most else heading


@_as_tab
def density(shown: _Shown) -> Component:
    evidence = shown.evidence
    densities = evidence.densities
    reference = shown.result.reference
    if densities is None or reference is None:
        return widgets.nothing_to_draw("a reference or a second sensor, with a day of shared data")
    bars = widgets.chart(
        _bar_heading(f"Match with {reference.name}", evidence),
        midas_figures.scores(evidence.names, densities, shown.colours),
        "1 is a perfect match, and the top one is worst in class. That can mislead when the whole site is off.",
    )
    if densities.of_sensor is None:
        return widgets.columns(bars, widgets.nothing_to_draw(f"values from {evidence.sensor} in this period"))
    figure = midas_figures.density(densities, evidence.sensor, reference.name, shown.colours[evidence.sensor])
    how_to_read = (
        f"Lines are {evidence.sensor}, shading is {reference.name}. Turned about the centre means a direction "
        f"error; stretched, a speed error. Bandwidth {densities.bandwidth:.2f} deviations."
    )
    return widgets.columns(bars, widgets.chart("Where the wind vectors lie", figure, how_to_read), least_width=360)


@_as_tab
def roses(shown: _Shown) -> Component:
    if not shown.evidence.roses:
        return widgets.nothing_to_draw("both speed and direction")
    how_to_read = (
        "Petals point to where the wind comes from, on one scale. "
        "A rose that is turned against the others shows an offset."
    )
    return widgets.chart("Wind roses", wind_figures.roses(shown.evidence.roses), how_to_read)


@_as_tab
def taylor(shown: _Shown) -> Component:
    evidence = shown.evidence
    charts = []
    for variable, skills in evidence.taylor.items():
        if any(np.isfinite(skill.correlation) for skill in skills):
            figure = wind_figures.taylor(dict(zip(evidence.names, skills, strict=True)), shown.colours, evidence.sensor)
            charts.append(
                widgets.chart(_VARIABLES[variable], figure, f"Nearer to {evidence.against}, at 1, is better.")
            )
    if not charts:
        return widgets.nothing_to_draw(_NEEDS_SHARED_WIND)
    how_to_read = (
        "Rays are correlation; dotted arcs are centred RMSE, as a share of the healthy sensor's deviation. "
        "A vane fault moves u and v but not speed."
    )
    return widgets.stack(widgets.quiet(how_to_read), widgets.columns(*charts, least_width=240))


@_as_tab
def running(shown: _Shown) -> Component:
    evidence = shown.evidence
    options = shown.result.options
    start, end = shown.result.span
    is_long_enough = end - start >= options.window_days * DAY
    if not (is_long_enough and evidence.running and np.isfinite(evidence.running[shown.variable].rmse).any()):
        return widgets.nothing_to_draw(f"a second sensor, and {options.window_days:g} days that they share")
    shaded = findings_to_shade(shown.result, shown.focus)
    return widgets.chart(
        f"{_VARIABLES[shown.variable]} against {evidence.against}, in windows of {options.window_days:g} days",
        midas_figures.running(evidence, shown.variable, shaded, shown.colours, options.timezone),
        "A sensor that leaves the others shows when its fault began. Breaks are gaps in the data.",
    )


@_as_tab
def principal_components(shown: _Shown) -> Component:
    evidence = shown.evidence
    label = _VARIABLES[shown.variable]
    if evidence.against is None or not np.isfinite(evidence.components[shown.variable].at_sensor).any():
        return widgets.nothing_to_draw(_NEEDS_SHARED_WIND)
    charts = [
        widgets.chart(
            _bar_heading(f"{label}, by sensor", evidence),
            midas_figures.components(evidence, shown.variable),
            "The first component is the wind that all share. A sensor with much of the second goes its own way.",
        ),
    ]
    if len(evidence.months) > 1:
        figure = midas_figures.monthly_components(evidence, shown.variable, shown.colours)
        how_to_read = "A dip marks the months in which a sensor did not follow the shared wind."
        charts.append(widgets.chart(f"{label}, by month", figure, how_to_read))
    if scan := evidence.scan:
        charts.append(widgets.chart("Misalignment", midas_figures.rotation(scan), _about_scan(scan, evidence.sensor)))
    return widgets.columns(*charts, least_width=370)


def _about_scan(scan: RotationScan, sensor: str) -> str:
    if scan.explained_after - scan.explained_before >= _NOTABLE_GAIN:
        return (
            f"Turning {sensor} back by {scan.misalignment:+.1f}° takes the shared variance from "
            f"{scan.explained_before:.1%} to {scan.explained_after:.1%}."
        )
    return f"No turn of {sensor} makes it follow the others notably better."
