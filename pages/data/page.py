"""The data page's layout, and the summary at its top."""

from collections.abc import Sequence

import dash
import dash_mantine_components as dmc
from dash import Input, dcc, html
from dash.development.base_component import Component

from analytics.io.assembly.merge import by_file
from components.common import widgets
from components.data.summary import headline
from pages.common import address, frame
from pages.common.address import Query
from pages.common.regions import Region, Shown
from pages.data import corrections, record_tabs, shared_state, upload
from workspace.operations import studies
from workspace.state import current
from workspace.store.records import Site

_SUMMARY = Region("data-summary")
_MOST_REMARKS = 6


def register() -> None:
    """Add the page to the app and its navigation."""
    dash.register_page(__name__, "/data", name="Data", title="Data · Anemoscope", icon="data", order=1, layout=layout)


def layout(**parameters: object) -> Component:
    """Return the page for an address's parameters."""
    return frame.site_page("/data", parameters, _content)


def _content(site: Site, query: Query) -> Component:
    unseen = [
        address.parameter_store(shared_state.QUERY_STORE, query),
        dcc.Store(id=shared_state.REVISION_STORE),
        corrections.dialog(),
    ]
    return widgets.stack(
        _SUMMARY.layout(),
        upload.files_card(site),
        html.Div(id="data-remarks"),
        record_tabs.card(query),
        widgets.quiet(site.credit),
        html.Div(unseen, hidden=True),
    )


@_SUMMARY.shows(Input(address.store_id(shared_state.QUERY_STORE), "data"), shared_state.ON_CHANGE)
def show_summary(query: Query, _revision: str | None) -> Shown:
    """Return the page's title, with the updates that show the reader's remarks and the record's tabs."""
    selection = address.selection(query)
    site = selection.site
    assumptions, notes = _remarks_on_other_files(site)
    if site.files_of("measurements"):
        summary = studies.summary(selection)
        assumptions = summary.assumptions + assumptions
        notes = summary.notes + notes
        health_link = widgets.link_button("Check health", address.url("/health", address.site_and_period(query)))
        title = dmc.Group([headline(summary, site.timezone), health_link], justify="space-between")
    else:
        title = widgets.title(
            f"Upload the measurements of {site.name}", "Give the files as they are; there is nothing to prepare."
        )
    return Shown(
        title,
        [
            ("data-remarks", {"children": _remarks(assumptions, notes), "hidden": not assumptions and not notes}),
            *record_tabs.updates_once_loaded(site),
        ],
    )


def _remarks_on_other_files(site: Site) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return what the reader assumed, and what it noticed, in the files that the measurements' summary leaves out."""
    stored_files = current().intake.files(site.id)
    named_details = [(file.name, stored_files.details(file)) for file in site.files_of("reference", "layout", "log")]
    assumptions = by_file([(name, details.assumptions) for name, details in named_details])
    notes = by_file([(name, details.notes) for name, details in named_details])
    return assumptions, notes


def _remarks(assumptions: Sequence[str], notes: Sequence[str]) -> Component:
    parts = []
    if assumptions:
        how_to_correct = widgets.quiet("Use Review, beside a file, to correct them.")
        listed = widgets.bullets(assumptions, _MOST_REMARKS)
        parts.append(widgets.alert("watch", "Please check these assumptions", listed, how_to_correct))
    if notes:
        parts.append(widgets.card("What the reader noticed", widgets.bullets(notes, _MOST_REMARKS)))
    return widgets.stack(*parts)
