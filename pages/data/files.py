"""Uploading a site's files, listing them, and removing them."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from components.common import tables, widgets
from components.data import reading_form
from components.data.reading_form import KIND_WORDS
from pages.common import view
from pages.common.regions import Region, Shown
from pages.common.view import Query
from pages.data.shared import CHANGED, QUERY, changed
from workspace import changes
from workspace.state import current
from workspace.store.intake import Outcome
from workspace.store.records import Site, StoredFile

REPORT = Region("upload-report")
_LOOKS = {
    "added": ("ok", "Added"),
    "corrected": ("ok", "Saved"),
    "duplicate": ("unknown", "Skipped"),
    "refused": ("fault", "Refused"),
}
_MOST_LINES = 200


def card(site: Site) -> Component:
    limits = current().settings.limits
    data: dict[str, Any] = {"data-url": view.url("/upload"), "data-site": site.id, "data-limit": str(limits.file_bytes)}
    zone = html.Button(
        [
            dmc.Text([widgets.icon("upload"), " Drop files here, or click to choose them"], fw=600, span=True),
            widgets.quiet(
                "Measurements, a reanalysis, a layout or a cleaning log. CSV, logger and lidar exports, "
                "Excel, Parquet, "
                f"NetCDF, gzip or zip, up to {current().settings.max_file_mb:,} MB each."
            ),
        ],
        id="upload-zone",
        className="drop-zone",
        **data,
    )
    cancel = dmc.Button("Cancel", id="upload-cancel", variant="subtle", size="compact-sm")
    sending = [
        dmc.Group([html.Span(id="upload-doing", className="quiet", role="status"), cancel], justify="space-between"),
        dmc.Progress(id="upload-bar", value=0, **{"aria-label": "Upload progress"}),
    ]
    kind = dmc.Select(
        id="upload-kind",
        data=reading_form.choices(KIND_WORDS),
        placeholder="Detect what each file holds",
        clearable=True,
        size="xs",
        w=210,
        **{"aria-label": "What the files hold"},
    )
    removal = [dmc.Text(id="file-remove-question"), dmc.Button("Remove the file", id="file-remove", color="red")]
    return widgets.card(
        "Files",
        zone,
        html.Div(sending, id="upload-sending", hidden=True),
        REPORT.layout(),
        html.Div(id="file-list"),
        dcc.Store(id="upload-batch"),
        dcc.Store(id="file-to-remove"),
        dmc.Modal(widgets.stack(*removal), id="file-removal", title="Remove this file?"),
        aside=kind,
    )


@REPORT.shows(Input("upload-batch", "data"), State("upload-kind", "value"))
def show_report(sent: dict[str, Any] | None, kind: Any) -> Shown:
    if sent is None:
        return Shown(None)
    outcomes = [Outcome(failure["name"], "refused", failure["message"]) for failure in sent["failed"]]
    if sent["batch"]:
        outcomes += changes.take_in(current(), sent["site"], sent["batch"], kind)
    return Shown(report(outcomes, sent["batch"]), [changed()])


def report(outcomes: Sequence[Outcome], batch: str) -> Component:
    lines: list[Component] = []
    for outcome in sorted(outcomes, key=lambda each: each.status != "refused")[:_MOST_LINES]:
        target = {"review": outcome.name, "batch": batch}
        correct = (
            dmc.Button("Correct the columns", id=target, variant="light", size="compact-xs", ml="xs")
            if outcome.columns
            else None
        )
        text = dmc.Text([html.B(outcome.name), f": {outcome.message}", correct], size="sm", span=True)
        lines += [dmc.Text(widgets.status(*_LOOKS[outcome.status]), size="sm", span=True), text]
    more = widgets.quiet(f"And {len(outcomes) - _MOST_LINES} more.") if len(outcomes) > _MOST_LINES else None
    return dmc.ScrollAreaAutosize([html.Div(lines, className="lead", role="status"), more], mah=240)


@callback(Output("file-list", "children"), CHANGED, QUERY)
def list_files(_revision: str | None, query: Query) -> Component | None:
    site = current().store.site(query["site"])
    if not site.files:
        return None
    head = dmc.TableThead(dmc.TableTr([dmc.TableTh(name) for name in ("File", "Holds", "From", "To", "Rows", "")]))
    body = dmc.TableTbody([_file_row(site, file) for file in site.files[::-1][:_MOST_LINES]])
    older = len(site.files) - _MOST_LINES
    return dmc.ScrollAreaAutosize(
        [
            dmc.Table([head, body], stickyHeader=len(site.files) > 6, className="files"),
            widgets.quiet(f"And {older:,} older files.") if older > 0 else None,
        ],
        mah=340,
    )


def _file_row(site: Site, file: StoredFile) -> Component:
    look = {"variant": "subtle", "size": "compact-sm"}
    actions = [
        dmc.Button("Review", id={"review": file.id, "batch": ""}, **look),
        dmc.Button("Remove", id={"remove-file": file.id}, color="red", **look),
    ]
    cells = [
        widgets.download_link(file.name, view.url(f"/download/original/{site.id}/{file.id}")),
        KIND_WORDS[file.kind] + (f" ({file.vendor})" if file.vendor else ""),
        tables.local_time(file.start, site.timezone),
        tables.local_time(file.end, site.timezone),
        f"{file.rows:,}",
        dmc.Group(actions, gap=0, justify="end", wrap="nowrap"),
    ]
    return dmc.TableTr([dmc.TableTd(cell) for cell in cells])


@callback(Output("file-to-remove", "data"), Input({"remove-file": ALL}, "n_clicks"), QUERY, prevent_initial_call=True)
def ask_to_remove(_clicks: list[int | None], query: Query) -> str:
    file = current().store.site(query["site"]).file(view.clicked()["remove-file"])
    set_props("file-remove-question", {"children": f"{file.name} and its values will be removed from the site."})
    set_props("file-removal", {"opened": True})
    return file.id


@callback(
    Output("file-removal", "opened"),
    Input("file-remove", "n_clicks"),
    State("file-to-remove", "data"),
    QUERY,
    prevent_initial_call=True,
)
def remove(clicks: int | None, file_id: str, query: Query) -> bool:
    if not clicks:
        raise PreventUpdate
    current().intake.remove(query["site"], file_id)
    set_props(REPORT.name, {"children": None})
    set_props(*changed())
    return False
