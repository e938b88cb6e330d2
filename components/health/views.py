"""The health study's answer, tabs and picks, for its page and the report."""

from analytics.health import Finding, HealthResult
from components.common.views import Pick, PrintedTab, Tab, Views
from components.health import finding_tabs, midas_tabs, north_tab, power_tab
from components.health.focus import finding_keys, focus_choices
from components.health.verdict import answer

_MOST_PRINTED = 8


def _in_report(result: HealthResult) -> list[PrintedTab]:
    """The charts that fit each printed finding, and then true north for the whole site."""
    keys = finding_keys(result)
    tabs: list[PrintedTab] = []
    for finding in _printed_findings(result):
        picks = {"focus": keys[finding]}
        tabs.append(("peers", picks))
        if finding.cause != "north" and power_tab.has_curves(result, finding):
            tabs.append(("power", picks))
        # The wake is drawn by the present error, so it says nothing of one that has ended.
        if finding.cause == "north" and finding.end is None and north_tab.has_wake(result, finding.sensor):
            tabs.append(("north", picks))
    if not tabs and any(result.histories.values()):
        tabs.append(("peers", {}))
    if north_tab.knows_north(result):
        tabs.append(("north", {}))
    return tabs


def _printed_findings(result: HealthResult) -> list[Finding]:
    """The most urgent ones: of each sensor and kind, one that lasts and one that has ended. Gaps and icing get none."""
    gravest: dict[tuple[object, ...], Finding] = {}
    for finding in result.findings:
        if finding.concerns and finding.kind not in {"gap", "icing"}:
            gravest.setdefault((finding.sensor, finding.column, finding.kind, finding.end is None), finding)
    return list(gravest.values())[:_MOST_PRINTED]


VIEWS: Views[HealthResult] = Views(
    "Anemometer health",
    answer,
    tabs={
        "peers": Tab("Comparisons", finding_tabs.witnesses, ("focus",)),
        "power": Tab("Power curve", power_tab.power, ("focus",)),
        "north": Tab("True north", north_tab.north, ("focus",)),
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
    idle_tabs=lambda result: () if result.turbines or result.power_effects else ("power",),
)
