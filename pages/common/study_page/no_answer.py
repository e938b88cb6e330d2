"""What a study's page says when it has no answer: why, what the study needs, and where to go from there."""

from collections.abc import Sequence

from dash.development.base_component import Component

from analytics.errors import InputError
from components.common import widgets
from components.common.views import Result
from pages.common import address
from pages.common.address import Query
from pages.common.study_page.definition import StudyPage
from workspace.state import current
from workspace.store import demos
from workspace.store.records import Site


def without_measurements(page: StudyPage[Result], site: Site) -> Component:
    """Return the page's content for a site that has no measurements."""
    return widgets.stack(widgets.title(f"{site.name} has no measurements yet", page.needs), _next_steps(page, site))


def refusal(page: StudyPage[Result], error: InputError, site: Site, query: Query) -> Component:
    """Return why the study refused, with a link that undoes the options and one that undoes the period, if set."""
    has_options = any(name not in address.SITE_AND_PERIOD for name in query)
    has_period = "from" in query or "to" in query

    undo_links = []
    if has_options:
        without_options = address.url(page.path, address.site_and_period(query))
        undo_links.append(widgets.link_button("Reset the options", without_options))
    if has_period:
        without_period = address.url(page.path, {**query, "from": "", "to": ""})
        undo_links.append(widgets.link_button("Use the whole record", without_period))

    if has_options:
        suspect = "these options"
    elif has_period:
        suspect = "this period"
    else:
        suspect = "this site"
    return widgets.stack(
        widgets.title(f"{page.views.title}: no answer for {suspect}", page.needs),
        widgets.problem(error, "watch" if undo_links else "unknown"),
        _next_steps(page, site, undo_links),
    )


def _next_steps(page: StudyPage[Result], site: Site, undo_links: Sequence[Component] = ()) -> Component:
    """Return a row of links: those given, then to the upload, then to a demo site that suits the study."""
    upload_url = address.url("/data", {"site": site.id})
    upload_link = widgets.link_button("Upload files", upload_url, variant="light" if undo_links else "filled")
    demo_site = demos.installed(current().intake, page.demo)
    if demo_site:
        demo_url = address.url(page.path, {"site": demo_site.id})
        demo_link = widgets.link_button("See a demo site", demo_url, variant="light")
    else:
        demo_link = widgets.link_button("Add a demo site", address.url("/"), variant="light")
    return widgets.row(*undo_links, upload_link, demo_link)
