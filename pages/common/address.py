"""A page's address, which holds the site, the period and the options, so that a link shares a view.

A control whose id comes from ``control_id`` belongs to a ``parameter_store``. When the user changes it, a script in
assets/address.js writes its value to that store and to the address. Callbacks listen to the store.
"""

from collections.abc import Mapping
from urllib.parse import urlencode

import dash
from dash import ALL, MATCH, ClientsideFunction, Input, Output, State, clientside_callback, dcc
from dash.development.base_component import Component

from analytics.clock import parse_period
from workspace.operations.studies import Selection
from workspace.state import current

#: An address's parameters by name. An option that lists several names has one on each line.
Query = Mapping[str, str]

SITE_AND_PERIOD = ("site", "from", "to")


def url(path: str, query: Mapping[str, str | None] | None = None) -> str:
    """Return the address of a path on this server, under its URL prefix and with the parameters that are not empty."""
    full_path = dash.get_relative_path(path)
    parameters = {name: value for name, value in (query or {}).items() if value}
    if not parameters:
        return full_path
    return f"{full_path}?{urlencode(parameters)}"


def query_of(parameters: Mapping[str, object]) -> dict[str, str]:
    """Return what Dash passes to a page's layout, without any parameter that the address repeats: that is a list."""
    return {name: value for name, value in parameters.items() if isinstance(value, str)}


def site_and_period(query: Query) -> dict[str, str | None]:
    """Return the parameters that a link to another page carries on."""
    return {name: query.get(name) for name in SITE_AND_PERIOD}


def selection(query: Query) -> Selection:
    """Return the stored site and the period that an address names. Raises ``InputError`` if either is not valid."""
    workspace = current()
    site = workspace.store.site(query.get("site", ""))
    period = parse_period(query.get("from"), query.get("to"), site.timezone)
    return Selection(workspace, site, period)


def parameter_store(name: str, query: Query) -> Component:
    """Return a store that starts as the address's parameters, and then follows one group of controls."""
    return dcc.Store(id=store_id(name), data=dict(query))


def store_id(name: str) -> dict[str, str]:
    """Return the id of a ``parameter_store``."""
    return {"parameters": name}


def control_id(store_name: str, parameter: str, default: object = "") -> dict[str, str]:
    """Return the id for a control that sets a parameter. At its default, the parameter is left out of the address."""
    return {"parameters": store_name, "name": parameter, "default": _as_text(default)}


def _as_text(value: object) -> str:
    """Return a value as the address holds it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else ""
    if isinstance(value, float):
        return f"{value:g}"
    return str(value)


_CONTROLS_OF_A_STORE = {"parameters": MATCH, "name": ALL, "default": ALL}
clientside_callback(
    ClientsideFunction("address", "remember"),
    Output({"parameters": MATCH}, "data"),
    Input(_CONTROLS_OF_A_STORE, "value"),
    State(_CONTROLS_OF_A_STORE, "id"),
    State({"parameters": MATCH}, "data"),
    prevent_initial_call=True,
)
