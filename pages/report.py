"""The report's page, which lists what the report will hold, and the route that serves its files."""

import dash
from dash import Input, html
from dash.development.base_component import Component
from flask import Blueprint, Response, request

from components.common import widgets
from components.common.price import price_of
from components.common.views import Context
from components.report.document import VIEWS, Report
from pages.common import address, frame
from pages.common.address import Query
from pages.common.regions import Region
from workspace.jobs.runner import finished
from workspace.operations import reporting
from workspace.server.routes import attachment
from workspace.store.records import Site

downloads = Blueprint("report", __name__)

_CONTENTS = Region("report-contents")
_QUERY_STORE = "report"


def register() -> None:
    """Add the page to the app and its navigation."""
    dash.register_page(
        __name__, "/report", name="Report", title="Report · Anemoscope", icon="report", order=7, layout=layout
    )


def layout(**parameters: object) -> Component:
    """Return the page for an address's parameters."""
    return frame.site_page("/report", parameters, _content)


def _content(site: Site, query: Query) -> Component:
    if not site.files_of("measurements"):
        upload_link = widgets.link_button("Upload files", address.url("/data", {"site": site.id}))
        return widgets.stack(widgets.title(f"{site.name} has no measurements yet"), widgets.row(upload_link))
    subtitle = "Verdicts and actions first, then the evidence. It opens offline, and prints on A4."
    return widgets.stack(
        widgets.title(f"Report on {site.name}", subtitle),
        _CONTENTS.layout(),
        address.parameter_store(_QUERY_STORE, query),
    )


def _study_options(query: Query) -> dict[str, str]:
    """Return the parameters that set a study's option. They name the study first, as in ``events.shape``."""
    return {name: text for name, text in query.items() if "." in name}


@_CONTENTS.shows(Input(address.store_id(_QUERY_STORE), "data"))
def show_contents(query: Query) -> Component:
    """Run the studies, and return the download links with each study's verdict or why it is left out."""
    options = _study_options(query)
    contents = reporting.of_site(address.selection(query), options)
    download_query = address.site_and_period(query) | options
    links = widgets.row(
        widgets.download_link("Report (HTML)", address.url("/download/report.html", download_query), is_main=True),
        widgets.download_link("Tables (Excel)", address.url("/download/report.xlsx", download_query), is_main=True),
    )
    return widgets.card(None, links, _verdict_list(contents), _options_note(options))


def _verdict_list(contents: reporting.Contents) -> Component:
    cells: list[Component] = []
    for key, views in VIEWS.items():
        if key in contents.results:
            mark = widgets.status("ok", "In")
            sentence = contents.results[key].headline
        else:
            mark = widgets.status("unknown", "Left out")
            sentence = contents.left_out[key]
        cells += [mark, html.Div([html.B(views.title), widgets.quiet(sentence)])]
    return html.Div(cells, className="lead")


def _options_note(options: Query) -> Component:
    if not options:
        return widgets.quiet("With the default options. For others, follow the link at the foot of a study's page.")
    listed = ", ".join(f"{name} = {text}" for name, text in options.items())
    return widgets.quiet(f"With {listed}.")


@downloads.get("/download/report.<any(html, xlsx):ending>")
def download(ending: str) -> Response:
    """Return the report or its workbook, once every study is done."""
    selection = address.selection(request.args)
    site = selection.site
    contents = finished(lambda: reporting.of_site(selection, _study_options(request.args)))
    context = Context(site.name, site.follow_ups, price=price_of(site.price_per_mwh, site.currency))
    report = Report(context, contents.covers, contents.results, contents.left_out, contents.inputs)
    content = report.html() if ending == "html" else report.workbook()
    return attachment(content, f"{site.id}-report.{ending}")
