"""Builds the Dash app from the workspace and the pages. ``server`` is its WSGI application."""

from pathlib import Path
from typing import Any

import dash
import dash_mantine_components as dmc
from dash import dcc, html, set_props
from flask import Flask

from analytics.work import keep_blas_single_threaded
from components.common import theme
from pages import events, field, health, not_found_404, profiles, report, rooftop, sign_in
from pages.common.regions import explain
from pages.common.study_page.definition import StudyPage
from pages.common.study_page.downloads import download_routes
from pages.common.study_page.registration import register_study_page
from pages.data.page import register as register_data_page
from pages.sites.page import register as register_sites_page
from workspace.access import guard
from workspace.server.routes import routes
from workspace.settings import Settings
from workspace.state import EXTENSION, Workspace
from workspace.store import demos

STUDY_PAGES: tuple[StudyPage[Any], ...] = (health.PAGE, profiles.PAGE, rooftop.PAGE, events.PAGE, field.PAGE)


def _build_server(workspace: Workspace) -> Flask:
    """Return the Flask server, with access control and every route that is not Dash's own."""
    server = Flask(__name__, static_folder=None)
    server.extensions[EXTENSION] = workspace
    guard.guard(server, workspace)
    for blueprint in (routes, sign_in.routes, download_routes(STUDY_PAGES), report.downloads):
        server.register_blueprint(blueprint)
    return server


def _build_dashboard(server: Flask, url_prefix: str) -> dash.Dash:
    """Return the Dash app on that server, with its pages."""
    dmc.pre_render_color_scheme()
    dashboard = dash.Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Anemoscope",
        # The browser asks with the prefix, and it is taken off before a request reaches the routes.
        requests_pathname_prefix=f"{url_prefix}/",
        routes_pathname_prefix="/",
        update_title="",
        use_pages=True,
        pages_folder="",  # Dash searches no folder: the pages are registered below.
        assets_folder=str(Path(__file__).parent / "assets"),
        suppress_callback_exceptions=True,
        on_error=_show_failure,
    )
    icon_link = f'<link rel="icon" href="{dashboard.get_asset_url("favicon.svg")}">'
    index_page = dashboard.index_string.replace("<html>", '<html lang="en">')
    dashboard.index_string = index_page.replace("{%favicon%}", icon_link)

    _register_pages()
    on_every_page = [dash.page_container, dcc.Location(id="navigate", refresh="callback-nav"), dmc.Modal(id="failure")]
    dashboard.layout = dmc.MantineProvider(html.Div(on_every_page), theme=theme.MANTINE, defaultColorScheme="auto")

    # The content security policy lists the inline scripts that may run, so it comes once the app is complete.
    with server.test_request_context():
        guard.add_headers(server, dashboard.index(), lambda: list(dashboard.csp_hashes()))
    return dashboard


def _register_pages() -> None:
    register_sites_page()
    register_data_page()
    for page in STUDY_PAGES:
        register_study_page(page)
    report.register()
    not_found_404.register()


def _show_failure(error: Exception) -> None:
    """Open a dialog for an error that a callback did not handle."""
    set_props("failure", {"children": explain(error), "opened": True})


keep_blas_single_threaded()
workspace = Workspace(Settings.from_environment())
server = _build_server(workspace)
app = _build_dashboard(server, workspace.settings.url_prefix)
if workspace.settings.demo:
    demos.install_new_demos(workspace.intake)
