"""The dialog for correcting how a file is read, whether it is stored or was refused."""

import secrets
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, set_props
from dash.development.base_component import Component

from components.common import widgets
from components.data import reading_form
from pages.common import view
from pages.common.regions import Region, Shown
from pages.common.view import Query
from pages.data import files
from pages.data.shared import QUERY, changed
from workspace import changes
from workspace.changes import Subject
from workspace.state import current

RESULT = Region("reading-result")


def dialog() -> Component:
    body = widgets.stack(
        html.Div(id="reading-form"), RESULT.layout(), dmc.Group(dmc.Button("Save and read again", id="reading-save"))
    )
    modal = dmc.Modal(body, id="reading-dialog", size=1120, keepMounted=True, closeOnEscape=False)
    return html.Div([modal, dcc.Store(id="reading-subject"), dcc.Store(id="reading-edits")])


@callback(
    Output("reading-subject", "data"),
    Input({"review": ALL, "batch": ALL}, "n_clicks"),
    QUERY,
    prevent_initial_call=True,
)
def open_dialog(_clicks: list[int | None], query: Query) -> dict[str, str]:
    target = view.clicked()
    subject = Subject(query["site"], target["review"], target["batch"])
    preview = changes.preview(current(), subject)
    set_props("reading-form", {"children": reading_form.form(preview.columns, preview.options, preview.remarks)})
    set_props("reading-edits", {"data": None})
    set_props("reading-dialog", {"opened": True, "title": f"How {preview.name} is read"})
    return vars(subject)


@callback(
    Output("reading-edits", "data"),
    Input("reading-save", "n_clicks"),
    State("reading-subject", "data"),
    State("reading-columns", "rowData", allow_optional=True),
    State({"reading": ALL}, "value"),
    State({"reading": ALL}, "id"),
    prevent_initial_call=True,
)
def submit(
    _clicks: int, subject: dict[str, str], rows: list[dict[str, Any]], values: list[Any], ids: list[dict[str, str]]
) -> dict[str, Any]:
    view.clicked()
    settings = {control["reading"]: value for control, value in zip(ids, values, strict=True)}
    return {"token": secrets.token_hex(8), "subject": subject, "rows": rows, "settings": settings}


@RESULT.shows(Input("reading-edits", "data"))
def apply(edits: dict[str, Any] | None) -> Shown:
    if edits is None:
        return Shown(None)
    subject = Subject(**edits["subject"])
    outcomes = changes.correct(
        current(),
        subject,
        edits["token"],
        lambda preview: reading_form.corrected_options(
            preview.options, preview.columns, edits["rows"], edits["settings"]
        ),
    )
    report = files.report(outcomes, subject.batch)
    return Shown(None, [("reading-dialog", {"opened": False}), (files.REPORT.name, {"children": report}), changed()])
