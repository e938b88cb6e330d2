"""Draws the open tab of a study's evidence, and draws a time series again when the user zooms.

``query`` is the site, period and options of the answer on show. ``focus`` holds the open tab and the picks.
"""

import plotly.graph_objects as go
from dash import ALL, ClientsideFunction, Input, clientside_callback, html
from dash.exceptions import PreventUpdate

from analytics.clock import parse_period
from components.common.views import Result, Views
from components.common.wind_figures import Zoom
from pages.common import address, interactions
from pages.common.address import Query
from pages.common.interactions import ChartEvent
from pages.common.regions import Shown, Update
from pages.common.study_page.definition import StudyPage
from workspace.state import current


def show_evidence(page: StudyPage[Result], query: Query | None, focus: Query) -> Shown:
    """Return the open tab's content, with the updates that hide the picks that it does not heed."""
    if query is None:  # The answer is not there yet.
        raise PreventUpdate
    tab_key = focus.get("tab", "")
    if tab_key not in page.views.tabs:
        tab_key = page.views.first_tab
    heeded_picks = page.views.tabs[tab_key].picks
    picked = {name: focus[name] for name in heeded_picks if focus.get(name)}

    cache_key = (address.selection(query).drawn_key, page.key, tab_key, query, picked)
    return current().cache.remember(cache_key, lambda: _draw_tab(page, tab_key, query, picked))


def _draw_tab(page: StudyPage[Result], tab_key: str, query: Query, picked: Query) -> Shown:
    selection, result = page.result(query)
    tabs = page.views.tabs_for(result)
    if tab_key not in tabs:
        # Opening the first tab that has something to show makes the region draw again.
        return Shown(None, [(page.tabs_id, {"value": next(iter(tabs))})])

    tab = tabs[tab_key]
    context = page.context(selection, query, _valid_picks(page.views, result, picked))
    content = html.Div(tab.draw(result, context), id=f"evidence-{tab_key}")
    updates: list[Update] = [
        (page.id_of(f"pick-{name}"), {"hidden": name not in tab.picks}) for name in page.views.picks
    ]
    return Shown(content, updates)


def _valid_picks(views: Views[Result], result: Result, parameters: Query) -> Query:
    """Return the parameters that set a pick to one of its choices. A link may name one that this result lacks."""
    return {
        name: value
        for name, value in parameters.items()
        if name in views.picks and value in views.picks[name].choices(result)
    }


def redraw_zoomed(
    page: StudyPage[Result], chart_name: str, relayout: ChartEvent, query: Query, focus: Query
) -> go.Figure:
    """Return one of ``Views.zooms`` for the stretch that the user has zoomed to, so that it shows more detail."""
    interactions.require_zoom(relayout)
    selection, result = page.wait_for_result(query)
    zoom: Zoom = None
    period = interactions.zoomed_period(relayout)
    if period is not None:
        start, end = period
        zoom = parse_period(start, end, selection.site.timezone)
    context = page.context(selection, query, _valid_picks(page.views, result, focus))
    return page.views.zooms[chart_name](result, context, zoom)


# A click on a row, a point or a button sets the pick "focus", on whichever study's page is open.
clientside_callback(
    ClientsideFunction("evidence", "focus"),
    Input({"focuses": ALL}, "cellClicked"),
    Input({"focuses-chart": ALL}, "clickData"),
    Input({"zooms": ALL}, "clickData"),
    Input({"focuses-button": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
