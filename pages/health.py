"""The page of anemometer health, where findings are also followed up."""

from typing import cast

import pandas as pd
from dash import ALL, Input, State, callback, set_props

from analytics.errors import InputError
from analytics.health import Finding, HealthResult, corrected
from analytics.health.diagnosis.follow_up import State as FollowUpState
from analytics.health.diagnosis.follow_up import follow_up_status
from analytics.health.sentences.witnesses import what_witnesses_show
from analytics.samples import demos
from components.health.focus import find_focus
from components.health.verdict import ALL_NEW
from components.health.views import VIEWS
from pages.common import interactions
from pages.common.address import Query
from pages.common.regions import new_revision
from pages.common.study_page.definition import StudyPage
from workspace.access import guard
from workspace.catalogue import HEALTH
from workspace.operations import fleet
from workspace.operations.studies import Selection
from workspace.operations.true_north import known_northing
from workspace.store.records import Site


def _corrected_measurements(selection: Selection, result: HealthResult, _query: Query) -> pd.DataFrame:
    return corrected(selection.measurements(), result.findings)


def _corrected_to_true_north(selection: Selection, result: HealthResult, _query: Query) -> pd.DataFrame:
    return corrected(selection.measurements(), result.findings, northing=known_northing(result))


def _northing_table(_selection: Selection, result: HealthResult, _query: Query) -> pd.DataFrame:
    return known_northing(result)


def _findings(selection: Selection, result: HealthResult, _query: Query) -> pd.DataFrame:
    """The findings with the keys of the JSON. A cell holds no list, so the witnesses are put into words."""
    rows = result.to_dict(price_per_mwh=selection.site.price_per_mwh)["findings"]
    for row, finding in zip(rows, result.findings, strict=True):
        row["witnesses"] = what_witnesses_show(finding) if finding.witnesses else ""
    return pd.DataFrame(rows)


PAGE = StudyPage(
    study=HEALTH,
    views=VIEWS,
    name="Health",
    order=2,
    needs=(
        "The health check needs speed or direction from three or more sensors; with its power, one turbine is enough "
        "for a verdict on speed. Power also gives the cause and the cost, and a layout or a reference true north."
    ),
    demo=demos.LA_HAUTE_BORNE,
    files={
        "findings.csv": _findings,
        "corrected.csv": _corrected_measurements,
        "corrected-true-north.csv": _corrected_to_true_north,
        "northing.csv": _northing_table,
    },
)


@callback(
    Input({"follow-up": ALL, "finding": ALL}, "n_clicks"),
    State({"follow-up-note": ALL}, "value"),
    State(PAGE.id_of("ready"), "data", allow_optional=True),
    prevent_initial_call=True,
)
def follow_up(_clicks: list[int | None], notes: list[str | None], query: Query) -> None:
    """Record a follow-up. The button's id names the new state, and one finding or all that are new."""
    button = interactions.clicked_id()
    selection, result = PAGE.wait_for_result(query)
    if button["finding"] == ALL_NEW:
        findings = _new_findings(result, selection.site)
        note = ""
    else:
        findings = [_finding_with_key(result, button["finding"])]
        note = "".join(text for text in notes if text)  # The page has one field for a note at most.

    # A finding becomes new again by having no state.
    state = None if button["follow-up"] == "new" else cast(FollowUpState, button["follow-up"])
    fleet.follow_up(selection, result, findings, state, note, guard.user())
    set_props(*new_revision(PAGE.id_of("revision")))


def _new_findings(result: HealthResult, site: Site) -> list[Finding]:
    _start, data_end = result.span
    return [
        finding for finding in result.findings if follow_up_status(finding, data_end, site.follow_ups).state == "new"
    ]


def _finding_with_key(result: HealthResult, key: str) -> Finding:
    finding = find_focus(result, key).finding
    if finding is None:
        raise InputError("This finding is no longer in the analysis.", "Reload the page.")
    return finding
