"""The event search's page, where a stretch selected on the timeline starts a search for more like it."""

from collections.abc import Sequence

import pandas as pd
from dash import Input, State, callback, set_props

from analytics.clock import iso
from analytics.errors import InputError
from analytics.events import EventResult
from analytics.measurements import Channel, Quantity
from analytics.samples import demos
from components.common.views import zoomable
from components.events.views import VIEWS, like_options
from pages.common import interactions
from pages.common.address import Query
from pages.common.interactions import ChartEvent
from pages.common.study_page.definition import StudyPage
from workspace.catalogue import EVENTS
from workspace.operations.studies import Selection


def _turbines_and_channels(channels: Sequence[Channel]) -> list[str]:
    """Return what can be searched: the turbines first, and then each single channel."""
    turbines = [
        channel.sensor for channel in channels if channel.quantity == Quantity.SPEED and channel.sensor != channel.name
    ]
    channel_names = [channel.name for channel in channels]
    return list(dict.fromkeys([*turbines, *channel_names]))


def _event_rows(_selection: Selection, result: EventResult, query: Query) -> pd.DataFrame:
    """Return the measurements of the event whose start the address gives."""
    for event in result.events:
        if iso(event.start) == query.get("start"):
            return result.rows(event)
    raise InputError("This event is no longer in the list.", "Reload the page.")


PAGE = StudyPage(
    study=EVENTS,
    views=VIEWS,
    name="Events",
    order=5,
    needs="The search needs a series with rows up to an hour apart: wind speed, direction, or any other number.",
    demo=demos.MAST,
    leading_options=("shape", "window", "order", "channels"),
    choices_from_data={"channels": _turbines_and_channels},
    files={"event.csv": _event_rows},
)


@callback(
    Input(zoomable("events", "timeline"), "selectedData"),
    State(PAGE.id_of("ready"), "data"),
    prevent_initial_call=True,
)
def search_for_selection(selected: ChartEvent, query: Query) -> None:
    """Set the options to search for stretches like the selected one."""
    period = interactions.selected_period(selected)
    if period is None:
        return
    start, end = period
    _selection, result = PAGE.wait_for_result(query)
    for name, text in like_options(result, start, end).items():
        value = [text] if name == "channels" else text  # That control takes several names.
        set_props(PAGE.option_id(name), {"value": value})
