"""Puts a page's content into the frame: the navigation, and for a site's page the header's site and period."""

from collections.abc import Callable, Mapping, Sequence

import dash
import dash_mantine_components as dmc
from dash import ClientsideFunction, Input, Output, State, clientside_callback
from dash.development.base_component import Component

from analytics.errors import InputError
from components.common import shell, widgets
from pages.common import address
from pages.common.address import Query
from workspace.access import guard
from workspace.state import current
from workspace.store.records import Site


def framed(path: str, query: Query, content: Component, header_controls: Sequence[Component] = ()) -> Component:
    """Return the whole page at ``path``. The navigation has a link to each page that was registered with an icon."""
    links = [
        shell.NavigationLink(
            label=page["name"],
            icon=page["icon"],
            href=address.url(page["path"], address.site_and_period(query)),
            is_current=page["path"] == path,
        )
        for page in dash.page_registry.values()
        if "icon" in page
    ]
    return shell.shell(links, header_controls, content, _account())


def _account() -> Component | None:
    """Return who is signed in, if anyone is. Only those who used the dashboard's own form can sign out here."""
    user_name = guard.user()
    if not user_name:
        return None
    sign_out_url = address.url("/sign-out") if guard.mode(current()) == "users" else None
    return shell.account(user_name, sign_out_url)


def site_page(
    path: str, parameters: Mapping[str, object], draw_content: Callable[[Site, Query], Component]
) -> Component:
    """Return a page about one site: the one in the address, or else the first."""
    query = address.query_of(parameters)
    sites = current().store.sites()
    if not sites:
        return framed(path, query, _no_sites_yet())

    query.setdefault("site", sites[0].id)
    try:
        content = draw_content(address.selection(query).site, query)
    except InputError as error:
        content = widgets.problem(error)
        # The period may be what is wrong, so neither the header nor the links carry it on.
        query.pop("from", None)
        query.pop("to", None)
    site_names = {site.id: site.name for site in sites}
    header_controls = shell.site_and_period(site_names, query["site"], query.get("from"), query.get("to"))
    return framed(path, query, content, header_controls)


def _no_sites_yet() -> Component:
    return widgets.card(
        "There are no sites yet",
        "Create a site and upload its files, or add the demo site.",
        dmc.Group(widgets.link_button("Go to sites", address.url("/"))),
    )


# Another site or period in the header loads the page again.
clientside_callback(
    ClientsideFunction("address", "navigate"),
    Output("navigate", "href"),
    Input("header-site", "value"),
    Input("header-from", "value"),
    Input("header-to", "value"),
    State("header-shown", "data"),
    prevent_initial_call=True,
)
