"""The report: what it will hold, and its downloads."""

from typing import Any

import dash
from dash import Input, html
from dash.development.base_component import Component
from flask import Blueprint, Response, request

from components.common import widgets
from components.common.views import Context
from components.report.document import VIEWS, Report
from pages.common import view
from pages.common.regions import Region
from pages.common.view import Query
from workspace import reporting
from workspace.jobs.runner import finished
from workspace.routes import attachment
from workspace.store.records import Site

CONTENTS = Region("report-contents")
downloads = Blueprint("report", __name__)


def layout(**parameters: Any) -> Component:
    return view.site_page("/report", parameters, _content)


def _content(site: Site, query: Query) -> Component:
    if not site.files_of("measurements"):
        upload = widgets.link_button("Upload files", view.url("/data", {"site": site.id}))
        return widgets.stack(widgets.title(f"{site.name} has no measurements yet"), widgets.row(upload))
    about = "Verdicts and actions first, then the evidence. It opens offline, and prints on A4."
    return widgets.stack(widgets.title(f"Report on {site.name}", about), CONTENTS.layout(), view.store("report", query))


def _options(query: Query) -> dict[str, str]:
    return {name: text for name, text in query.items() if "." in name}


@CONTENTS.shows(Input(view.store_id("report"), "data"))
def show_contents(query: Query) -> Component:
    contents = reporting.of_site(view.selection(query), _options(query))
    asked = view.shared(query) | _options(query)
    lines: list[Component] = []
    for key, views in VIEWS.items():
        is_in = key in contents.results
        words = contents.results[key].headline if is_in else contents.left_out[key]
        mark = widgets.status("ok", "In") if is_in else widgets.status("unknown", "Left out")
        lines += [mark, html.Div([html.B(views.title), widgets.quiet(words)])]
    given = ", ".join(f"{name} = {text}" for name, text in _options(query).items())
    return widgets.card(
        None,
        widgets.row(
            widgets.download_link("Report (HTML)", view.url("/download/report.html", asked), is_main=True),
            widgets.download_link("Tables (Excel)", view.url("/download/report.xlsx", asked), is_main=True),
        ),
        html.Div(lines, className="lead"),
        widgets.quiet(
            f"With {given}."
            if given
            else "With the default options. For others, follow the link at the foot of a study's page."
        ),
    )


@downloads.get("/download/report.<any(html, xlsx):ending>")
def download(ending: str) -> Response:
    selection = view.selection(request.args)
    site, contents = selection.site, finished(lambda: reporting.of_site(selection, _options(request.args)))
    report = Report(Context(site.name, site.follow_ups), **vars(contents))
    return attachment(report.html() if ending == "html" else report.workbook(), f"{site.id}-report.{ending}")


def register() -> None:
    dash.register_page(
        __name__, "/report", name="Report", title="Report · Anemoscope", icon="report", order=7, layout=layout
    )
