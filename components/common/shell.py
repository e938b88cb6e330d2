"""The frame round every page: navigation on the left, site and period in the header."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.common import widgets


@dataclass(frozen=True)
class NavigationLink:
    """One page's entry in the navigation."""

    label: str
    icon: str
    href: str
    is_current: bool


def site_and_period(site_names: Mapping[str, str], site_id: str, start: str | None, end: str | None) -> list[Component]:
    """Return the header's controls for the site and the period. ``site_names`` holds each site's name by its id."""
    site_picker = dmc.Select(
        id="header-site",
        data=widgets.choices(site_names),
        value=site_id,
        allowDeselect=False,
        searchable=True,
        w=250,
        **{"aria-label": "Site"},
    )
    start_picker = _date_picker("header-from", "From the start", start)
    end_picker = _date_picker("header-to", "To the end", end)
    # assets/address.js compares the controls with this, to tell which of them the user has changed.
    on_show = dcc.Store(id="header-shown", data={"site": site_id, "from": start, "to": end})
    return [site_picker, start_picker, end_picker, on_show]


def _date_picker(control_id: str, label: str, date: str | None) -> Component:
    return dmc.DateInput(
        id=control_id,
        value=date,
        placeholder=label,
        valueFormat="YYYY-MM-DD",
        clearable=True,
        debounce=True,
        w=142,
        **{"aria-label": label},
    )


def account(user_name: str, sign_out_url: str | None) -> Component:
    """Return the user's name for the foot of the navigation, with a button to sign out if that has an address."""
    sign_out_form = None
    if sign_out_url:
        button = html.Button("Sign out", className="link-like")
        sign_out_form = html.Form(button, action=sign_out_url, method="POST")
    return dmc.Box([dmc.Text(user_name, size="sm", truncate=True), sign_out_form], mt="auto", p="xs")


def shell(
    links: Sequence[NavigationLink],
    header_controls: Sequence[Component],
    content: Component,
    account_box: Component | None,
) -> Component:
    """Return a whole page: header, navigation and content. The logo leads to the first link."""
    brand = dmc.Anchor([widgets.icon("logo"), " Anemoscope"], href=links[0].href, className="brand", fz="lg", fw=700)
    light_or_dark = dmc.ColorSchemeToggle(
        id="colour-scheme",
        lightIcon=widgets.icon("sun"),
        darkIcon=widgets.icon("moon"),
        variant="default",
        size="lg",
        ml="auto",
        **{"aria-label": "Switch between light and dark"},
    )
    header = dmc.Group([brand, *header_controls, light_or_dark], h="100%", px="md", gap="xs", wrap="nowrap")
    navigation = [
        dmc.NavLink(
            label=link.label, href=link.href, leftSection=widgets.icon(link.icon), active=link.is_current, bdrs="md"
        )
        for link in links
    ]
    return dmc.AppShell(
        [
            dmc.AppShellHeader(header),
            dmc.AppShellNavbar([*navigation, account_box], p="xs"),
            dmc.AppShellMain(html.Div(content, className="page")),
        ],
        header={"height": 56},
        navbar={"width": 184, "breakpoint": 0},
        padding="md",
    )
