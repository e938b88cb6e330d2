"""The data page: a site's files, what was understood of them, and what is suspect."""

from typing import Any

import dash
import dash_mantine_components as dmc
from dash import Input, dcc, html
from dash.development.base_component import Component

from analytics.io.assembly.merge import by_file
from components.common import widgets
from components.data import summary as data_tables
from pages.common import view
from pages.common.regions import Region, Shown
from pages.common.view import Query
from pages.data import corrections, files, record
from pages.data.shared import CHANGED, REVISION, SITE
from workspace import studies
from workspace.state import current
from workspace.store.records import Site

SUMMARY = Region("data-summary")


def layout(**parameters: Any) -> Component:
    return view.site_page("/data", parameters, _content)


def _content(site: Site, query: Query) -> Component:
    stores = html.Div([view.store(SITE, query), dcc.Store(id=REVISION), corrections.dialog()], hidden=True)
    return widgets.stack(
        SUMMARY.layout(),
        files.card(site),
        html.Div(id="data-remarks"),
        record.card(query),
        widgets.quiet(site.credit),
        stores,
    )


@SUMMARY.shows(Input(view.store_id(SITE), "data"), CHANGED)
def show_summary(query: Query, _revision: str | None) -> Shown:
    selection = view.selection(query)
    site = selection.site
    stored = current().intake.files(site.id)
    others = [(file.name, stored.details(file)) for file in site.files_of("reference", "log")]
    assumptions = by_file([(name, details.assumptions) for name, details in others])
    notes = by_file([(name, details.notes) for name, details in others])
    if site.files_of("measurements"):
        summary = studies.summary(selection)
        assumptions, notes = summary.assumptions + assumptions, summary.notes + notes
        check = widgets.link_button("Check health", view.url("/health", view.shared(query)))
        top = dmc.Group([data_tables.headline(summary, site.timezone), check], justify="space-between")
    else:
        top = widgets.title(
            f"Upload the measurements of {site.name}", "Give the files as they are; there is nothing to prepare."
        )
    remarks = widgets.stack(
        widgets.alert(
            "watch",
            "Please check these assumptions",
            widgets.bullets(assumptions, 6),
            widgets.quiet("Use Review, beside a file, to correct them."),
        )
        if assumptions
        else None,
        widgets.card("What the reader noticed", widgets.bullets(notes, 6)) if notes else None,
    )
    return Shown(
        top,
        [
            ("data-remarks", {"children": remarks, "hidden": not assumptions and not notes}),
            *record.once_loaded(selection),
        ],
    )


def register() -> None:
    dash.register_page(__name__, "/data", name="Data", title="Data · Anemoscope", icon="data", order=1, layout=layout)
