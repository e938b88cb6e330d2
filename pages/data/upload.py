"""Uploading files, and reporting what became of each.

assets/upload.js sends the files to the upload route, as one batch, and then names that batch in the store
``upload-batch``. The callback here takes the batch into the site.
"""

from collections.abc import Sequence
from typing import Any, TypedDict

import dash_mantine_components as dmc
from dash import Input, State, dcc, html
from dash.development.base_component import Component

from analytics.io.options import FileKind
from components.common import widgets
from components.data.reading_form import KIND_WORDS
from pages.common import address
from pages.common.regions import Region, Shown
from pages.data import file_list, shared_state
from workspace.operations import file_changes
from workspace.state import current
from workspace.store.intake import Outcome
from workspace.store.records import Site

_OUTCOMES = Region(shared_state.OUTCOMES_REGION)
#: The state and the word that mark each status of an outcome.
_OUTCOME_MARKS = {
    "added": ("ok", "Added"),
    "corrected": ("ok", "Saved"),
    "duplicate": ("unknown", "Skipped"),
    "refused": ("fault", "Refused"),
}
_MOST_OUTCOMES = 200


class _UnsentFile(TypedDict):
    """A file that did not reach the server, and why."""

    name: str
    message: str


class _SentBatch(TypedDict):
    """What the script reports after an upload. ``batch`` is None if no file reached the server."""

    site: str
    batch: str | None
    failed: list[_UnsentFile]


def files_card(site: Site) -> Component:
    """Return the card with the drop zone, the outcome of the last upload, and the site's files."""
    kind_picker = dmc.Select(
        id="upload-kind",
        data=widgets.choices(KIND_WORDS),
        placeholder="Detect what each file holds",
        clearable=True,
        size="xs",
        w=210,
        **{"aria-label": "What the files hold"},
    )
    return widgets.card(
        "Files",
        _drop_zone(site),
        _sending_progress(),
        _OUTCOMES.layout(),
        html.Div(id=file_list.LIST_ID),
        dcc.Store(id="upload-batch"),
        *file_list.removal_dialog(),
        aside=kind_picker,
    )


def _drop_zone(site: Site) -> Component:
    settings = current().settings
    for_the_script: dict[str, Any] = {
        "data-url": address.url("/upload"),
        "data-site": site.id,
        "data-limit": str(settings.limits.file_bytes),
    }
    invitation = dmc.Text([widgets.icon("upload"), " Drop files here, or click to choose them"], fw=600, span=True)
    accepted_files = widgets.quiet(
        "Measurements, a reanalysis, a layout or a cleaning log. CSV, logger and lidar exports, Excel, Parquet, "
        f"NetCDF, gzip or zip, up to {settings.max_file_mb:,} MB each."
    )
    return html.Button([invitation, accepted_files], id="upload-zone", className="drop-zone", **for_the_script)


def _sending_progress() -> Component:
    """Return the progress bar that the script shows while it sends."""
    activity = html.Span(id="upload-doing", className="quiet", role="status")
    cancel = dmc.Button("Cancel", id="upload-cancel", variant="subtle", size="compact-sm")
    bar = dmc.Progress(id="upload-bar", value=0, **{"aria-label": "Upload progress"})
    return html.Div([dmc.Group([activity, cancel], justify="space-between"), bar], id="upload-sending", hidden=True)


@_OUTCOMES.shows(Input("upload-batch", "data"), State("upload-kind", "value"))
def take_in_batch(sent: _SentBatch | None, file_kind: FileKind | None) -> Shown | None:
    """Add the uploaded files to the site, and return what became of each."""
    if sent is None:
        return None
    outcomes = [Outcome(file["name"], "refused", file["message"]) for file in sent["failed"]]
    batch = sent["batch"] or ""
    if batch:
        outcomes += file_changes.take_in(current(), sent["site"], batch, file_kind)
    return Shown(outcome_list(outcomes, batch), [shared_state.site_changed()])


def outcome_list(outcomes: Sequence[Outcome], batch: str) -> Component:
    """Return a line for each outcome, the refusals first."""
    refusals_first = sorted(outcomes, key=lambda outcome: outcome.status != "refused")
    cells: list[Component] = []
    for outcome in refusals_first[:_MOST_OUTCOMES]:
        state, word = _OUTCOME_MARKS[outcome.status]
        cells.append(dmc.Text(widgets.status(state, word), size="sm", span=True))
        cells.append(_outcome_text(outcome, batch))
    unlisted = len(outcomes) - _MOST_OUTCOMES
    more = widgets.quiet(f"And {unlisted} more.") if unlisted > 0 else None
    return dmc.ScrollAreaAutosize([html.Div(cells, className="lead", role="status"), more], mah=240)


def _outcome_text(outcome: Outcome, batch: str) -> Component:
    """Return the file's name and message and, if it was refused for its columns, a button to correct them."""
    button = None
    if outcome.columns:
        button_id = {"review": outcome.name, "batch": batch}
        button = dmc.Button("Correct the columns", id=button_id, variant="light", size="compact-xs", ml="xs")
    return dmc.Text([html.B(outcome.name), f": {outcome.message}", button], size="sm", span=True)
