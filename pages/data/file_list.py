"""The list of a site's files, and removing one."""

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from components.common import tables, widgets
from components.data.reading_form import KIND_WORDS
from pages.common import address, interactions
from pages.common.address import Query
from pages.data import shared_state
from workspace.state import current
from workspace.store.records import Site, StoredFile

LIST_ID = "file-list"

_HEADINGS = ("File", "Holds", "From", "To", "Rows", "")
_MOST_FILES = 200
_FILES_BEFORE_SCROLLING = 6


@callback(Output(LIST_ID, "children"), shared_state.ON_CHANGE, shared_state.QUERY)
def list_files(_revision: str | None, query: Query) -> Component | None:
    """Return a table of the site's files, the latest upload first."""
    site = current().store.site(query["site"])
    if not site.files:
        return None
    latest_first = site.files[::-1]
    head = dmc.TableThead(dmc.TableTr([dmc.TableTh(heading) for heading in _HEADINGS]))
    body = dmc.TableTbody([_file_row(site, file) for file in latest_first[:_MOST_FILES]])
    table = dmc.Table([head, body], stickyHeader=len(site.files) > _FILES_BEFORE_SCROLLING, className="files")
    unlisted = len(site.files) - _MOST_FILES
    more = widgets.quiet(f"And {unlisted:,} older files.") if unlisted > 0 else None
    return dmc.ScrollAreaAutosize([table, more], mah=340)


def _file_row(site: Site, file: StoredFile) -> Component:
    holds = KIND_WORDS[file.kind]
    if file.vendor:
        holds += f" ({file.vendor})"
    buttons = [
        dmc.Button("Review", id={"review": file.id, "batch": ""}, variant="subtle", size="compact-sm"),
        dmc.Button("Remove", id={"remove-file": file.id}, color="red", variant="subtle", size="compact-sm"),
    ]
    cells = [
        widgets.download_link(file.name, address.url(f"/download/original/{site.id}/{file.id}")),
        holds,
        tables.local_time(file.start, site.timezone),
        tables.local_time(file.end, site.timezone),
        f"{file.rows:,}",
        dmc.Group(buttons, gap=0, justify="end", wrap="nowrap"),
    ]
    return dmc.TableTr([dmc.TableTd(cell) for cell in cells])


def removal_dialog() -> list[Component]:
    """Return the question before a file is removed, closed, and the store for that file's id."""
    body = widgets.stack(
        dmc.Text(id="file-remove-question"), dmc.Button("Remove the file", id="file-remove", color="red")
    )
    return [dcc.Store(id="file-to-remove"), dmc.Modal(body, id="file-removal", title="Remove this file?")]


@callback(
    Output("file-to-remove", "data"),
    Input({"remove-file": ALL}, "n_clicks"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def ask_to_remove(_clicks: list[int | None], query: Query) -> str:
    """Open the question for the file whose button was pressed, and return that file's id."""
    site = current().store.site(query["site"])
    file = site.file(interactions.clicked_id()["remove-file"])
    set_props("file-remove-question", {"children": f"{file.name} and its values will be removed from the site."})
    set_props("file-removal", {"opened": True})
    return file.id


@callback(
    Output("file-removal", "opened"),
    Input("file-remove", "n_clicks"),
    State("file-to-remove", "data"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def remove(clicks: int | None, file_id: str, query: Query) -> bool:
    """Remove the file once the user has confirmed it, and return False to close the question."""
    if not clicks:
        raise PreventUpdate
    current().intake.remove(query["site"], file_id)
    set_props(shared_state.OUTCOMES_REGION, {"children": None})
    shared_state.announce_change()
    return False
