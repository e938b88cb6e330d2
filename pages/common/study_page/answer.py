"""Runs a page's study, and fills in its headline, its answer and its notes."""

import dash_mantine_components as dmc
from dash import set_props
from dash.development.base_component import Component

from analytics import wording
from analytics.errors import InputError
from analytics.options import declarations
from components.common import widgets
from components.common.views import Result
from pages.common import address
from pages.common.address import Query
from pages.common.regions import Shown, Update
from pages.common.study_page import no_answer
from pages.common.study_page.definition import StudyPage
from workspace.operations import studies
from workspace.operations.studies import Selection
from workspace.state import current


def show_answer(page: StudyPage[Result], whole_query: Query, _revision: str | None) -> Shown:
    """Return the headline with the updates for the rest of the page, or why there is no answer."""
    selection = address.selection(whole_query)
    # Only what decides the result, so that the tab and the picks do not enter the cache's key.
    names = (*address.SITE_AND_PERIOD, *declarations(page.study.options))
    query = {name: whole_query[name] for name in names if whole_query.get(name)}
    try:
        _offer_choices_from_data(page, selection, query)
        cache_key = (selection.drawn_key, page.key, "answer", query)
        return current().cache.remember(cache_key, lambda: _draw_answer(page, query))
    except InputError as error:
        if error.may_pass:
            raise  # The region offers to try again.
        return Shown(
            no_answer.refusal(page, error, selection.site, query),
            [
                (page.id_of("answer"), {"children": None}),
                (page.id_of("notes"), {"children": None}),
                (page.id_of("evidence-card"), {"hidden": True}),
            ],
        )


def _offer_choices_from_data(page: StudyPage[Result], selection: Selection, query: Query) -> None:
    """Fill the lists that name channels or turbines. This comes first, as a study that refuses needs them most."""
    if not page.choices_from_data:
        return
    channels = [entry.channel for entry in studies.summary(selection).channels]
    for name, list_choices in page.choices_from_data.items():
        # What the address names stays in the list, even if the site lacks it, so that the user can take it out.
        in_address = query[name].split("\n") if name in query else []
        entries = list(dict.fromkeys([*list_choices(channels), *in_address]))
        set_props(page.option_id(name), {"data": entries})


def _draw_answer(page: StudyPage[Result], query: Query) -> Shown:
    selection, result = page.result(query)
    site = selection.site
    start, end = result.span
    subtitle = f"{site.name}, {wording.period(start, end, site.timezone)}. Times are in {site.timezone}."
    answer = page.views.answer(result, page.context(selection, query))
    notes = [widgets.bullets(result.notes), _report_link(page, query)]
    return Shown(
        widgets.title(result.headline, subtitle),
        [
            *_evidence_controls(page, result),
            (page.id_of("answer"), {"children": answer}),
            (page.id_of("notes"), {"children": notes}),
            (page.id_of("evidence-card"), {"hidden": False}),
            (page.id_of("ready"), {"data": query}),
        ],
    )


def _evidence_controls(page: StudyPage[Result], result: Result) -> list[Update]:
    """Return the updates that give the picks their choices, and leave only the tabs that have something to show."""
    updates: list[Update] = []
    for name, pick in page.views.picks.items():
        updates.append((page.pick_id(name), {"data": widgets.choices(pick.choices(result))}))
    tab_labels = {key: tab.label for key, tab in page.views.tabs_for(result).items()}
    updates.append((page.tabs_id, {"children": widgets.tab_list(tab_labels)}))
    return updates


def _report_link(page: StudyPage[Result], query: Query) -> Component:
    """Return a link to the report, whose address names each option with its study, as in ``events.shape``."""
    options = {f"{page.key}.{name}": text for name, text in query.items() if name not in address.SITE_AND_PERIOD}
    report_url = address.url("/report", address.site_and_period(query) | options)
    return dmc.Anchor("Report with these options", href=report_url, size="sm")
