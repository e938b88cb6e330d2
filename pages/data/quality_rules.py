"""The form that switches a site's quality rules on and off, and sets their thresholds."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, html
from dash.development.base_component import Component

from analytics.errors import InputError
from analytics.quality import QualityOptions, Rule
from components.common import widgets
from components.data.figures import RULE_WORDS
from pages.common import interactions
from pages.common.address import Query
from pages.data import shared_state
from workspace.operations.studies import Selection
from workspace.state import current

#: Each threshold's label, by its name in ``QualityOptions``.
_THRESHOLD_LABELS = {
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
_SITE_KIND_LABELS = {"open": "Open terrain", "roof": "Roof"}


def form(selection: Selection) -> Component:
    """Return the form. A field is empty unless the user has set it, and shows the default for this site in grey."""
    options = selection.site.quality
    site_defaults = QualityOptions(site_kind=options.site_kind).resolved(selection.measurements())
    switches = [
        dmc.Switch(id={"rule": rule.key}, label=RULE_WORDS[rule], checked=rule.key not in options.off) for rule in Rule
    ]
    site_kind = dmc.Select(
        id={"threshold": "site_kind"},
        label="Kind of site",
        data=widgets.choices(_SITE_KIND_LABELS),
        value=options.site_kind,
        placeholder=_SITE_KIND_LABELS[site_defaults.site_kind or "open"],
        clearable=True,
    )
    thresholds = [_threshold_field(name, options, site_defaults) for name in _THRESHOLD_LABELS]
    save_button = dmc.Button("Save the rules", id="rules-save")
    explanation = widgets.quiet("An empty field takes the default shown in it. Flags delete nothing.")
    return widgets.stack(
        dmc.Group(switches),
        widgets.fields(site_kind, *thresholds),
        html.Div(id="rules-problem"),
        dmc.Group([save_button, explanation]),
    )


def _threshold_field(name: str, options: QualityOptions, site_defaults: QualityOptions) -> Component:
    value = getattr(options, name)
    is_unset = value == getattr(QualityOptions, name)
    return dmc.NumberInput(
        id={"threshold": name},
        label=_THRESHOLD_LABELS[name],
        placeholder=f"{getattr(site_defaults, name):g}",
        allowDecimal=name != "flat_rows",
        value="" if is_unset else value,
        hideControls=True,
    )


@callback(
    Output("rules-problem", "children"),
    Input("rules-save", "n_clicks"),
    State({"rule": ALL}, "checked"),
    State({"threshold": ALL}, "value"),
    State({"threshold": ALL}, "id"),
    shared_state.QUERY,
    prevent_initial_call=True,
)
def save_rules(
    _clicks: int,
    switched_on: list[bool],
    field_values: list[float | str | None],
    field_ids: list[dict[str, str]],
    query: Query,
) -> Component | None:
    """Store the form as the site's quality options, keeping its flagged periods. Returns the problem, if any."""
    interactions.require_click()
    rules_off = tuple(rule.key for rule, is_on in zip(Rule, switched_on, strict=True) if not is_on)
    try:
        filled_in = _filled_in_fields(field_ids, field_values)
        with current().store.editing(query["site"]) as draft:
            draft.change(quality=QualityOptions(off=rules_off, periods=draft.site.quality.periods, **filled_in))
    except InputError as error:
        return widgets.problem(error)
    shared_state.announce_change()
    return None


def _filled_in_fields(field_ids: list[dict[str, str]], field_values: list[float | str | None]) -> dict[str, Any]:
    """Return the fields that are not empty, as arguments for ``QualityOptions``."""
    arguments: dict[str, Any] = {}
    for field_id, value in zip(field_ids, field_values, strict=True):
        name = field_id["threshold"]
        if value is None or value == "":
            continue
        if name == "site_kind":
            arguments[name] = value
        elif name in _THRESHOLD_LABELS:
            arguments[name] = interactions.typed_number(value)
    return arguments
