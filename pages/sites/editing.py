"""Creating, editing and deleting a site, and adding a demo: the buttons, their dialogs and the callbacks."""

from typing import Literal

import dash_mantine_components as dmc
from dash import ALL, Input, NoUpdate, Output, State, callback, dcc, html, no_update, set_props
from dash.development.base_component import Component

from analytics import wording
from analytics.errors import InputError
from analytics.samples.demos import DEMOS
from components.common import widgets
from components.common.price import Price, parse_price
from components.data import reading_form
from pages.common import address, interactions
from pages.common.regions import new_revision
from workspace.state import current
from workspace.store import demos
from workspace.store.records import Site

#: Changes whenever the sites do, so that the page draws them again.
REVISION_STORE = "site-revision"
#: Holds the id of the site that the open dialog is about. It is empty for a new site.
_DIALOG_SITE_STORE = "site-chosen"


def new_site_button(label: str) -> Component:
    """Return the button that opens the editor for a new site."""
    return dmc.Button(label, id={"site-action": "edit", "site": ""})


def action_button(action: Literal["edit", "delete", "demo"], site_id: str, label: str) -> Component:
    """Return a small button that acts on a site. To add a demo, ``site_id`` is the demo's key."""
    colour = "red" if action == "delete" else None
    return dmc.Button(
        label, id={"site-action": action, "site": site_id}, variant="subtle", size="compact-sm", color=colour
    )


def dialogs() -> list[Component]:
    """Return the editor and the question before deleting, both closed, and their store."""
    editor = widgets.stack(
        dmc.TextInput(id="site-name", label="Name", **{"data-autofocus": True}),
        dmc.Select(
            id="site-zone",
            label="Time zone",
            data=reading_form.zone_choices(),
            searchable=True,
            allowDeselect=False,
            description="For showing times, and for new files that state no zone.",
        ),
        dmc.Group(
            [
                dmc.TextInput(
                    id="site-price",
                    label="Price of one MWh",
                    placeholder="Optional",
                    inputProps={"inputMode": "decimal"},
                ),
                dmc.TextInput(id="site-currency", label="Currency", placeholder="Such as EUR"),
            ],
            grow=True,
        ),
        widgets.quiet("With a price, lost energy is also given in money."),
        html.Div(id="site-problem"),
        dmc.Button("Save", id="site-save"),
    )
    confirmation = widgets.stack(
        dmc.Text(id="site-delete-question"),
        dmc.Button("Delete the site and its files", id="site-delete", color="red"),
    )
    return [
        dmc.Modal(editor, id="site-editor"),
        dmc.Modal(confirmation, id="site-confirmation", title="Delete this site?"),
        dcc.Store(id=_DIALOG_SITE_STORE),
    ]


@callback(
    Output(_DIALOG_SITE_STORE, "data"),
    Input({"site-action": ALL, "site": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
def begin_action(_clicks: list[int | None]) -> str | NoUpdate:
    """Add a demo, or open the dialog that the pressed button asks for and return the id of its site."""
    button = interactions.clicked_id()
    action = button["site-action"]
    if action == "demo":
        _add_demo(button["site"])
        return no_update

    site_id = button["site"]
    site = current().store.site(site_id) if site_id else Site(id="", name="")
    if action == "delete":
        _open_confirmation(site)
    else:
        _open_editor(site)
    return site_id


def _add_demo(key: str) -> None:
    demo = next(demo for demo in DEMOS if demo.key == key)
    demos.install(current().intake, demo)
    set_props(*new_revision(REVISION_STORE))


def _open_confirmation(site: Site) -> None:
    question = (
        f"{site.name} and its {wording.counted(len(site.files), 'file')} will be removed for everyone. "
        "This cannot be undone."
    )
    set_props("site-delete-question", {"children": question})
    set_props("site-confirmation", {"opened": True})


def _open_editor(site: Site) -> None:
    set_props("site-name", {"value": site.name})
    set_props("site-zone", {"value": site.timezone, "data": reading_form.zone_choices(site.timezone)})
    set_props("site-price", {"value": "" if site.price_per_mwh is None else f"{site.price_per_mwh:.10g}"})
    set_props("site-currency", {"value": site.currency})
    set_props("site-problem", {"children": None})
    set_props("site-editor", {"opened": True, "title": "Edit the site" if site.id else "New site"})


@callback(
    Output("site-problem", "children"),
    Input("site-save", "n_clicks"),
    Input("site-name", "n_submit"),
    State(_DIALOG_SITE_STORE, "data"),
    State("site-name", "value"),
    State("site-zone", "value"),
    State("site-price", "value"),
    State("site-currency", "value"),
    prevent_initial_call=True,
)
def save(
    _clicks: int,
    _submits: int,
    site_id: str,
    name: str | None,
    zone: str | None,
    price_text: str | None,
    currency: str | None,
) -> Component | None:
    """Change the site, or create it and go on to its data page. Returns the problem, if there is one."""
    name = name or ""
    zone = zone or "UTC"
    try:
        price = parse_price(price_text or "", currency or "")
        if site_id:
            current().store.rename(site_id, name, zone)
            _set_price(site_id, price)
            set_props("site-editor", {"opened": False})
            set_props(*new_revision(REVISION_STORE))
        else:
            site = current().store.create(name, zone)
            _set_price(site.id, price)
            set_props("navigate", {"href": address.url("/data", {"site": site.id})})
    except InputError as error:
        return widgets.problem(error)
    return None


def _set_price(site_id: str, price: Price | None) -> None:
    with current().store.editing(site_id) as draft:
        draft.change(price_per_mwh=price.per_mwh if price else None, currency=price.currency if price else "")


@callback(Input("site-delete", "n_clicks"), State(_DIALOG_SITE_STORE, "data"), prevent_initial_call=True)
def delete(_clicks: int, site_id: str) -> None:
    """Delete the site, once the user has confirmed it."""
    set_props("site-confirmation", {"opened": False})
    current().store.delete(site_id)
    set_props(*new_revision(REVISION_STORE))
