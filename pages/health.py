"""Anemometer health, and following up its findings."""

import secrets
from typing import Any

from dash import ALL, Input, State, callback, set_props

from analytics.errors import InputError
from analytics.health import corrected
from analytics.health.diagnosis.follow_up import follow_up_status
from analytics.samples import demos
from components.health.verdict import ALL_NEW, find_focus
from components.health.views import VIEWS
from pages.common import view
from pages.common.study_page import StudyPage
from pages.common.view import Query
from workspace import fleet
from workspace.access import guard as access
from workspace.catalogue import HEALTH
from workspace.jobs.runner import finished

PAGE = StudyPage(
    study=HEALTH,
    views=VIEWS,
    name="Health",
    order=2,
    needs="The health check needs speed or direction from three or more sensors. A reference and a layout help.",
    demo=demos.LA_HAUTE_BORNE,
    files={"corrected.csv": lambda selection, result, _: corrected(selection.measurements(), result.findings)},
)


@callback(
    Input({"follow-up": ALL, "finding": ALL}, "n_clicks"),
    State({"follow-up-note": ALL}, "value"),
    State(PAGE.part("ready"), "data", allow_optional=True),
    prevent_initial_call=True,
)
def follow_up(_clicks: list[int | None], notes: list[str | None], asked: Query) -> None:
    button = view.clicked()
    selection, result = finished(lambda: PAGE.result(asked))
    if button["finding"] == ALL_NEW:
        known, end = selection.site.follow_ups, result.span[1]
        findings, note = [each for each in result.findings if follow_up_status(each, end, known).state == "new"], ""
    elif finding := find_focus(result, button["finding"]).finding:
        findings, note = [finding], "".join(filter(None, notes))
    else:
        raise InputError("This finding is no longer in the analysis.", "Reload the page.")
    state: Any = None if button["follow-up"] == "new" else button["follow-up"]
    fleet.follow_up(selection, result, findings, state, note, access.user())
    set_props(PAGE.part("revision"), {"data": secrets.token_hex(4)})
