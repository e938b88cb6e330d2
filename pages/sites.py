"""Home: how every site stands, and creating, renaming and deleting sites."""

import secrets
from collections import Counter
from typing import Any

import dash
import dash_mantine_components as dmc
import pandas as pd
from dash import ALL, Input, Output, State, callback, dcc, html, no_update, set_props
from dash.development.base_component import Component

from analytics import wording
from analytics.errors import InputError
from analytics.samples.demos import DEMOS
from components.common import site_list, widgets
from components.data import reading_form
from pages.common import view
from pages.common.regions import Region
from workspace import fleet
from workspace.fleet import SiteStatus
from workspace.jobs.runner import Pending
from workspace.state import current
from workspace.store import demos
from workspace.store.records import Site

LIST = Region("site-list")


def layout(**parameters: Any) -> Component:
    editor = [
        dmc.TextInput(id="site-name", label="Name", **{"data-autofocus": True}),
        dmc.Select(
            id="site-zone",
            label="Time zone",
            data=reading_form.zone_choices(),
            searchable=True,
            allowDeselect=False,
            description="For showing times, and for new files that state no zone.",
        ),
        html.Div(id="site-problem"),
        dmc.Button("Save", id="site-save"),
    ]
    confirmation = [
        dmc.Text(id="site-delete-question"),
        dmc.Button("Delete the site and its files", id="site-delete", color="red"),
    ]
    content = widgets.stack(
        html.Div(id="site-heading"),
        html.Div(id="site-cards"),
        LIST.layout(),
        dcc.Store(id="site-revision"),
        dcc.Store(id="site-shown"),
        dmc.Modal(widgets.stack(*editor), id="site-editor"),
        dmc.Modal(widgets.stack(*confirmation), id="site-confirmation", title="Delete this site?"),
        dcc.Store(id="site-chosen"),
    )
    return view.frame("/", view.query_of(parameters), content)


@LIST.shows(Input("site-revision", "data"), State("site-shown", "data"))
def show_sites(_revision: str | None, shown: str | None) -> None:
    """The cards appear at once, and fill in as each site is checked."""
    workspace = current()
    statuses = fleet.statuses(workspace, sorted(workspace.store.sites(), key=lambda site: bool(site.credit)))
    state = workspace.cache.key([(each.to_dict(), each.site.timezone) for each in statuses])
    if state != shown:  # Drawing them again would take the keyboard's focus off them.
        own = [each for each in statuses if not each.site.credit]
        set_props("site-heading", {"children": _heading(own)})
        set_props("site-cards", {"children": widgets.stack(*map(_card, own), *_demos(statuses))})
        set_props("site-shown", {"data": state})
    if waiting := sum(each.status == "checking" for each in statuses):
        raise Pending("", 1 - waiting / len(statuses), f"Checking {wording.counted(waiting, 'site')}")


def _heading(own: list[SiteStatus]) -> Component:
    if not own:
        about = "Upload SCADA, mast or lidar files as they are, or look at a demo site first."
        heading = widgets.title("Find out which wind sensor is wrong", about)
    else:
        counts = Counter(each.status for each in own)
        if counts["fault"]:
            verb = "has" if counts["fault"] == 1 else "have"
            lead = f"{counts['fault']} of {wording.counted(len(own), 'site')} {verb} open faults."
        elif counts["checking"]:
            lead = "Checking the sites."
        else:
            lead = "No open faults" + (
                f"; {wording.counted(counts['watch'], 'site')} to watch." if counts["watch"] else "."
            )
        heading = widgets.title(lead, "The most urgent first. A site is one wind farm, mast or lidar, with its files.")
    button = dmc.Button("New site" if own else "Upload your files", id={"site-action": "edit", "site": ""})
    return dmc.Group([heading, button], justify="space-between")


def _demos(statuses: list[SiteStatus]) -> list[Component]:
    there = {each.site.credit: each for each in statuses}
    cards = [_card(there[demo.credit]) for demo in DEMOS if demo.credit in there]
    missing = [
        _action("demo", demo.key, f"Add {demo.name.removesuffix(' (demo)')}")
        for demo in DEMOS
        if demo.credit not in there
    ]
    return [dmc.Title("Demo sites", order=2, mt="md"), *cards, dmc.Group(missing, gap=0)]


def _action(action: str, site_id: str, label: str) -> Component:
    colour = "red" if action == "delete" else None
    return dmc.Button(
        label, id={"site-action": action, "site": site_id}, variant="subtle", size="compact-sm", color=colour
    )


def _card(status: SiteStatus) -> Component:
    site = status.site
    study = next((demo.study for demo in DEMOS if demo.credit == site.credit), "health")
    first = dash.page_registry[f"pages.{study}"]["name"], f"/{study}", "filled"
    pages = [first, ("Data", "/data", "light"), ("Report", "/report", "light")]
    if not site.files_of("measurements"):
        pages = [("Upload files", "/data", "filled")]
    links = [widgets.link_button(label, view.url(path, {"site": site.id}), variant=look) for label, path, look in pages]
    return site_list.site_card(
        site.name,
        status.status,
        status.summary,
        findings=(len(status.open_findings), status.new_findings),
        coverage=status.coverage,
        age=status.data_end and pd.Timestamp.now("UTC") - status.data_end,
        links=[*links, _action("edit", site.id, "Rename"), _action("delete", site.id, "Delete")],
        credit=site.credit,
    )


def _changed() -> None:
    set_props("site-revision", {"data": secrets.token_hex(4)})


@callback(
    Output("site-chosen", "data"), Input({"site-action": ALL, "site": ALL}, "n_clicks"), prevent_initial_call=True
)
def begin(_clicks: list[int | None]) -> Any:
    action, site_id = (view.clicked()[part] for part in ("site-action", "site"))
    if action == "demo":
        demos.install(current().intake, next(demo for demo in DEMOS if demo.key == site_id))
        _changed()
        return no_update
    site = current().store.site(site_id) if site_id else Site(id="", name="")
    if action == "delete":
        question = (
            f"{site.name} and its {wording.counted(len(site.files), 'file')} will be removed for everyone. "
            "This cannot be undone."
        )
        set_props("site-delete-question", {"children": question})
        set_props("site-confirmation", {"opened": True})
    else:
        set_props("site-name", {"value": site.name})
        set_props("site-zone", {"value": site.timezone, "data": reading_form.zone_choices(site.timezone)})
        set_props("site-problem", {"children": None})
        set_props("site-editor", {"opened": True, "title": "Rename the site" if site_id else "New site"})
    return site_id


@callback(
    Output("site-problem", "children"),
    Input("site-save", "n_clicks"),
    Input("site-name", "n_submit"),
    State("site-chosen", "data"),
    State("site-name", "value"),
    State("site-zone", "value"),
    prevent_initial_call=True,
)
def save(_clicks: int, _submits: int, site_id: str, name: str | None, zone: str | None) -> Component | None:
    try:
        if not site_id:
            site = current().store.create(name or "", zone or "UTC")
            set_props("navigate", {"href": view.url("/data", {"site": site.id})})
            return None
        current().store.rename(site_id, name or "", zone or "UTC")
    except InputError as error:
        return widgets.problem(error)
    set_props("site-editor", {"opened": False})
    _changed()
    return None


@callback(
    Input("site-delete", "n_clicks"),
    State("site-chosen", "data"),
    prevent_initial_call=True,
)
def delete(_clicks: int, site_id: str) -> None:
    set_props("site-confirmation", {"opened": False})
    current().store.delete(site_id)
    _changed()


def register() -> None:
    dash.register_page(__name__, "/", name="Sites", title="Sites · Anemoscope", icon="sites", order=0, layout=layout)
