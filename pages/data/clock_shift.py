"""The form that moves all of a site's timestamps, to correct its logger's clock."""

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from analytics.errors import InputError
from components.common import widgets
from pages.common import interactions
from pages.common.address import Query
from pages.data import shared_state
from workspace.state import current
from workspace.store.records import Site

#: Well beyond the difference between any two time zones. A longer shift would hide a misread date.
_LONGEST_SHIFT_MINUTES = 48 * 60


def form(site: Site) -> Component:
    """Return the form, set to the site's present shift."""
    minutes = dmc.NumberInput(
        id="clock-shift", label="Shift of all measurements (min)", value=site.clock_shift_minutes, step=10, w=300
    )
    save_button = dmc.Button("Apply the shift", id="clock-save")
    return widgets.stack(dmc.Group([minutes, save_button], align="end"), html.Div(id="clock-problem"))


@callback(
    Output("clock-problem", "children"),
    Input("clock-save", "n_clicks"),
    State("clock-shift", "value"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def save_shift(_clicks: int, field_value: float | str | None, query: Query) -> Component | None:
    """Store the shift; an empty field is no shift. Returns the problem, if there is one."""
    interactions.require_click()
    try:
        minutes = interactions.typed_number(field_value or 0)
        if not -_LONGEST_SHIFT_MINUTES <= minutes <= _LONGEST_SHIFT_MINUTES:
            raise InputError("The shift is longer than two days.", "Check the date order and the time zone instead.")
        with current().store.editing(query["site"]) as draft:
            draft.change(clock_shift_minutes=float(minutes))
    except InputError as error:
        return widgets.problem(error)
    shared_state.announce_change()
    return None
