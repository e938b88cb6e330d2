"""Event search."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from dash import Input, State, callback, set_props

from analytics.clock import iso
from analytics.errors import InputError
from analytics.events import EventResult
from analytics.measurements import Channel, Quantity
from analytics.samples import demos
from components.common.views import zoomable
from components.events.views import VIEWS, like_options
from pages.common import view
from pages.common.study_page import StudyPage
from pages.common.view import Query
from workspace.catalogue import EVENTS
from workspace.jobs.runner import finished
from workspace.studies import Selection


def _channels(channels: Sequence[Channel]) -> list[str]:
    turbines = [c.sensor for c in channels if c.quantity == Quantity.SPEED and c.sensor != c.name]
    return list(dict.fromkeys([*turbines, *(channel.name for channel in channels)]))


def _rows(_: Selection, result: EventResult, query: Query) -> pd.DataFrame:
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
    leading=("shape", "window", "order", "channels"),
    from_data={"channels": _channels},
    files={"event.csv": _rows},
)


@callback(
    Input(zoomable("events", "timeline"), "selectedData"), State(PAGE.part("ready"), "data"), prevent_initial_call=True
)
def search_for_selection(selected: dict[str, Any] | None, asked: Query) -> None:
    if edges := (selected or {}).get("range", {}).get("x"):
        start, end = (text[:-3] for text in sorted(map(view.moment_on_axis, edges)))
        for name, text in like_options(finished(lambda: PAGE.result(asked))[1], start, end).items():
            set_props(PAGE.option_id(name), {"value": [text] if name == "channels" else text})
