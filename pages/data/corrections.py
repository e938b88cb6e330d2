"""The dialog for correcting how a file is read, whether it is stored or was refused.

Saving takes two steps. The first puts the edits into a store. The second is a region, which reads the files again in
the background, and is called with those same edits until that is done.
"""

import secrets
from typing import TypedDict

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, set_props
from dash.development.base_component import Component

from analytics.io import ReadOptions
from components.common import widgets
from components.data import reading_form
from components.data.reading_form import FormRow
from pages.common import interactions
from pages.common.address import Query
from pages.common.regions import Region, Shown
from pages.data import shared_state, upload
from workspace.operations import file_changes
from workspace.operations.file_changes import Preview, Subject
from workspace.state import current

_READING_AGAIN = Region("reading-result")


class _Edits(TypedDict):
    """The form as it was submitted. ``token`` names this one submission, so that it is applied only once."""

    token: str
    subject: dict[str, str]
    rows: list[FormRow]
    settings: dict[str, str | None]


def dialog() -> Component:
    """Return the dialog, closed and empty, with its stores."""
    save_button = dmc.Button("Save and read again", id="reading-save")
    body = widgets.stack(html.Div(id="reading-form"), _READING_AGAIN.layout(), dmc.Group(save_button))
    modal = dmc.Modal(body, id="reading-dialog", size=1120, keepMounted=True, closeOnEscape=False)
    return html.Div([modal, dcc.Store(id="reading-subject"), dcc.Store(id="reading-edits")])


@callback(
    Output("reading-subject", "data"),
    Input({"review": ALL, "batch": ALL}, "n_clicks"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def open_dialog(_clicks: list[int | None], query: Query) -> dict[str, str]:
    """Open the form for the file whose button was pressed, and return which file that is."""
    button = interactions.clicked_id()
    subject = Subject(query["site"], button["review"], button["batch"])
    preview = file_changes.preview(current(), subject)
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
    _clicks: int,
    subject: dict[str, str],
    rows: list[FormRow],
    setting_values: list[str | None],
    setting_ids: list[dict[str, str]],
) -> _Edits:
    """Return what the form holds."""
    interactions.require_click()
    option_names = [setting_id["reading"] for setting_id in setting_ids]
    settings = dict(zip(option_names, setting_values, strict=True))
    return {"token": secrets.token_hex(8), "subject": subject, "rows": rows, "settings": settings}


@_READING_AGAIN.shows(Input("reading-edits", "data"))
def apply_edits(edits: _Edits | None) -> Shown | None:
    """Read the files again with the edits, then close the dialog and list the outcomes on the page."""
    if edits is None:
        return None

    def corrected_options(preview: Preview) -> ReadOptions:
        return reading_form.corrected_options(preview.options, preview.columns, edits["rows"], edits["settings"])

    subject = Subject(**edits["subject"])
    outcomes = file_changes.correct(current(), subject, edits["token"], corrected_options)
    return Shown(
        None,
        [
            ("reading-dialog", {"opened": False}),
            (shared_state.OUTCOMES_REGION, {"children": upload.outcome_list(outcomes, subject.batch)}),
            shared_state.site_changed(),
        ],
    )
