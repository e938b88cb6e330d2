"""The health study's answer, tabs and picks, for its page and the report."""

from collections.abc import Mapping

from analytics.health import Finding, HealthResult
from analytics.health.findings import Kind
from components.common.views import Pick, Tab, Views
from components.health import finding_tabs, midas_tabs
from components.health.focus import finding_keys, focus_choices
from components.health.verdict import answer

_MOST_PRINTED = 6


def _in_report(result: HealthResult) -> list[tuple[str, Mapping[str, str]]]:
    """The charts of the gravest findings, one finding for each sensor and kind. Gaps and icing get none."""
    gravest: dict[tuple[str | None, Kind], Finding] = {}
    for finding in result.findings:
        if finding.concerns and finding.kind not in {"gap", "icing"}:
            gravest.setdefault((finding.sensor, finding.kind), finding)
    tabs: list[tuple[str, Mapping[str, str]]] = []
    keys = finding_keys(result)
    for finding in list(gravest.values())[:_MOST_PRINTED]:
        picks = {"focus": keys[finding]}
        tabs.append(("peers", picks))
        if finding in result.power_effects:
            tabs.append(("power", picks))
    if not tabs and any(result.peer_residuals.values()):
        tabs.append(("peers", {}))
    return tabs


VIEWS: Views[HealthResult] = Views(
    "Anemometer health",
    answer,
    tabs={
        "peers": Tab("Against peers", finding_tabs.against_peers, ("focus",)),
        "power": Tab("Power curve", finding_tabs.power_curve, ("focus",)),
        "density": Tab("Density (MPDF)", midas_tabs.density, ("focus",)),
        "roses": Tab("Wind roses", midas_tabs.roses, ("focus", "against")),
        "taylor": Tab("Taylor diagrams", midas_tabs.taylor, ("focus", "against")),
        "running": Tab("Running statistics", midas_tabs.running, ("focus", "against", "variable")),
        "pca": Tab("Principal components", midas_tabs.principal_components, ("focus", "variable")),
    },
    picks={
        "focus": Pick("Focus", "The most urgent sensor", focus_choices, width=480),
        "against": Pick("Against", "The healthiest", lambda result: {name: name for name in result.trusted}),
        "variable": Pick("Variable", "The first", midas_tabs.variable_choices),
    },
    in_report=_in_report,
    idle_tabs=lambda result: () if result.power_effects else ("power",),
)
