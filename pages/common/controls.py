"""The control for one of a study's options, made from its declaration."""

from collections.abc import Callable, Sequence
from typing import Any, get_args, get_origin

import dash_mantine_components as dmc
from dash.development.base_component import Component

from analytics.measurements import Channel, Quantity
from analytics.options import StudyOptions, declarations, value_type
from components.data import reading_form
from pages.common import view
from pages.common.view import Query

_TYPING_MILLISECONDS = 600


def control_id(store: str, kind: type[StudyOptions], name: str) -> dict[str, Any]:
    default = getattr(kind, name)
    return view.control(store, name, "" if isinstance(default, tuple) else default)


def control(store: str, kind: type[StudyOptions], name: str, query: Query, *, from_data: bool = False) -> Component:
    """``from_data`` makes a list to choose from, whose entries are set once the site is loaded."""
    declared, own_type = declarations(kind)[name], value_type(kind, name)
    identity = control_id(store, kind, name)
    text = query.get(name) or identity["default"]
    common: dict[str, Any] = {"id": identity, "label": declared.label, "placeholder": declared.automatic or None}
    if own_type is bool:
        answers = [{"value": "", "label": "No"}, {"value": "true", "label": "Yes"}]
        switch = dmc.SegmentedControl(id=identity, data=answers, value=text, **{"aria-label": declared.label})
        return dmc.InputWrapper(dmc.Box(switch), label=declared.label)
    if declared.choices:
        is_open = not identity["default"]
        choices = reading_form.choices(declared.choices)
        return dmc.Select(data=choices, value=text or None, allowDeselect=is_open, clearable=is_open, **common)
    if from_data:
        given = text.split("\n") if text else []
        if get_origin(own_type) is tuple:
            return dmc.MultiSelect(data=given, value=given, searchable=True, clearable=True, limit=200, **common)
        return dmc.Select(data=given, value=text or None, searchable=True, clearable=True, limit=200, **common)
    if own_type in {int, float}:
        is_signed = bool(declared.within and declared.within[0] < 0)
        return dmc.NumberInput(
            value=text,
            debounce=_TYPING_MILLISECONDS,
            allowNegative=is_signed,
            allowDecimal=own_type is float,
            allowedDecimalSeparators=[".", ","],
            **common,
        )
    is_numbers = get_origin(own_type) is tuple and get_args(own_type)[0] is not str
    return dmc.TextInput(value=text.replace("\n", " ") if is_numbers else text, debounce=True, **common)


def channel_names(quantity: Quantity | None = None) -> Callable[[Sequence[Channel]], list[str]]:
    """The choices of an option that names channels."""
    return lambda channels: [channel.name for channel in channels if quantity in {None, channel.quantity}]
