"""The frame round every page: navigation on the left, site and period in the header."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.common import widgets


@dataclass(frozen=True)
class NavigationLink:
    label: str
    icon: str
    href: str
    is_current: bool


def site_and_period(sites: dict[str, str], site_id: str, start: str | None, end: str | None) -> list[Component]:
    def date(control_id: str, label: str, value: str | None) -> Component:
        return dmc.DateInput(
            id=control_id,
            value=value,
            placeholder=label,
            valueFormat="YYYY-MM-DD",
            clearable=True,
            debounce=True,
            w=142,
            **{"aria-label": label},
        )

    choices = [{"value": key, "label": name} for key, name in sites.items()]
    site = dmc.Select(
        id="header-site",
        data=choices,
        value=site_id,
        allowDeselect=False,
        searchable=True,
        w=250,
        **{"aria-label": "Site"},
    )
    shown = dcc.Store(id="header-shown", data={"site": site_id, "from": start, "to": end})
    return [site, date("header-from", "From the start", start), date("header-to", "To the end", end), shown]


def account(name: str, sign_out_url: str | None) -> Component:
    button = html.Button("Sign out", className="link-like")
    form = html.Form(button, action=sign_out_url, method="POST") if sign_out_url else None
    return dmc.Box([dmc.Text(name, size="sm", truncate=True), form], mt="auto", p="xs")


def shell(
    links: Sequence[NavigationLink], header: Sequence[Component], content: Any, account: Component | None
) -> Component:
    brand = dmc.Anchor([widgets.icon("logo"), " Anemoscope"], href=links[0].href, className="brand", fz="lg", fw=700)
    scheme = dmc.ColorSchemeToggle(
        id="colour-scheme",
        lightIcon=widgets.icon("sun"),
        darkIcon=widgets.icon("moon"),
        variant="default",
        size="lg",
        ml="auto",
        **{"aria-label": "Switch between light and dark"},
    )
    navigation = [
        dmc.NavLink(
            label=link.label, href=link.href, leftSection=widgets.icon(link.icon), active=link.is_current, bdrs="md"
        )
        for link in links
    ]
    return dmc.AppShell(
        [
            dmc.AppShellHeader(dmc.Group([brand, *header, scheme], h="100%", px="md", gap="xs", wrap="nowrap")),
            dmc.AppShellNavbar([*navigation, account], p="xs"),
            dmc.AppShellMain(html.Div(content, className="page")),
        ],
        header={"height": 56},
        navbar={"width": 184, "breakpoint": 0},
        padding="md",
    )
