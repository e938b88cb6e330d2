"""The home page's layout, and the callback that checks every site."""

import dash
from dash import Input, State, dcc, html, set_props
from dash.development.base_component import Component

from analytics import wording
from components.common import widgets
from pages.common import address, frame
from pages.common.regions import Region
from pages.sites import editing, overview
from workspace.jobs.runner import Pending
from workspace.operations import fleet
from workspace.state import current

#: Shows only the progress. The cards stand outside it, so that they are seen while it waits.
_CHECKING = Region("site-list")


def register() -> None:
    """Add the page to the app and its navigation."""
    dash.register_page(__name__, "/", name="Sites", title="Sites · Anemoscope", icon="sites", order=0, layout=layout)


def layout(**parameters: object) -> Component:
    """Return the page, without its cards as yet."""
    content = widgets.stack(
        html.Div(id="site-heading"),
        html.Div(id="site-cards"),
        _CHECKING.layout(),
        dcc.Store(id=editing.REVISION_STORE),
        dcc.Store(id="site-shown"),
        *editing.dialogs(),
    )
    return frame.framed("/", address.query_of(parameters), content)


@_CHECKING.shows(Input(editing.REVISION_STORE, "data"), State("site-shown", "data"))
def show_sites(_revision: str | None, digest_on_show: str | None) -> None:
    """Draw the cards at once, and again as each site's check ends."""
    workspace = current()
    demos_last = sorted(workspace.store.sites(), key=overview.is_demo)
    statuses = fleet.statuses(workspace, demos_last)

    # The cards are drawn only if they have changed, because drawing takes the keyboard's focus off them.
    digest = workspace.cache.key([(status.to_dict(), status.site.timezone) for status in statuses])
    if digest != digest_on_show:
        set_props("site-heading", {"children": overview.heading(statuses)})
        set_props("site-cards", {"children": overview.cards(statuses)})
        set_props("site-shown", {"data": digest})

    unchecked = sum(status.status == "checking" for status in statuses)
    if unchecked:
        share_done = 1 - unchecked / len(statuses)
        raise Pending("", share_done, f"Checking {wording.counted(unchecked, 'site')}")
