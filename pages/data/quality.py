"""The forms that change a site's quality rules, flagged periods and clock."""

from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, html, set_props
from dash.development.base_component import Component

from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.measurements import FlaggedPeriod
from analytics.options import parse_number
from analytics.quality import QualityOptions, Rule
from components.common import tables, widgets
from components.common.tables import Field
from components.data import reading_form
from components.data.figures import RULE_WORDS
from pages.common import view
from pages.common.view import Query
from pages.data.shared import QUERY, changed
from workspace.state import current
from workspace.store.records import Site
from workspace.studies import Selection

_THRESHOLDS = {
    "max_speed": "Highest speed (m/s)",
    "jump": "Jump over (m/s)",
    "flat_rows": "Flat for (rows)",
    "flat_band": "Flat within (m/s)",
    "vane_hours": "Vane still for (h)",
    "min_availability": "Lidar availability under (%)",
    "min_signal_quality": "Sodar quality under (%)",
    "shadow_percent": "Shadow deficit over (%)",
    "icing_temperature": "Icing up to (°C)",
}
_SITE_KINDS = {"open": "Open terrain", "roof": "Roof"}
_LONGEST_SHIFT_MINUTES = 48 * 60


def rules_form(selection: Selection) -> Component:
    options = selection.site.quality
    defaults = QualityOptions(site_kind=options.site_kind).resolved(selection.measurements())
    switches = [
        dmc.Switch(id={"rule": rule.key}, label=RULE_WORDS[rule], checked=rule.key not in options.off) for rule in Rule
    ]
    kind = dmc.Select(
        id={"threshold": "site_kind"},
        label="Kind of site",
        data=reading_form.choices(_SITE_KINDS),
        value=options.site_kind,
        placeholder=_SITE_KINDS[defaults.site_kind or "open"],
        clearable=True,
    )
    thresholds = [
        dmc.NumberInput(
            id={"threshold": name},
            label=label,
            placeholder=f"{getattr(defaults, name):g}",
            allowDecimal=name != "flat_rows",
            value="" if getattr(options, name) == getattr(QualityOptions, name) else getattr(options, name),
            hideControls=True,
        )
        for name, label in _THRESHOLDS.items()
    ]
    return widgets.stack(
        dmc.Group(switches),
        widgets.fields(kind, *thresholds),
        html.Div(id="rules-problem"),
        dmc.Group(
            [
                dmc.Button("Save the rules", id="rules-save"),
                widgets.quiet("An empty field takes the default shown in it. Flags delete nothing."),
            ]
        ),
    )


@callback(
    Output("rules-problem", "children"),
    Input("rules-save", "n_clicks"),
    State({"rule": ALL}, "checked"),
    State({"threshold": ALL}, "value"),
    State({"threshold": ALL}, "id"),
    QUERY,
    prevent_initial_call=True,
)
def save_rules(
    _clicks: int, switched_on: list[bool], values: list[Any], ids: list[dict[str, str]], query: Query
) -> Component | None:
    view.clicked()
    given = {control["threshold"]: value for control, value in zip(ids, values, strict=True) if value not in (None, "")}
    off = tuple(rule.key for rule, is_on in zip(Rule, switched_on, strict=True) if not is_on)
    try:
        numbers: dict[str, Any] = {name: _number(value) for name, value in given.items() if name in _THRESHOLDS}
        with current().store.editing(query["site"]) as draft:
            draft.change(
                quality=QualityOptions(
                    site_kind=given.get("site_kind"), off=off, periods=draft.site.quality.periods, **numbers
                )
            )
    except InputError as error:
        return widgets.problem(error)
    set_props(*changed())
    return None


def _number(value: Any) -> float:
    """A number field reports text while its content is unusual, such as ``5.`` or ``-``."""
    return value if isinstance(value, int | float) else parse_number(value, "the field")


def period_form(selection: Selection) -> Component:
    sensors = dict.fromkeys(channel.sensor for channel in selection.measurements().channels)
    return widgets.stack(
        widgets.fields(
            dmc.Select(
                id="period-sensor",
                label="Sensor",
                data=list(dict.fromkeys(["All", *sensors])),
                value="All",
                searchable=True,
                allowDeselect=False,
            ),
            dmc.TextInput(id="period-start", label=f"From ({selection.site.timezone})", placeholder="2016-03-09 06:20"),
            dmc.TextInput(id="period-end", label="To", placeholder="Empty while it lasts"),
            dmc.TextInput(id="period-reason", label="Reason"),
            dmc.Button("Flag this period", id="period-add"),
        ),
        html.Div(id="period-problem"),
    )


def periods(selection: Selection) -> Component:
    site = selection.site
    own, logged = site.quality.periods, selection.dataset().periods

    def row(period: FlaggedPeriod) -> dict[str, str]:
        shown = period.shifted(site.clock_shift_minutes)
        start, end = (tables.local_time(edge, site.timezone) for edge in (shown.start, shown.end))
        return {"Sensor": period.sensor or "All", "Start": start, "Stop": end, "Reason": period.reason}

    removable = [
        dmc.Group(
            [
                dmc.Text(
                    "{Sensor}, {Start} to {0}. {Reason}".format(row(period)["Stop"] or "the end", **row(period)),
                    size="sm",
                ),
                dmc.Button(
                    "Remove", id={"remove-period": _key(period)}, variant="subtle", size="compact-sm", color="red"
                ),
            ]
        )
        for period in own
    ]
    fields = [Field("Sensor", 140), Field("Start", 150), Field("Stop", 150), Field("Reason", 160, grows=True)]
    return widgets.stack(
        widgets.quiet(
            "Every study leaves these periods out. Add one here, draw it on the series, "
            "or upload a log with the columns Sensor, Start, Stop and Reason."
        ),
        period_form(selection),
        *removable,
        dmc.Title("From uploaded logs", order=3) if logged else None,
        tables.grid(fields, [row(period) for period in logged[:2000]], id="log-table") if logged else None,
        tables.csv_link([row(period) for period in (*own, *logged)], f"{site.name} flagged periods")
        if own or logged
        else None,
    )


@callback(
    Output("period-problem", "children"),
    Input("period-add", "n_clicks"),
    *(State(f"period-{name}", "value") for name in ("sensor", "start", "end", "reason")),
    QUERY,
    prevent_initial_call=True,
)
def add_period(
    _clicks: int, sensor: str, start: str | None, end: str | None, reason: str | None, query: Query
) -> Component | None:
    view.clicked()
    try:
        with current().store.editing(query["site"]) as draft:
            site = draft.site
            first, last = parse_period(start, end, site.timezone)
            if first is None:
                raise InputError("The period needs a start.", "Write it as 2016-03-09 06:20.")
            shown = FlaggedPeriod(
                sensor=sensor, start=first.to_pydatetime(), end=last and last.to_pydatetime(), reason=reason or ""
            )
            periods = dict.fromkeys((*site.quality.periods, shown.shifted(-site.clock_shift_minutes)))
            draft.change(quality=replace(site.quality, periods=tuple(periods)))
    except InputError as error:
        return widgets.problem(error)
    set_props(*changed())
    return None


@callback(Input({"remove-period": ALL}, "n_clicks"), QUERY, prevent_initial_call=True)
def remove_period(_clicks: list[int | None], query: Query) -> None:
    key = view.clicked()["remove-period"]
    with current().store.editing(query["site"]) as draft:
        kept = tuple(period for period in draft.site.quality.periods if _key(period) != key)
        draft.change(quality=replace(draft.site.quality, periods=kept))
    set_props(*changed())


def _key(period: FlaggedPeriod) -> str:
    """By content, not by place: someone else may have changed the list since it was drawn."""
    return current().cache.key(period)[:16]


def shift_form(site: Site) -> Component:
    minutes = dmc.NumberInput(
        id="clock-shift", label="Shift of all measurements (min)", value=site.clock_shift_minutes, step=10, w=300
    )
    return widgets.stack(
        dmc.Group([minutes, dmc.Button("Apply the shift", id="clock-save")], align="end"), html.Div(id="clock-problem")
    )


@callback(
    Output("clock-problem", "children"),
    Input("clock-save", "n_clicks"),
    State("clock-shift", "value"),
    QUERY,
    prevent_initial_call=True,
)
def save_shift(_clicks: int, minutes: Any, query: Query) -> Component | None:
    view.clicked()
    try:
        if not abs(shift := _number(minutes or 0)) <= _LONGEST_SHIFT_MINUTES:
            raise InputError("The shift is longer than two days.", "Check the date order and the time zone instead.")
        with current().store.editing(query["site"]) as draft:
            draft.change(clock_shift_minutes=float(shift))
    except InputError as error:
        return widgets.problem(error)
    set_props(*changed())
    return None
