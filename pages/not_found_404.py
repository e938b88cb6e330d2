"""The page for an address that leads nowhere. Dash knows it by this module's name."""

import dash
from dash.development.base_component import Component

from components.common import widgets
from pages.common import frame


def layout(**_parameters: object) -> Component:
    """Return the page."""
    return frame.framed("", {}, widgets.alert("unknown", "There is no such page", "Choose one on the left."))


def register() -> None:
    """Add the page to the app."""
    dash.register_page(__name__, title="Not found · Anemoscope", layout=layout)
