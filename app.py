"""Builds the Dash app. ``server`` is its WSGI application."""

import logging
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import dash
import dash_mantine_components as dmc
from dash import dcc, html, set_props
from flask import Flask

from analytics.errors import InputError
from analytics.health import assess_health
from analytics.samples import simulate_farm
from components import theme
from pages import data, events, field, health, not_found_404, profiles, rooftop, sites, study
from pages.regions import explain
from workspace import demos
from workspace.routes import routes
from workspace.settings import Settings
from workspace.state import Workspace

PAGES: tuple[Any, ...] = (sites, data, health.PAGE, profiles.PAGE, rooftop.PAGE, events.PAGE, field.PAGE, not_found_404)


def _show_failure(error: Exception) -> None:
    set_props("failure", {"children": explain(error), "opened": True})


def _compile_kernels() -> None:
    """On the first start, so that no user waits for it. Later starts load the compiled code from disk."""
    farm = simulate_farm(turbines=3, rows=3000)
    assess_health(farm.measurements, reference=farm.reference, layout=farm.layout)
    logging.getLogger(__name__).info("The numba kernels are ready")


server = Flask(__name__, static_folder=None)
workspace = Workspace(server, Settings.from_environment())
server.register_blueprint(routes)
server.register_blueprint(study.downloads)

dmc.pre_render_color_scheme()
app = dash.Dash(
    __name__,
    server=server,  # type: ignore[arg-type]
    title="Anemoscope",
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

if workspace.settings.demo:
    # The user may have taken the demo's name for a site of their own.
    with suppress(InputError):
        demos.install_new_demos(workspace.intake)
threading.Thread(target=_compile_kernels, name="compile", daemon=True).start()
