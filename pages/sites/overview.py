"""The home page's heading, and its cards: the user's sites, and then the demo sites."""

from collections import Counter
from collections.abc import Sequence

import dash
import dash_mantine_components as dmc
import pandas as pd
from dash.development.base_component import Component

from analytics import wording
from analytics.health.sentences.energy import mwh
from analytics.samples.demos import DEMOS, Demo
from components.common import widgets
from components.common.price import price_of
from components.common.site_card import site_card
from components.health.cause_and_cost import cause_in_words
from pages.common import address
from pages.sites import editing
from workspace.operations.fleet import SiteStatus
from workspace.store.records import Site


def is_demo(site: Site) -> bool:
    """Return whether a site is a demo. Only those have a credit for their data, which also tells which demo it is."""
    return bool(site.credit)


def _is_site_of(demo: Demo, site: Site) -> bool:
    return site.credit in (demo.credit, *demo.earlier_credits)


def heading(statuses: Sequence[SiteStatus]) -> Component:
    """Return how the user's sites stand, or a welcome if there are none, beside the button for a new site."""
    users_sites = [status for status in statuses if not is_demo(status.site)]
    if users_sites:
        subtitle = "The most urgent first. A site is one wind farm, mast or lidar, with its files."
        title = widgets.title(_fleet_sentence(users_sites), subtitle)
        button = editing.new_site_button("New site")
    else:
        subtitle = "Upload SCADA, mast or lidar files as they are, or look at a demo site first."
        title = widgets.title("Find out which wind sensor is wrong", subtitle)
        button = editing.new_site_button("Upload your files")
    return dmc.Group([title, button], justify="space-between")


def _fleet_sentence(statuses: Sequence[SiteStatus]) -> str:
    counts = Counter(status.status for status in statuses)
    if counts["fault"]:
        verb = "has" if counts["fault"] == 1 else "have"
        return f"{counts['fault']} of {wording.counted(len(statuses), 'site')} {verb} open faults."
    if counts["checking"]:
        return "Checking the sites."
    if counts["watch"]:
        return f"No open faults; {wording.counted(counts['watch'], 'site')} to watch."
    return "No open faults."


def cards(statuses: Sequence[SiteStatus]) -> Component:
    """Return a card for each site, and a button to add each demo that is not there."""
    users_cards = [_card(status) for status in statuses if not is_demo(status.site)]
    demo_cards: list[Component] = []
    add_buttons = []
    for demo in DEMOS:
        if installed := [status for status in statuses if _is_site_of(demo, status.site)]:
            demo_cards += map(_card, installed)
        else:
            add_buttons.append(editing.action_button("demo", demo.key, f"Add {demo.name.removesuffix(' (demo)')}"))
    return widgets.stack(
        *users_cards, dmc.Title("Demo sites", order=2, mt="md"), *demo_cards, dmc.Group(add_buttons, gap=0)
    )


def _card(status: SiteStatus) -> Component:
    site = status.site
    data_age = None if status.data_end is None else pd.Timestamp.now("UTC") - status.data_end
    buttons = [editing.action_button("edit", site.id, "Edit"), editing.action_button("delete", site.id, "Delete")]
    return site_card(
        site.name,
        status.status,
        status.summary,
        open_findings=len(status.open_findings),
        new_findings=status.new_findings,
        cause=cause_in_words(status.first_finding) if status.first_finding else "",
        yearly_loss=_yearly_loss(status),
        coverage=status.coverage,
        data_age=data_age,
        links=[*_page_links(site), *buttons],
        credit=site.credit,
    )


def _yearly_loss(status: SiteStatus) -> tuple[str, str] | None:
    """Return the energy that a site is losing and its worth, in words; None if it is losing none."""
    lost = status.lost_mwh_per_year
    if not lost:
        return None
    price = price_of(status.site.price_per_mwh, status.site.currency)
    return f"{mwh(lost)} MWh", price.worth(lost) if price else ""


def _page_links(site: Site) -> list[Component]:
    """Return the links to a site's pages. The first leads to its health, or for a demo to the study that it shows."""
    query = {"site": site.id}
    if not site.files_of("measurements"):
        return [widgets.link_button("Upload files", address.url("/data", query))]
    study_key = next((demo.study for demo in DEMOS if _is_site_of(demo, site)), "health")
    study_page = dash.page_registry[f"pages.{study_key}"]
    return [
        widgets.link_button(study_page["name"], address.url(study_page["path"], query)),
        widgets.link_button("Data", address.url("/data", query), variant="light"),
        widgets.link_button("Report", address.url("/report", query), variant="light"),
    ]
