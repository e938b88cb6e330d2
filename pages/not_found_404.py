"""The page for an address that leads nowhere. Dash knows it by this module's name."""

from typing import Any

import dash
from dash.development.base_component import Component

from components.common import widgets
from pages.common import view


def layout(**_parameters: Any) -> Component:
    return view.frame("", {}, widgets.alert("unknown", "There is no such page", "Choose one on the left."))


def register() -> None:
    dash.register_page(__name__, title="Not found · Anemoscope", layout=layout)
