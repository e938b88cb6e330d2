"""The periods that every study leaves out: listing them, adding one, and removing one.

A period is stored on the files' own clock, so that it stays with its rows when the site's clock shift changes. The page
shows and takes times with that shift applied.
"""

from dataclasses import replace

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, html
from dash.development.base_component import Component

from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.measurements import FlaggedPeriod
from components.common import tables, widgets
from components.common.tables import TableColumn
from pages.common import interactions
from pages.common.address import Query
from pages.data import shared_state
from workspace.operations.studies import Selection
from workspace.state import current
from workspace.store.records import Site

_LOG_FIELDS = (
    TableColumn("Sensor", 140),
    TableColumn("Start", 150),
    TableColumn("Stop", 150),
    TableColumn("Reason", 160, grows=True),
)
#: The download has them all.
_MOST_LOG_ROWS = 2000


def tab(selection: Selection) -> Component:
    """Return the form, the periods that users have added, those from uploaded logs, and a download of both."""
    site = selection.site
    added_periods = site.quality.periods
    added_rows = [_row(period, site) for period in added_periods]
    log_rows = [_row(period, site) for period in selection.dataset().periods]

    explanation = widgets.quiet(
        "Every study leaves these periods out. Add one here, draw it on the series, "
        "or upload a log with the columns Sensor, Start, Stop and Reason."
    )
    parts = [explanation, form(selection)]
    parts += [_removable_line(period, site) for period in added_periods]
    if log_rows:
        parts.append(dmc.Title("From uploaded logs", order=3))
        parts.append(tables.grid(_LOG_FIELDS, log_rows[:_MOST_LOG_ROWS], id="log-table"))
    if added_rows or log_rows:
        parts.append(tables.csv_link([*added_rows, *log_rows], f"{site.name} flagged periods"))
    return widgets.stack(*parts)


def _row(period: FlaggedPeriod, site: Site) -> dict[str, str]:
    """Return a period as the page shows it, under the headings of a log."""
    shifted = period.shifted(site.clock_shift_minutes)
    return {
        "Sensor": period.sensor or "All",
        "Start": tables.local_time(shifted.start, site.timezone),
        "Stop": tables.local_time(shifted.end, site.timezone),
        "Reason": period.reason,
    }


def _removable_line(period: FlaggedPeriod, site: Site) -> Component:
    row = _row(period, site)
    stop = row["Stop"] or "the end"
    description = dmc.Text(f"{row['Sensor']}, {row['Start']} to {stop}. {row['Reason']}", size="sm")
    button = dmc.Button("Remove", id={"remove-period": _key(period)}, variant="subtle", size="compact-sm", color="red")
    return dmc.Group([description, button])


def _key(period: FlaggedPeriod) -> str:
    """Return a digest of the period. Its position would not do, as someone else may have changed the list since."""
    return current().cache.key(period)[:16]


def form(selection: Selection) -> Component:
    """Return the form for adding a period."""
    sensors = [channel.sensor for channel in selection.measurements().channels]
    sensor_picker = dmc.Select(
        id="period-sensor",
        label="Sensor",
        data=list(dict.fromkeys(["All", *sensors])),
        value="All",
        searchable=True,
        allowDeselect=False,
    )
    fields = widgets.fields(
        sensor_picker,
        dmc.TextInput(id="period-start", label=f"From ({selection.site.timezone})", placeholder="2016-03-09 06:20"),
        dmc.TextInput(id="period-end", label="To", placeholder="Empty while it lasts"),
        dmc.TextInput(id="period-reason", label="Reason"),
        dmc.Button("Flag this period", id="period-add"),
    )
    return widgets.stack(fields, html.Div(id="period-problem"))


@callback(
    Output("period-problem", "children"),
    Input("period-add", "n_clicks"),
    State("period-sensor", "value"),
    State("period-start", "value"),
    State("period-end", "value"),
    State("period-reason", "value"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def add_period(
    _clicks: int, sensor: str, start_text: str | None, end_text: str | None, reason: str | None, query: Query
) -> Component | None:
    """Store the form's period, unless the site has it already. Returns the problem, if there is one."""
    interactions.require_click()
    try:
        with current().store.editing(query["site"]) as draft:
            site = draft.site
            period = _period_to_store(site, sensor, start_text, end_text, reason or "")
            periods = tuple(dict.fromkeys([*site.quality.periods, period]))
            draft.change(quality=replace(site.quality, periods=periods))
    except InputError as error:
        return widgets.problem(error)
    shared_state.announce_change()
    return None


def _period_to_store(
    site: Site, sensor: str, start_text: str | None, end_text: str | None, reason: str
) -> FlaggedPeriod:
    start, end = parse_period(start_text, end_text, site.timezone)
    if start is None:
        raise InputError("The period needs a start.", "Write it as 2016-03-09 06:20.")
    as_typed = FlaggedPeriod(
        sensor=sensor,
        start=start.to_pydatetime(),
        end=None if end is None else end.to_pydatetime(),
        reason=reason,
    )
    return as_typed.shifted(-site.clock_shift_minutes)


@callback(Input({"remove-period": ALL}, "n_clicks"), shared_state.QUERY, prevent_initial_call=True)
def remove_period(_clicks: list[int | None], query: Query) -> None:
    """Remove the period whose button was pressed."""
    key = interactions.clicked_id()["remove-period"]
    with current().store.editing(query["site"]) as draft:
        quality = draft.site.quality
        kept = tuple(period for period in quality.periods if _key(period) != key)
        draft.change(quality=replace(quality, periods=kept))
    shared_state.announce_change()
