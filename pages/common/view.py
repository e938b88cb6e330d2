"""What the address says: the site, the period and a page's options."""

from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlencode

import dash
import dash_mantine_components as dmc
import pandas as pd
from dash import ALL, MATCH, ClientsideFunction, Input, Output, State, clientside_callback, ctx, dcc
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from analytics.clock import parse_period
from analytics.errors import InputError
from components.common import shell, widgets
from workspace.access import guard as access
from workspace.state import current
from workspace.store.records import Site
from workspace.studies import Selection

Query = Mapping[str, str]


def url(path: str, query: Mapping[str, str | None] | None = None) -> str:
    given = {name: value for name, value in (query or {}).items() if value}
    return dash.get_relative_path(path) + (f"?{urlencode(given)}" if given else "")


def query_of(parameters: Mapping[str, Any]) -> dict[str, str]:
    """Without the parameters that the address repeats, which Dash passes as lists."""
    return {name: value for name, value in parameters.items() if isinstance(value, str)}


def shared(query: Query) -> dict[str, str | None]:
    """The site and the period, which every page and link carries."""
    return {name: query.get(name) for name in ("site", "from", "to")}


def selection(query: Query) -> Selection:
    site = current().store.site(query.get("site", ""))
    return Selection(current(), site, parse_period(query.get("from"), query.get("to"), site.timezone))


def store(name: str, query: Query | None = None) -> Component:
    """Holds the parameters that one group of controls sets."""
    return dcc.Store(id=store_id(name), data=dict(query or {}))


def store_id(name: str) -> dict[str, Any]:
    return {"parameters": name}


def as_text(value: object) -> str:
    """A value as the address holds it."""
    if isinstance(value, bool):
        return "true" if value else ""
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def control(store_name: str, name: str, default: object = "") -> dict[str, Any]:
    """The id of a control whose value goes to a store and to the address, unless it is the default."""
    return {
        "parameters": store_name,
        "name": name,
        "default": as_text(default),
    }


def clicked() -> Any:
    """The id of the button that was pressed. Buttons also report in when they first appear."""
    if not ctx.triggered_id or not ctx.triggered[0]["value"]:
        raise PreventUpdate
    return ctx.triggered_id


def moment_on_axis(edge: str) -> str:
    """Plotly leaves out whatever is zero at the end of a time."""
    return pd.Timestamp(edge).strftime("%Y-%m-%d %H:%M:%S")


def zoom_of(change: Mapping[str, Any] | None, *, must_change: bool = True) -> tuple[str, str] | None:
    """The times that a chart was zoomed to, on the site's clock; None for all of it."""
    change = change or {}
    edges = change.get("xaxis.range") or [change.get(f"xaxis.range[{side}]") for side in (0, 1)]
    zoom = (moment_on_axis(edges[0]), moment_on_axis(edges[1])) if all(edges) else None
    if must_change and (not (zoom or "xaxis.autorange" in change) or (zoom and zoom[0] == zoom[1])):
        raise PreventUpdate
    return zoom


def frame(path: str, query: Query, content: Any, header: list[Component] | None = None) -> Component:
    links = [
        shell.NavigationLink(page["name"], page["icon"], url(page["path"], shared(query)), page["path"] == path)
        for page in dash.page_registry.values()
        if "icon" in page
    ]
    sign_out = url("/sign-out") if access.mode(current()) == "users" else None
    return shell.shell(links, header or [], content, shell.account(access.user(), sign_out) if access.user() else None)


def site_page(path: str, parameters: Mapping[str, Any], content: Callable[[Site, Query], Any]) -> Component:
    """A page about one site: the one in the address, or else the first."""
    query = query_of(parameters)
    sites = current().store.sites()
    if not sites:
        message = "Create a site and upload its files, or add the demo site."
        return frame(
            path,
            query,
            widgets.card("There are no sites yet", message, dmc.Group(widgets.link_button("Go to sites", url("/")))),
        )
    query.setdefault("site", sites[0].id)
    try:
        body = content(selection(query).site, query)
    except InputError as error:
        body = widgets.problem(error)
        query = {name: value for name, value in query.items() if name not in {"from", "to"}}
    header = shell.site_and_period(
        {site.id: site.name for site in sites}, query["site"], query.get("from"), query.get("to")
    )
    return frame(path, query, body, header)


_CONTROLS = {"parameters": MATCH, "name": ALL, "default": ALL}
clientside_callback(
    ClientsideFunction("view", "remember"),
    Output({"parameters": MATCH}, "data"),
    Input(_CONTROLS, "value"),
    State(_CONTROLS, "id"),
    State({"parameters": MATCH}, "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("view", "navigate"),
    Output("navigate", "href"),
    Input("header-site", "value"),
    Input("header-from", "value"),
    Input("header-to", "value"),
    State("header-shown", "data"),
    prevent_initial_call=True,
)
