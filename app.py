"""Builds the Dash app. ``server`` is its WSGI application."""

from pathlib import Path
from typing import Any

import dash
import dash_mantine_components as dmc
from dash import dcc, html, set_props
from flask import Flask

from analytics.work import keep_blas_single_threaded
from components.common import theme
from pages import data, events, field, health, not_found_404, profiles, report, rooftop, sign_in, sites
from pages.common import study_page as study
from pages.common.regions import explain
from workspace.access import guard as access
from workspace.routes import routes
from workspace.settings import Settings
from workspace.state import EXTENSION, Workspace
from workspace.store import demos

PAGES: tuple[Any, ...] = (
    sites,
    data,
    health.PAGE,
    profiles.PAGE,
    rooftop.PAGE,
    events.PAGE,
    field.PAGE,
    report,
    not_found_404,
)


def _show_failure(error: Exception) -> None:
    set_props("failure", {"children": explain(error), "opened": True})


keep_blas_single_threaded()
server = Flask(__name__, static_folder=None)
workspace = server.extensions[EXTENSION] = Workspace(Settings.from_environment())
access.guard(server, workspace)
for blueprint in (routes, sign_in.routes, study.downloads, report.downloads):
    server.register_blueprint(blueprint)

dmc.pre_render_color_scheme()
app = dash.Dash(
    __name__,
    server=server,  # type: ignore[arg-type]
    title="Anemoscope",
    requests_pathname_prefix=f"{workspace.settings.url_prefix}/",
    routes_pathname_prefix="/",
    update_title="",
    use_pages=True,
    pages_folder="",
    assets_folder=str(Path(__file__).parent / "assets"),
    suppress_callback_exceptions=True,
    on_error=_show_failure,
)
app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
    "{%favicon%}", f'<link rel="icon" href="{app.get_asset_url("favicon.svg")}">'
)
for page in PAGES:
    page.register()
app.layout = dmc.MantineProvider(
    html.Div([dash.page_container, dcc.Location(id="navigate", refresh="callback-nav"), dmc.Modal(id="failure")]),
    theme=theme.MANTINE,
    defaultColorScheme="auto",
)

with server.test_request_context():
    access.add_headers(server, app.index(), lambda: list(app.csp_hashes()))

if workspace.settings.demo:
    demos.install_new_demos(workspace.intake)
